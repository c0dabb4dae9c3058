/** Puts the form's powders to `beamtime powder-lines`. This runs in a worker. */
import { wavenumberFromEnergy } from "../../../physics/conversions.ts";
import { InputError, type Problem } from "../../../text/errors.ts";
import { flagsOf } from "../../../text/options/index.ts";
import { scanFromOptions } from "../../../triple-axis/options/job.ts";
import { POWDER_LINE_OPTIONS } from "../../../triple-axis/options/powder-lines.ts";
import { formatPowderLines, powderLineRows } from "../../../triple-axis/reports/powder-lines.ts";
import { powderAngles } from "../../../triple-axis/spurions/powder-angles.ts";
import { MAX_RING_RADIUS } from "../../../triple-axis/spurions/powders.ts";
import { commandLine, copiesOf, type ShownCommand } from "../../command/command.ts";
import { inputsOf } from "../planning.ts";
import type { PlanRequest } from "../request.ts";
import type { LineChoices } from "./options.ts";

export interface LinesRequest {
  readonly request: PlanRequest;
  readonly choices: LineChoices;
}

export interface LinesScreen {
  /** A heading, and a row for each line. */
  readonly rows: readonly string[][];
  readonly text: string;
  readonly warnings: readonly Problem[];
  readonly command: ShownCommand;
}

export async function linesScreen({ request, choices }: LinesRequest): Promise<LinesScreen> {
  const { files, values } = request;
  const inputs = await inputsOf(request);
  const scan = scanFromOptions(inputs.scan, inputs.spectrometer, values);
  if (choices.energy === undefined && scan.missing?.fixedEnergy)
    throw new InputError("the scan's file records no fixed energy, so the lines need --energy");
  const { energy = scan.fixedEnergy, orders = 1 } = choices;
  const lines = powderAngles(energy, inputs.powders, orders);
  const isCutOff = 2 * orders * wavenumberFromEnergy(energy) > MAX_RING_RADIUS;
  const cutOff = { message: `lines beyond ${MAX_RING_RADIUS} Å⁻¹ are within reach, but are not listed` };
  return {
    rows: powderLineRows(lines),
    text: formatPowderLines(energy, lines),
    warnings: [...inputs.warnings, ...(isCutOff ? [cutOff] : [])],
    command: {
      line: commandLine("powder-lines", ...flagsOf(POWDER_LINE_OPTIONS, { ...values, ...choices, energy })),
      needs: copiesOf(files.powders),
    },
  };
}

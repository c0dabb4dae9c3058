/** What `beamtime simulate-scan` is asked: the form's scan, the dispersion and the pane's own fields. */
import { SIMULATE_SCAN_OPTIONS, SIMULATION_OPTIONS } from "../../../simulate/triple-axis/scan-options.ts";
import type { SimulateScanValues } from "../../../simulate/triple-axis/scan-options.ts";
import { flagsOf, type ValuesOf } from "../../../text/options/index.ts";
import { commandLine, type ShownCommand } from "../../command/command.ts";
import { needsOf, scanFileOf, type PlanFiles, type PlanRequest } from "../request.ts";
import { DISPERSION, textFileName, textFileNeeds, type TextFile } from "../text-file.ts";

const { dispersion: _dispersion, ...FIELDS } = SIMULATION_OPTIONS;

/** The dispersion has an editor instead of a field. */
export const SIMULATION_FIELDS = FIELDS;

export interface SimulationRequest {
  readonly files: PlanFiles;
  readonly dispersion?: TextFile;
  readonly values: SimulateScanValues;
}

/** The simulation has no powders, and takes only those of the form's values that shape the scan. */
export function simulationRequest(
  { files, values }: Pick<PlanRequest, "files" | "values">,
  dispersion: TextFile | undefined,
  choices: ValuesOf<typeof SIMULATION_FIELDS>,
): SimulationRequest {
  const fromForm = Object.entries(values).filter(([name]) => name in SIMULATE_SCAN_OPTIONS);
  return {
    files: { ...files, powders: [] },
    dispersion,
    values: { ...Object.fromEntries(fromForm), ...choices, dispersion: textFileName(dispersion, DISPERSION) },
  };
}

export const simulationCommand = ({ files, dispersion, values }: SimulationRequest): ShownCommand => ({
  line: commandLine("simulate-scan", scanFileOf(files), ...flagsOf(SIMULATE_SCAN_OPTIONS, values)),
  needs: [...needsOf(files), ...textFileNeeds(dispersion, DISPERSION)],
});

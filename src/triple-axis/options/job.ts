/** From the options' values to the scan and its plan. A front end only supplies the files that the values name. */
import type { Crystal } from "../../crystal/crystal.ts";
import { MAX_CRYSTAL_BYTES, readCrystal } from "../../crystal/read.ts";
import type { SourceFile } from "../../text/decode.ts";
import { InputError, type Problem } from "../../text/errors.ts";
import { modifyScan } from "../modify.ts";
import { planScan, type PlanOptions, type ScanPlan } from "../plan.ts";
import { MAX_SCAN_BYTES, readScan } from "../read.ts";
import { DEFAULT_SCAN, type Scan } from "../scan.ts";
import { applySpectrometer } from "../spectrometer/apply.ts";
import type { SpectrometerFile } from "../spectrometer/description.ts";
import { MAX_SPECTROMETER_BYTES, readSpectrometer } from "../spectrometer/read.ts";
import { ALUMINIUM, COPPER, powderOf, USUAL_POWDERS, type Powder } from "../spurions/powders.ts";
import { whyNoResolution } from "../withheld.ts";
import { sampleOptionsFrom } from "./domains.ts";
import type { PlannerValues } from "./planner.ts";
import { changesFrom, FURTHER_OPTICS, type ScanValues } from "./scan.ts";

/** The values that say what is read, as opposed to what is done with it. */
export type InputValues = Pick<PlannerValues, "spectrometer" | "crystal" | "powder" | "addPowder">;

export interface PlanInputs {
  /** As its file has it, or SPURION's default scan in the crystal's cell. */
  readonly scan: Scan;
  /** As its file has it. The scan is not yet put on it. */
  readonly spectrometer?: SpectrometerFile;
  readonly crystal?: Crystal;
  readonly powders: readonly Powder[];
  /** What the readers of the crystal and the powders assumed. */
  readonly notes: readonly Problem[];
  /** Those of the powders' files. The plan holds the scan's and the crystal's. */
  readonly warnings: readonly Problem[];
}

export const BUILT_IN_POWDERS = new Map<string, readonly Powder[]>([
  ["none", []],
  ["al", [ALUMINIUM]],
  ["cu", [COPPER]],
]);

const stemOf = (path: string): string => path.replace(/^.*[/\\]/s, "").replace(/(?<=.)\.[^.]*$/, "");

/** What the name of each of a plan's files starts with. */
export const planName = (scanFile: string | undefined): string =>
  scanFile === undefined ? "SPUR_DEFAULT" : stemOf(scanFile);

/** An element is known by its symbol, and a compound by its file's name. */
function powderFrom(crystal: Crystal, file: string): Powder {
  const elements = new Set(crystal.atoms.map(({ element }) => element));
  return powderOf(crystal, elements.size === 1 ? crystal.atoms[0].element : stemOf(file));
}

/** `open` gives a file by the name that the values have for it, and may refuse one of more than `maxBytes`. */
export function readPlanInputs(
  scanFile: string | undefined,
  values: InputValues,
  open: (name: string, maxBytes: number) => SourceFile,
): PlanInputs {
  const crystalIn = (file: string): Crystal => readCrystal(open(file, MAX_CRYSTAL_BYTES));
  const crystal = values.crystal === undefined ? undefined : crystalIn(values.crystal);
  const spectrometer =
    values.spectrometer === undefined ? undefined : readSpectrometer(open(values.spectrometer, MAX_SPECTROMETER_BYTES));
  const scan =
    scanFile === undefined
      ? modifyScan(DEFAULT_SCAN, { cell: crystal?.cell })
      : readScan(open(scanFile, MAX_SCAN_BYTES));

  const notes = [...(crystal?.notes ?? [])];
  const warnings: Problem[] = [];
  function powderIn(file: string): Powder {
    const own = crystalIn(file);
    notes.push(...own.notes);
    warnings.push(...own.warnings);
    return powderFrom(own, file);
  }
  const named = [...new Set(values.powder)].flatMap(
    (word) => BUILT_IN_POWDERS.get(word.toLowerCase()) ?? [powderIn(word)],
  );
  const added = [...new Set(values.addPowder)].filter((file) => !values.powder?.includes(file)).map(powderIn);
  return {
    scan,
    spectrometer,
    crystal,
    powders: [...(values.powder ? named : USUAL_POWDERS), ...added],
    notes,
    warnings,
  };
}

/** The scan on the spectrometer, if there is one, and then changed as the values say. */
export function scanFromOptions(scan: Scan, spectrometer: SpectrometerFile | undefined, values: ScanValues): Scan {
  // An energy among the values settles the matter, so the scan and the file need not agree on theirs.
  const fixedEnergy = values.fixedEnergy === undefined ? spectrometer?.fixedEnergy : undefined;
  const mounted = spectrometer ? applySpectrometer(scan, { ...spectrometer, fixedEnergy }) : scan;
  return modifyScan(mounted, changesFrom(values));
}

export const planOptionsFrom = (
  { spectrometer, crystal, powders }: PlanInputs,
  values: PlannerValues,
): PlanOptions => ({
  spectrometer,
  crystal,
  powders,
  tolerances: { q: values.qTolerance, e: values.eTolerance },
  tolerancesFromResolution: values.tolerancesFromResolution,
  maxA4: values.maxA4,
  ...sampleOptionsFrom(values),
});

/** Changes the scan as the values say, and plans it. A value that could have no effect is refused. */
export function planFromOptions(inputs: PlanInputs, values: PlannerValues): ScanPlan {
  if (!values.suggest && (values.minA4 !== undefined || values.takeOff))
    throw new InputError("--min-a4 and --take-off need --suggest");
  const { scan, spectrometer } = inputs;
  const plan = planScan(scanFromOptions(scan, spectrometer, values), planOptionsFrom(inputs, values));
  const { file } = scan;
  if (!plan.optics && (values.widths || FURTHER_OPTICS.some((name) => values[name])))
    throw new InputError(
      whyNoResolution(plan.scan) ?? "the resolution needs the horizontal collimations; give them with --collimation",
      { file },
    );
  if (values.counts && !plan.scan.measurement)
    throw new InputError("--counts needs a data file whose points and energies no flag has changed", { file });
  return plan;
}

/** The steps from the values of the options to their results, for the command line and the workbench alike. */
import type { Crystal } from "../crystal/crystal.ts";
import { InputError, type Problem } from "../text/errors.ts";
import { coarseBins } from "./bin-choice.ts";
import type { CutSet } from "./cut-set.ts";
import { DataSet } from "./data-set.ts";
import { fitCsv, fitEach } from "./fit-tables.ts";
import type { PeakFit } from "./fit.ts";
import type { ScanSet } from "./members.ts";
import { BINNED_QUANTITIES, tolerancesOf, type Tolerances } from "./merge.ts";
import type { CutValues, DataValues } from "./options.ts";
import { sharedWithBackground, type ReduceOptions } from "./recipe.ts";
import { scaleOptions } from "./scale-options.ts";
import { needSlices } from "./slice.ts";
import { sliceNumbers } from "./slice-choice.ts";
import type { TextFile } from "./tables.ts";

export type CutVerb = "cut" | "dispersion";

export interface CutResults {
  readonly verb: CutVerb;
  readonly set: CutSet;
  /** Undefined if no fit was asked for. */
  readonly fits?: readonly PeakFit[];
  readonly warnings: readonly Problem[];
}

function mergeOptions(values: DataValues): ReduceOptions {
  const { repair, lattice, u, v, plotX, plotY, a3Offset, a4Offset, mergeLattice, bins = [] } = values;
  const rules = bins.flatMap(({ quantity, rule }) =>
    (quantity ? [quantity] : BINNED_QUANTITIES).map((name) => [name, rule]),
  );
  return {
    repair,
    binning: values.binning,
    equalEfficiencies: values.equalEfficiencies,
    lattice,
    latticeTolerance: mergeLattice === undefined ? undefined : mergeLattice / 100,
    u,
    v,
    plotX,
    plotY,
    a3Offset,
    a4Offset,
    masks: [
      ...(values.maskDetectors ? [{ detectors: values.maskDetectors }] : []),
      ...(values.maskEnergy ?? []).map((energy) => ({ energy })),
      ...(values.mask ?? []),
    ],
    bins: Object.fromEntries(rules),
    tolerances: {
      energy: values.mergeEnergy,
      temperature: values.mergeTemperature,
      field: values.mergeField,
      angle: values.mergeAngle,
    },
  };
}

export const tolerancesIn = (values: DataValues): Tolerances => tolerancesOf(mergeOptions(values));

/** Merges and masks the scans, keeps the chosen slices, folds, subtracts the background and marks the spurions. */
export function reduceScans(
  scans: ScanSet,
  background: ScanSet | undefined,
  values: DataValues,
  foldCrystal?: Crystal,
  vanadium?: ScanSet,
): DataSet {
  const { backgroundScale: scale, backgroundReach: a3Reach } = values;
  if (!background && (scale ?? a3Reach) !== undefined)
    throw new InputError("--background-scale and --background-reach need --background");
  const options = mergeOptions(values);
  const own = { ...options, ...scaleOptions(values, vanadium), exclude: values.exclude };
  let data = DataSet.read(scans.files, own, [...scans.problems, ...(vanadium?.problems ?? [])]);
  if (values.slices) needSlices(data, "--slices");
  if (values.slices) data = data.select(sliceNumbers(data.slices, values.slices, tolerancesOf(options)));
  if (foldCrystal && values.fold !== undefined) throw new InputError("give either --fold or --fold-crystal");
  const fold = foldCrystal ?? values.fold;
  if (fold !== undefined) data = data.with({ fold });
  if (background) {
    // The lattice in the background's own files does not matter.
    const { cell: lattice, u, v } = data.plane;
    const shared = { ...sharedWithBackground(options), lattice, u, v };
    data = data.subtract(DataSet.read(background.files, shared, background.problems), { scale, a3Reach });
  }
  if (!values.spurions) return data;
  const { spurionKinds: kinds, qTolerance, eTolerance, inelasticSpurions: inelastic, maskSpurions: mask } = values;
  return data.markSpurions({ kinds, qTolerance, eTolerance, inelastic, mask });
}

const NEED_POOLING = "need a pooled cut; give --energy-range";

function gaussianCount(fit: CutValues["fit"]): number | undefined {
  if (typeof fit !== "object") return fit;
  if (fit.every((shape) => shape === "gaussian")) return fit.length;
  throw new InputError(`peaks that are not Gaussian ${NEED_POOLING}`);
}

/** Cuts every slice of the data along the line, and fits the peaks that are asked for. */
export function cutAndFit(data: DataSet, verb: CutVerb, values: CutValues): CutResults {
  const { from, to, baseline } = values;
  const peaks = values.fitAt ?? gaussianCount(values.fit);
  if (baseline === "quadratic" || (values.range ?? values.skip ?? values.start ?? values.fix ?? values.bound))
    throw new InputError(`a quadratic baseline, --range, --skip, --start, --fix and --bound ${NEED_POOLING}`);
  if (!from || !to) throw new InputError("to make a cut, give both --from and --to");
  if (baseline && !peaks) throw new InputError("--baseline needs --fit or --fit-at");
  if (verb === "dispersion" && values.method === "voronoi")
    throw new InputError("a dispersion is made with --method bins");
  const set = data[verb](from, to, values);
  const warnings = [...set.warnings, ...(values.points === "auto" ? [] : coarseBins(set.cuts))];
  return { verb, set, fits: peaks ? fitEach(set.cuts, { peaks, baseline }, warnings) : undefined, warnings };
}

export const cutFiles = ({ verb, set, fits }: CutResults): TextFile[] => [
  { name: `${verb}.csv`, content: set.toCsv() },
  ...(fits ? [{ name: "fit.csv", content: fitCsv(fits) }] : []),
];

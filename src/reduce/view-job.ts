/** The steps from the values of the options to a view of pooled readings, for the command and the workbench alike. */
import type { PeakShape } from "../numerics/peak-model.ts";
import type { Vec2 } from "../physics/vector.ts";
import { InputError, type Problem } from "../text/errors.ts";
import { flagOf, type Options } from "../text/options/index.ts";
import { peakModelOf } from "../triple-axis/analysis/fit-flags.ts";
import { hklAlong, leadingIndex, cutLine } from "./cut.ts";
import type { DataSet } from "./data-set.ts";
import { energyMaps, type EnergyMaps } from "./energy-maps.ts";
import { fitCut, type CutFit, type CutFitOptions } from "./fit-pooled.ts";
import { VERBS, type ReduceValues } from "./options.ts";
import { pathMap, type PathMap } from "./path-map.ts";
import { energyCut, qCut, type PooledCut } from "./pooled-cuts.ts";
import { powderAverage, type PowderAverage } from "./powder-average.ts";
import { samplingOf } from "./sampling.ts";

export type View = EnergyMaps | PooledCut | PathMap | PowderAverage;
export type ViewVerb = "maps" | "report" | "cut" | "energy-cut" | "dispersion" | "powder";

/** It is plain data, which a worker can post. */
export interface ViewResults {
  readonly verb: ViewVerb;
  readonly view: View;
  readonly fit?: CutFit;
  readonly warnings: readonly Problem[];
}

/** Whether the verb pools readings under these values, instead of working slice by slice. */
export function isPooled(data: DataSet, verb: ViewVerb, values: ReduceValues): boolean {
  if (data.slices.length === 0 || verb === "energy-cut" || verb === "powder") return true;
  if (verb === "dispersion") return (values.path ?? values.energies) !== undefined;
  if (verb === "cut") return values.energyRange !== undefined;
  return (values.energyRange ?? values.energies ?? values.binWidth) !== undefined;
}

function cutAlongQ(data: DataSet, values: ReduceValues): PooledCut {
  const { from, to, energyRange } = values;
  if (!from || !to) throw new InputError("to make a cut, give both --from and --to");
  if (energyRange) return qCut(data, from, to, { ...values, energyRange });
  const covered = samplingOf(data.pixelSource).energyRange.map((end) => end.toFixed(2));
  throw new InputError(
    `these data have no slices, so a cut needs --energy-range LOW,HIGH; the scans cover ${covered.join(" to ")} meV`,
  );
}

function dispersion(data: DataSet, values: ReduceValues): PathMap {
  const { from, to, path, points, halfWidth, energies } = values;
  const corners = path?.map(({ hkl }) => hkl) ?? (from && to && [from, to]);
  if (!corners) throw new InputError("a dispersion needs --from and --to, or --path");
  const length = corners.slice(1).reduce((sum, end, i) => sum + cutLine(data.plane, corners[i], end).length, 0);
  const binWidth = typeof points === "number" ? length / points : values.binWidth;
  return pathMap(data, corners, { labels: path?.map(({ label }) => label), binWidth, halfWidth, energies });
}

function viewOf(data: DataSet, verb: ViewVerb, values: ReduceValues): View {
  if (verb === "maps" || verb === "report") return energyMaps(data, values);
  if (verb === "powder") return powderAverage(data, values);
  if (verb === "dispersion") return dispersion(data, values);
  if (verb === "cut") return cutAlongQ(data, values);
  if (!values.at) throw new InputError("to cut along energy, give --at");
  return energyCut(data, values.at, values);
}

/** The fit that the values ask for, if any. `--fit-at` becomes starting values of the centres. */
function fitOptionsOf(cut: PooledCut, values: ReduceValues): CutFitOptions | undefined {
  const { baseline, bose, fix, bound, start = [], range, skip, temperature } = values;
  const centres =
    cut.kind === "cut" ? values.fitAt?.map((x) => hklAlong(cut.line, x)[leadingIndex(cut.line)]) : undefined;
  const peaks = centres?.length ?? values.fit;
  if (baseline && !peaks) throw new InputError("--baseline needs --fit or --fit-at");
  const model = peakModelOf({
    fit: typeof peaks === "number" ? new Array<PeakShape>(peaks).fill("gaussian") : peaks,
    background: baseline === "flat" ? "constant" : baseline,
    start: [...start, (centres ?? []).map((centre, i) => [`centre${i + 1}`, centre] as const)],
    bose,
    fix,
    bound,
  });
  return model && { ...model, range, skip, temperature };
}

/** Flags that only slices obey. Those that would change the numbers are refused, and the others draw a warning. */
function sliceOnlyWarnings(verb: ViewVerb, values: ReduceValues): Problem[] {
  if (values.slices)
    throw new InputError("pooling takes all readings, so --slices cannot be used; --exclude leaves scans out");
  if (values.method === "voronoi") throw new InputError("pooled readings are cut with --method bins");
  const table: Options = VERBS[verb];
  const warnings = (["style", "mapSlice"] as const)
    .filter((name) => name in table && values[name] !== undefined)
    .map((name) => ({ message: `${flagOf(name, table[name])} has no effect on pooled readings` }));
  return warnings;
}

/** Pools the readings as the verb does, and fits the peaks that are asked for. A fit that ends badly is a warning. */
export function makeView(data: DataSet, verb: ViewVerb, values: ReduceValues): ViewResults {
  const warnings = sliceOnlyWarnings(verb, values);
  const view = viewOf(data, verb, values);
  warnings.push(...view.warnings);
  if (view.kind !== "cut" && view.kind !== "energy-cut") return { verb, view, warnings };
  const options = fitOptionsOf(view, values);
  const fit = options && fitCut(view, options);
  if (fit && (fit.status !== "converged" || fit.isPoor)) warnings.push({ message: fit.message });
  return { verb, view, fit, warnings };
}

/** The map that shows where a cut or a path lies, over the energies that it covers. Other views have none. */
export function locatorOf(data: DataSet, view: View): EnergyMaps | undefined {
  if (view.kind === "maps" || view.kind === "powder") return undefined;
  const energyRange: Vec2 = view.kind === "cut" ? view.energyRange : [view.energies.from, view.energies.to];
  return energyMaps(data, { energyRange });
}

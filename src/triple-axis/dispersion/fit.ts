/** Fits a dispersion, folded with the resolution, to several curves at once by the Poisson likelihood of their counts. */
import { fit, type Fit } from "../../numerics/fit.ts";
import { distinctProblems, InputError, type Problem } from "../../text/errors.ts";
import { groupDigits, significant } from "../../text/format.ts";
import type { Curve } from "../analysis/curve.ts";
import { observedOf } from "../analysis/fit-curves.ts";
import type { ResolutionMethod } from "../resolution/ellipsoid.ts";
import type { SpectrometerFile } from "../spectrometer/description.ts";
import { BACKGROUND, SCALE, type Dispersion, type DispersionParameter } from "./description.ts";
import { FoldedCurve } from "./folded-curve.ts";
import { probeCurve, type ProbedCurve } from "./probe.ts";

/** The fit of one curve as smooth functions of its x, in its normalisation. */
export interface FoldedSet {
  readonly curve: (x: number) => number;
  readonly backgroundAt: (x: number) => number;
}

export interface DispersionFit {
  /** Its `sets` are in the order of the curves. */
  readonly fit: Fit;
  /** The method of resolution that served the first curve. */
  readonly method: ResolutionMethod;
  /** The number of nodes in Q at each point. */
  readonly nodes: number;
  readonly sets: readonly FoldedSet[];
  readonly warnings: readonly Problem[];
}

/** The nodes in Q at each point: for the first search, for the later ones, for a drawn line, and the most of all. */
const NODES = { first: 128, search: 256, line: 1024, most: 16_384 };
const REFINEMENT = 4;
/** The limit for points times branches. The nodes of each take 12 kB. */
const MAX_CLOUDS = 20_000;
/** The quadrature is fine enough once it adds less than this to χ² for each point, which is a tenth of an error bar. */
const QUADRATURE_TOLERANCE = 0.01;

const total = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0);
const startsOf = ({ parameters }: Dispersion): number[] => parameters.map(({ start }) => start);

/** Adds `background` and `scale` unless the file has them. They start at the lowest fifth of the points and at the rest. */
function withScaleAndBackground(given: Dispersion, probed: readonly ProbedCurve[]): Dispersion {
  const lacks = (name: string): boolean => !given.parameters.some((parameter) => parameter.name === name);
  const points = probed.flatMap(({ curve }) => curve.points.map((point) => ({ ...point, to: curve.normalisation.to })));
  const levels = points.map(({ intensity, to }) => intensity / to).sort((a, b) => a - b);
  const oneCount = 1 / total(points.map(({ exposure, to }) => exposure * to));
  const floor = Math.max(levels[Math.floor(levels.length / 5)], oneCount);
  const parameters: DispersionParameter[] = [...given.parameters];
  // What is left after a measured background has been subtracted may well be negative.
  const min = points.some(({ background }) => background) ? undefined : 0;
  if (!given.background && lacks(BACKGROUND)) parameters.push({ name: BACKGROUND, start: floor, min });
  const unscaled = { ...given, parameters: lacks(SCALE) ? [...parameters, { name: SCALE, start: 1 }] : parameters };

  const starts = startsOf(unscaled);
  const signal = probed.flatMap((own) => {
    const folded = new FoldedCurve(unscaled, own, starts, NODES.first);
    folded.checkFinite(starts);
    return folded.signal(starts);
  });
  if (!lacks(SCALE)) return unscaled;
  const expected = total(points.map(({ exposure }, i) => exposure * signal[i]));
  const counted = total(points.map(({ exposure, intensity, to }) => exposure * (intensity - floor * to)));
  if (!(expected > 1e-100))
    throw new InputError("with its starting values, the dispersion gives no intensity in any scan; start it nearer", {
      file: given.file,
    });
  return { ...given, parameters: [...parameters, { name: SCALE, start: Math.max(counted, 1) / expected, min: 0 }] };
}

/** For each curve, the intensity at each point. */
type Intensities = readonly (readonly number[])[];

/** The mean square by which finer intensities differ from earlier ones, in error bars of the points. */
function quadratureError(curves: readonly Curve[], earlier: Intensities, finer: Intensities): number {
  const squares = curves.flatMap(({ points }, n) =>
    points.map(({ error }, i) => ((finer[n][i] - earlier[n][i]) / error) ** 2),
  );
  return total(squares) / squares.length;
}

/** The factors that take a curve's intensities to the finer ones. Far in a peak's tail, a factor means nothing and is 1. */
function correctionsOf(coarse: readonly number[], finer: readonly number[]): number[] {
  return finer.map((intensity, i) => intensity / coarse[i]).map((factor) => (factor > 0.2 && factor < 5 ? factor : 1));
}

/** Without a spectrometer file, the resolution is Cooper and Nathans's for the collimations that the scans record. */
export function fitDispersion(
  curves: readonly Curve[],
  given: Dispersion,
  spectrometer?: SpectrometerFile,
): DispersionFit {
  if (curves.length === 0) throw new InputError("a folded fit needs at least one scan");
  const odd = curves.find(({ normalisation }) => normalisation.per !== curves[0].normalisation.per);
  if (odd)
    throw new InputError(`it is not normalised as ${curves[0].files[0]} is; normalise all to the time`, {
      file: odd.files[0],
    });
  const cloudCount = total(curves.map(({ points }) => points.length)) * given.branches.length;
  if (cloudCount > MAX_CLOUDS)
    throw new InputError(
      `points times branches are more than the limit of ${groupDigits(MAX_CLOUDS)} for a folded fit`,
    );
  const probed = curves.map((curve) => probeCurve(curve, spectrometer));
  const dispersion = withScaleAndBackground(given, probed);
  const names = dispersion.parameters.map(({ name }) => name);
  const warnings = probed.flatMap((own) => own.warnings);
  const foldAll = (values: readonly number[], count: number): FoldedCurve[] =>
    probed.map((own) => new FoldedCurve(dispersion, own, values, count));
  const fitFrom = (values: readonly number[], folded: readonly FoldedCurve[], corrections?: readonly number[][]): Fit =>
    fit(
      dispersion.parameters.map(({ name, start, fixed, min, max }, i) => {
        const step = 1e-6 * (Math.max(Math.abs(start), Math.abs(values[i])) || 1);
        return { name, value: values[i], fixed, min, max, step };
      }),
      folded.map((own, n) => ({
        parameters: names,
        model: (trial) => own.intensities(trial).map((intensity, i) => intensity * (corrections?.[n][i] ?? 1)),
        observed: observedOf(curves[n]),
      })),
    );

  let nodes = NODES.search;
  let folded = foldAll(startsOf(dispersion), NODES.first);
  let result = fitFrom(startsOf(dispersion), folded);
  // Each round integrates more finely at the last result. That is too slow for every trial of a search, which therefore
  // takes few nodes and corrects them by the ratio of the two integrals.
  for (let error = Infinity; error > QUADRATURE_TOLERANCE && result.status !== "failed";) {
    if (nodes === NODES.most) {
      const size = significant(Math.sqrt(error), 2);
      warnings.push({
        message: `the integral over Q has reached its limit, and may be off by ${size} error bars a point`,
      });
      break;
    }
    nodes *= REFINEMENT;
    const values = result.parameters.map(({ value }) => value);
    folded = foldAll(values, NODES.search);
    const coarse = folded.map((own) => own.intensities(values));
    const earlier = error === Infinity ? coarse : result.sets.map(({ fitted }) => fitted);
    const finer = folded.map((own, n) => curves[n].points.map(({ x }) => own.intensityAt(x, values, nodes)));
    // Four times the nodes leave at most a quarter of the mean square error that they reveal.
    error = quadratureError(curves, earlier, finer) / REFINEMENT;
    result = fitFrom(
      values,
      folded,
      coarse.map((own, n) => correctionsOf(own, finer[n])),
    );
  }
  const best = result.parameters.map(({ value }) => value);
  const sets = folded.map((own): FoldedSet => ({
    curve: (x) => own.intensityAt(x, best, NODES.line),
    backgroundAt: (x) => own.backgroundAt(x, best),
  }));
  return { fit: result, method: probed[0].method, nodes, sets, warnings: distinctProblems(warnings) };
}

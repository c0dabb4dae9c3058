/** Peaks of any shape, fitted to a pooled cut. */
import type { Observed } from "../numerics/fit-problem.ts";
import type { Estimate, Fit } from "../numerics/fit.ts";
import { fitPeakModel, type FittedPeak } from "../numerics/peak-fit.ts";
import { hasBoseFactor, type PeakModel } from "../numerics/peak-model.ts";
import { subtract, type Vec2, type Vec3 } from "../physics/vector.ts";
import { aBoolean, aNumber, aPositiveNumber, listOf, madeBy, objectWith } from "../text/arguments.ts";
import { oneOf, optionsOf, recordOf } from "../text/arguments.ts";
import { InputError } from "../text/errors.ts";
import { counted } from "../text/format.ts";
import { hklAlong, leadingIndex, type CutLine } from "./cut.ts";
import { anAscendingPair } from "./energy-bins.ts";
import type { PooledCut } from "./pooled-cuts.ts";

/** Positions and widths are in meV, or for a cut along Q in the index that changes most, as on the figure's axis. */
export interface CutFitOptions extends Partial<Omit<PeakModel, "shared">> {
  /** In K, for the Bose factor. By default it is the mean of the scans'. */
  readonly temperature?: number;
  /** Only the points in `range` are fitted, without those in any of `skip`. */
  readonly range?: Vec2;
  readonly skip?: readonly Vec2[];
}

export interface CutPeak extends FittedPeak {
  /** In a cut along Q: the centre as a point of the plane, and the FWHM in Å⁻¹. */
  readonly hkl?: Vec3;
  readonly qFwhm?: Estimate;
}

/** Parameters have errors only if the status is `converged`. */
export interface CutFit extends Pick<Fit, "status" | "message" | "chiSquared" | "freedom" | "isPoor"> {
  /** What the positions count: `E`, `h`, `k` or `l`. */
  readonly axis: string;
  readonly peaks: readonly CutPeak[];
  /** Every parameter by its name, such as `centre1` or `background`. */
  readonly parameters: Readonly<Record<string, Estimate>>;
  /** Whether each point of the cut was fitted. */
  readonly isFitted: readonly boolean[];
  /** The fitted curve, and the background under it, over the fitted points. */
  readonly line: Readonly<Record<"x" | "total" | "background", readonly number[]>>;
}

const CURVE_POINTS = 301;

const fitOptions = optionsOf({
  peaks: listOf((peak, name) => {
    objectWith({ shape: oneOf("gaussian", "lorentzian", "voigt", "dho") })(peak, name);
    optionsOf({ bose: aBoolean })(peak, name);
  }),
  background: oneOf("none", "constant", "sloping", "quadratic"),
  constraints: recordOf(optionsOf({ value: aNumber, fixed: aBoolean, min: aNumber, max: aNumber })),
  temperature: aPositiveNumber,
  range: anAscendingPair,
  skip: listOf(anAscendingPair),
});

/** Where each point lies on the cut's axis. */
export function positionsOf(cut: PooledCut): number[] {
  if (cut.kind === "energy-cut") return cut.points.map(({ e }) => e);
  const index = leadingIndex(cut.line);
  return cut.points.map(({ h, k, l }) => [h, k, l][index]);
}

/** A bin's intensity over the worth of one count is its number of counts. A difference is not Poisson distributed. */
function observedIn(points: PooledCut["points"][number][], isDifference: boolean): Observed {
  if (isDifference)
    return { values: points.map(({ intensity }) => intensity), errors: points.map(({ error }) => error) };
  return {
    counts: points.map(({ intensity, perCount }) => intensity / perCount),
    exposure: points.map(({ perCount }) => 1 / perCount),
  };
}

function placedOn(line: CutLine, peak: FittedPeak): CutPeak {
  const index = leadingIndex(line);
  const change = subtract(line.to, line.from)[index];
  const toLength = line.length / Math.abs(change);
  const { value, error } = peak.fwhm;
  return {
    ...peak,
    hkl: hklAlong(line, (peak.centre.value - line.from[index]) / change),
    qFwhm: { value: value * toLength, error: error === undefined ? undefined : error * toLength },
  };
}

/** Fits by Poisson likelihood, or by χ² after a subtraction. The default is one Gaussian on a constant background. */
export function fitCut(cut: PooledCut, options: CutFitOptions = {}): CutFit {
  madeBy("qCut or energyCut", "kind", "points", "isDifference")(cut, "cut");
  fitOptions(options, "options");
  const { peaks = [{ shape: "gaussian" }], background, constraints, range, skip = [] } = options;
  if (cut.kind === "cut" && peaks.some(hasBoseFactor))
    throw new InputError(
      "a damped oscillator and the Bose factor are functions of energy, so they need a cut in energy",
    );
  const positions = positionsOf(cut);
  const isFitted = positions.map((x) => {
    const isIn = ([low, high]: Vec2): boolean => x >= low && x <= high;
    return (!range || isIn(range)) && !skip.some(isIn);
  });
  const x = positions.filter((_, i) => isFitted[i]);
  if (x.length < 2) throw new InputError(`the cut has only ${counted(x.length, "point")} to fit`);
  const observed = observedIn(
    cut.points.filter((_, i) => isFitted[i]),
    cut.isDifference,
  );
  const temperature = options.temperature ?? cut.temperature;
  const { fit, sets } = fitPeakModel([{ x, observed, temperature }], { peaks, background, constraints });
  const [fitted] = sets;
  const { status, message, chiSquared, freedom, isPoor } = fit;
  const grid = Array.from(
    { length: CURVE_POINTS },
    (_, i) => x[0] + ((x[x.length - 1] - x[0]) * i) / (CURVE_POINTS - 1),
  );
  return {
    status,
    message,
    chiSquared,
    freedom,
    isPoor,
    axis: cut.kind === "cut" ? "hkl"[leadingIndex(cut.line)] : "E",
    peaks: fitted.peaks.map((peak) => (cut.kind === "cut" ? placedOn(cut.line, peak) : peak)),
    parameters: fitted.parameters,
    isFitted,
    line: { x: grid, total: grid.map((at) => fitted.curve(at)), background: grid.map((at) => fitted.backgroundAt(at)) },
  };
}

/** Peaks on a polynomial background: the names of their parameters, and the intensity that they give. */
import { boseFactor } from "../physics/bose.ts";
import type { Observed, Parameter } from "./fit-problem.ts";
import { dampedOscillator, gaussian, lorentzian, voigt } from "./peak-shapes.ts";

export type PeakShape = "gaussian" | "lorentzian" | "voigt" | "dho";
export type BackgroundShape = "none" | "constant" | "sloping" | "quadratic";

export interface PeakKind {
  readonly shape: PeakShape;
  /**
   * Makes the peak an excitation, [n(E) + 1] · [f(E − E₀) − f(E + E₀)], which appears in energy loss and gain with
   * detailed balance. Its area is then that of χ″. A damped oscillator always has the Bose factor.
   */
  readonly bose?: boolean;
}

/** A starting value, bounds, or both. A parameter that is fixed needs its value. */
export type Constraint = Partial<Pick<Parameter, "value" | "fixed" | "min" | "max">>;

/**
 * Peak 1 has the parameters `area1`, `centre1` and `fwhm1`, or for a Voigt profile `gaussianFwhm1` and
 * `lorentzianFwhm1`. A name without its number stands for that parameter of every peak. The background is
 * `background` + `slope` · d + `curvature` · d², where d is the distance from the middle of the data.
 */
export interface PeakModel {
  /** Peaks of one kind are numbered by rising centre, unless their centres are constrained. */
  readonly peaks: readonly PeakKind[];
  /** It is constant by default. */
  readonly background?: BackgroundShape;
  readonly constraints?: Readonly<Record<string, Constraint>>;
  /** The parameters that have one value for all data sets. */
  readonly shared?: readonly string[];
}

export interface PeakData {
  /** For the Bose factor, this must be the neutron's energy loss in meV. */
  readonly x: readonly number[];
  readonly observed: Observed;
  /** In K, for the Bose factor. */
  readonly temperature?: number;
}

const BACKGROUND_NAMES = {
  none: [],
  constant: ["background"],
  sloping: ["background", "slope"],
  quadratic: ["background", "slope", "curvature"],
};

export const backgroundNames = ({ background = "constant" }: PeakModel): string[] => BACKGROUND_NAMES[background];

/** The names of a peak's parameters without its number, in the order in which `peakIntensity` takes them. */
export const peakNames = ({ shape }: PeakKind): string[] =>
  shape === "voigt" ? ["area", "centre", "gaussianFwhm", "lorentzianFwhm"] : ["area", "centre", "fwhm"];

export const hasBoseFactor = ({ shape, bose }: PeakKind): boolean => shape === "dho" || bose === true;

/** The Bose factor diverges at E = 0, where χ″ vanishes. Their finite product is taken this far away, in meV. */
const LEAST_ENERGY = 1e-5;
const PROFILES = { gaussian, lorentzian, voigt };

export function peakIntensity(kind: PeakKind, values: readonly number[], x: number, temperature = NaN): number {
  const { shape } = kind;
  const [area, centre, width, secondWidth] = values;
  if (shape !== "dho" && !kind.bose) return area * PROFILES[shape](x - centre, width, secondWidth);
  const energy = Math.max(Math.abs(x), LEAST_ENERGY);
  const response =
    shape === "dho"
      ? dampedOscillator(energy, centre, width)
      : PROFILES[shape](energy - centre, width, secondWidth) - PROFILES[shape](energy + centre, width, secondWidth);
  return area * response * boseFactor(x < 0 ? -energy : energy, temperature);
}

/** The values of a whole model. Laid end to end, with the background first, they are what the fitter varies. */
export interface PeakValues {
  readonly background: readonly number[];
  readonly peaks: readonly (readonly number[])[];
}

export function splitValues(kinds: readonly PeakKind[], terms: number, values: readonly number[]): PeakValues {
  let next = terms;
  const peaks = kinds.map((kind) => values.slice(next, (next += peakNames(kind).length)));
  return { background: values.slice(0, terms), peaks };
}

export const polynomial = (coefficients: readonly number[], x: number): number =>
  coefficients.reduceRight((sum, coefficient) => sum * x + coefficient, 0);

/** The intensity of the background about `origin` and all peaks, as a function of x. */
export function totalIntensity(
  kinds: readonly PeakKind[],
  { background, peaks }: PeakValues,
  origin: number,
  temperature?: number,
): (x: number) => number {
  return (x) => {
    let sum = polynomial(background, x - origin);
    for (let n = 0; n < kinds.length; n++) sum += peakIntensity(kinds[n], peaks[n], x, temperature);
    return sum;
  };
}

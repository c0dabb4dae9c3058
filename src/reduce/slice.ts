/** A slice is all that was measured at one incident and final energy, temperature and field: one map. */
import { hklFromPlane, type ScatteringPlane } from "../crystal/orientation.ts";
import { wavenumberFromEnergy } from "../physics/conversions.ts";
import type { Vec2 } from "../physics/vector.ts";
import { InputError } from "../text/errors.ts";
import { significant } from "../text/format.ts";
import { transferOf, triangleFromAngles, type Triangle } from "../triple-axis/kinematics.ts";
import type { Spurion } from "../triple-axis/spurions/spurion.ts";
import type { PlotAxes } from "./axes.ts";
import type { Instrument } from "./pixels.ts";
import type { MultiScan, Setting } from "./scan.ts";

/** Merged points, a column for each quantity, ascending by A3 and then by a4. */
export interface PointColumns {
  readonly a3: Float64Array;
  /** The channel's own scattering angle. */
  readonly a4: Float64Array;
  /** Q in the plane's frame, in Å⁻¹. */
  readonly qx: Float64Array;
  readonly qy: Float64Array;
  readonly counts: Float64Array;
  readonly monitor: Float64Array;
  /** Σ gain·counts, where the gain is the Ef factor over the efficiency. */
  readonly corrected: Float64Array;
  /** Σ gain²·counts, the variance of `corrected`. */
  readonly variance: Float64Array;
  /** The mean gain, weighted by monitor. */
  readonly gain: Float32Array;
}

/** What is subtracted from a slice. */
export interface Background {
  readonly columns: PointColumns;
  /** For each point of the slice, the background point that goes with it. */
  readonly partners: Int32Array;
  readonly scale: number;
  readonly scans: readonly MultiScan[];
  /** How far in degrees a point may lie from its partner. */
  readonly reach: Setting;
}

export interface Conditions {
  /** Incident energy, energy transfer and final energy, in meV. */
  readonly ei: number;
  readonly en: number;
  readonly ef: number;
  /** In K. */
  readonly temperature: number;
  /** In T. */
  readonly field: number;
}

export interface Slice extends Conditions {
  /** Its row of the summary. */
  readonly index: number;
  readonly pointCount: number;
  /** Slices with the same number here were measured at one temperature and field, within the tolerances. */
  readonly environment: number;
  /** @internal With their angle offsets applied. */
  readonly scans: readonly MultiScan[];
  /** @internal */
  readonly plane: ScatteringPlane;
  /** @internal */
  readonly axes: PlotAxes;
  /** @internal */
  readonly columns: PointColumns;
  /** @internal The points in masked regions. They are not among the columns, but keep their cells blank. */
  readonly blanks?: PointColumns;
  /** @internal */
  readonly background?: Background;
  /** The points that may be false peaks, once these have been looked for. */
  readonly suspects?: ReadonlyMap<number, readonly Spurion[]>;
  /** Whether the suspects are left out of cuts and colour limits. */
  readonly masked?: boolean;
}

/** What one or more points measured together. */
export interface Signal {
  readonly counts: number;
  readonly corrected: number;
  readonly monitor: number;
  /** Corrected counts per monitor count, less any background. */
  readonly intensity: number;
  /** One standard deviation of the intensity. With no counts it is that of one count. */
  readonly error: number;
  /** The intensity that one count makes. */
  readonly perCount: number;
}

export interface Point extends Signal {
  readonly a3: number;
  readonly a4: number;
  readonly h: number;
  readonly k: number;
  readonly l: number;
  readonly spurions?: readonly Spurion[];
}

/** Refuses data that are folded, or whose pixels each have their own final energy. `what` names what was asked for. */
export function needSlices(
  { instrument, slices }: { readonly instrument: Instrument; readonly slices: readonly Slice[] },
  what: string,
): void {
  if (slices.length > 0) return;
  if (instrument.finalEnergies)
    throw new InputError(
      `${what} needs slices, which folded data do not have; pool them with --energy-range, or do not fold`,
    );
  throw new InputError(
    `${what} needs slices of one final energy, which ${instrument.name} does not have; ` +
      "maps, cut with --energy-range, energy-cut, dispersion and powder pool its readings, and write them as CSV " +
      "(in the library: energyMaps, qCut, energyCut, pathMap and powderAverage)",
  );
}

export const triangleAt = ({ ei, ef }: Pick<Conditions, "ei" | "ef">, a3: number, a4: number): Triangle =>
  triangleFromAngles(wavenumberFromEnergy(ei), wavenumberFromEnergy(ef), a3, a4);

export const qAt = (energies: Pick<Conditions, "ei" | "ef">, a3: number, a4: number): Vec2 =>
  transferOf(triangleAt(energies, a3, a4));

export const isMasked = ({ masked, suspects }: Slice, point: number): boolean =>
  masked === true && suspects?.has(point) === true;

/** A background point that serves several of the members counts once, with their weights added, as its noise is shared. */
function backgroundUnder(slice: Slice, members: readonly number[], monitor: number): [level: number, variance: number] {
  if (!slice.background) return [0, 0];
  const { columns, partners, scale } = slice.background;
  const weights = new Map<number, number>();
  for (const i of members)
    weights.set(partners[i], (weights.get(partners[i]) ?? 0) + (scale * slice.columns.monitor[i]) / monitor);
  let [level, variance, oneCount] = [0, 0, 0];
  for (const [i, weight] of weights) {
    const perCorrected = weight / columns.monitor[i];
    level += perCorrected * columns.corrected[i];
    variance += perCorrected ** 2 * columns.variance[i];
    oneCount += (perCorrected * columns.gain[i]) / weights.size;
  }
  return [level, variance || oneCount ** 2];
}

/** I = Σ gain·counts / Σ monitor and σ = √(Σ gain²·counts) / Σ monitor, over the points numbered `members`. */
export function signalOf(slice: Slice, members: readonly number[]): Signal {
  const total = (valueOf: (point: number) => number): number => members.reduce((sum, i) => sum + valueOf(i), 0);
  const { columns } = slice;
  const monitor = total((i) => columns.monitor[i]);
  const corrected = total((i) => columns.corrected[i]);
  const perCount = total((i) => columns.gain[i] * columns.monitor[i]) / monitor ** 2;
  const variance = total((i) => columns.variance[i]) / monitor ** 2 || perCount ** 2;
  const [level, backgroundVariance] = backgroundUnder(slice, members, monitor);
  return {
    counts: total((i) => columns.counts[i]),
    corrected,
    monitor,
    intensity: corrected / monitor - level,
    error: Math.sqrt(variance + backgroundVariance),
    perCount,
  };
}

/** @internal Every point's intensity. */
export function intensitiesOf({ columns, background }: Slice): Float64Array {
  const own = columns.corrected.map((corrected, i) => corrected / columns.monitor[i]);
  if (!background) return own;
  const { columns: under, partners, scale } = background;
  return own.map((intensity, i) => intensity - (scale * under.corrected[partners[i]]) / under.monitor[partners[i]]);
}

export function pointOf(slice: Slice, index: number): Point {
  const { a3, a4, qx, qy } = slice.columns;
  const [h, k, l] = hklFromPlane(slice.plane, [qx[index], qy[index]]);
  const point = { a3: a3[index], a4: a4[index], h, k, l, ...signalOf(slice, [index]) };
  return slice.suspects ? { ...point, spurions: slice.suspects.get(index) ?? [] } : point;
}

export const pointsOf = (slice: Slice): Point[] =>
  Array.from({ length: slice.pointCount }, (_, index) => pointOf(slice, index));

/** `3: E = 2.1 meV, Ei = 5.1 meV, 1.96 K, 0 T` */
export const describeSlice = (slice: Slice): string =>
  `${slice.index}: E = ${describeEnergy(slice.en)}, Ei = ${describeEnergy(slice.ei)}, ${describeEnvironment(slice)}`;

export const describeEnergy = (energy: number): string => `${Number(energy.toFixed(2))} meV`;

export const describeEnvironment = ({ temperature, field }: Pick<Conditions, "temperature" | "field">): string =>
  `${significant(temperature, temperature < 100 ? 3 : 4)} K, ${Number(field.toFixed(3))} T`;

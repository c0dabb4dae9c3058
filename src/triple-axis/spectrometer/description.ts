/**
 * A spectrometer file as plain data. Lengths are in cm, spacings in Å, energies in meV and angles in degrees. Mosaics and
 * collimations are full widths at half maximum in minutes of arc. The meaning of each key is declared in `keys.ts`.
 */
import type { Vec2 } from "../../physics/vector.ts";
import type { FixedSide, Sense } from "../kinematics.ts";
import type { Convention } from "../scan.ts";

/** One value for each flight path, from the source to the detector. */
export type PerFlightPath<Value> = readonly [Value, Value, Value, Value];

export type Collimation = number | "open";

/** The widest collimation that is taken, in minutes. It stands for an open path where a number is needed. */
export const WIDEST_COLLIMATION = 10_000;

/** A positive radius is concave towards the beam. An optimal one follows the energy. */
export type Radius = number | "flat" | "optimal";

/** Before or after the sample. */
export type ArmPosition = "before" | "after";

export type CrystalRole = "monochromator" | "analyser";

export interface Aperture {
  readonly width?: number;
  readonly height?: number;
}

/** A monochromator or an analyser. */
export interface BraggCrystal extends Aperture {
  /** The name of the reflection, such as PG002. */
  readonly crystal?: string;
  readonly dSpacing: number;
  readonly mosaic?: number;
  readonly verticalMosaic?: number;
  readonly thickness?: number;
  readonly horizontalRadius?: Radius;
  readonly verticalRadius?: Radius;
}

export interface SampleBody extends Aperture {
  readonly mosaic?: number;
  readonly verticalMosaic?: number;
  readonly shape?: "cuboid" | "cylinder";
  readonly depth?: number;
  readonly diameter?: number;
}

/** A sector that no beam passes. It runs anticlockwise from `from` to `to`, looking out from the sample. */
export interface DarkAngle {
  readonly name?: string;
  /** Angles count from the crystal's vector u, or from the direction in which the incoming beam flies. */
  readonly fixedTo: "sample" | "beam";
  readonly from: number;
  readonly to: number;
}

export interface BeamFilter {
  readonly material: string;
  readonly thickness: number;
  readonly temperature?: number;
  readonly singleCrystal?: boolean;
  readonly position: ArmPosition;
}

export interface VelocitySelector {
  readonly position: ArmPosition;
  /** Δλ/λ, as a full width at half maximum. */
  readonly bandwidth: number;
  readonly transmission?: number;
  readonly leakage?: number;
}

export interface SpectrometerFile {
  /** The name of its file, for messages. */
  readonly file?: string;
  readonly title?: string;
  readonly senses: readonly [Sense, Sense, Sense];
  readonly convention?: Convention;
  readonly fixed?: FixedSide;
  readonly fixedEnergy?: number;
  readonly distances?: PerFlightPath<number>;
  readonly collimation?: PerFlightPath<Collimation>;
  readonly verticalCollimation?: PerFlightPath<Collimation>;
  readonly source?: Aperture;
  readonly monochromator: BraggCrystal;
  readonly sample?: SampleBody;
  readonly analyser: BraggCrystal;
  readonly detector?: Aperture;
  /** The least and the greatest angle. Those of A2, A4 and A6 are magnitudes. */
  readonly limits?: Readonly<Partial<Record<"a2" | "a3" | "a4" | "a6", Vec2>>>;
  readonly darkAngles?: readonly DarkAngle[];
  readonly filters?: readonly BeamFilter[];
  readonly selector?: VelocitySelector;
}

/** The same tree with every value as the text that a user types into a form. An empty text is no entry. */
export type SpectrometerEntries = Readonly<Record<string, string | PartEntries | readonly PartEntries[] | undefined>>;
export type PartEntries = Readonly<Record<string, string | undefined>>;

/** Collimations as the numbers that a `Scan` holds. */
export function collimationWidths(collimation: PerFlightPath<Collimation>): PerFlightPath<number> {
  const [a, b, c, d] = collimation.map((width) => (width === "open" ? WIDEST_COLLIMATION : width));
  return [a, b, c, d];
}

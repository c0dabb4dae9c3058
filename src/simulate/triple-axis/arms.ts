/** A simulated spectrometer at one setting, as the modules before and after its sample. */
import type { Vec2 } from "../../physics/vector.ts";
import type { ModuleUse } from "../engine/instrument.ts";

/** The name of the opening in front of the sample, whose rate gives the monitor's. */
export const MONITOR = "monitor";
export const MODERATOR = { temperature: 320, flux: 1e14 } as const;
/** The peak reflectivity of monochromator and analyser, in every order. */
export const REFLECTIVITY = 0.7;
/** As an analyser's order, this stands for all of them. */
export const ALL_ORDERS = -1;

/** In meV, and in degrees as the ILL counts them. */
export type Motors = Readonly<Record<"ei" | "ef" | "a1" | "a3" | "a4" | "a5", number>>;

/** The parameters that every sample module has for its body, in cm. */
export interface SampleShape {
  readonly x: number;
  readonly shape: "sphere" | "cylinder" | "cuboid";
  readonly radius?: number;
  readonly thickness?: number;
  readonly width?: number;
  readonly height?: number;
}

export interface Arms {
  /** From the source to the monitor. */
  readonly incident: readonly ModuleUse[];
  readonly body: SampleShape;
  /** The directions that can reach the analyser, in degrees to either side of its arm. */
  readonly window: { readonly turnRange: number; readonly tiltRange: number };
  /** The shortest wavelength that the source makes, in Å. */
  readonly minWavelength: number;
  /** The analyser reflects no wavelength that differs from its setting by more than this fraction. */
  readonly finalBand: number;
  /** From the sample to the detector. The `filters` stand before the analyser. */
  scattered(order: number, filters: readonly ModuleUse[]): ModuleUse[];
}

/** The least and the greatest energy that the analyser can reflect in this order, in meV. */
export const finalEnergies = ({ finalBand }: Arms, { ef }: Motors, order: number): Vec2 => [
  (order ** 2 * ef) / (1 + finalBand) ** 2,
  (order ** 2 * ef) / (1 - finalBand) ** 2,
];

import type { Vec2, Vec3 } from "../../physics/vector.ts";

export const SPURION_KINDS = [
  "higher-order",
  "incoherent-analyser",
  "incoherent-monochromator",
  "powder",
  "energy-coincidence",
] as const;
export type SpurionKind = (typeof SPURION_KINDS)[number];

/** How near a process must come to count, in Å⁻¹ and meV. */
export interface Tolerances {
  readonly q: number;
  readonly e: number;
}

export const DEFAULT_TOLERANCES: Tolerances = { q: 0.05, e: 1 };

/** Order n of the monochromator and m of the analyser, which probe E′ = n²·Ei − m²·Ef. */
interface Orders {
  readonly n: number;
  readonly m: number;
  /** E′ in meV. */
  readonly energy: number;
}

/** Where a reflection comes from, if it is not a nuclear one of the main crystal. */
export interface ReflectionSource {
  /** The name of its grain or twin, such as `grain 2`; missing for the main crystal. */
  readonly grain?: string;
  /** For a magnetic reflection, the arm k of the star that puts it at G + k. */
  readonly propagation?: Vec3;
  /** Where it lies in the indices of the main crystal. */
  readonly apparentHkl: Vec3;
  /** The factor on its strength, from its grain's volume and a rough magnetic intensity. */
  readonly weight: number;
}

interface Diffraction {
  /** In the indices of whatever diffracts. */
  readonly hkl: Vec3;
  /** The momentum transfer of the process, in the plane's frame. */
  readonly q: Vec2;
  /** Its distance from the reflection or ring, in Å⁻¹. */
  readonly miss: number;
  /** |F|² in barn, where the structure is known. */
  readonly f2?: number;
  readonly source?: ReflectionSource;
}

/** n·ki − m·kf meets a reflection: Bragg scattering if `elastic`, otherwise only the excitations around it. */
export interface HigherOrderSpurion extends Orders, Diffraction {
  readonly kind: "higher-order";
  readonly elastic: boolean;
}

/** Accidental Bragg scattering (Currat–Axe types A and M): one of the two crystals passes the wrong energy. */
export interface IncoherentSpurion extends Diffraction {
  readonly kind: "incoherent-analyser" | "incoherent-monochromator";
}

export type PowderRoute = "direct" | "higher-order" | "incoherent-analyser" | "incoherent-monochromator";

export interface PowderSpurion extends Orders, Diffraction {
  readonly kind: "powder";
  readonly material: string;
  readonly route: PowderRoute;
  readonly elastic: boolean;
}

/** n·|ki| = m·|kf|, where incoherent elastic scattering gives a peak at any Q. */
export interface EnergyCoincidence extends Orders {
  readonly kind: "energy-coincidence";
}

/** Q itself meets a reflection of another grain or a twin. Both orders are 1. */
export interface GrainSpurion extends Orders, Diffraction {
  readonly kind: "grain";
  readonly elastic: boolean;
}

export type Spurion = HigherOrderSpurion | GrainSpurion | IncoherentSpurion | PowderSpurion | EnergyCoincidence;

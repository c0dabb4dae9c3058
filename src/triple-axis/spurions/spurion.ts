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

interface Diffraction {
  readonly hkl: Vec3;
  /** The momentum transfer of the process, in the plane's frame. */
  readonly q: Vec2;
  /** Its distance from the reflection or ring, in Å⁻¹. */
  readonly miss: number;
  /** |F|² in barn, where the structure is known. */
  readonly f2?: number;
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

export type Spurion = HigherOrderSpurion | IncoherentSpurion | PowderSpurion | EnergyCoincidence;

/** A dispersion file as plain data. Energies are in meV, wavevectors in Å⁻¹ and temperatures in K. */
import type { Vec3 } from "../../physics/vector.ts";

export const DISPERSION_FORMAT = 1;

/** An expression as it was written, with its line for messages. */
export interface Formula {
  readonly text: string;
  readonly line?: number;
}

export interface DispersionParameter {
  readonly name: string;
  /** A fit starts from this value, and a simulation uses it. */
  readonly start: number;
  readonly fixed?: boolean;
  readonly min?: number;
  readonly max?: number;
}

export interface Branch {
  readonly name?: string;
  readonly energy: Formula;
  /** It is 1 by default. */
  readonly intensity?: Formula;
  /** The full width at half maximum of a Lorentzian. Without it the line is sharp. */
  readonly width?: Formula;
  /** Unless this is false, the branch is seen in energy loss with the weight n + 1, and in gain with n. */
  readonly bose?: boolean;
}

export const CENTRINGS = ["P", "A", "B", "C", "I", "F", "R"] as const;
export type Centring = (typeof CENTRINGS)[number];

export interface Dispersion {
  /** The name of its file, for messages. */
  readonly file?: string;
  readonly title?: string;
  readonly parameters: readonly DispersionParameter[];
  readonly branches: readonly Branch[];
  /** In counts per monitor count, or per second. By default it is the parameter `background`. */
  readonly background?: Formula;
  /** It takes the place of the temperature that the scans record. */
  readonly temperature?: number;
  /** q counts from the nearest reflection that this lattice allows. */
  readonly centring?: Centring;
  /** q counts from this point instead. */
  readonly zoneCentre?: Vec3;
}

/** Every fit has these two parameters, and finds their starts itself unless the file declares them. */
export const SCALE = "scale";
export const BACKGROUND = "background";

/** The keys of each mapping in the file, with their help. The reader and the schema both follow these tables. */
export const DISPERSION_KEYS = {
  title: "This text says what the dispersion describes.",
  parameters: "Each parameter has a number to start from, or the keys start, fixed, min and max.",
  branches: "Each branch is a line in S(Q, E).",
  background: "This expression gives the counts per monitor count, or per second, and may also use E.",
  temperature: "The Bose factor takes this temperature in K, instead of the one that the scans record.",
  centring: "q counts from the nearest reflection that a lattice of this centring allows. The default is P.",
  zoneCentre: "q counts from this point (h, k, l), instead of from the nearest reflection.",
} as const;

export const PARAMETER_KEYS = {
  start: "A fit starts from this value, and a simulation uses it.",
  fixed: "If this is true, a fit keeps the starting value.",
  min: "A fit stays at or above this value.",
  max: "A fit stays at or below this value.",
} as const;

export const BRANCH_KEYS = {
  name: "Messages and figures call the branch by this name.",
  energy: "This expression in h, k, l, q, Q, T and the parameters gives the energy in meV.",
  intensity:
    "This expression gives the line's area without the Bose factor, and may also use energy. The default is 1.",
  width: "This expression gives the full width of a Lorentzian in meV, and may also use energy. The default is 0.",
  bose: "Unless this is false, the line has the Bose factor and is also seen in energy gain.",
} as const;

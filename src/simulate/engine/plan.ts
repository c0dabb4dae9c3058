/** The sampling plan, which a pilot run makes, and what the pilot run is shown. docs/sampling.md tells how it works. */
import type { Warp } from "../../numerics/warp.ts";
import type { Rays } from "./rays.ts";

/** How one module's declared random numbers are drawn. */
export interface WarpPlan {
  readonly warp: Warp;
  /** This share is still drawn evenly, so that no weight grows by more than its inverse. */
  readonly evenShare: number;
}

/** How many copies of each ray a module is given. Below 1, that is the chance to survive Russian roulette. */
export interface CopyPlan {
  readonly copies: number;
  /** Multiplies `copies` for light rays: entry n is for weights whose binary exponent is n below `heaviest`. */
  readonly survival?: readonly number[];
  readonly heaviest?: number;
}

/** Plain data, which every thread and machine of a run is given. No plan can bias a result. */
export interface SamplingPlan {
  /** In the order in which modules declare their draws, and in that of the modules that can be given copies. */
  readonly warps: readonly (WarpPlan | null)[];
  readonly copies: readonly (CopyPlan | null)[];
  /** A power of two. Only 1 in so many source rays is traced, with so many times the weight. */
  readonly thinning?: number;
  /** The automatic limits of monitors, in the order in which they were asked for; null where no ray was seen. */
  readonly ranges?: readonly (readonly [number, number] | null)[];
  /** For the log: what the pilot run gained, or why it gave up. */
  readonly notes: readonly string[];
}

export const NO_PLAN: SamplingPlan = { warps: [], copies: [], notes: [] };

/** One batch of a module's draws. Entry n of each column is for ray `chosen[n]`. */
export interface Drawn {
  readonly chosen: Int32Array;
  readonly count: number;
  /** So many were left even; at the source, they are the first. */
  readonly even: number;
  /** The columns of what the draws were given, and then those of their numbers. */
  readonly units: readonly Float64Array[];
  /** What the weights are multiplied by. */
  readonly factors: Float64Array;
}

/** Is told all that happens to the rays of a pilot run. */
export interface PilotObserver {
  drew(site: number, rays: Rays, drawn: Drawn): void;
  /** These rays are about to be copied, and these are the copies. */
  copying(site: number, rays: Rays): void;
  copied(site: number, rays: Rays, copies: number): void;
  /** A monitor added these weights to these bins; a negative bin is none. */
  counted(monitor: number, rays: Rays, bins: Int32Array, weights: Float64Array): void;
}

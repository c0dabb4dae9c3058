/** Finds how far each parameter can move from the best values, while the others stay, for a loss of 1 %. */
import type { Estimate } from "../series/moments.ts";
import { seedFor, type Batch } from "./batch.ts";
import { tidied, type Optimisation, type Values } from "./optimisation.ts";
import type { Generation } from "./search.ts";
import { isGood, signOf, type Verdict } from "./verdict.ts";

export const LOSS = 0.01;
const MOST_ROUNDS = 7;
/** A trial whose loss is within this factor of the one sought is near enough to be scaled to it. */
const NEAR = 1.3;
/** From one trial to the next, the distance changes by at most this factor. */
const MOST_STRIDE = 5;
/** Trials get enough rays for this relative error, but at most so many times as many as the search ended with. */
const WANTED_ERROR = 0.6 * LOSS;
const MOST_RAY_FACTOR = 16;

/** One end of a parameter's range. */
export interface Limit {
  readonly value: number;
  /**
   * What ends the range: the loss, the parameter's bound, a constraint, or a bad point. With `unknown`, the trials ran
   * out before any of those, so the range is at least this wide.
   */
  readonly by: "loss" | "bound" | "constraint" | "bad" | "unknown";
}

interface Trial {
  readonly distance: number;
  /** As a share of the best merit. */
  readonly loss: number;
  readonly obstacle?: "constraint" | "bad";
}

/** The way out from the best values along one parameter, in one direction. */
export interface Probe {
  readonly parameter: number;
  readonly direction: number;
  /** The distance to try next. */
  readonly distance: number;
  /** The furthest trial that lost less than is allowed, and the nearest that did not. */
  readonly inner: Trial;
  readonly outer?: Trial;
  readonly limit?: Limit;
}

export interface Limits {
  readonly best: Values;
  readonly trajectories: number;
  readonly rounds: number;
  /** The relative error of one trial, once there has been one. */
  readonly error?: number;
  /** For each parameter, the one downwards and then the one upwards. */
  readonly probes: readonly Probe[];
}

function roomFor({ free }: Optimisation, best: Values, { parameter, direction }: Probe): number {
  const { min, max } = free[parameter];
  return direction < 0 ? best[parameter] - min : max - best[parameter];
}

/** A limit gets two or three digits of its distance from the best value. */
const valueAt = ({ free }: Optimisation, best: Values, { parameter, direction }: Probe, distance: number): number =>
  tidied(free[parameter], best[parameter] + direction * distance, distance / 30);

const relativeError = (merit: Estimate | undefined): number => (merit?.error ? merit.error / Math.abs(merit.value) : 0);

/** The search's last generation tells the noise, and the scale of each parameter. */
export function startLimits(optimisation: Optimisation, best: Values, last: Generation): Limits {
  const { spreads, merit } = last;
  const doublings = Math.max(0, Math.ceil(2 * Math.log2(relativeError(merit) / WANTED_ERROR)));
  const trajectories = Math.min(
    optimisation.trajectories,
    last.trajectories * Math.min(2 ** doublings, MOST_RAY_FACTOR),
  );
  const probes = optimisation.free.flatMap(({ isInteger }, parameter) =>
    [-1, 1].map((direction): Probe => {
      const probe = { parameter, direction, distance: 0, inner: { distance: 0, loss: 0 } };
      const room = roomFor(optimisation, best, probe);
      if (room === 0) return { ...probe, limit: { value: best[parameter], by: "bound" } };
      const distance = 2 * spreads[parameter];
      return { ...probe, distance: Math.min(room, isInteger ? Math.ceil(distance) : distance) };
    }),
  );
  return { best, trajectories, rounds: 0, probes };
}

export const openProbes = ({ probes }: Limits): Probe[] => probes.filter(({ limit }) => !limit);

/** All trials have the seed of the best point, which comes first, so that most of the noise cancels in their losses. */
export function askLimits(optimisation: Optimisation, limits: Limits): Batch {
  const { best, trajectories } = limits;
  const seed = seedFor(optimisation, "limits", 0);
  const moved = openProbes(limits).map((probe) =>
    best.with(probe.parameter, valueAt(optimisation, best, probe, probe.distance)),
  );
  return { trajectories, candidates: [best, ...moved].map((values) => ({ values, seed, pilot: 0 })) };
}

function trialOf(optimisation: Optimisation, distance: number, verdict: Verdict, ofBest: Verdict): Trial {
  if (!isGood(verdict) || !isGood(ofBest)) return { distance, loss: 1, obstacle: "bad" };
  const lost = signOf(optimisation) * (ofBest.merit.value - verdict.merit.value);
  const loss = lost > 0 ? Math.min(1, lost / Math.abs(ofBest.merit.value)) : 0;
  // With this seed, the best point itself may be just beyond a constraint that it lies on.
  const breaks = verdict.excesses.some((own, k) => (own?.value ?? 0) > Math.max(0, ofBest.excesses[k]?.value ?? 0));
  return { distance, loss, ...(breaks && loss < LOSS && { obstacle: "constraint" }) };
}

/** Near an optimum the loss grows with the square of the distance, so its root is interpolated. */
function nextDistance(inner: Trial, outer: Trial | undefined): number {
  if (!outer) return inner.distance * Math.min(MOST_STRIDE, Math.sqrt(LOSS / inner.loss));
  const gap = outer.distance - inner.distance;
  if (outer.obstacle) return inner.distance + gap / (inner.distance > 0 ? 2 : MOST_STRIDE);
  const root = Math.sqrt(inner.loss);
  return inner.distance + (gap * (Math.sqrt(LOSS) - root)) / (Math.sqrt(outer.loss) - root);
}

function advanced(optimisation: Optimisation, { best, rounds }: Limits, probe: Probe, trial: Trial): Probe {
  const isWithin = !trial.obstacle && trial.loss < LOSS;
  const inner = isWithin ? trial : probe.inner;
  const outer = isWithin ? probe.outer : trial;
  const room = roomFor(optimisation, best, probe);
  const { isInteger, min, max } = optimisation.free[probe.parameter];
  const estimate = Math.min(room, nextDistance(inner, outer));
  const endAt = (distance: number, by: Limit["by"]): Probe => {
    const bound = probe.direction < 0 ? min : max;
    return { ...probe, limit: { value: by === "bound" ? bound : valueAt(optimisation, best, probe, distance), by } };
  };

  if (inner.distance >= room) return endAt(room, "bound");
  const isNear = !trial.obstacle && trial.loss > LOSS / NEAR && trial.loss < LOSS * NEAR && estimate < room;
  const isSettled = isInteger ? outer?.distance === inner.distance + 1 : isNear;
  if (isSettled || rounds + 1 >= MOST_ROUNDS) {
    const by = isSettled && !isInteger ? "loss" : outer ? (outer.obstacle ?? "loss") : "unknown";
    return endAt(by === "loss" && !isInteger ? estimate : inner.distance, by);
  }
  const whole = Math.min(Math.max(Math.round(estimate), inner.distance + 1), (outer?.distance ?? Infinity) - 1);
  return { ...probe, inner, outer, distance: isInteger ? whole : estimate };
}

export function tellLimits(optimisation: Optimisation, limits: Limits, verdicts: readonly Verdict[]): Limits {
  const open = openProbes(limits);
  const probes = limits.probes.map((probe) => {
    if (probe.limit) return probe;
    const trial = trialOf(optimisation, probe.distance, verdicts[1 + open.indexOf(probe)], verdicts[0]);
    return advanced(optimisation, limits, probe, trial);
  });
  return { ...limits, rounds: limits.rounds + 1, error: Math.min(1, relativeError(verdicts[0].merit)), probes };
}

/** Decides which rays are too light to be worth following through the rest of an instrument. */
import type { CopyPlan } from "../engine/plan.ts";
import type { PilotRecord } from "./record.ts";
import { sum, type Score } from "./scores.ts";

/** Rays are sorted into this many classes by weight, each a factor 2 wide. The last holds all lighter ones. */
const CLASSES = 24;
/** A class with fewer rays is treated as the next heavier one is. */
const FEWEST_RAYS = 50;
/** What the pilot run missed suffers this much at worst. */
const LEAST_SURVIVAL = 0.2;
/** No ray gets more than so many times the usual number of copies. */
const MOST_SHARE = 4;
/** Roulette must spare this share of the whole cost to be played. */
const LEAST_SAVING = 0.08;

export interface Surroundings {
  /** The share of the whole cost that is spent behind the copier. */
  readonly costShare: number;
  /** Whether the copies are to be shared out by weight, so that heavy rays get more than their usual number. */
  readonly sharesOut: boolean;
  /** How many times lighter the rays will arrive than they did in the pilot round. */
  readonly lightening: number;
}

/** For each class, its copies over the usual number. They are 1 on average, and never fall as the weight rises. */
function sharesOfCopies(variances: Float64Array, rays: Float64Array): number[] {
  const roots = Array.from(variances, (variance, c) => (rays[c] < FEWEST_RAYS ? 0 : Math.sqrt(variance / rays[c])));
  for (let c = CLASSES - 2; c >= 0; c--) roots[c] = Math.max(roots[c], roots[c + 1]);
  const mean = sum(roots.map((root, c) => root * rays[c])) / sum(rays);
  return roots.map((root) => (mean > 0 ? Math.min(MOST_SHARE, Math.max(root / mean, LEAST_SURVIVAL)) : 1));
}

/**
 * The time to a given error is least if a ray survives with the chance √((v/V)/(c/C)), where v is what it adds to the
 * variance V, and c what it will add to the cost C. The same rule shares out
 * the copies of rays that are split.
 */
export function rouletteAt(
  record: PilotRecord,
  copier: number,
  scores: readonly Score[],
  { costShare, lightening, sharesOut }: Surroundings,
): Omit<CopyPlan, "copies"> {
  const kind = record.arrivalKind(copier);
  const exponents = record.values.filter((_, node) => record.kinds[node] === kind);
  const heaviest = exponents.reduce((most, exponent) => Math.max(most, exponent), -Infinity);
  const classOf = (exponent: number): number => Math.min(heaviest - exponent, CLASSES - 1);
  const rays = new Float64Array(CLASSES);
  for (const exponent of exponents) rays[classOf(exponent)]++;

  // Each class is judged by the monitor that needs it most.
  const variances = new Float64Array(CLASSES);
  for (const { byKind } of scores) {
    const own = new Float64Array(CLASSES);
    const whole = sum(byKind[0].moments);
    byKind[kind].nodes.forEach((node, n) => (own[classOf(record.values[node])] += byKind[kind].moments[n] / whole));
    own.forEach((share, c) => (variances[c] = Math.max(variances[c], share)));
  }
  const shifted = heaviest - Math.round(Math.log2(lightening));
  if (sharesOut) return { survival: sharesOfCopies(variances, rays), heaviest: shifted };
  const survival = [1];
  for (let c = 1; c < CLASSES; c++) {
    // Twice the best chance costs little, and allows for the noise of the pilot run.
    const best = 2 * Math.sqrt(variances[c] / ((costShare * rays[c]) / exponents.length));
    survival.push(rays[c] < FEWEST_RAYS ? survival[c - 1] : Math.min(1, Math.max(best, LEAST_SURVIVAL)));
  }
  for (let c = CLASSES - 2; c >= 0; c--) survival[c] = Math.max(survival[c], survival[c + 1]);
  const spared = sum(survival.map((chance, c) => (1 - chance) * rays[c])) / exponents.length;
  return spared * costShare > LEAST_SAVING ? { survival, heaviest: shifted } : {};
}

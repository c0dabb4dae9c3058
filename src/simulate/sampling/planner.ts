/** Turns the last round of a pilot run into the plan: which warps to keep, how many rays stay even, and where to split. */
import type { Beamline } from "../engine/beamline.ts";
import type { Copier } from "../engine/copier.ts";
import type { Draws } from "../engine/draws.ts";
import type { CopyPlan, WarpPlan } from "../engine/plan.ts";
import { bySite, countOnTheWay, usableCopiers } from "./priorities.ts";
import type { PilotRecord } from "./record.ts";
import { rouletteAt } from "./roulette.ts";
import { sum, type Score } from "./scores.ts";
import { mayThin, MOST_THINNING } from "./thinning.ts";
import { varianceRatio, warpToServe } from "./warps.ts";

/** The last round gives each ray this many copies at the first copiers, to see how much their outcomes differ. */
export const PILOT_COPIES = 2;

/** In the order in which they are tried; each must be clearly better than the best before it. */
const EVEN_SHARES = [1, 0.99, 0.98, 0.96, 0.92, 0.85, 0.75, 0.6, 0.45, 0.3, 0.2, 0.1, 0.05];
/** For later modules. A warp that depends on the ray fits more of the pilot run's noise, and leaves more gaps. */
const LEAST_EVEN_SHARE = { alone: 0.1, given: 0.3 };
const COPIES = [1, 2, 3, 4, 6, 8, 12, 16, 24, 32];
/**
 * These too may be chosen in a run that makes up for them by tracing fewer source rays. More seldom pay, as a pilot run
 * misses the rare source rays that feed the flanks of peaks, and so overrates copies.
 */
const MANY_COPIES = [48, 64];
/** So many copies or more go to the rays by their weights, where thinning bounds what that may cost. */
const ENOUGH_TO_SHARE_OUT = 4;
const CLEARLY = 1.04;
/** No monitor is to take longer than 1/LEAST_GAIN times what plain sampling needs, which leaves room below twice. */
const LEAST_GAIN = 0.7;
/** The same for monitors that are only on the way to the main ones, and their share in the judging of a choice. */
const ON_THE_WAY = { leastGain: 0.02, say: 0.1 };
/** Splitting may make a source ray this many times dearer, in a run that cannot trace fewer of them instead. */
const MOST_COST_OF_SPLITTING = 6;
/** A later module's warp is kept if it gains this much, as the estimate flatters it and it adds to the cost. */
const WORTHWHILE = 1.3;

export interface Choice {
  readonly warps: (WarpPlan | null)[];
  readonly copies: (CopyPlan | null)[];
  /** For each monitor, how many times sooner it should reach a given error than with plain sampling. */
  readonly gains: number[];
  /** What a source ray costs with plain sampling, in the units of `Stage.cost`. */
  readonly plainCost: number;
}

const geometricMean = (values: readonly number[]): number => Math.exp(sum(values.map(Math.log)) / values.length);

/**
 * What a choice is judged by: the mean gain, or nothing if any monitor loses too much. The first `onTheWay` gains are
 * those of the monitors before the main ones.
 */
function meritOf(gains: readonly number[], onTheWay: number): number {
  const early = gains.slice(0, onTheWay);
  const main = gains.slice(onTheWay);
  if (Math.min(...main) < LEAST_GAIN || Math.min(...early) < ON_THE_WAY.leastGain) return 0;
  if (onTheWay === 0) return geometricMean(main);
  return geometricMean(main) ** (1 - ON_THE_WAY.say) * geometricMean(early) ** ON_THE_WAY.say;
}

function bestOf<T>(options: readonly T[], merit: (option: T) => number): T {
  return options.reduce((best, option) => (merit(option) > CLEARLY * merit(best) ? option : best));
}

/** The warp of a module other than the source, which does not change what the rays before it cost. */
function laterWarp(
  record: PilotRecord,
  draws: Draws,
  scores: readonly Score[],
  onTheWay: number,
): { plan: WarpPlan; gains: number[] } | undefined {
  const warp = warpToServe(record, draws, scores.slice(onTheWay));
  if (!warp) return undefined;
  const ratios = scores.map((score) => varianceRatio(record, draws, warp, score));
  // The share of each monitor's variance that comes through this draw; the rest stays as it is.
  const shares = scores.map(({ byKind }) => Math.min(1, sum(byKind[draws.site].moments) / sum(byKind[0].moments)));
  const gainsWith = (evenShare: number): number[] =>
    ratios.map((ratio, m) => 1 / (1 - shares[m] + shares[m] * ratio(evenShare)));
  const least = draws.given.length > 0 ? LEAST_EVEN_SHARE.given : LEAST_EVEN_SHARE.alone;
  const evenShare = bestOf(
    EVEN_SHARES.filter((share) => share >= least),
    (share) => meritOf(gainsWith(share), onTheWay),
  );
  const own = ratios.map((ratio) => 1 / ratio(evenShare));
  return Math.max(...own) > WORTHWHILE ? { plan: { warp, evenShare }, gains: gainsWith(evenShare) } : undefined;
}

/**
 * The copiers cut an instrument into levels. With N copies of a source ray in a level, the variance that arises there
 * falls as 1/N, and the cost grows as N.
 */
class Levels {
  /** For each monitor and level, as shares of the variance in the pilot round. */
  readonly #variances: number[][];
  /** For each set of copiers, as bits: what the copies that came from just those cost for a warped source ray and an even one. */
  readonly #costs: (readonly [number, number])[];

  constructor(copiers: readonly Copier[], record: PilotRecord, scores: readonly Score[]) {
    this.#variances = scores.map(({ byKind }) => {
      const moment = (kind: number): number => sum(byKind[kind].moments);
      // With n copies, n·Σ(copy)² − Σ(their sum)² is n − 1 times the variance that arises behind the copier.
      const behind = copiers.map(
        ({ site }) =>
          (PILOT_COPIES * moment(record.copyKind(site)) - moment(record.arrivalKind(site))) / (PILOT_COPIES - 1),
      );
      const from = [moment(0), ...behind, 0];
      return from.slice(0, -1).map((variance, level) => Math.max(variance - from[level + 1], 0) / moment(0));
    });
    this.#costs = Array.from({ length: 2 ** copiers.length }, (_, passed) => {
      const [warped, even] = record.sourceRays.map((rays, e) => record.costs[2 * passed + e] / rays);
      return [Number.isNaN(warped) ? even : warped, even];
    });
  }

  /** For each level, its copies of a source ray over those that it had in the pilot round. */
  #multiples(copies: readonly number[]): number[] {
    return copies.reduce((multiples, own, level) => [...multiples, (multiples[level] * own) / PILOT_COPIES], [1]);
  }

  variances(copies: readonly number[]): number[] {
    const multiples = this.#multiples(copies);
    return this.#variances.map((shares) => sum(shares.map((share, level) => share / multiples[level])));
  }

  /** The cost of a source ray, or with `behind` only that of the copies which that copier makes of it. */
  cost(evenShare: number, copies: readonly number[], behind?: number): number {
    let total = 0;
    this.#costs.forEach(([warped, even], passed) => {
      if (behind !== undefined && !((passed >> behind) & 1)) return;
      const multiple = copies.reduce(
        (all, own, level) => ((passed >> level) & 1 ? (all * own) / PILOT_COPIES : all),
        1,
      );
      total += (evenShare * even + (1 - evenShare) * warped) * multiple;
    });
    return total;
  }
}

export function choosePlan(beamline: Beamline, record: PilotRecord, scores: readonly Score[]): Choice {
  const [source, ...others] = beamline.sampler.draws;
  const onTheWay = countOnTheWay(beamline, scores);
  const main = scores.slice(onTheWay);
  const later = others.map((draws) => laterWarp(record, draws, scores, onTheWay));
  const warp = warpToServe(record, source, main);
  const ratios = scores.map((score) => (warp ? varianceRatio(record, source, warp, score) : (): number => 1));
  const copiers = usableCopiers(beamline);
  const levels = new Levels(copiers, record, scores);
  const single = copiers.map(() => 1);
  const plain = levels.variances(single).map((variance) => variance * levels.cost(1, single));
  const gainsOf = (evenShare: number, copies: readonly number[]): number[] =>
    levels
      .variances(copies)
      .map((variance, m) => plain[m] / (variance * ratios[m](evenShare) * levels.cost(evenShare, copies)));
  const shareFor = (copies: readonly number[]): number =>
    warp ? bestOf(EVEN_SHARES, (share) => meritOf(gainsOf(share, copies), onTheWay)) : 1;
  const mostCost = mayThin(beamline) ? MOST_THINNING : MOST_COST_OF_SPLITTING;
  const options = mayThin(beamline) ? [...COPIES, ...MANY_COPIES] : COPIES;
  const merit = (copies: readonly number[]): number => {
    const share = shareFor(copies);
    const affordable = levels.cost(share, copies) <= mostCost * levels.cost(share, single);
    return affordable ? meritOf(gainsOf(share, copies), onTheWay) : 0;
  };

  // One copier at a time, from the last, and twice round, as each one's best number depends on the others'.
  let copies = single;
  for (let turn = 2 * single.length - 1; turn >= 0; turn--)
    copies = bestOf(
      options.map((own) => copies.with(turn % single.length, own)),
      merit,
    );
  const evenShare = shareFor(copies);
  const copyPlans = copies.map((own, level) => {
    const costShare = levels.cost(evenShare, copies, level) / levels.cost(evenShare, copies);
    // Rays arrive lighter than in the pilot round by as much as earlier copiers make more copies.
    const lightening = copies.slice(0, level).reduce((all, earlier) => (all * earlier) / PILOT_COPIES, 1);
    const sharesOut = mayThin(beamline) && own >= ENOUGH_TO_SHARE_OUT;
    const roulette = rouletteAt(record, copiers[level].site, main, { costShare, lightening, sharesOut });
    return own > 1 || roulette.survival ? { copies: own, ...roulette } : null;
  });
  return {
    warps: [warp && evenShare < 1 ? { warp, evenShare } : null, ...later.map((own) => own?.plan ?? null)],
    copies: bySite(beamline, copiers, copyPlans),
    plainCost: levels.cost(1, single),
    gains: gainsOf(evenShare, copies).map((gain, m) => later.reduce((all, own) => all * (own?.gains[m] ?? 1), gain)),
  };
}

/** Turns the last round of a pilot run into the plan: which warps to keep, how many rays stay even, and where to split. */
import type { Beamline } from "../engine/beamline.ts";
import type { Copier } from "../engine/copier.ts";
import type { Draws } from "../engine/draws.ts";
import type { CopyPlan, WarpPlan } from "../engine/plan.ts";
import { bySite, countOnTheWay, usableCopiers } from "./priorities.ts";
import type { PilotRecord } from "./record.ts";
import { rouletteAt } from "./roulette.ts";
import { sum, type Score } from "./scores.ts";
import { varianceRatio, warpToServe } from "./warps.ts";

/** The last round gives each ray this many copies at the first copiers, to see how much their outcomes differ. */
export const PILOT_COPIES = 2;

/** In the order in which they are tried; each must be clearly better than the best before it. */
const EVEN_SHARES = [1, 0.99, 0.98, 0.96, 0.92, 0.85, 0.75, 0.6, 0.45, 0.3, 0.2, 0.1, 0.05];
const COPIES = [1, 2, 3, 4, 6, 8, 12, 16, 24, 32];
const CLEARLY = 1.04;
/** No monitor is to take longer than 1/LEAST_GAIN times what plain sampling needs, which leaves room below twice. */
const LEAST_GAIN = 0.7;
/** The same for monitors that are only on the way to the main ones, and their share in the judging of a choice. */
const ON_THE_WAY = { leastGain: 0.1, say: 0.15 };
/** Splitting may make a run of so many source rays this many times longer. */
const MOST_COST_OF_SPLITTING = 6;
/** A later module's warp is kept if it gains this much, as the estimate flatters it and it adds to the cost. */
const WORTHWHILE = 1.3;

export interface Choice {
  readonly warps: (WarpPlan | null)[];
  readonly copies: (CopyPlan | null)[];
  /** For each monitor, how many times sooner it should reach a given error than with plain sampling. */
  readonly gains: number[];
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
  const evenShare = bestOf(EVEN_SHARES.slice(0, -1), (share) => meritOf(gainsWith(share), onTheWay));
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
  /** For each level, the cost of a warped source ray and of an even one. */
  readonly #costs: (readonly [number, number])[];

  constructor({ stations }: Beamline, copiers: readonly Copier[], record: PilotRecord, scores: readonly Score[]) {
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
    const levelOf = (at: number): number => copiers.filter(({ module }) => module <= stations[at].index).length;
    this.#costs = Array.from({ length: copiers.length + 1 }, (_, level) => {
      const [warped, even] = record.costs.map(
        (costs, e) => sum(costs.filter((_cost, at) => levelOf(at) === level)) / record.sourceRays[e],
      );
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

  /** Of the levels from `first` on. */
  cost(evenShare: number, copies: readonly number[], first = 0): number {
    const multiples = this.#multiples(copies);
    const costs = this.#costs.map(
      ([warped, even], level) => (evenShare * even + (1 - evenShare) * warped) * multiples[level],
    );
    return sum(costs.slice(first));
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
  const levels = new Levels(beamline, copiers, record, scores);
  const single = copiers.map(() => 1);
  const plain = levels.variances(single).map((variance) => variance * levels.cost(1, single));
  const gainsOf = (evenShare: number, copies: readonly number[]): number[] =>
    levels
      .variances(copies)
      .map((variance, m) => plain[m] / (variance * ratios[m](evenShare) * levels.cost(evenShare, copies)));
  const shareFor = (copies: readonly number[]): number =>
    warp ? bestOf(EVEN_SHARES, (share) => meritOf(gainsOf(share, copies), onTheWay)) : 1;
  const merit = (copies: readonly number[]): number => {
    const share = shareFor(copies);
    const affordable = levels.cost(share, copies) <= MOST_COST_OF_SPLITTING * levels.cost(share, single);
    return affordable ? meritOf(gainsOf(share, copies), onTheWay) : 0;
  };

  // One copier at a time, from the last, and twice round, as each one's best number depends on the others'.
  let copies = single;
  for (let turn = 2 * single.length - 1; turn >= 0; turn--)
    copies = bestOf(
      COPIES.map((own) => copies.with(turn % single.length, own)),
      merit,
    );
  const evenShare = shareFor(copies);
  const copyPlans = copies.map((own, level) => {
    const costShare = levels.cost(evenShare, copies, level + 1) / levels.cost(evenShare, copies);
    const roulette = rouletteAt(record, copiers[level].site, main, costShare);
    return own > 1 || roulette.survival ? { copies: own, ...roulette } : null;
  });
  return {
    warps: [warp && evenShare < 1 ? { warp, evenShare } : null, ...later.map((own) => own?.plan ?? null)],
    copies: bySite(beamline, copiers, copyPlans),
    gains: gainsOf(evenShare, copies).map((gain, m) => later.reduce((all, own) => all * (own?.gains[m] ?? 1), gain)),
  };
}

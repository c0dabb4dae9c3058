/** The search itself: generations of CMA-ES, each with one seed, and with more rays as the candidates grow alike. */
import { deviationsOf, samplerOf, startStrategy, updateStrategy } from "../../numerics/cma-es.ts";
import type { Point, Strategy } from "../../numerics/cma-es.ts";
import { Random } from "../../physics/random.ts";
import { CHUNK_SIZE } from "../engine/rays.ts";
import type { Estimate } from "../series/moments.ts";
import { seedFor, type Batch } from "./batch.ts";
import { parameterExcesses, violationsOf } from "./constraints.ts";
import { FIRST_SIGMA, pointOf, spreadsOf, valuesAt } from "./coordinates.ts";
import type { Optimisation, Values } from "./optimisation.ts";
import { meanOf, scatterOf } from "./statistics.ts";
import { isFeasible, isGood, signOf, type Verdict } from "./verdict.ts";

/** A candidate that breaks a constraint on parameters is drawn again, up to this often. */
const MOST_DRAWS = 30;
/** Noise rules a generation whose merits scatter by less than so many times their error. */
const NOISE_MARGIN = 1.5;
/** Noise alone often makes the scatter of so few merits this many times their error. */
const SCATTER_ALLOWANCE = 1.25;
/** So many generations in a row must agree before the rays are doubled, or the search ends for each reason. */
const PATIENCE = { doubling: 2, converged: 3, noise: 6, nothing: 25 };
/** The last generation is centred on the average of so many centres, which evens out their random walk. */
const AVERAGED_CENTRES = 4;
/** A lead of so many standard deviations is no luck, even for the best of a generation. */
const CLEAR_LEAD = 4;
/** To see whether the centre still gains, so many generations are compared with as many before them. */
const STALL_GENERATIONS = 3;
/** With steps below this share of every range, there is nothing left to find. */
const LEAST_DEVIATION = 1e-5;
/** What the step size is multiplied by when nearly all candidates are bad points. */
const RETREAT = 0.6;
/** The step size with which the whole range is searched for a first good point. */
const WIDEST_SIGMA = 0.5;

/** Why a search has ended. With `nothing`, no candidate was a good point. */
export type Ending = "converged" | "noise" | "runs" | "nothing";

/** One line of the history. */
export interface Generation {
  /** The runs so far, with those of this generation. */
  readonly runs: number;
  /** For each run. */
  readonly trajectories: number;
  /** The middle of the candidates, and the standard deviations with which they were drawn around it. */
  readonly centre: Values;
  readonly spreads: Values;
  /** That of the centre, unless it is a bad point. */
  readonly merit?: Estimate;
  /** The best among the candidates that meet the constraints. It owes something to luck. */
  readonly bestMerit?: number;
  /** How many candidates were bad points, and how many others broke a constraint. */
  readonly bad: number;
  readonly infeasible: number;
}

export interface Search {
  readonly strategy: Strategy;
  /** The latest centres, with that of the next generation last. */
  readonly centres: readonly Point[];
  /** For each run of the next generation. */
  readonly trajectories: number;
  /** The latest point that is known to be good, which is the result if the search ends now. */
  readonly best?: { readonly point: Point; readonly values: Values; readonly isFeasible: boolean };
  /** For how many generations in a row the merits have agreed to the precision, and noise has ruled. */
  readonly quiet: number;
  readonly noisy: number;
  readonly history: readonly Generation[];
  /** Why the latest bad point was one. */
  readonly lastFlaw?: string;
  readonly ending?: Ending;
}

export const startSearch = ({ free, origin, trajectories }: Optimisation): Search => ({
  strategy: startStrategy(pointOf(free, origin), FIRST_SIGMA),
  centres: [],
  trajectories: Math.min(CHUNK_SIZE, trajectories),
  quiet: 0,
  noisy: 0,
  history: [],
});

interface Drawn {
  readonly point: Point;
  readonly values: Values;
}

/** The centre comes first. The state decides the points, so they are drawn again instead of being stored. */
function drawGeneration(optimisation: Optimisation, { strategy, history }: Search): Drawn[] {
  const { free, constraints, population, origin, seed } = optimisation;
  const draw = samplerOf(strategy, new Random(seed, 0, history.length));
  const at = (point: Point): Drawn => ({ point, values: valuesAt(free, strategy, point) });
  const breaks = ({ values }: Drawn): boolean =>
    parameterExcesses(optimisation, constraints, values).some((excess) => excess > 0);
  const drawAllowed = (): Drawn => {
    let drawn = at(draw());
    for (let draws = 1; draws < MOST_DRAWS && breaks(drawn); draws++) drawn = at(draw());
    return drawn;
  };
  const centre = history.length === 0 ? { point: strategy.mean, values: origin } : at(strategy.mean);
  return [centre, ...Array.from({ length: population }, drawAllowed)];
}

export function askSearch(optimisation: Optimisation, search: Search): Batch {
  const seed = seedFor(optimisation, "search", search.history.length);
  const candidates = drawGeneration(optimisation, search).map(({ values }) => ({ values, seed, pilot: 0 }));
  return { trajectories: search.trajectories, candidates };
}

/** The indices of the good points, best first: those that meet the constraints by merit, and then the others. */
function rankGood(optimisation: Optimisation, verdicts: readonly Verdict[]): number[] {
  const good = verdicts.flatMap((verdict, index) => (isGood(verdict) ? { ...verdict, index } : []));
  const violations = violationsOf(good.map(({ excesses }) => excesses.map((own) => own?.value ?? Infinity)));
  const merits = good.map(({ merit }) => signOf(optimisation) * merit.value);
  return [...good.keys()]
    .sort((a, b) => violations[a] - violations[b] || merits[b] - merits[a])
    .map((k) => good[k].index);
}

function nextStrategy({ strategy, best }: Search, points: readonly Point[], ranking: readonly number[]): Strategy {
  const leader = ranking.length > 0 ? points[ranking[0]] : best?.point;
  if (!leader) return { ...strategy, sigma: WIDEST_SIGMA };
  const good = ranking.filter((index) => index > 0);
  // So few good points give no direction, and their mean with bad ones would be bad too.
  if (good.length < (points.length - 1) / 4) return { ...strategy, mean: leader, sigma: RETREAT * strategy.sigma };
  const distance = (point: Point): number => Math.hypot(...point.map((own, i) => own - leader[i]));
  const bad = points.filter((_, index) => index > 0 && !good.includes(index)).sort((a, b) => distance(a) - distance(b));
  return updateStrategy(strategy, [...good.map((index) => points[index]), ...bad]);
}

const errorOf = (estimates: readonly Estimate[]): number => meanOf(estimates.map(({ error }) => error));
const spreadOf = (estimates: readonly Estimate[]): number => scatterOf(estimates.map(({ value }) => value));
const isRuledByNoise = (estimates: readonly Estimate[]): boolean =>
  spreadOf(estimates) < NOISE_MARGIN * errorOf(estimates);

/** Whether the latest centres are all known to `wanted`, and the later half has gained less than half of that. */
function hasStalled(optimisation: Optimisation, history: readonly Generation[], wanted: number): boolean {
  const latest = history.slice(-2 * STALL_GENERATIONS);
  const merits = latest.flatMap(({ merit }) => (merit && merit.error <= wanted ? merit.value : []));
  if (merits.length < 2 * STALL_GENERATIONS) return false;
  const gain = meanOf(merits.slice(STALL_GENERATIONS)) - meanOf(merits.slice(0, STALL_GENERATIONS));
  return signOf(optimisation) * gain <= wanted / 2;
}

/** Whether a generation's merits agree to the precision, and whether it would take more rays to rank them. */
function assess(
  optimisation: Optimisation,
  history: readonly Generation[],
  verdicts: readonly Verdict[],
): { isQuiet: boolean; isNoisy: boolean } {
  const good = verdicts.filter(isGood);
  if (good.length < Math.max(3, verdicts.length / 4)) return { isQuiet: false, isNoisy: false };
  const merits = good.map(({ merit }) => merit);
  const wanted = optimisation.precision * Math.abs(meanOf(merits.map(({ value }) => value)));
  const broken = good[0].excesses
    .map((_, k) => good.flatMap(({ excesses }) => excesses[k] ?? []))
    .filter((excesses) => excesses.some(({ value }) => value > 0));
  const error = errorOf(merits);
  // Noise and true differences add in quadrature, and the true ones may be half of the precision.
  // Noise keeps the candidates apart long after their centre has arrived, so they may differ more once that has stalled.
  const allowed = hasStalled(optimisation, history, wanted) ? 1.5 * wanted : wanted / 2;
  const isQuiet =
    good.some(isFeasible) && error <= wanted && spreadOf(merits) <= Math.hypot(SCATTER_ALLOWANCE * error, allowed);
  const isMeritNoisy = isRuledByNoise(merits) && error > wanted / 2;
  return { isQuiet, isNoisy: !isQuiet && (isMeritNoisy || broken.some(isRuledByNoise)) };
}

/** The centre averages over many runs, so it is trusted above a leader whose lead is small, or may be luck. */
function trustsCentre({ precision }: Optimisation, centre: Verdict, leader: Verdict): boolean {
  if (!isFeasible(centre) || !centre.merit || !leader.merit) return false;
  const lead = Math.abs(leader.merit.value - centre.merit.value);
  const noise = Math.hypot(leader.merit.error, centre.merit.error);
  return lead <= CLEAR_LEAD * noise + precision * Math.abs(centre.merit.value);
}

function endingOf({ maxRuns }: Optimisation, search: Search): Ending | undefined {
  const { strategy, best, quiet, noisy, history } = search;
  const isSpent = history[history.length - 1].runs >= maxRuns;
  if (!best) return isSpent || history.length >= PATIENCE.nothing ? "nothing" : undefined;
  if (quiet >= PATIENCE.converged || Math.max(...deviationsOf(strategy)) < LEAST_DEVIATION) return "converged";
  if (noisy >= PATIENCE.noise) return "noise";
  return isSpent ? "runs" : undefined;
}

export function tellSearch(optimisation: Optimisation, search: Search, verdicts: readonly Verdict[]): Search {
  const drawn = drawGeneration(optimisation, search);
  const ranking = rankGood(optimisation, verdicts);
  const feasible = ranking.filter((index) => isFeasible(verdicts[index]));
  const generation: Generation = {
    runs: (search.history.at(-1)?.runs ?? 0) + drawn.length,
    trajectories: search.trajectories,
    centre: drawn[0].values,
    spreads: spreadsOf(optimisation.free, search.strategy).map((own) => Number(own.toPrecision(3))),
    merit: isGood(verdicts[0]) ? verdicts[0].merit : undefined,
    bestMerit: verdicts[feasible[0]]?.merit?.value,
    bad: drawn.length - ranking.length,
    infeasible: ranking.length - feasible.length,
  };

  const chosen =
    ranking.length > 0 && trustsCentre(optimisation, verdicts[0], verdicts[ranking[0]]) ? 0 : ranking.at(0);
  const isKept = chosen === undefined || (feasible.length === 0 && search.best?.isFeasible);
  const best = isKept ? search.best : { ...drawn[chosen], isFeasible: feasible.length > 0 };

  const { isQuiet, isNoisy } = assess(optimisation, search.history, verdicts);
  const noisy = isNoisy ? search.noisy + 1 : 0;
  const wantsRays = ranking.length === 0 || noisy >= PATIENCE.doubling;
  const trajectories = Math.min(optimisation.trajectories, search.trajectories * (wantsRays ? 2 : 1));
  const points = drawn.map(({ point }) => point);
  const strategy = nextStrategy(search, points, ranking);
  const centres = [...search.centres, strategy.mean].slice(-AVERAGED_CENTRES);
  const quiet = isQuiet ? search.quiet + 1 : 0;
  const mayEndNext = quiet === PATIENCE.converged - 1 || noisy === PATIENCE.noise - 1;
  const mean = mayEndNext ? strategy.mean.map((_, i) => meanOf(centres.map((centre) => centre[i]))) : strategy.mean;
  // Smaller steps would only hide the remaining slope in the noise, and end the search too early.
  const sigma = isQuiet || isNoisy ? Math.max(strategy.sigma, search.strategy.sigma) : strategy.sigma;
  const next: Search = {
    strategy: { ...strategy, mean, sigma },
    centres,
    trajectories,
    best,
    quiet,
    noisy: trajectories > search.trajectories ? 0 : noisy,
    history: [...search.history, generation],
    lastFlaw: verdicts.find(({ flaw }) => flaw)?.flaw ?? search.lastFlaw,
  };
  return { ...next, ending: endingOf(optimisation, next) };
}

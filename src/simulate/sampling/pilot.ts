/** The pilot run, which makes a beamline's sampling plan. It depends on the instrument and its seed alone. */
import { groupDigits } from "../../text/format.ts";
import type { Beamline } from "../engine/beamline.ts";
import type { Copier } from "../engine/copier.ts";
import { NO_PLAN, type SamplingPlan } from "../engine/plan.ts";
import { BATCH_SIZE } from "../engine/rays.ts";
import { Tracer } from "../engine/tracer.ts";
import { describeModule } from "../engine/values.ts";
import { describeChoice } from "./notes.ts";
import { choosePlan, PILOT_COPIES } from "./planner.ts";
import { bySite, countOnTheWay, usableCopiers } from "./priorities.ts";
import { PilotRecord } from "./record.ts";
import { familiesIn, scoreOf, sum, type Score } from "./scores.ts";
import { mayThin, thinned } from "./thinning.ts";
import { FEWEST_DRAWS, warpToReach, warpToServe } from "./warps.ts";

/** A station that so many source rays got through can be aimed at without much risk of missing a band. */
const ENOUGH_TO_AIM = 150;
/** A search looks this long for rays at the goal before it settles for a station on the way. */
const SEARCH_RAYS = 16 * BATCH_SIZE;
/** Batches start small and are kept to about so many nodes, since a sample may make thousands of rays of each. */
const NODES_PER_BATCH = 20_000;
const FIRST_BATCH = 64;
const SMALLEST_BATCH = 16;
/** A round goes on up to this size of its record if it has only a few rays at its goal. */
const MOST_SIZE_FOR_FEW = 300_000;
/** A record of this size tells the cost of a plan well enough. */
const SIZE_FOR_COST = 20_000;
const COPIES_OF_FEW = 8;
const MOST_SEARCHES = 12;
/** Searches aim nearly all rays. Later rounds leave more even, to see what monitors upstream need. */
const EVEN_SHARE = { search: 0.1, refinement: 0.25 };

const clamp = (value: number, low: number, high: number): number => Math.min(Math.max(value, low), high);

class Pilot {
  readonly #beamline: Beamline;
  readonly #tracer: Tracer;
  readonly #variable: number;
  readonly #runRays: number;
  /** Into `PilotRecord.hits`: those that the plan is to serve. */
  readonly #monitors: number[];
  #record: PilotRecord;
  #batches = 0;
  #rays = 0;
  #batchSize = FIRST_BATCH;

  constructor(beamline: Beamline, variable: number) {
    const { sampler, stations, supply } = beamline;
    this.#beamline = beamline;
    this.#variable = variable;
    this.#runRays = Number(supply);
    this.#record = new PilotRecord(beamline, variable);
    this.#tracer = new Tracer(beamline, (station, rays) => this.#record.left(station, rays));
    // The rate that leaves the instrument counts as a monitor, unless a real one sees those rays. McStas has no such
    // result, so its instruments are served by their monitors alone.
    const lastActive = stations.findLast(({ passage }) => !("passive" in passage && passage.passive))?.index ?? 0;
    const skipsEnd = sampler.monitors.some(({ module }) => module >= lastActive || stations[0].use.mcstas);
    this.#monitors =
      sampler.favoured ?? Array.from({ length: sampler.monitors.length + Number(!skipsEnd) }, (_, m) => m);
  }

  /** Yields after each batch, and returns the plan. */
  *run(): Generator<void, SamplingPlan> {
    const { sampler, stations } = this.#beamline;
    const lastMonitor = Math.max(...this.#monitors.map((monitor) => this.#record.hits[monitor].station));
    // A module that only looks has no count of its own, and shares the gate of the one before.
    const goal = stations.findIndex(({ gate }) => gate === stations[lastMonitor].gate);
    const { plan: aimed, reached } = yield* this.#search(goal);
    const gaveUp = reached < goal ? [this.#whyGivenUp(reached)] : [];

    const wanted = clamp(this.#runRays / 400, 800, 8000);
    let scores = yield* this.#refine(aimed, reached, wanted / 4);
    const main = scores.slice(countOnTheWay(this.#beamline, scores));
    const warps = sampler.draws.map((draws) => {
      const warp = warpToServe(this.#record, draws, main);
      return warp ? { warp, evenShare: EVEN_SHARE.refinement } : null;
    });
    const copies = this.#copiesAt(usableCopiers(this.#beamline), PILOT_COPIES);
    if (scores.length > 0) scores = yield* this.#refine({ ...NO_PLAN, warps, copies }, reached, wanted);
    if (scores.length === 0)
      return {
        ...aimed,
        notes:
          gaveUp.length > 0
            ? gaveUp
            : [
                `The pilot run gave up weighing errors: ${this.#record.overflowed ? "its rays are repeated too often to follow" : "monitors counted too few of its rays"}.`,
              ],
      };
    const choice = choosePlan(this.#beamline, this.#record, scores);
    const servesGoal = scores.some(({ monitor }) => this.#record.hits[monitor].station >= goal);
    const notes = [...(servesGoal ? [] : gaveUp), ...describeChoice(this.#beamline, choice, scores, this.#rays)];
    const plan = { warps: choice.warps, copies: choice.copies, notes };
    // A last monitor that the pilot run hardly reached needs every source ray that it can get.
    if (!mayThin(this.#beamline) || !servesGoal) return plan;
    return thinned(plan, (yield* this.#costOf(plan)) / choice.plainCost);
  }

  /** Tries a plan, whose warps and roulette change the cost in ways that are hard to foretell. It is that of a source ray. */
  *#costOf(plan: SamplingPlan): Generator<void, number> {
    const record = this.#startRound(plan);
    while (record.size < SIZE_FOR_COST) {
      this.#traceBatch();
      yield;
    }
    return sum(record.costs) / sum(record.sourceRays);
  }

  #copiesAt(copiers: readonly Copier[], copies: number): SamplingPlan["copies"] {
    const entries = copiers.map(() => ({ copies }));
    return bySite(this.#beamline, copiers, entries);
  }

  #whyGivenUp(reached: number): string {
    const { stations } = this.#beamline;
    const { use, index } =
      stations.find(({ gate }, at) => at > reached && gate !== stations[reached].gate) ?? stations[0];
    return `The pilot run gave up at ${describeModule(use, index)}: too few of its ${groupDigits(this.#rays)} rays got through.`;
  }

  #startRound(plan: SamplingPlan): PilotRecord {
    this.#batchSize = FIRST_BATCH;
    this.#beamline.sampler.adopt(plan);
    this.#record = new PilotRecord(this.#beamline, this.#variable);
    this.#beamline.sampler.observe(this.#record);
    return this.#record;
  }

  #traceBatch(): void {
    const record = this.#record;
    const before = record.size;
    this.#tracer.tracePilotBatch(this.#batches++, this.#batchSize, (rays) => record.ended(rays));
    this.#rays += this.#batchSize;
    const fitting = Math.ceil((this.#batchSize * NODES_PER_BATCH) / Math.max(record.size - before, 1));
    this.#batchSize = clamp(Math.min(fitting, 4 * this.#batchSize), SMALLEST_BATCH, BATCH_SIZE);
  }

  /** Works forwards: aims at the furthest station that rays reach, and looks again, until enough reach the goal. */
  *#search(goal: number): Generator<void, { plan: SamplingPlan; reached: number }> {
    const budget = clamp(this.#runRays / 4, 2 ** 18, 2 ** 25);
    const { sampler } = this.#beamline;
    let plan = NO_PLAN;
    let reached = 0;
    /** The furthest station that has been aimed at on the evidence of only a few rays. */
    let glimpsed = 0;
    for (let search = 0; search < MOST_SEARCHES; search++) {
      const record = this.#startRound(plan);
      const furthestWith = (families: number): number =>
        record.families.subarray(0, goal + 1).findLastIndex((own) => own >= families);
      const beyond = (): number => record.families.subarray(reached + 1).reduce((sum, own) => sum + own, 0);
      const start = this.#rays;
      while (this.#rays < Math.max(budget, start + 4 * SEARCH_RAYS) && !record.overflowed) {
        const forget = record.checkpoint();
        const before = beyond();
        this.#traceBatch();
        yield;
        const rays = this.#rays - start;
        if (reached < goal && beyond() === before) forget();
        if (furthestWith(ENOUGH_TO_AIM) === goal) break;
        if (rays >= SEARCH_RAYS && furthestWith(ENOUGH_TO_AIM) > reached) break;
        if (rays >= 4 * SEARCH_RAYS && furthestWith(FEWEST_DRAWS) > Math.max(reached, glimpsed)) break;
      }
      const sure = furthestWith(ENOUGH_TO_AIM);
      const target = sure > reached || sure === goal ? sure : furthestWith(FEWEST_DRAWS);
      if (target <= reached && sure < goal) break;
      const reaching = record.reaching(target);
      const warps = sampler.draws.map((draws) => {
        const warp = warpToReach(record, draws, reaching);
        return warp ? { warp, evenShare: EVEN_SHARE.search } : null;
      });
      // Where only a few rays arrive, each is worth several tries at what lies behind.
      const copies =
        target === sure ? plan.copies : this.#copiesAt(usableCopiers(this.#beamline).slice(0, 2), COPIES_OF_FEW);
      plan = { ...NO_PLAN, warps, copies };
      // If aiming at a station has brought no more than a few rays again, that is as good as it gets.
      reached = target === sure || target <= glimpsed ? target : Math.max(reached, sure);
      glimpsed = Math.max(glimpsed, target);
      if (reached === goal) break;
    }
    return { plan, reached };
  }

  /** Traces until so many source rays have got through a station, and scores the monitors that saw enough of them. */
  *#refine(plan: SamplingPlan, station: number, families: number): Generator<void, Score[]> {
    const record = this.#startRound(plan);
    const mostSize = clamp(this.#runRays / 8, 40_000, 250_000);
    const fewestHits = (): number =>
      Math.min(...this.#monitors.map((monitor) => record.hits[monitor].nodes.length || Infinity));
    do {
      this.#traceBatch();
      yield;
    } while (
      Math.min(record.families[station], fewestHits()) < (record.size < mostSize ? families : ENOUGH_TO_AIM) &&
      record.size < MOST_SIZE_FOR_FEW
    );
    if (record.overflowed) return [];
    return this.#monitors
      .map((monitor) => scoreOf(record, monitor))
      .filter((score) => familiesIn(score) >= FEWEST_DRAWS);
  }
}

/**
 * Gives a beamline its plan, unless it has one or needs none, and leaves its tallies empty. It yields after each batch
 * of rays, so that a caller can let other work through, or stop it.
 */
export function* pilotRun(beamline: Beamline): Generator<void, void> {
  const { sampler, rayVariables, tallies } = beamline;
  if (sampler.plan || sampler.whyPlain !== undefined) return;
  let plan: SamplingPlan | undefined;
  try {
    plan = yield* new Pilot(beamline, rayVariables.push("pilot's node") - 1).run();
  } finally {
    rayVariables.pop();
    sampler.observe(undefined);
    sampler.adopt(plan);
    tallies.clear();
  }
}

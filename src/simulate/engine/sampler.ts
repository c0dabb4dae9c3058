/** All that a beamline's sampling plan acts on: the modules' draws, the copiers in front of them, and the replicates. */
import type { Random } from "../../physics/random.ts";
import { InputError, quote, type Place } from "../../text/errors.ts";
import { groupDigits } from "../../text/format.ts";
import { didYouMean } from "../../text/suggest.ts";
import { Copier, type Split } from "./copier.ts";
import { Draws, type Given } from "./draws.ts";
import { NO_PLAN, type PilotObserver, type SamplingPlan } from "./plan.ts";
import { RangeSite } from "./range-site.ts";
import { CHUNK_SIZE, type Rays } from "./rays.ts";
import { REPLICATES, replicateSizes, ReplicateSums } from "./replicates.ts";
import { Sequence } from "./sequence.ts";
import type { Tallies } from "./tallies.ts";

/** A run with fewer rays cannot fill every replicate, and a pilot run would cost more than it could save. */
export const FEWEST_PLANNED_RAYS = REPLICATES * CHUNK_SIZE;
/** Larger monitors keep no sums for replicates, nor do further ones once all such sums take 32 MB. */
export const MOST_REPLICATED_BINS = 2 ** 16;
const MOST_REPLICATED_BINS_IN_ALL = 2 ** 18;

/** A module's side of the sampling. Modules declare what they do, and know nothing of how the plan is made. */
export interface ModuleSampling {
  /** Declares so many random numbers for each ray. `given` names what decides which of them are useful for a ray. */
  draws(dimensions: number, given?: readonly Given[]): Draws;
  /** Declares a monitor that the plan is to serve. Call the function with each batch that the monitor has binned. */
  monitor(file: string, bins: number): (rays: Rays, bins: Int32Array, weights: Float64Array) => void;
  /**
   * Lets the plan split rays, or play roulette, just before `split`. The engine does that for a whole module, so this is
   * for one that first sorts out the rays that miss it.
   */
  copier(split: Split): Split;
  replicateSums(bins: number): ReplicateSums;
  /** Asks for the limits of a quantity, which a survey finds before the run. */
  range(): RangeSite;
  /** For a module that needs rays as they come, such as one that counts them: "counts trajectories". */
  needPlain(because: string): void;
}

export interface MonitorSite {
  /** Into `Instrument.modules`. */
  readonly module: number;
  readonly file: string;
  readonly bins: number;
}

export class Sampler {
  readonly draws: Draws[] = [];
  readonly copiers: Copier[] = [];
  readonly monitors: MonitorSite[] = [];
  readonly ranges: RangeSite[] = [];
  /** Why the run has plain sampling, if it has: "module 4 (monitor1) counts trajectories". */
  whyPlain: string | undefined;
  /** The monitors that the user wants served, if not all. */
  favoured: number[] | undefined;
  /** Undefined until a pilot run has made it. */
  plan: SamplingPlan | undefined;
  readonly #sums: ReplicateSums[] = [];
  readonly #sequence = new Sequence();
  #sizes: Float64Array | undefined;
  #observer: PilotObserver | undefined;

  /** `described` names the module in messages. */
  forModule(module: number, described: string, random: Random): ModuleSampling {
    return {
      draws: (dimensions, given) => {
        const draws = new Draws(this.draws.length, module, dimensions, random, given);
        this.draws.push(draws);
        return draws;
      },
      monitor: (file, size) => {
        const monitor = this.monitors.push({ module, file, bins: size }) - 1;
        return (rays, bins, weights) => this.#observer?.counted(monitor, rays, bins, weights);
      },
      copier: (split) => {
        const copier = new Copier(this.copiers.length, module, split, random);
        this.copiers.push(copier);
        return (rays, emit) => copier.split(rays, emit);
      },
      replicateSums: (bins) => {
        const sums = new ReplicateSums(bins);
        this.#sums.push(sums);
        return sums;
      },
      range: () => {
        const site = new RangeSite();
        this.ranges.push(site);
        return site;
      },
      needPlain: (because) => void (this.whyPlain ??= `${described} ${because}`),
    };
  }

  /** `name` is a monitor's file, with or without its ending, or the name of its module. */
  favour(name: string, modules: readonly { name?: string; written?: Place }[]): void {
    const namesOf = ({ file, module }: MonitorSite): string[] => [
      file,
      file.replace(/\.[^.]*$/, ""),
      modules[module].name ?? file,
    ];
    const matches = (monitor: MonitorSite): boolean =>
      namesOf(monitor).some((own) => own.toLowerCase() === name.toLowerCase());
    this.favoured = this.monitors.flatMap((monitor, m) => (matches(monitor) ? m : []));
    if (this.favoured.length > 0) return;
    const known = didYouMean(name, this.monitors.flatMap(namesOf));
    throw new InputError(`there is no monitor ${quote(name)} to favour${known}`, { file: modules[0].written?.file });
  }

  /** Once all modules are built: makes the draws quasi-random, unless something speaks against it. */
  finish(rays: number, tallies: Tallies): void {
    if (rays < FEWEST_PLANNED_RAYS)
      this.whyPlain ??= `the run has fewer than ${groupDigits(FEWEST_PLANNED_RAYS)} trajectories`;
    if (this.whyPlain !== undefined) return;
    for (const draws of this.draws) draws.makeQuasiRandom(this.#sequence);
    this.#sizes = replicateSizes(tallies);
    let replicated = 0;
    for (const sums of this.#sums.toSorted((a, b) => a.bins - b.bins)) {
      replicated += sums.bins;
      if (sums.bins <= MOST_REPLICATED_BINS && replicated <= MOST_REPLICATED_BINS_IN_ALL)
        sums.allocate(tallies, this.#sizes);
    }
  }

  adopt(plan: SamplingPlan | undefined): void {
    const { warps, copies } = plan ?? NO_PLAN;
    this.plan = plan;
    for (const [k, site] of this.ranges.entries()) site.limits = plan?.ranges?.[k] ?? undefined;
    for (const draws of this.draws) draws.adopt(warps[draws.site]);
    for (const copier of this.copiers) copier.plan = copies[copier.site] ?? undefined;
  }

  /** Shows everything to a pilot run, or with undefined to nobody. */
  observe(observer: PilotObserver | undefined): void {
    this.#observer = observer;
    for (const site of [...this.draws, ...this.copiers]) site.observer = observer;
  }

  /** For the log: how the run is sampled, and where its errors come from. */
  describe(): string[] {
    if (this.whyPlain !== undefined) return [`Sampling is plain, as ${this.whyPlain}. Errors are √Σp².`];
    const unreplicated = this.#sums.filter(({ giveErrors }) => !giveErrors).length;
    const errors =
      unreplicated === this.#sums.length
        ? "Until every replicate has rays, errors are √Σp², which overstates them."
        : `Errors come from the scatter between ${REPLICATES} replicates.`;
    const large = unreplicated > 0 && unreplicated < this.#sums.length;
    return [
      ...(this.plan?.notes ?? []),
      `Sampling is quasi-random. ${errors}${large ? " The largest maps have √Σp², which overstates theirs." : ""}`,
    ];
  }

  startChunk(seed: number, chunk: number, rays: number): void {
    if (!this.#sizes) return;
    const replicate = chunk % REPLICATES;
    this.#sizes[replicate] += rays;
    for (const sums of this.#sums) sums.select(replicate);
    this.#sequence.startChunk(
      seed,
      chunk,
      this.plan?.warps[0]?.evenShare ?? 1,
      CHUNK_SIZE / (this.plan?.thinning ?? 1),
    );
  }
}

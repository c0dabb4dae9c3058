/** The one loop that takes rays through volumes of matter, with multiple scattering. */
import { KINDS, type CrossSections, type KindRecord, type Material } from "../../../materials/material.ts";
import { SPEED_TIMES_WAVELENGTH } from "../../../physics/constants.ts";
import * as quick from "../../../physics/small-angles.ts";
import type { Vec3 } from "../../../physics/vector.ts";
import { SCATTERINGS } from "../../engine/conditions.ts";
import type { Draws } from "../../engine/draws.ts";
import { removeLost } from "../../engine/gate.ts";
import type { BuildContext, Emit } from "../../engine/module.ts";
import { BATCH_SIZE, column, Rays } from "../../engine/rays.ts";
import type { Focus } from "./focus.ts";
import type { Ledger } from "./ledger.ts";
import type { NestedVolume } from "./nesting.ts";
import { Offspring } from "./offspring.ts";
import { Paths } from "./paths.ts";

/** A ray walks on for sure while it has this share of its incident weight. Below that it plays Russian roulette. */
const SURE_SHARE = 0.5;
/** From this order on, a ray with less than the given chance to get out plays roulette too, which bounds the memory. */
const DEEP_ORDER = 8;
const FAINT_CHANCE = 0.05;
/** No ray is followed further, so that a run ends even in a tank of a perfect scatterer. */
export const MAX_ORDER = 10_000;
/** The ray variable that holds the kind of a ray's last scattering, as one of `KINDS`, if any module asks for it. */
export const LAST_SCATTERING = "kind of the last scattering";

export interface WalkPlan {
  readonly volumes: readonly NestedVolume[];
  readonly ledger: Ledger;
  /** Without one, rays leave in all directions. */
  readonly focus?: Focus;
  /** The most times that a ray scatters. */
  readonly maxOrder?: number;
  /** Whether rays that would scatter more often than that get out instead, so that only absorption weakens them. */
  readonly keepRescattered?: boolean;
  /** Whether `separate` lets all go on that does not scatter, or only the rays that meet no volume. */
  readonly transmit: boolean;
  /** The index of a volume at whose surface rays are handed on. */
  readonly stop?: number;
  /** With a focus, and if above 0: the colour of diffracted rays. Other scattered rays get the next. */
  readonly colour?: number;
  /** Where the walk's origin lies in the module's entry frame, for drawn paths. */
  readonly origin: Vec3;
}

function advance({ x, y, z, dx, dy, dz, time, wavelength }: Rays, i: number, path: number): void {
  x[i] += path * dx[i];
  y[i] += path * dy[i];
  z[i] += path * dz[i];
  time[i] += (path * wavelength[i]) / SPEED_TIMES_WAVELENGTH;
}

const scatteringOf = ({ bragg, incoherent, inelastic }: CrossSections, i: number): number =>
  bragg[i] + incoherent[i] + inelastic[i];

/**
 * Each flight is made to end in a collision, with the weight 1 − exp(−τ), and absorption only lowers the weight. Without
 * a focus, the other exp(−τ) leaves. With one, each collision instead sends a ray into the focus, weighted by the cross
 * section and by its chance to get out: the next-event estimate. See I. Lux and L. Koblinger, Monte Carlo Particle
 * Transport Methods (1991).
 */
export class Walk {
  readonly #plan: WalkPlan;
  readonly #context: BuildContext<never>;
  readonly #paths: Paths;
  readonly #pathsOut: Paths;
  readonly #walkers = new Rays();
  /** What gets out after the latest scattering. */
  readonly #leaving = new Rays();
  readonly #offspring = new Offspring();
  /** For each walker: the incident ray that it descends from, and the volume in which it stands. */
  readonly #parents = new Int32Array(BATCH_SIZE);
  readonly #places = new Int32Array(BATCH_SIZE);
  readonly #chosen = new Int32Array(BATCH_SIZE);
  readonly #diffracted = new Int32Array(BATCH_SIZE);
  /** The first collision decides most, so its numbers are the ones that the sampling plan may aim. */
  readonly #firstDepth: Draws;
  readonly #firstDirection: Draws;
  readonly #plain = [column(), column(), column()] as const;
  readonly #stretched = column();
  readonly #scatterings: number;
  /** The batch that `#paths` already describes, which spares a second look if it comes back without being copied. */
  #measured: Rays | undefined;

  constructor(plan: WalkPlan, context: BuildContext<never>) {
    this.#plan = plan;
    this.#context = context;
    this.#paths = new Paths(plan.volumes, plan.stop ?? -1);
    this.#pathsOut = new Paths(plan.volumes, plan.stop ?? -1);
    // Which line reaches a detector depends on the wavelength, and which direction an analyser takes on the place too.
    this.#firstDirection = context.sampling.draws(3, ["wavelength", "x", "y"]);
    this.#firstDepth = context.sampling.draws(1);
    this.#scatterings = context.rayVariable(SCATTERINGS);
  }

  /** Removes the rays that meet no volume. */
  keepHits(rays: Rays): void {
    const { end } = this.#paths;
    let hits = 0;
    this.#paths.findSurfaces(rays);
    for (let i = 0; i < rays.count; i++) if (end[i] > 0) this.#chosen[hits++] = i;
    if (hits < rays.count) rays.gather(rays, this.#chosen, hits);
  }

  /** Fills `unscattered` with what goes on without scattering, and leaves in `rays` only those that meet matter. */
  separate(rays: Rays, unscattered: Rays): void {
    const { depth, end } = this.#paths;
    this.#paths.measure(rays);
    this.#recordOf(rays)?.kinds.fill(KINDS.none, 0, rays.count);
    unscattered.load(rays, 0, rays.count);
    if (this.#plan.transmit) this.#letOut(unscattered, this.#paths, 0);
    else for (let i = 0; i < rays.count; i++) if (end[i] > 0) unscattered.weight[i] = 0;
    removeLost(unscattered, Number.MIN_VALUE);
    let hits = 0;
    for (let i = 0; i < rays.count; i++) if (depth[i] > 0) this.#chosen[hits++] = i;
    this.#measured = hits === rays.count ? rays : undefined;
    if (hits < rays.count) rays.gather(rays, this.#chosen, hits);
  }

  /** Emits what scatters at least once. */
  split(rays: Rays, emit: Emit): void {
    const { focus, ledger, maxOrder = MAX_ORDER } = this.#plan;
    const walkers = this.#walkers;
    const leaving = this.#leaving;
    walkers.load(rays, 0, rays.count);
    for (let i = 0; i < rays.count; i++) this.#parents[i] = i;
    if (rays !== this.#measured) this.#paths.measure(walkers);
    this.#measured = undefined;
    ledger.arrived(walkers, this.#paths.depth);
    for (let order = 1; order <= maxOrder && walkers.count > 0; order++) {
      this.#collide(order);
      if (focus) this.#sendIntoFocus(focus, order);
      else {
        this.#walkOn(order);
        leaving.load(walkers, 0, walkers.count);
        this.#letOut(leaving, this.#paths, order);
      }
      if (maxOrder === 1) {
        // Each ray has one child at most, so they are in order already.
        removeLost(leaving, Number.MIN_VALUE);
        return emit(leaving);
      }
      this.#offspring.add(leaving, this.#parents);
      if (order === maxOrder && focus) break;
      this.#playRoulette(rays.weight);
      if (focus) this.#walkOn(order);
    }
    if (maxOrder === MAX_ORDER) ledger.abandoned(walkers);
    this.#offspring.flush(emit);
  }

  /** Scatters the walkers, and finds what lies ahead of them then. */
  #walkOn(order: number): void {
    this.#scatterFreely(order === 1 && !this.#plan.focus);
    this.#paths.measure(this.#walkers, undefined, this.#lossAfter(order));
  }

  /** The cross section that weakens rays on their way out, after so many scatterings. */
  #lossAfter(order: number): "total" | "absorption" {
    return this.#plan.keepRescattered && order === this.#plan.maxOrder ? "absorption" : "total";
  }

  #recordOf({ variables }: Rays): KindRecord | undefined {
    const variable = this.#context.findRayVariable(LAST_SCATTERING);
    return variable < 0 ? undefined : { kinds: variables[variable], random: this.#context.random };
  }

  /** Reduces each ray to the part of it that gets out untouched, and moves it out. */
  #letOut(rays: Rays, { depth, end }: Paths, order: number): void {
    const { weight, count } = rays;
    for (let i = 0; i < count; i++) {
      if (!(weight[i] > 0)) continue;
      let chance = quick.exp(-depth[i]);
      if (order >= DEEP_ORDER && chance < FAINT_CHANCE)
        chance = this.#context.random.next() * FAINT_CHANCE < chance ? FAINT_CHANCE : 0;
      weight[i] *= chance;
      advance(rays, i, end[i]);
    }
  }

  /** Moves each walker to a point of collision, drawn from the exponential distribution cut off at its line's end. */
  #collide(order: number): void {
    const { volumes, ledger, origin } = this.#plan;
    const { random, trail } = this.#context;
    const walkers = this.#walkers;
    const paths = this.#paths;
    const { weight, count } = walkers;
    const scatterings = walkers.variables[this.#scatterings];
    const visited = walkers.variables[ledger.marks.variable];
    let units: Float64Array = this.#plain[0];
    if (order === 1) {
      this.#firstDepth.begin(walkers);
      units = this.#firstDepth.unit(0);
      this.#firstDepth.weigh(walkers);
    } else random.fill(units, count);
    for (let i = 0; i < count; i++) {
      this.#places[i] = -1;
      if (!(weight[i] > 0)) continue;
      const chance = 1 - quick.exp(-paths.depth[i]);
      const distance = paths.locate(i, -Math.log(1 - units[i] * chance));
      const v = paths.volume;
      weight[i] *= v < 0 ? 0 : chance;
      if (!(weight[i] > 0)) continue;
      advance(walkers, i, distance);
      const scattered = scatteringOf(paths.sigma[v], i) / paths.sigma[v].total[i];
      ledger.collided(volumes[v].number, weight[i], scattered);
      weight[i] *= scattered;
      if (scattered === 0) continue;
      this.#places[i] = v;
      scatterings[i]++;
      visited[i] |= 1 << volumes[v].number;
      if (order === 1)
        trail?.mark(walkers, i, walkers.x[i] + origin[0], walkers.y[i] + origin[1], walkers.z[i] + origin[2]);
    }
  }

  #drawDirections(rays: Rays, planned: boolean): readonly [Float64Array, Float64Array, Float64Array] {
    if (!planned) {
      for (const units of this.#plain) this.#context.random.fill(units, rays.count);
      return this.#plain;
    }
    this.#firstDirection.begin(rays);
    const [first, second, third] = this.#firstDirection.units();
    this.#firstDirection.weigh(rays);
    return [first, second, third];
  }

  /** Calls `act` for each volume, with its live walkers in `chosen`. */
  #byVolume(act: (material: Material, sigma: CrossSections, count: number) => void): void {
    const { weight, count } = this.#walkers;
    const places = this.#places;
    const chosen = this.#chosen;
    this.#plan.volumes.forEach(({ medium }, v) => {
      let found = 0;
      for (let i = 0; i < count; i++) if (places[i] === v && weight[i] > 0) chosen[found++] = i;
      if (found > 0 && medium.material) act(medium.material, this.#paths.sigma[v], found);
    });
  }

  /** Scatters the walkers as nature does, and drops those that have ended. */
  #scatterFreely(planned: boolean): void {
    const walkers = this.#walkers;
    const draws = this.#drawDirections(walkers, planned);
    const record = this.#recordOf(walkers);
    this.#byVolume((material, sigma, count) => material.scatter(walkers, this.#chosen, count, sigma, draws, record));
    let alive = 0;
    for (let i = 0; i < walkers.count; i++) {
      if (!(walkers.weight[i] > 0)) continue;
      this.#parents[alive] = this.#parents[i];
      this.#chosen[alive++] = i;
    }
    if (alive < walkers.count) walkers.gather(walkers, this.#chosen, alive);
  }

  /** A copy of each walker is either diffracted into the focus or scattered there diffusely, by their cross sections. */
  #sendIntoFocus(focus: Focus, order: number): void {
    const { colour = 0 } = this.#plan;
    const aimed = this.#leaving;
    const chosen = this.#chosen;
    const diffracted = this.#diffracted;
    const stretched = this.#stretched;
    aimed.load(this.#walkers, 0, this.#walkers.count);
    focus.prepare(aimed);
    const record = this.#recordOf(aimed);
    record?.kinds.fill(KINDS.coherent, 0, aimed.count);
    const [kind, second, third] = this.#drawDirections(aimed, order === 1);
    this.#byVolume((material, sigma, count) => {
      let braggCount = 0;
      let diffuseCount = 0;
      for (let n = 0; n < count; n++) {
        const i = chosen[n];
        const bragg = sigma.bragg[i];
        const diffuse = sigma.incoherent[i] + sigma.inelastic[i];
        const drawn = kind[i] * (bragg + diffuse);
        const isBragg = drawn < bragg || diffuse === 0;
        // What is left of the number that chose the kind chooses the line, or the energy transfer.
        stretched[i] = isBragg ? drawn / bragg : (drawn - bragg) / diffuse;
        aimed.weight[i] *= isBragg ? 1 / bragg : focus.draw(i, third[i], second[i]) / diffuse;
        if (isBragg) diffracted[braggCount++] = i;
        else chosen[diffuseCount++] = i;
        if (colour > 0) aimed.colour[i] = isBragg ? colour : colour + 1;
      }
      material.scatterTowards(aimed, chosen, diffuseCount, focus.drawn, stretched, record);
      material.diffract(aimed, diffracted, braggCount, focus.window, [stretched, second, third]);
      if (material.data.bragg?.kind === "powder")
        for (let n = 0; n < braggCount; n++) focus.keepAzimuths(aimed, this.#walkers, diffracted[n]);
    });
    this.#pathsOut.measure(aimed, this.#paths, this.#lossAfter(order));
    this.#letOut(aimed, this.#pathsOut, order);
  }

  #playRoulette(incident: Float64Array): void {
    const { weight, count } = this.#walkers;
    const units = this.#plain[0];
    this.#context.random.fill(units, count);
    for (let i = 0; i < count; i++) {
      const sure = SURE_SHARE * incident[this.#parents[i]];
      if (weight[i] > 0 && weight[i] < sure) weight[i] = units[i] * sure < weight[i] ? sure : 0;
    }
  }
}

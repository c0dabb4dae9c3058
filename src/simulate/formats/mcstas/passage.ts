/** What McStas does around a component: WHEN, GROUP, EXTEND, and what becomes of rays that miss it or are restored. */
import { flyAlong, flyToPlane, NEGLIGIBLE_LENGTH, pathToPlane } from "../../engine/flight.ts";
import { removeLost } from "../../engine/gate.ts";
import { asVector } from "../../engine/gravity.ts";
import { SCATTERINGS, type McStasSetup } from "../../engine/mcstas-setup.ts";
import type { BuildContext, Emit, Passage } from "../../engine/module.ts";
import { runPassage } from "../../engine/passage.ts";
import { BATCH_SIZE, column, LOST, Rays } from "../../engine/rays.ts";
import type { RunForRay } from "./ray-code.ts";

/** A ray whose direction has changed by less than this, in radians, has only fallen or been rounded. */
const LEAST_DEFLECTION = 1e-4;

/** A component's modules, and its C. All of it takes and leaves the rays in the component's frame. */
export interface Workings {
  readonly modules: Passage;
  /** Whether rays must first fly to the plane x = 0. */
  readonly flies: boolean;
  readonly when?: RunForRay;
  readonly extend?: RunForRay;
}

/** Whether the rays that the modules lose go on, so that the modules must lose those that miss them. */
export const needsMisses = ({ missed, group, extend }: McStasSetup, isMonitor: boolean): boolean =>
  (group !== undefined && group.role !== "between") || (missed === "passes" && (!isMonitor || extend !== undefined));

/** Whether rays have to be sorted into those that the modules see and those that go round them. */
export const sortsRays = (setup: McStasSetup, isMonitor: boolean): boolean =>
  needsMisses(setup, isMonitor) ||
  setup.when !== undefined ||
  setup.group !== undefined ||
  setup.reach === "if ahead" ||
  (setup.restores === true && (!isMonitor || setup.extend !== undefined));

/** Gives ray `j` the position, velocity, time and spin of ray `i` of `from`, and leaves its variables alone. */
function restore(rays: Rays, j: number, from: Rays, i: number): void {
  rays.x[j] = from.x[i];
  rays.y[j] = from.y[i];
  rays.z[j] = from.z[i];
  rays.dx[j] = from.dx[i];
  rays.dy[j] = from.dy[i];
  rays.dz[j] = from.dz[i];
  rays.time[j] = from.time[i];
  rays.wavelength[j] = from.wavelength[i];
  rays.sx[j] = from.sx[i];
  rays.sy[j] = from.sy[i];
  rays.sz[j] = from.sz[i];
}

const paths = column();

function comesFromBehind({ x, dx }: Rays, i: number): boolean {
  return dx[i] < 0 && x[i] >= -NEGLIGIBLE_LENGTH;
}

/** As `flyToPlane`, but from either side. Rays that go forwards are lost if they are more than `limit` past the plane. */
function flyFromBothSides(rays: Rays, limit: number, acceleration: BuildContext["acceleration"]): void {
  const { x, dx, wavelength, weight, count } = rays;
  const [pullX] = asVector(acceleration);
  for (let i = 0; i < count; i++) {
    const path = pathToPlane(-x[i], dx[i], wavelength[i], pullX);
    const arrives = (dx[i] > 0 ? x[i] <= limit : comesFromBehind(rays, i)) && !Number.isNaN(path);
    paths[i] = arrives ? path : 0;
    if (!arrives) weight[i] = LOST;
  }
  flyAlong(rays, paths, acceleration);
  x.fill(0, 0, count);
}

/** Flies the rays to the component's plane, and loses those that do not get there. They keep their order and number. */
function reaching({ reach, monitors }: McStasSetup, { acceleration }: BuildContext): (rays: Rays) => void {
  const limit = reach === "either way" ? Infinity : NEGLIGIBLE_LENGTH;
  return (rays) => {
    const { x, weight, count } = rays;
    // A monitor also counts rays that come to it from behind. They are rare, and so have the slower loop to themselves.
    for (let i = 0; monitors && i < count; i++)
      if (comesFromBehind(rays, i)) return flyFromBothSides(rays, limit, acceleration);
    if (limit < Infinity) for (let i = 0; i < count; i++) if (x[i] > limit) weight[i] = LOST;
    flyToPlane(rays, 0, acceleration);
  };
}

/** The quick way, for a component that every ray goes through, and whose losses are final. */
function directPassage(setup: McStasSetup, { modules, flies, extend }: Workings, context: BuildContext): Passage {
  const reach = reaching(setup, context);
  const counter = extend && setup.scatters === "counted" ? context.rayVariable(SCATTERINGS) : undefined;
  const arrive = (rays: Rays): void => {
    if (counter !== undefined) rays.variables[counter].fill(0);
    if (!flies) return;
    reach(rays);
    removeLost(rays);
  };
  if (setup.restores && "trace" in modules) {
    const copy = new Rays();
    return {
      trace(rays) {
        copy.load(rays, 0, rays.count);
        if (flies) reach(copy);
        for (let i = 0; i < rays.count; i++) if (copy.weight[i] < 0) rays.weight[i] = LOST;
        removeLost(copy);
        modules.trace(copy);
      },
    };
  }
  const scattered = setup.scatters === "never" ? 0 : 1;
  const leave = (rays: Rays): void => {
    const counts = counter === undefined ? undefined : rays.variables[counter];
    for (let i = 0; extend && i < rays.count; i++)
      if (rays.weight[i] >= 0) extend(rays, i, counts ? counts[i] : scattered);
  };
  if ("trace" in modules)
    return {
      trace(rays) {
        arrive(rays);
        modules.trace(rays);
        leave(rays);
      },
    };
  return {
    split(rays, emit) {
      arrive(rays);
      modules.split(rays, (children) => {
        leave(children);
        emit(children);
      });
    },
  };
}

/** The general way: sends some rays through the modules and the others round them, and keeps all in their order. */
class SortingPassage {
  readonly #setup: McStasSetup;
  readonly #workings: Workings;
  readonly #reach: (rays: Rays) => void;
  /** Numbers of ray variables: the ray that a child came from, its scatterings, and whether its group has taken it. */
  readonly #parent: number;
  readonly #scatterings: number;
  readonly #taken: number;
  readonly #isMember: boolean;
  readonly #chosen = new Int32Array(BATCH_SIZE);
  /** For each ray of the batch, its index among the rays that were offered to the modules, or −1. */
  readonly #offeredAs = new Int32Array(BATCH_SIZE);
  /** The offered rays after their flight to the modules, if they have one, and the copy that the modules work on. */
  readonly #arrived = new Rays();
  readonly #working = new Rays();
  readonly #leaving = new Rays();

  constructor(setup: McStasSetup, workings: Workings, context: BuildContext) {
    this.#setup = setup;
    this.#workings = workings;
    this.#reach = reaching(setup, context);
    this.#parent = context.rayVariable("parent");
    this.#scatterings = setup.scatters === "counted" ? context.rayVariable(SCATTERINGS) : -1;
    // Groups do not overlap, and the last member clears the mark, so that they can all share one.
    this.#taken = setup.group ? context.rayVariable("taken by its group") : -1;
    this.#isMember = setup.group !== undefined && setup.group.role !== "between";
  }

  split(rays: Rays, emit: Emit): void {
    const working = this.#working;
    const mustBeAhead = this.#setup.reach === "if ahead" && !this.#workings.flies;
    this.#offer(rays);
    // Modules that make no copies leave at most one ray for each that came, so those that go round need not be moved.
    const staysInPlace = "trace" in this.#workings.modules || working.count === 0;
    const handOn = (from: Rays, j: number, i: number): void => {
      if (staysInPlace) return from === rays ? undefined : rays.put(i, from, j);
      if (from.weight[j] < 0) return;
      if (this.#leaving.full) emit(this.#leaving);
      this.#leaving.push(from, j);
    };
    let next = 0;
    const take = (children: Rays): void => {
      removeLost(children);
      const parents = children.variables[this.#parent];
      for (let j = 0; j < children.count; j++) {
        const i = parents[j];
        if (mustBeAhead && children.time[j] < rays.time[i]) continue;
        for (; next < i; next++) this.#goRound(rays, next, handOn);
        next = i + 1;
        this.#finish(children, j, rays, i, this.#scatteredOf(children, j, rays, i));
        handOn(children, j, i);
      }
      children.count = 0;
    };
    if (working.count > 0) runPassage(this.#workings.modules, working, take);
    for (; next < rays.count; next++) this.#goRound(rays, next, handOn);
    emit(staysInPlace ? rays : this.#leaving);
  }

  #offer(rays: Rays): void {
    const { when, flies } = this.#workings;
    const arrived = this.#arrived;
    const taken = rays.variables[this.#taken] as Float64Array | undefined;
    const parents = rays.variables[this.#parent];
    rays.variables[this.#scatterings]?.fill(0);
    let count = 0;
    for (let i = 0; i < rays.count; i++) {
      parents[i] = i;
      const isOffered = !taken?.[i] && (!when || when(rays, i, 0) !== 0);
      this.#offeredAs[i] = isOffered ? count : -1;
      if (isOffered) this.#chosen[count++] = i;
    }
    if (!flies) return this.#working.gather(rays, this.#chosen, count);
    arrived.gather(rays, this.#chosen, count);
    this.#reach(arrived);
    this.#working.load(arrived, 0, count);
    removeLost(this.#working);
  }

  #scatteredOf(children: Rays, j: number, rays: Rays, parent: number): number {
    const { scatters = "always" } = this.#setup;
    if (scatters === "counted") return children.variables[this.#scatterings][j];
    if (scatters !== "if deflected") return +(scatters === "always");
    const { flies } = this.#workings;
    const { dx, dy, dz, wavelength } = flies ? this.#arrived : rays;
    const k = flies ? this.#offeredAs[parent] : parent;
    const turn = (children.dx[j] - dx[k]) ** 2 + (children.dy[j] - dy[k]) ** 2 + (children.dz[j] - dz[k]) ** 2;
    return +(turn > LEAST_DEFLECTION ** 2 || children.wavelength[j] !== wavelength[k]);
  }

  /** Deals with a ray of which nothing came out of the modules: it was not offered, did not get there, or was lost. */
  #goRound(rays: Rays, i: number, handOn: (from: Rays, j: number, i: number) => void): void {
    const { missed, reach, group } = this.#setup;
    const arrived = this.#arrived;
    const k = this.#offeredAs[i];
    const { flies, extend } = this.#workings;
    const gotThere = k >= 0 && (!flies || arrived.weight[k] >= 0);
    if (k >= 0 && (gotThere ? missed === "passes" : reach === "if ahead")) {
      const hasFlown = flies && gotThere;
      // The usual miss, as of one crystal in a row, leaves the ray as it is.
      if (!hasFlown && !extend && !group) return handOn(rays, i, i);
      if (!hasFlown) arrived.put(k, rays, i);
      this.#finish(arrived, k, rays, i, 0);
      return handOn(arrived, k, i);
    }
    if (k >= 0 && !this.#isMember) rays.weight[i] = LOST;
    else if (group?.role === "last") {
      const taken = rays.variables[this.#taken];
      if (taken[i] === 0) rays.weight[i] = LOST;
      taken[i] = 0;
    }
    handOn(rays, i, i);
  }

  /** Runs EXTEND for leaving ray `j`, which came from ray `i`, and settles whether the group has taken it. */
  #finish(leaving: Rays, j: number, rays: Rays, i: number, scatterings: number): void {
    const { restores, movesOnlyScattered, group } = this.#setup;
    const { weight } = leaving;
    const before = weight[j];
    if (movesOnlyScattered && scatterings === 0) restore(leaving, j, rays, i);
    const scattered = this.#workings.extend?.(leaving, j, scatterings) ?? scatterings;
    const isPassedOn = this.#isMember && scattered === 0;
    if (restores || isPassedOn) restore(leaving, j, rays, i);
    if (restores && weight[j] >= 0) weight[j] = rays.weight[i];
    if (isPassedOn) weight[j] = group?.role === "last" ? LOST : before;
    else if (group?.role === "member") leaving.variables[this.#taken][j] = 1;
  }
}

export function componentPassage(
  setup: McStasSetup,
  workings: Workings,
  sorts: boolean,
  context: BuildContext,
): Passage {
  if (!sorts) return directPassage(setup, workings, context);
  const passage = new SortingPassage(setup, workings, context);
  return { split: (rays, emit) => passage.split(rays, emit) };
}

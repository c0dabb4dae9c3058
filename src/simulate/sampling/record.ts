/** What happened to the rays of one round of a pilot run, as a tree of the random choices that were made for them. */
import type { Beamline } from "../engine/beamline.ts";
import { binaryExponent } from "../engine/copier.ts";
import type { Drawn, PilotObserver } from "../engine/plan.ts";
import type { Rays } from "../engine/rays.ts";
import type { Station } from "../engine/station.ts";

/** Larger monitors have neighbouring bins taken together, as a pilot run could not fill them anyway. */
const MOST_BINS = 2 ** 12;
/** Nothing more is noted beyond this size, which one batch can reach if a sample has thousands of repeats. */
const MOST_NODES = 600_000;
/** What a ray costs in a module that does not say, in units of about 15 ns. The plan must not depend on a clock. */
const COST = { source: 8, splitter: 9, other: 1.5, monitor: 0.7 };

/** What one monitor counted, in the order of tracing. */
export class Hits {
  readonly nodes: number[] = [];
  readonly bins: number[] = [];
  readonly weights: number[] = [];
  /** Into `Beamline.stations`. */
  readonly station: number;
  readonly binCount: number;
  readonly binsTogether: number;

  constructor(station: number, bins: number) {
    this.station = station;
    this.binsTogether = Math.ceil(bins / MOST_BINS);
    this.binCount = Math.ceil(bins / this.binsTogether);
  }

  add(node: number, bin: number, weight: number): void {
    this.nodes.push(node);
    this.bins.push(Math.floor(bin / this.binsTogether));
    this.weights.push(weight);
  }
}

/**
 * Each node is a choice: a module's draw, a ray's arrival at a copier, or one of its copies. Every ray carries the
 * number of its latest node, and node 0 is the root of all.
 */
export class PilotRecord implements PilotObserver {
  readonly parents = [0];
  /** The site of a draw; for copiers, see `arrivalKind` and `copyKind`. */
  readonly kinds = [-1];
  /** For a draw, the factor that it gave the weight. For an arrival, the binary exponent of the weight. */
  readonly values = [0];
  /** The product of all factors so far: how much of the space of plain random numbers the node stands for. */
  readonly volumes = [1];
  /** The account that pays for the node's rays: see `costs`. */
  readonly accounts = [0];
  /** The last station that a ray with this node got through. */
  readonly reach = [-1];
  /** Where a draw's numbers start in `units`. */
  readonly unitsAt = [0];
  readonly units: number[] = [];
  /** For each of the sampler's monitors, and last for the rays that leave the instrument. */
  readonly hits: readonly Hits[];
  /** For each station, how many source rays got through it. */
  readonly families: Int32Array;
  /**
   * The cost of the rays, by account. Bit 0 of an account's number is set if the source drew the ray evenly, and bit
   * n + 1 if the ray is a copy from the nth of the copiers that split. Rays that miss a sample go round its copier.
   */
  readonly costs: Float64Array;
  readonly sourceRays: [warped: number, even: number] = [0, 0];
  readonly kindCount: number;
  readonly #stations: readonly Station[];
  readonly #drawSites: number;
  readonly #variable: number;
  readonly #lastFamilies: Int32Array;
  /** For each copier, its bit in the number of an account, or 0 if it does not split. */
  readonly #accountBits: readonly number[];

  /** `variable` is the ray variable that holds the node. The sampler must already have the plan of the round. */
  constructor({ stations, sampler }: Beamline, variable: number) {
    const stationOf = (module: number): number => stations.findIndex(({ index }) => index === module);
    this.#stations = stations;
    this.#drawSites = sampler.draws.length;
    this.#variable = variable;
    this.kindCount = this.arrivalKind(sampler.copiers.length);
    this.hits = [
      ...sampler.monitors.map(({ module, bins }) => new Hits(stationOf(module), bins)),
      new Hits(stations.length - 1, 1),
    ];
    this.families = new Int32Array(stations.length);
    this.#lastFamilies = new Int32Array(stations.length);
    const splitting = sampler.copiers.filter(({ plan }) => plan && plan.copies > 1);
    this.#accountBits = sampler.copiers.map((copier) =>
      splitting.includes(copier) ? 2 << splitting.indexOf(copier) : 0,
    );
    this.costs = new Float64Array(2 << splitting.length);
  }

  arrivalKind(copier: number): number {
    return this.#drawSites + 2 * copier;
  }

  copyKind(copier: number): number {
    return this.arrivalKind(copier) + 1;
  }

  /** A measure of the memory in use. */
  get size(): number {
    return this.hits.reduce((sum, { nodes }) => sum + nodes.length / 3, this.parents.length);
  }

  /** A record that ran out of room is of no use. */
  get overflowed(): boolean {
    return this.size > MOST_NODES;
  }

  drew(site: number, rays: Rays, { chosen, count, even, units, factors }: Drawn): void {
    if (this.overflowed) return;
    const nodes = rays.variables[this.#variable];
    for (let n = 0; n < count; n++) {
      const node = this.#branch(nodes, chosen[n], site, factors[n], factors[n]);
      if (site === 0) this.sourceRays[(this.accounts[node] = +(n < even))]++;
      for (let k = 0; k < units.length; k++) this.units.push(units[k][n]);
    }
  }

  copying(site: number, { variables, weight, count }: Rays): void {
    if (this.overflowed) return;
    const kind = this.arrivalKind(site);
    for (let i = 0; i < count; i++) this.#branch(variables[this.#variable], i, kind, binaryExponent(weight[i]), 1);
  }

  copied(site: number, { variables, count }: Rays, copies: number): void {
    if (this.overflowed) return;
    const kind = this.copyKind(site);
    for (let i = 0; i < count; i++) {
      const node = this.#branch(variables[this.#variable], i, kind, 0, 1 / copies);
      this.accounts[node] |= this.#accountBits[site];
    }
  }

  counted(monitor: number, { variables, count }: Rays, bins: Int32Array, weights: Float64Array): void {
    if (this.overflowed) return;
    const nodes = variables[this.#variable];
    const hits = this.hits[monitor];
    for (let i = 0; i < count; i++) {
      this.costs[this.accounts[nodes[i]]] += COST.monitor;
      if (bins[i] >= 0 && weights[i] > 0) hits.add(nodes[i], bins[i], weights[i]);
    }
  }

  /** A batch as a module leaves it, lost rays included. */
  left(station: Station, { variables, weight, family, count }: Rays): void {
    const at = this.#stations.indexOf(station);
    const { stage } = station;
    const cost = stage.cost ?? (at === 0 ? COST.source : "split" in stage ? COST.splitter : COST.other);
    const nodes = variables[this.#variable];
    for (let i = 0; i < count; i++) {
      const node = nodes[i];
      this.costs[this.accounts[node]] += cost;
      if (!(weight[i] > 0)) continue;
      if (this.reach[node] < at) this.reach[node] = at;
      if (this.#lastFamilies[at] !== family[i]) this.families[at]++;
      this.#lastFamilies[at] = family[i];
    }
  }

  /** A batch that has passed the whole instrument. */
  ended({ variables, weight, count }: Rays): void {
    if (this.overflowed) return;
    const hits = this.hits[this.hits.length - 1];
    for (let i = 0; i < count; i++) if (weight[i] > 0) hits.add(variables[this.#variable][i], 0, weight[i]);
  }

  /** Gives a function that forgets the nodes and hits from here on, so that a long search takes little memory. */
  checkpoint(): () => void {
    const lists = [
      this.parents,
      this.kinds,
      this.values,
      this.volumes,
      this.accounts,
      this.reach,
      this.unitsAt,
      this.units,
    ];
    lists.push(...this.hits.flatMap(({ nodes, bins, weights }) => [nodes, bins, weights]));
    const lengths = lists.map(({ length }) => length);
    return () => lists.forEach((list, l) => (list.length = lengths[l]));
  }

  /** The nodes that lead to a ray which got through this station. */
  reaching(station: number): number[] {
    const { parents, reach } = this;
    const nodes: number[] = [];
    for (let node = parents.length - 1; node > 0; node--) {
      if (reach[node] < station) continue;
      reach[parents[node]] = Math.max(reach[parents[node]], reach[node]);
      nodes.push(node);
    }
    return nodes;
  }

  /** Gives ray `i` a new node under its present one. */
  #branch(nodes: Float64Array, i: number, kind: number, value: number, factor: number): number {
    const parent = nodes[i] | 0;
    this.kinds.push(kind);
    this.values.push(value);
    this.volumes.push(this.volumes[parent] * factor);
    this.accounts.push(this.accounts[parent]);
    this.reach.push(-1);
    this.unitsAt.push(this.units.length);
    return (nodes[i] = this.parents.push(parent) - 1);
  }
}

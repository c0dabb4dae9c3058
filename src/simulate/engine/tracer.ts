import type { Beamline } from "./beamline.ts";
import type { Emit, FileBatch } from "./module.ts";
import { BATCH_SIZE, CHUNK_SIZE, PLAIN_TAG, Rays } from "./rays.ts";
import type { Station } from "./station.ts";

/** Sees each batch as a module leaves it, lost rays included. */
export type Observer = (station: Station, rays: Rays) => void;

/** How many chunks a run has; unknown, and so infinite, when its rays come from a file. */
export const chunkCount = ({ supply }: Beamline): number =>
  typeof supply === "number" ? Math.ceil(supply / CHUNK_SIZE) : Infinity;

/** Beyond those of any run, so that a pilot run's random numbers are its own. */
const FIRST_PILOT_CHUNK = 2 ** 50;

/** Sends chunks of rays through a beamline, adding to its tallies. */
export class Tracer {
  readonly #beamline: Beamline;
  readonly #observer: Observer | undefined;
  readonly #batch = new Rays();
  readonly #emitters: Emit[];
  #lapStart = 0;
  /** How many of the source's rays each traced one stands for. */
  #weightFactor = 1;
  #arrived: ((rays: Rays) => void) | undefined;

  constructor(beamline: Beamline, observer?: Observer) {
    this.#beamline = beamline;
    this.#observer = observer;
    this.#emitters = beamline.stations.map((station, at) => (rays) => {
      this.#leave(station, rays);
      this.#lap(at);
      this.#carry(rays, at + 1);
      rays.count = 0;
    });
  }

  /** Traces chunk number `chunk` of a source that makes its own rays, or the rays from a file that stand in its place. */
  traceChunk(chunk: number, fromFile?: FileBatch): void {
    const { supply, progress, sampler } = this.#beamline;
    const first = chunk * CHUNK_SIZE;
    const total = typeof supply === "number" ? supply : NaN;
    // A run that is extended goes on with full chunks after its nominal last one, which may be short.
    const size = fromFile?.rays.count ?? (first < total ? Math.min(CHUNK_SIZE, total - first) : CHUNK_SIZE);
    const traced = Math.ceil(size / (sampler.plan?.thinning ?? 1));
    this.#weightFactor = traced < size ? size / traced : 1;
    this.#trace(chunk, first, traced, fromFile);
    progress[0] += size;
    progress[1] += fromFile?.share ?? size / total;
  }

  /** Traces batch number `batch` of a pilot run, and shows the rays that leave the last module. */
  tracePilotBatch(batch: number, size: number, arrived: (rays: Rays) => void): void {
    this.#arrived = arrived;
    this.#trace(FIRST_PILOT_CHUNK + batch, batch * BATCH_SIZE, size);
  }

  #trace(chunk: number, first: number, size: number, fromFile?: FileBatch): void {
    const { stations, seed, rayVariables, sampler } = this.#beamline;
    for (const { random, position } of stations) random.reseed(seed, position, chunk);
    sampler.startChunk(seed, chunk, size * this.#weightFactor);
    const rays = this.#batch;
    this.#lapStart = performance.now();
    for (let start = 0; start < size; start += BATCH_SIZE) {
      const end = Math.min(start + BATCH_SIZE, size);
      if (fromFile) rays.load(fromFile.rays, start, end);
      else numberRays(rays, first + start, end - start);
      this.#beamline.lastFamily = fromFile
        ? adoptFamilies(rays, fromFile.rays.family, start, this.#beamline.lastFamily)
        : assignFamilies(rays, this.#beamline.lastFamily);
      for (let v = 0; v < rayVariables.length; v++) rays.variable(v).fill(0);
      this.#carry(rays, 0);
    }
  }

  #carry(rays: Rays, from: number): void {
    const { stations } = this.#beamline;
    for (let at = from; at < stations.length && rays.count > 0; at++) {
      const station = stations[at];
      const { passage } = station;
      if ("split" in passage) return passage.split(rays, this.#emitters[at]);
      passage.trace(rays);
      if (at === 0 || !passage.passive) this.#leave(station, rays);
      this.#lap(at);
    }
    this.#arrived?.(rays);
  }

  #lap(at: number): void {
    const { laps } = this.#beamline;
    if (!laps) return;
    const now = performance.now();
    laps[at] += now - this.#lapStart;
    this.#lapStart = now;
  }

  #leave(station: Station, rays: Rays): void {
    if (this.#weightFactor !== 1 && station === this.#beamline.stations[0])
      for (let i = 0; i < rays.count; i++) rays.weight[i] *= this.#weightFactor;
    this.#observer?.(station, rays);
    if (!this.#arrived) this.#beamline.stations[0].stage.watch?.(rays, station.position, station.definition.name);
    station.gate.pass(rays, station.split);
  }
}

function numberRays(rays: Rays, before: number, count: number): void {
  const { id } = rays;
  for (let i = 0; i < count; i++) id[i] = before + i + 1;
  rays.tag.fill(PLAIN_TAG);
  rays.colour.fill(0);
  rays.count = count;
}

/** As `assignFamilies` for the rays of a file from `start` on, whose neighbours of one family stay together. */
function adoptFamilies({ family, count }: Rays, given: Int32Array, start: number, last: number): number {
  let current = start > 0 || last < 2 ** 30 ? last : 0;
  for (let i = 0, at = start; i < count; i++, at++) {
    if (at === 0 || given[at] === 0 || given[at] !== given[at - 1]) current++;
    family[i] = current;
  }
  return current;
}

/** Numbers run from 1 and wrap long after any module has forgotten them. Returns the last one used. */
function assignFamilies({ family, count }: Rays, last: number): number {
  const before = last < 2 ** 30 ? last : 0;
  for (let i = 0; i < count; i++) family[i] = before + i + 1;
  return before + count;
}

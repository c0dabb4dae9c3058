/** Importance sampling: trial rays show which draws get through, and most rays are then made there. */
import type { Random } from "../../../physics/random.ts";
import type { Trial } from "../../engine/module.ts";
import { CHUNK_SIZE, column, type Rays } from "../../engine/rays.ts";
import { EVEN_SHARE, fitCorridor, NARROWEST, type Arrival, type Corridor } from "./corridor.ts";
import { DRAWS, type Draws } from "./draws.ts";

/** A corridor is first fitted to so many arrivals, again whenever they have trebled, and last to the greater number. */
const [FEWEST_ARRIVALS, ENOUGH_ARRIVALS] = [100, 2000];
/** The trial takes at most this share of the run's rays, and between these numbers of chunks. */
const [TRIAL_SHARE, FEWEST_CHUNKS, MOST_CHUNKS] = [0.1, 4, 1000];

/** Without a branch, which the processor could not predict. */
const clamp = (value: number, low: number, high: number): number =>
  0.5 * (low + high + Math.abs(value - low) - Math.abs(value - high));

export class LearntDraws implements Draws {
  readonly #random: Random;
  readonly #units = Array.from({ length: DRAWS }, column);
  /** For each ray: 1 if it is drawn evenly; 1 while it is inside the corridor; the corridor's volume at its draws. */
  readonly #even = column();
  readonly #inside = column();
  readonly #volume = column();
  /** The bounds and slopes in use, where the compiler knows them to be floats. */
  readonly #wall = new Float64Array(DRAWS + 1);
  readonly #factors = column();
  #count = 0;
  #corridor: Corridor = [];
  #rehearsed = false;
  /** During the trial: each ray's draws and factor, by its ID. */
  #notes: Float64Array | undefined;

  constructor(random: Random) {
    this.#random = random;
  }

  begin({ count, id }: Rays): void {
    const [even, inside, volume, factors] = [this.#even, this.#inside.fill(1), this.#volume.fill(1), this.#factors];
    this.#count = count;
    for (const unit of this.#units) this.#random.fill(unit, count);
    this.#random.fill(even, count);
    for (let i = 0; i < count; i++) even[i] = +(even[i] < EVEN_SHARE);
    this.#corridor.forEach((_, k) => this.#narrow(k));
    for (let i = 0; i < count; i++) factors[i] = volume[i] / (EVEN_SHARE * volume[i] + (1 - EVEN_SHARE) * inside[i]);
    const notes = this.#notes;
    if (!notes) return;
    [...this.#units, factors].forEach((values, k) => {
      for (let i = 0; i < count; i++) notes[(id[i] - 1) * (DRAWS + 1) + k] = values[i];
    });
  }

  fill(which: number, into: Float64Array, low: number, high: number): void {
    const [unit, count] = [this.#units[which], this.#count];
    for (let i = 0; i < count; i++) into[i] = low + (high - low) * unit[i];
  }

  weigh({ weight, count }: Rays): void {
    const factors = this.#factors;
    for (let i = 0; i < count; i++) weight[i] *= factors[i];
  }

  /** Depends on the instrument and its seed alone, so that every thread and machine learns the same. */
  rehearse(trial: Trial, trajectories: number): void {
    if (this.#rehearsed) return;
    this.#rehearsed = true;
    const notes = (this.#notes = new Float64Array(CHUNK_SIZE * (DRAWS + 1)));
    const arrived = new Float64Array(CHUNK_SIZE);
    const arrivals: Arrival[] = [];
    const chunks = clamp((TRIAL_SHARE * trajectories) / CHUNK_SIZE, FEWEST_CHUNKS, MOST_CHUNKS);
    for (let chunk = 0, due = FEWEST_ARRIVALS; chunk < chunks && arrivals.length < ENOUGH_ARRIVALS; chunk++) {
      arrived.fill(0);
      trial(chunk, ({ id, weight, count }) => {
        for (let i = 0; i < count; i++) arrived[id[i] - 1] += weight[i];
      });
      arrived.forEach((weight, n) => {
        if (!(weight > 0) || arrivals.length >= 2 * ENOUGH_ARRIVALS) return;
        const at = n * (DRAWS + 1);
        const factor = notes[at + DRAWS];
        // The root keeps a few lucky rays from deciding, and gives the weak parts of a spectrum a say.
        arrivals.push({
          draws: Array.from(notes.subarray(at, at + DRAWS)),
          score: factor * Math.sqrt(weight / factor),
        });
      });
      if (arrivals.length < due) continue;
      this.#corridor = fitCorridor(arrivals);
      due = Math.min(3 * arrivals.length, ENOUGH_ARRIVALS);
    }
    this.#notes = undefined;
  }

  /** Squeezes draw `k` between the corridor's walls, unless the ray is drawn evenly. */
  #narrow(k: number): void {
    const { slopes, low, high } = this.#corridor[k];
    const [unit, even, inside, volume, count] = [this.#units[k], this.#even, this.#inside, this.#volume, this.#count];
    const [a, b, c, d, e] = this.#units;
    const wall = this.#wall.fill(0);
    wall.set([low, high, ...slopes]);
    for (let i = 0; i < count; i++) {
      const centre = wall[2] * a[i] + wall[3] * b[i] + wall[4] * c[i] + wall[5] * d[i] + wall[6] * e[i];
      const from = clamp(centre + wall[0], 0, 1 - NARROWEST);
      const width = clamp(centre + wall[1], from + NARROWEST, 1) - from;
      const u = unit[i];
      const outside = +(u < from) | +(u > from + width);
      inside[i] *= 1 - even[i] * outside;
      volume[i] *= width;
      unit[i] = even[i] * u + (1 - even[i]) * (from + width * u);
    }
  }
}

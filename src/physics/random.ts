const TO_UNIT = 2 ** -32;
/** Shifts a signed 32-bit word to the middle of its slot in (0, 1), so that neither end can occur. */
const CENTRE = 0.5 + 2 ** -33;

const bell = (x: number): number => Math.exp(-0.5 * x * x);

/** Layers of equal area cover the bell; these are their half-widths from the base, which includes the tail, upwards. */
const [LAYERS, TAIL_START, LAYER_AREA] = [128, 3.442619855899, 9.91256303526217e-3];
const EDGES = new Float64Array(LAYERS + 1);
EDGES.set([LAYER_AREA / bell(TAIL_START), TAIL_START]);
for (let i = 2; i < LAYERS; i++) EDGES[i] = Math.sqrt(-2 * Math.log(LAYER_AREA / EDGES[i - 1] + bell(EDGES[i - 1])));

/** The finaliser of MurmurHash3: every bit of the input reaches every bit of the output. */
function avalanche(word: number): number {
  let h = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  h = Math.imul(h ^ (h >>> 13), 0xc2b2ae35);
  return h ^ (h >>> 16);
}

/**
 * Doty-Humphrey's sfc32 generator: 128 bits of state, of which 32 are a counter, so no cycle is shorter than 2³².
 * Streams with different keys are independent.
 */
export class Random {
  readonly #state = new Int32Array(4);

  constructor(seed = 1, place = 0, chunk = 0) {
    this.reseed(seed, place, chunk);
  }

  /** Starts the stream with this key. Each part is a whole number below 2⁵³. */
  reseed(seed: number, place: number, chunk: number): void {
    const state = this.#state;
    state[0] = avalanche(seed ^ 0x9e3779b9);
    state[1] = avalanche(chunk ^ 0x7f4a7c15);
    state[2] = avalanche(place ^ avalanche(seed * TO_UNIT) ^ 0x243f6a88);
    state[3] = avalanche(chunk * TO_UNIT + 1);
    for (let round = 0; round < 16; round++) this.next();
  }

  /** Uniform in (0, 1). */
  next(): number {
    const state = this.#state;
    const b = state[1];
    const c = state[2];
    const word = (((state[0] + b) | 0) + state[3]) | 0;
    state[3] += 1;
    state[0] = b ^ (b >>> 9);
    state[1] = c + (c << 3);
    state[2] = ((c << 21) | (c >>> 11)) + word;
    return word * TO_UNIT + CENTRE;
  }

  /** Uniform in (low, high). */
  between(low: number, high: number): number {
    return low + (high - low) * this.next();
  }

  /** Mean 0 and σ = 1, by the ziggurat method: G. Marsaglia and W. W. Tsang, J. Stat. Softw. 5, 8 (2000). */
  normal(): number {
    const scaled = LAYERS * this.next();
    const layer = scaled | 0;
    const x = (2 * (scaled - layer) - 1) * EDGES[layer];
    return Math.abs(x) < EDGES[layer + 1] ? x : this.#normalAtEdge(layer, x);
  }

  #normalAtEdge(layer: number, x: number): number {
    if (layer > 0) return this.between(bell(EDGES[layer]), bell(EDGES[layer + 1])) < bell(x) ? x : this.normal();
    for (;;) {
      const beyond = -Math.log(this.next()) / TAIL_START;
      if (-2 * Math.log(this.next()) > beyond * beyond) return Math.sign(x) * (TAIL_START + beyond);
    }
  }

  /** `count` draws of `between(low, high)`; quicker than one by one, as the state stays in registers. */
  fill(column: Float64Array, count: number, low = 0, high = 1): void {
    const state = this.#state;
    const slope = (high - low) * TO_UNIT;
    const middle = low + (high - low) * CENTRE;
    let a = state[0];
    let b = state[1];
    let c = state[2];
    let counter = state[3];
    for (let i = 0; i < count; i++) {
      const word = (((a + b) | 0) + counter) | 0;
      counter = (counter + 1) | 0;
      a = b ^ (b >>> 9);
      b = (c + (c << 3)) | 0;
      c = (((c << 21) | (c >>> 11)) + word) | 0;
      column[i] = word * slope + middle;
    }
    state[0] = a;
    state[1] = b;
    state[2] = c;
    state[3] = counter;
  }
}

/** Rays in a batch: few enough for all columns to stay in the processor's cache. */
export const BATCH_SIZE = 1024;

/** Source rays in a chunk, the unit of work. Changing it, or BATCH_SIZE, changes the rays that a seed gives. */
export const CHUNK_SIZE = 8 * BATCH_SIZE;

/** The weight that a module gives to a ray that it absorbs or loses. The engine removes such rays. */
export const LOST = -1;

/** `tag` of an untraced ray of group AA: the ID's two letters in the low bytes, and TRACED above them. */
export const PLAIN_TAG = 0x4141;
export const TRACED = 0x10000;
/** Set by one part of a detector array, so that the later parts leave the ray alone. */
export const DETECTED = 0x20000;

/** Working space for one number per ray of a batch. */
export const column = (): Float64Array => new Float64Array(BATCH_SIZE);

// prettier-ignore
const REAL_NAMES = ["x", "y", "z", "dx", "dy", "dz", "time", "wavelength", "weight", "sx", "sy", "sz", "id"] as const;
const REAL_COLUMNS = REAL_NAMES.length;
const INTEGER_COLUMNS = 3;
const BYTES_PER_RAY = 8 * REAL_COLUMNS + 4 * INTEGER_COLUMNS;
/** Unused entries after each column. Columns a power of two apart would compete for the same lines of the cache. */
const PADDING = 40;

/** From one column to the next in a batch of the usual size. */
const STRIDE = BATCH_SIZE + PADDING;

/** Copies ray i to ray j in batches of the usual size. Written out with constant offsets, it is twice as quick. */
function copyReals(to: Float64Array, j: number, from: Float64Array, i: number): void {
  to[j] = from[i];
  to[j + STRIDE] = from[i + STRIDE];
  to[j + 2 * STRIDE] = from[i + 2 * STRIDE];
  to[j + 3 * STRIDE] = from[i + 3 * STRIDE];
  to[j + 4 * STRIDE] = from[i + 4 * STRIDE];
  to[j + 5 * STRIDE] = from[i + 5 * STRIDE];
  to[j + 6 * STRIDE] = from[i + 6 * STRIDE];
  to[j + 7 * STRIDE] = from[i + 7 * STRIDE];
  to[j + 8 * STRIDE] = from[i + 8 * STRIDE];
  to[j + 9 * STRIDE] = from[i + 9 * STRIDE];
  to[j + 10 * STRIDE] = from[i + 10 * STRIDE];
  to[j + 11 * STRIDE] = from[i + 11 * STRIDE];
  to[j + 12 * STRIDE] = from[i + 12 * STRIDE];
}

function copyIntegers(to: Int32Array, j: number, from: Int32Array, i: number): void {
  to[j] = from[i];
  to[j + STRIDE] = from[i + STRIDE];
  to[j + 2 * STRIDE] = from[i + 2 * STRIDE];
}

function gatherReals(to: Float64Array, from: Float64Array, indices: Int32Array, count: number): void {
  for (let j = 0; j < count; j++) copyReals(to, j, from, indices[j]);
}

function gatherIntegers(to: Int32Array, from: Int32Array, indices: Int32Array, count: number): void {
  for (let j = 0; j < count; j++) copyIntegers(to, j, from, indices[j]);
}

/** Rays as columns. Entries 0 to count − 1 are in use. x is along the beam, y left and z up. */
export class Rays {
  count = 0;
  readonly capacity: number;
  /** Holds all columns, so that a batch moves between threads in one piece. */
  readonly buffer: ArrayBuffer;

  /** Position in cm. */
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
  /** Unit direction. */
  readonly dx: Float64Array;
  readonly dy: Float64Array;
  readonly dz: Float64Array;
  /** In ms. */
  readonly time: Float64Array;
  /** In Å. */
  readonly wavelength: Float64Array;
  /** In neutrons per second. */
  readonly weight: Float64Array;
  /** Spin direction. */
  readonly sx: Float64Array;
  readonly sy: Float64Array;
  readonly sz: Float64Array;
  /** The number in the ray's ID. Copies of a ray share it. */
  readonly id: Float64Array;
  /** A 16-bit label that modules set, count in and select by. */
  readonly colour: Int32Array;
  /** The rest of the ID; see PLAIN_TAG. */
  readonly tag: Int32Array;
  /** Set by the engine: equal for rays that descend from one source ray, and so are not independent. */
  readonly family: Int32Array;
  /** Further columns, which modules ask for by `rayVariable`. A batch gains them from the rays that are put into it. */
  readonly variables: Float64Array[] = [];

  /**
   * All columns of reals end to end, and where each starts: `reals[starts.y + i]` is `y[i]`. Each array that a loop
   * touches costs checks in every round, so the hottest loops go through this one alone.
   */
  readonly reals: Float64Array;
  readonly starts: Readonly<Record<(typeof REAL_NAMES)[number], number>>;

  readonly #allIntegers: Int32Array;
  readonly #reals: Float64Array[];
  readonly #integers: Int32Array[];

  constructor(capacity = BATCH_SIZE, buffer = new ArrayBuffer((capacity + PADDING) * BYTES_PER_RAY)) {
    const stride = capacity + PADDING;
    this.capacity = capacity;
    this.buffer = buffer;
    const reals = Array.from({ length: REAL_COLUMNS }, (_, c) => new Float64Array(buffer, 8 * stride * c, capacity));
    const integers = Array.from(
      { length: INTEGER_COLUMNS },
      (_, c) => new Int32Array(buffer, 4 * stride * (2 * REAL_COLUMNS + c), capacity),
    );
    [this.x, this.y, this.z, this.dx, this.dy, this.dz, this.time, this.wavelength, this.weight] = reals;
    [this.sx, this.sy, this.sz, this.id] = reals.slice(9);
    [this.colour, this.tag, this.family] = integers;
    this.reals = new Float64Array(buffer, 0, stride * REAL_COLUMNS);
    this.starts = Object.fromEntries(REAL_NAMES.map((name, c) => [name, c * stride])) as Rays["starts"];
    this.#allIntegers = new Int32Array(buffer, 8 * stride * REAL_COLUMNS, stride * INTEGER_COLUMNS);
    this.#reals = reals;
    this.#integers = integers;
  }

  get full(): boolean {
    return this.count === this.capacity;
  }

  /** Appends a copy of ray `i` of `from` and returns its index. The batch must not be full. */
  push(from: Rays, i: number): number {
    if (this.count === 0) this.#dropVariablesBeyond(from);
    this.put(this.count, from, i);
    return this.count++;
  }

  /** Overwrites ray `j` with ray `i` of `from`. */
  put(j: number, from: Rays, i: number): void {
    if (this.capacity === BATCH_SIZE && from.capacity === BATCH_SIZE) {
      copyReals(this.reals, j, from.reals, i);
      copyIntegers(this.#allIntegers, j, from.#allIntegers, i);
    } else {
      for (let c = 0; c < REAL_COLUMNS; c++) this.#reals[c][j] = from.#reals[c][i];
      for (let c = 0; c < INTEGER_COLUMNS; c++) this.#integers[c][j] = from.#integers[c][i];
    }
    const own = this.variables;
    const theirs = from.variables;
    while (own.length < theirs.length) this.variable(own.length);
    for (let v = 0; v < theirs.length; v++) own[v][j] = theirs[v][i];
  }

  /** Column `v` of the variables, which is made if it is new. Ask for them in order. */
  variable(v: number): Float64Array {
    return (this.variables[v] ??= new Float64Array(this.capacity));
  }

  /** Becomes the rays `indices[0 … count − 1]` of `from`, which may be this batch if the indices ascend. */
  gather(from: Rays, indices: Int32Array, count: number): void {
    if (this.capacity !== BATCH_SIZE || from.capacity !== BATCH_SIZE) {
      this.count = 0;
      for (let j = 0; j < count; j++) this.push(from, indices[j]);
      return;
    }
    gatherReals(this.reals, from.reals, indices, count);
    gatherIntegers(this.#allIntegers, from.#allIntegers, indices, count);
    this.#dropVariablesBeyond(from);
    from.variables.forEach((values, v) => {
      const own = this.variable(v);
      for (let j = 0; j < count; j++) own[j] = values[indices[j]];
    });
    this.count = count;
  }

  /** Becomes the rays `start … end − 1` of `from`. */
  load(from: Rays, start: number, end: number): void {
    this.#reals.forEach((column, c) => column.set(from.#reals[c].subarray(start, end)));
    this.#integers.forEach((column, c) => column.set(from.#integers[c].subarray(start, end)));
    this.#dropVariablesBeyond(from);
    from.variables.forEach((values, v) => this.variable(v).set(values.subarray(start, end)));
    this.count = end - start;
  }

  /** A pilot run has a variable of its own, which the run after it should not have to copy. */
  #dropVariablesBeyond({ variables }: Rays): void {
    if (this.variables.length > variables.length) this.variables.length = variables.length;
  }
}

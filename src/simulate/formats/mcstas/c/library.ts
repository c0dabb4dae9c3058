/** The functions and constants that an instrument's C may use. None of them reaches a file, a program or the system. */
import { DEGREE, ENERGY_TIMES_WAVELENGTH_SQUARED, FWHM_PER_SIGMA } from "../../../../physics/constants.ts";
import { SPEED_TIMES_WAVELENGTH } from "../../../../physics/constants.ts";
import { add, apply, cross, dot, multiply, norm, scale, subtract, transpose } from "../../../../physics/vector.ts";
import type { Mat3, Vec3 } from "../../../../physics/vector.ts";
import { mcstasRotation } from "../axes.ts";
import { giving, type LibraryFunction, type Run } from "./library-function.ts";
import { STRING_FUNCTIONS } from "./library-strings.ts";
import type { Machine } from "./machine.ts";
import { formatted } from "./printf.ts";
import { COORDS, DOUBLE, INT, pointerTo, STRING, VOID } from "./types.ts";

/** A neutron's speed in m/s for a wavenumber of 1 Å⁻¹, and its energy in meV for a speed of 1 m/s. */
const K2V = (10 * SPEED_TIMES_WAVELENGTH) / (2 * Math.PI);
const VS2E = ENERGY_TIMES_WAVELENGTH_SQUARED / (10 * SPEED_TIMES_WAVELENGTH) ** 2;

export const REAL_CONSTANTS: Readonly<Record<string, number>> = {
  PI: Math.PI,
  M_PI: Math.PI,
  M_PI_2: Math.PI / 2,
  M_PI_4: Math.PI / 4,
  M_E: Math.E,
  M_SQRT2: Math.SQRT2,
  DEG2RAD: DEGREE,
  RAD2DEG: 1 / DEGREE,
  MIN2RAD: DEGREE / 60,
  RAD2MIN: 60 / DEGREE,
  K2V,
  V2K: 1 / K2V,
  Q2V: K2V,
  V2Q: 1 / K2V,
  AA2MS: K2V,
  MS2AA: 1 / K2V,
  VS2E,
  SE2V: 1 / Math.sqrt(VS2E),
  FWHM2RMS: 1 / FWHM_PER_SIGMA,
  RMS2FWHM: FWHM_PER_SIGMA,
  HBAR: 1.054571817e-34,
  MNEUTRON: 1.674927498e-27,
  GRAVITY: 9.81,
  NA: 6.02214076e23,
  FLT_MAX: 3.4028234663852886e38,
  FLT_EPSILON: 2 ** -23,
  DBL_MAX: Number.MAX_VALUE,
  DBL_EPSILON: Number.EPSILON,
};

export const WHOLE_CONSTANTS: Readonly<Record<string, number>> = {
  NULL: 0,
  false: 0,
  true: 1,
  stdout: 1,
  stderr: 2,
  EXIT_SUCCESS: 0,
  EXIT_FAILURE: 1,
  // McStas sets it only while it draws the instrument.
  mcdotrace: 0,
  INT_MAX: 2 ** 31 - 1,
};

const nearestEven = (x: number): number => (Math.abs(x % 1) === 0.5 ? 2 * Math.round(x / 2) : Math.round(x));

/** Functions of numbers alone. Each takes as many as its `length` says. */
export const MATHEMATICS: Readonly<Record<string, (x: number, y: number) => number>> = {
  ...Object.fromEntries(
    (
      "sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh exp expm1 log log2 log10 log1p sqrt cbrt pow " +
      "hypot floor ceil trunc"
    )
      .split(" ")
      .map((name) => [name, Math[name as "atan2"]]),
  ),
  fabs: Math.abs,
  fabsf: Math.abs,
  sqrtf: Math.sqrt,
  exp2: (x) => 2 ** x,
  copysign: (x, y) => (y < 0 || Object.is(y, -0) ? -Math.abs(x) : Math.abs(x)),
  fmin: Math.min,
  fmax: Math.max,
  fmod: (x, y) => x % y,
  round: (x) => Math.sign(x) * Math.round(Math.abs(x)),
  rint: nearestEven,
  nearbyint: nearestEven,
};

const random = (takes: number, run: Run): LibraryFunction => ({ returns: DOUBLE, takes, run, effect: "random" });
const printing = (takes: number, run: Run): LibraryFunction => ({ returns: INT, takes, run, effect: "prints" });

/** The number of rays that McStas traces unless it is told otherwise. */
const USUAL_RAY_COUNT = 1e6;

const aboutRayCount = (takes: number, result: () => number, warning: string): LibraryFunction => ({
  returns: INT,
  takes,
  effect: "asks for the number of rays",
  run(_, { machine }) {
    machine.warnings.set(warning, machine.place);
    return result();
  },
});

function vectorAt(machine: Machine, address: number): Vec3 {
  const at = machine.checked(address, 3);
  return [machine.cells[at], machine.cells[at + 1], machine.cells[at + 2]];
}

const matrixAt = (machine: Machine, at: number): Mat3 => [
  vectorAt(machine, at),
  vectorAt(machine, at + 3),
  vectorAt(machine, at + 6),
];

function store(machine: Machine, address: number, values: readonly number[]): number {
  machine.cells.set(values, machine.checked(address, values.length));
  return address;
}

const vector = (takes: number, of: (args: readonly number[], machine: Machine) => Vec3): LibraryFunction =>
  giving(COORDS, takes, (args, { machine, result }) => store(machine, result, of(args, machine)));

const ofTwoVectors = (combine: (a: Vec3, b: Vec3) => Vec3): LibraryFunction =>
  vector(2, ([a, b], machine) => combine(vectorAt(machine, a), vectorAt(machine, b)));

/** A function that puts a matrix into argument number `into`. */
const matrix = (
  takes: number,
  into: number,
  of: (args: readonly number[], machine: Machine) => Mat3,
): LibraryFunction =>
  giving(VOID, takes, (args, { machine }) => store(machine, args[into], of(args, machine).flat()), [into]);

/** A function that puts a vector's parts where three arguments point, from number `first` on. */
function scattering(
  takes: number,
  first: number,
  of: (args: readonly number[], machine: Machine) => Vec3,
): LibraryFunction {
  const run: Run = (args, { machine }) => {
    for (const [k, part] of of(args, machine).entries()) machine.cells[machine.checked(args[first + k])] = part;
    return 0;
  };
  return giving(VOID, takes, run, [first, first + 1, first + 2]);
}

const triple = (args: readonly number[], first: number): Vec3 => [args[first], args[first + 1], args[first + 2]];
const unitOrZero = (v: Vec3): Vec3 => scale(v, 1 / (norm(v) || 1));

/** Rodrigues's formula: v cos φ + (n × v) sin φ + n (n·v)(1 − cos φ). */
function turnedAbout(v: Vec3, angle: number, axis: Vec3): Vec3 {
  const n = unitOrZero(axis);
  const across = add(scale(v, Math.cos(angle)), scale(cross(n, v), Math.sin(angle)));
  return add(across, scale(n, dot(n, v) * (1 - Math.cos(angle))));
}

/** Memory here holds numbers and not bytes, so only a fill with 0 means what it does in C. */
const clear: Run = ([to, value, size], { machine }) => {
  if (value !== 0) throw machine.error("memset is supported only with the value 0");
  machine.spend(size);
  machine.cells.fill(0, machine.checked(to, size), to + size);
  return to;
};

export const LIBRARY: Readonly<Record<string, LibraryFunction>> = {
  abs: giving(INT, 1, ([x]) => Math.abs(Math.trunc(x))),
  isnan: giving(INT, 1, ([x]) => +Number.isNaN(x)),
  isfinite: giving(INT, 1, ([x]) => +Number.isFinite(x)),
  lround: giving(INT, 1, ([x]) => MATHEMATICS.round(x, 0)),
  isinf: giving(INT, 1, ([x]) => +(Math.abs(x) === Infinity)),

  rand01: random(0, (_, { machine }) => machine.random.next()),
  randpm1: random(0, (_, { machine }) => machine.random.between(-1, 1)),
  rand0max: random(1, ([max], { machine }) => machine.random.between(0, max)),
  randminmax: random(2, ([min, max], { machine }) => machine.random.between(min, max)),
  randnorm: random(0, (_, { machine }) => machine.random.normal()),
  randtriangle: random(0, (_, { machine }) => machine.random.next() - machine.random.next()),

  printf: printing(1, (args, { machine }) => machine.print(formatted(machine, args))),
  // There is no `fopen`, so the stream can only be stdout or stderr.
  fprintf: printing(2, (args, { machine }) => machine.print(formatted(machine, args.slice(1)))),
  puts: printing(1, ([text], { machine }) => machine.print(`${machine.readString(text)}\n`)),
  fflush: giving(INT, 1, () => 0),
  exit: giving(VOID, 1, (_, { machine }) => {
    const said = machine
      .takeLog()
      .filter((line) => !line.startsWith("Param: "))
      .slice(-2)
      .join(" ")
      .slice(-400);
    throw machine.error(`the instrument stops itself with exit()${said && `, after printing: ${said}`}`);
  }),
  // An instrument learns nothing of the machine that it runs on.
  getenv: giving(STRING, 1, () => 0),
  getpid: giving(INT, 0, () => 0),
  // The C runs before the number of rays is settled, which a precision or a time limit may leave open to the end.
  mcget_ncount: aboutRayCount(0, () => USUAL_RAY_COUNT, "mcget_ncount() gives 1e6, however many rays are traced"),
  mcset_ncount: aboutRayCount(1, () => 0, "mcset_ncount() has no effect; ask for more rays with --trajectories"),

  ...STRING_FUNCTIONS,

  malloc: giving(pointerTo(VOID), 1, ([size], { machine }) => machine.allocate(size)),
  calloc: giving(pointerTo(VOID), 2, ([count, size], { machine }) => machine.allocate(count * size)),
  // Memory is never handed out twice, so there is nothing to take back.
  free: giving(VOID, 1, () => 0),
  memcpy: giving(pointerTo(VOID), 3, ([to, from, size], { machine }) => machine.copy(to, from, size), [0]),
  memset: giving(pointerTo(VOID), 3, clear, [0]),

  scalar_prod: giving(DOUBLE, 6, (args) => dot(triple(args, 0), triple(args, 3))),
  _vec_prod: scattering(9, 0, (args) => cross(triple(args, 3), triple(args, 6))),
  _normalise: scattering(6, 0, (args) => unitOrZero(triple(args, 3))),
  _rotate: scattering(10, 0, (args) => turnedAbout(triple(args, 3), args[6], triple(args, 7))),
  coords_set: vector(3, (args) => triple(args, 0)),
  coords_get: scattering(4, 1, ([v], machine) => vectorAt(machine, v)),
  coords_add: ofTwoVectors(add),
  coords_sub: ofTwoVectors(subtract),
  coords_xp: ofTwoVectors(cross),
  coords_neg: vector(1, ([v], machine) => scale(vectorAt(machine, v), -1)),
  coords_scale: vector(2, ([v, factor], machine) => scale(vectorAt(machine, v), factor)),
  coords_sp: giving(DOUBLE, 2, ([a, b], { machine }) => dot(vectorAt(machine, a), vectorAt(machine, b))),
  coords_len: giving(DOUBLE, 1, ([v], { machine }) => norm(vectorAt(machine, v))),
  rot_set_rotation: matrix(4, 0, (args) => mcstasRotation(triple(args, 1))),
  rot_mul: matrix(3, 2, ([a, b], machine) => multiply(matrixAt(machine, a), matrixAt(machine, b))),
  rot_transpose: matrix(2, 1, ([a], machine) => transpose(matrixAt(machine, a))),
  rot_apply: vector(2, ([a, v], machine) => apply(matrixAt(machine, a), vectorAt(machine, v))),
};

/** McStas's macros, as they would follow `#define`. Names that start with `_` are supplied by the reader. */
export const MACROS: readonly string[] = [
  "vec_prod(x, y, z, a, b, c, d, e, f) _vec_prod(&(x), &(y), &(z), a, b, c, d, e, f)",
  "NORM(x, y, z) _normalise(&(x), &(y), &(z), x, y, z)",
  "rotate(x, y, z, a, b, c, angle, d, e, f) _rotate(&(x), &(y), &(z), a, b, c, angle, d, e, f)",
  "MPI_MASTER(code) { code; }",
  "INSTRUMENT_GETPAR(name) (_instrument_ ## name)",
  "COMP_GETPAR(component, name) _component_ ## component ## __ ## name",
  "SCATTER (SCATTERED++)",
  "ABSORB do { _absorbed = 1; return; } while (0)",
];

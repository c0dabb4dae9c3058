/** Hall symbols, as defined in S. R. Hall, Acta Cryst. A37, 517 (1981) and International Tables B, A1.4.2. */
import { add, multiply, scale, type Vec3 } from "../../physics/vector.ts";
import { InputError, quote, type Place } from "../../text/errors.ts";
import { compose, INVERSION, parseOperator, translationBy, type SymmetryOperator } from "./operator.ts";

// prettier-ignore
const CENTRINGS: Readonly<Record<string, readonly Vec3[]>> = {
  p: [],
  a: [[0, 1 / 2, 1 / 2]],
  b: [[1 / 2, 0, 1 / 2]],
  c: [[1 / 2, 1 / 2, 0]],
  i: [[1 / 2, 1 / 2, 1 / 2]],
  r: [[2 / 3, 1 / 3, 1 / 3], [1 / 3, 2 / 3, 2 / 3]],
  f: [[0, 1 / 2, 1 / 2], [1 / 2, 0, 1 / 2], [1 / 2, 1 / 2, 0]],
};

// prettier-ignore
const TRANSLATIONS: Readonly<Record<string, Vec3>> = {
  a: [1 / 2, 0, 0], b: [0, 1 / 2, 0], c: [0, 0, 1 / 2], n: [1 / 2, 1 / 2, 1 / 2],
  u: [1 / 4, 0, 0], v: [0, 1 / 4, 0], w: [0, 0, 1 / 4], d: [1 / 4, 1 / 4, 1 / 4],
};

const AXES: Readonly<Record<string, Vec3>> = { x: [1, 0, 0], y: [0, 1, 0], z: [0, 0, 1] };

/** By order and axis; ' and " are the face diagonals at right angles to the axis before them, * the body diagonal. */
// prettier-ignore
const ROTATIONS: Readonly<Record<string, string>> = {
  "2x": "x,-y,-z", "3x": "x,-z,y-z", "4x": "x,-z,y", "6x": "x,y-z,y", "2x'": "-x,-z,-y", '2x"': "-x,z,y",
  "2y": "-x,y,-z", "3y": "z-x,y,-x", "4y": "z,y,-x", "6y": "z,y,z-x", "2y'": "-z,-y,-x", '2y"': "z,-y,x",
  "2z": "-x,-y,z", "3z": "-y,x-y,z", "4z": "-y,x,z", "6z": "x-y,x,z", "2z'": "-y,-x,-z", '2z"': "y,x,-z",
  "3*": "z,x,y",
};

const SYMBOL = /^(-?)([pabcirf])((?: [^ ()]+){1,4})(?: ?\((-?\d+) (-?\d+) (-?\d+)\))?$/;
const MATRIX = /^(-?)([12346])([1-5]?)([xyz'"*]?)([abcnuvwd]*)$/;

/** The translations of the lattice P, A, B, C, I, F or R (obverse, on hexagonal axes). */
export const centringOperators = (letter: string): SymmetryOperator[] =>
  CENTRINGS[letter.toLowerCase()].map(translationBy);

function defaultAxis(position: number, order: string, previousOrder: string): string {
  if (position === 0) return "z";
  if (position === 1 && order === "2") return "24".includes(previousOrder) ? "x" : "'";
  return position === 2 && order === "3" ? "*" : "";
}

/** Operators that generate the group. */
export function hallGenerators(symbol: string, place: Place = {}): SymmetryOperator[] {
  const unreadable = (): InputError => new InputError(`cannot read the Hall symbol ${quote(symbol)}`, place);
  const match = SYMBOL.exec(
    symbol
      .toLowerCase()
      .replace(/[\s_]+/g, " ")
      .trim(),
  );
  if (!match) throw unreadable();
  const [, centric, lattice, matrices, ...twelfths] = match;

  let previous = { order: "", axis: "z" };
  const generators = matrices
    .trim()
    .split(" ")
    .map((word, position): SymmetryOperator => {
      const parts = MATRIX.exec(word);
      if (!parts) throw unreadable();
      const [, improper, order, screw, givenAxis, letters] = parts;
      const axis = givenAxis || defaultAxis(position, order, previous.order);
      const turn = order === "1" ? "x,y,z" : ROTATIONS[order + (/['"]/.test(axis) ? previous.axis : "") + axis];
      if (!turn || (screw && !AXES[axis])) throw unreadable();
      previous = { order, axis: AXES[axis] ? axis : "z" };
      const { rotation } = parseOperator(turn);
      const rise: Vec3 = screw ? scale(AXES[axis], Number(screw) / Number(order)) : [0, 0, 0];
      return {
        rotation: improper ? multiply(INVERSION.rotation, rotation) : rotation,
        translation: [...letters].map((letter) => TRANSLATIONS[letter]).reduce(add, rise),
      };
    });

  const [x, y, z] = twelfths.map((word) => Number(word ?? 0) / 12);
  return [...generators, ...(centric ? [INVERSION] : []), ...centringOperators(lattice)].map((operator) =>
    compose(translationBy([x, y, z]), compose(operator, translationBy([-x, -y, -z]))),
  );
}

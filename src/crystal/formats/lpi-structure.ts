/** The cards that describe the structure: CELL, ATOM, LATICE and SYMTRY. */
import { InputError, quote, type Problem } from "../../text/errors.ts";
import { makeCell, type Cell } from "../cell.ts";
import type { AtomInput } from "../crystal.ts";
import { findScatterer } from "../elements.ts";
import { centringOperators } from "../symmetry/hall.ts";
import {
  generateGroup,
  INVERSION,
  compose,
  operatorKey,
  parseOperator,
  type SymmetryOperator,
} from "../symmetry/operator.ts";
import { fitsCell, spaceGroupFromOperators, type SpaceGroup } from "../symmetry/space-group.ts";
import { optionalValue, parseValue, splitFields, type Card } from "./lpi-fields.ts";

const CELL_FIELDS = ["a", "b", "c", "alpha", "beta", "gamma"] as const;

/**
 * Blank edges equal a, and blank angles are right angles, or what a three-fold axis demands. `group` tells a blank that
 * the symmetry fills from a value that was forgotten.
 */
export function readCell({ text, place }: Card, group: SpaceGroup, warnings: Problem[]): Cell {
  const fields = splitFields(text);
  if (fields.length > 6) throw new InputError(`CELL takes up to 6 numbers, not ${fields.length}`, place);
  const a = parseValue(fields[0] ?? "", "the cell edge a", place);
  const given = CELL_FIELDS.map((name, i) => optionalValue(fields[i], `the cell's ${name}`, place));
  const fits = (cell: Cell): boolean => fitsCell(group.operators, cell);

  const hexagonal = !fits({ a: 1, b: 1, c: 1, alpha: 90, beta: 90, gamma: 90 });
  const rhombohedral =
    given[3] &&
    given[3] !== 90 &&
    (group.symbol.startsWith("R") || !fits({ a: 1, b: 1, c: 1, alpha: 80, beta: 90, gamma: 90 }));
  const blanks = rhombohedral
    ? [a, a, a, given[3] ?? 90, given[3] ?? 90, given[3] ?? 90]
    : [a, a, a, 90, 90, hexagonal ? 120 : 90];
  // To Fortran a blank field and a zero are the same.
  const values = given.map((value, i) => value || blanks[i]);
  const cell = makeCell(values, place);

  const free = CELL_FIELDS.filter((name, i) => !given[i] && fits({ ...cell, [name]: cell[name] * 1.1 }));
  const forgotten = free.find(
    (name) => given[CELL_FIELDS.indexOf(name)] === 0 || (name.length === 1 && (group.number ?? 0) >= 16),
  );
  if (forgotten)
    throw new InputError(
      `impossible cell: ${forgotten} is missing or 0, and the space group (${group.symbol}) does not fix it`,
      place,
    );
  if (free.length > 0)
    warnings.push({
      ...place,
      message: `blanks that the symmetry does not fix are taken as ${free.map((name) => `${name} = ${cell[name]}`).join(", ")}`,
    });
  return cell;
}

export function readAtom({ text, place }: Card, warnings: Problem[]): AtomInput {
  // An ion can fill its four columns and touch the label: CA2+1.
  const [, symbol, rest] = /^([a-z]{2}\d[+-]|[^\s,]*)\s*,?(.*)$/is.exec(
    text.trim().replace(/^([a-z]{2}\d[+-])\./i, "$1"),
  ) ?? ["", "", ""];
  const { element } = findScatterer(symbol, place);
  const fields = splitFields(rest);
  const first = fields[0] ?? "";
  const unlabelled = /^[+-]?\d*[./]\d*$/.test(first) || (fields.length === 3 && first === "0");
  const [label, ...numbers] = unlabelled ? ["", ...fields] : fields;
  if (numbers.length < 3 || numbers.length > 5)
    throw new InputError("ATOM needs an element, a label, x, y and z, and then may have B and the occupancy", place);
  if (label === "0")
    warnings.push({
      ...place,
      message: "the 0 after the element is read as the atom's label, not as x; a blank label is written as two commas",
    });

  const [x, y, z] = ["x", "y", "z"].map((name, i) => {
    const value = parseValue(numbers[i], `the coordinate ${name}`, place);
    if (Math.abs(value) > 1) throw new InputError(`the coordinate ${name} must be from -1 to 1, not ${value}`, place);
    return value;
  });
  return {
    element,
    label: /^\d*$/.test(label) ? element + label : label,
    position: [x, y, z],
    bFactor: optionalValue(numbers[3], "the Debye-Waller factor B", place),
    occupancy: optionalValue(numbers[4], "the occupancy", place),
    place,
  };
}

function readLattice({ line, text, place }: Card): SymmetryOperator[] {
  const letters = text.toUpperCase().replace(/[\s,]/g, "");
  // A letter alone in column 12, or after a comma, is the lattice, which matters for A and C.
  const onlyLattice = letters.length === 1 && (/^\S{6} {5}\S/.test(line) || text.trim().startsWith(","));
  const match = /^([AC]?)([PABCIFR]?)$/.exec(onlyLattice ? `A${letters}` : letters);
  if (!match)
    throw new InputError(
      `LATICE needs C (centric) or A (acentric) and then one of P, A, B, C, I, F and R, not ${quote(text.trim())}`,
      place,
    );
  return [...(match[1] === "C" ? [INVERSION] : []), ...centringOperators(match[2] || "P")];
}

/** The SYMTRY cards list one of each set of positions that the LATICE card relates. */
export function readExplicitSymmetry(
  lattice: Card | undefined,
  positions: readonly Card[],
  warnings: Problem[],
): SpaceGroup {
  const implied = generateGroup(lattice ? readLattice(lattice) : []);
  const listed = positions.map(({ text, place }) => parseOperator(text, place));
  const place = positions[0]?.place;
  const group = spaceGroupFromOperators([...implied, ...listed], place);
  const count = new Set(listed.flatMap((one) => implied.map((other) => operatorKey(compose(other, one))))).size;
  if (listed.length > 0 && count < group.operators.length)
    warnings.push({
      ...place,
      message: `the cards give ${count} positions, which are completed to the ${group.operators.length} of their group (${group.symbol})`,
    });
  return group;
}

import { DEGREE } from "../../physics/constants.ts";
import { apply, dot, IDENTITY, multiply, transpose, type Mat3, type Vec3 } from "../../physics/vector.ts";
import type { Place, Problem } from "../../text/errors.ts";
import type { Cell } from "../cell.ts";
import { hallGenerators } from "./hall.ts";
import { generateGroup, operatorKey, type SymmetryOperator } from "./operator.ts";
import { SETTINGS, settingsNamed, unknownSpaceGroup, type Setting } from "./settings.ts";

export interface SpaceGroup {
  /** Hermann-Mauguin symbol with its setting, such as `P 1 21/c 1` or `F d -3 m:2`, or `non-standard setting`. */
  readonly symbol: string;
  /** In International Tables; missing for a non-standard setting. */
  readonly number?: number;
  /** All of them, centring included, the identity first. */
  readonly operators: readonly SymmetryOperator[];
}

/** How far, as a fraction, a cell's edges and the cosines of its angles may be from what the symmetry demands. */
const CELL_TOLERANCE = 1e-3;

/** G, with |r|² = rᵀ G r in Å² for fractional r. */
export function metricTensor({ a, b, c, alpha, beta, gamma }: Cell): Mat3 {
  const [bc, ac, ab] = [
    b * c * Math.cos(alpha * DEGREE),
    a * c * Math.cos(beta * DEGREE),
    a * b * Math.cos(gamma * DEGREE),
  ];
  return [
    [a * a, ab, ac],
    [ab, b * b, bc],
    [ac, bc, c * c],
  ];
}

/** Whether every operator keeps lengths in this cell: Rᵀ G R = G. */
export function fitsCell(operators: readonly SymmetryOperator[], cell: Cell): boolean {
  const g = metricTensor(cell);
  return operators.every(({ rotation }) =>
    multiply(transpose(rotation), multiply(g, rotation)).every((row, i) =>
      row.every((value, j) => Math.abs(value - g[i][j]) <= 2 * CELL_TOLERANCE * Math.sqrt(g[i][i] * g[j][j])),
    ),
  );
}

const generated = new Map<string, readonly SymmetryOperator[]>();

export function spaceGroupOf({ number, symbol, choice, hall }: Setting): SpaceGroup {
  const operators = generated.get(hall) ?? generateGroup(hallGenerators(hall));
  generated.set(hall, operators);
  return { symbol: choice ? `${symbol}:${choice}` : symbol, number, operators };
}

/** The group of a symbol or number. Where that leaves the axes open, the cell decides; `warnings` says what was chosen. */
export function findSpaceGroup(
  name: string,
  cell: Cell,
  place: Place = {},
): { group: SpaceGroup; warnings: Problem[] } {
  const named = settingsNamed(name);
  if (named.length === 0) throw unknownSpaceGroup(name, place);
  const fitting = named.filter(({ hall }) => fitsCell(hallGenerators(hall), cell));
  const chosen = fitting[0] ?? named[0];
  const group = spaceGroupOf(chosen);
  const messages: string[] = [];
  if (chosen !== named[0]) messages.push(`the space group is taken as ${group.symbol}, the setting that fits the cell`);
  else if (/^\s*\d/.test(name) && fitting.some(({ symbol }) => symbol !== chosen.symbol))
    messages.push(`a number does not say which axes are meant; the standard setting ${group.symbol} is taken`);
  if (chosen.choice === "2" && named.some(({ choice }) => choice === "1"))
    messages.push(
      `${chosen.symbol} has two origins, and the one at a centre of symmetry is taken; ` +
        `write "${chosen.symbol}:2" to confirm it or "${chosen.symbol}:1" for the other`,
    );
  return { group, warnings: messages.map((message) => ({ ...place, message })) };
}

/** The group that these operators generate, under its name if it is one of the tabulated settings. */
export function spaceGroupFromOperators(generators: readonly SymmetryOperator[], place: Place = {}): SpaceGroup {
  const operators = generateGroup(generators, place);
  const keys = new Set(operators.map(operatorKey));
  // From the highest number down, a group comes before nearly all of its subgroups.
  for (const setting of [...SETTINGS].sort((a, b) => b.number - a.number)) {
    if (!hallGenerators(setting.hall).every((operator) => keys.has(operatorKey(operator)))) continue;
    const group = spaceGroupOf(setting);
    if (group.operators.length === operators.length) return group;
  }
  return { symbol: "non-standard setting", operators };
}

/** The pure translations within the cell, with (0, 0, 0) first. */
export const centringsOf = ({ operators }: SpaceGroup): Vec3[] =>
  operators.filter(({ rotation }) => rotation.join() === IDENTITY.join()).map(({ translation }) => translation);

/** The distinct matrices that take a reflection to its equivalents, Friedel's law included. */
export function laueRotations({ operators }: Pick<SpaceGroup, "operators">): Mat3[] {
  const negative: Mat3 = [
    [-1, 0, 0],
    [0, -1, 0],
    [0, 0, -1],
  ];
  const all = operators.flatMap(({ rotation }) => [transpose(rotation), multiply(negative, transpose(rotation))]);
  return [...new Map(all.map((matrix) => [matrix.join(), matrix])).values()];
}

/** Whether centring, a screw axis or a glide plane extinguishes a reflection wherever the atoms are: hR = h, h·t ∉ ℤ. */
export function isForbidden({ operators }: SpaceGroup, hkl: Vec3): boolean {
  return operators.some(({ rotation, translation }) => {
    const turns = dot(hkl, translation);
    return (
      Math.abs(turns - Math.round(turns)) > 1e-6 &&
      apply(transpose(rotation), hkl).every((index, i) => index === hkl[i])
    );
  });
}

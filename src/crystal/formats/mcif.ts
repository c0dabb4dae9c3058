/**
 * The nuclear structure and the propagation vectors of a magnetic CIF. Such a file describes the magnetic cell, but
 * scans are indexed in the parent's, so the atoms are folded back into that cell where they allow it.
 */
import { DEGREE } from "../../physics/constants.ts";
import { add, apply, dot, IDENTITY, multiply, subtract, transpose } from "../../physics/vector.ts";
import type { Mat3, Vec3 } from "../../physics/vector.ts";
import type { Place } from "../../text/errors.ts";
import { significant } from "../../text/format.ts";
import { formatCell, makeCell, type Cell } from "../cell.ts";
import { fillCell, type AtomInput, type Crystal, type Site } from "../crystal.ts";
import { invert } from "../orientation.ts";
import { intoCell, transform, type SymmetryOperator } from "../symmetry/operator.ts";
import { stepBetween } from "../symmetry/orbit.ts";
import { settingsNamed } from "../symmetry/settings.ts";
import { centringsOf, fitsCell, metricTensor, spaceGroupFromOperators, spaceGroupOf } from "../symmetry/space-group.ts";
import type { SpaceGroup } from "../symmetry/space-group.ts";
import { itemOf, type CifBlock } from "./cif-syntax.ts";
import { determinant, impliedVectors, readMagneticOperators, readParentTransform } from "./mcif-symmetry.ts";
import { readParentVectors, type ParentTransform } from "./mcif-symmetry.ts";

type Structure = Omit<Crystal, "name" | "notes">;

/** An atom this near to a site of the parent, in Å, is taken to be on it. */
const SAME_SITE = 0.05;

/** The metric of the parent is P⁻ᵀ·G·P⁻¹. Rounding removes the errors of arithmetic from angles such as 90°. */
function parentCellOf(cell: Cell, { basis }: ParentTransform, place: Place): Cell {
  const inverse = invert(basis);
  const metric = multiply(transpose(inverse), multiply(metricTensor(cell), inverse));
  const edges = metric.map((row, i) => Math.sqrt(row[i]));
  const angle = (i: number, j: number): number => Math.acos(metric[i][j] / (edges[i] * edges[j])) / DEGREE;
  const values = [...edges, angle(1, 2), angle(0, 2), angle(0, 1)].map((value) => Number(value.toFixed(6)));
  return makeCell(values, place);
}

/** The settings of the group that the file names as its parent. */
function namedParents(block: CifBlock): SpaceGroup[] {
  const names = [
    itemOf(block, "_parent_space_group_name_h-m_alt", "_parent_space_group_name_h-m"),
    itemOf(block, "_parent_space_group_it_number"),
  ];
  return [...new Set(names.flatMap((name) => (name ? settingsNamed(name.text) : [])))].map(spaceGroupOf);
}

/** The file's own operators in the parent's cell, if they map that cell onto itself. */
function ownGroupIn({ basis, origin }: ParentTransform, { operators }: SpaceGroup, place: Place): SpaceGroup[] {
  const inverse = invert(basis);
  const moved: SymmetryOperator[] = [];
  for (const operator of operators) {
    const exact = multiply(basis, multiply(operator.rotation, inverse));
    if (exact.flat().some((value) => Math.abs(value - Math.round(value)) > 1e-6)) return [];
    const [x, y, z] = exact.map(([a, b, c]): Vec3 => [Math.round(a) + 0, Math.round(b) + 0, Math.round(c) + 0]);
    const rotation: Mat3 = [x, y, z];
    const shift = add(apply(basis, operator.translation), subtract(origin, apply(rotation, origin)));
    moved.push({ rotation, translation: intoCell(shift) });
  }
  return [spaceGroupFromOperators(moved, place)];
}

/** The structure in the parent's cell with this group, or undefined if that would not be the same structure. */
function foldInto(
  cell: Cell,
  group: SpaceGroup,
  { basis, origin }: ParentTransform,
  child: Structure,
  inputs: readonly AtomInput[],
): Structure | undefined {
  if (!fitsCell(group.operators, cell)) return undefined;
  const metric = metricTensor(cell);
  const inParent = (position: Vec3): Vec3 => intoCell(add(apply(basis, position), origin));
  const isAt = (one: Vec3, other: Vec3): boolean => {
    const step = stepBetween(one, other);
    return dot(step, apply(metric, step)) <= SAME_SITE ** 2;
  };
  const isLike = (one: Site, other: Site): boolean =>
    one.coherentLength === other.coherentLength && Math.abs(one.occupancy - other.occupancy) < 1e-3;

  // The magnetic group may split one site of the parent into several, of which the first is kept.
  const kept: { site: Site; images: Vec3[]; input: AtomInput }[] = [];
  const isKept = (site: Site): boolean => {
    const position = inParent(site.position);
    return kept.some((own) => isLike(own.site, site) && own.images.some((image) => isAt(image, position)));
  };
  child.atoms.forEach((site, i) => {
    if (isKept(site)) return;
    const position = inParent(site.position);
    const images = group.operators.map((operator) => transform(operator, position));
    kept.push({ site, images, input: { ...inputs[i], position } });
  });
  if (!child.sites.every(isKept)) return undefined;
  const atoms = kept.map(({ input }) => input);
  const folded = fillCell(cell, group, atoms);
  const isAsDense = Math.abs(folded.sites.length * Math.abs(determinant(basis)) - child.sites.length) < 0.01;
  return isAsDense ? folded : undefined;
}

const formatVectors = (vectors: readonly Vec3[]): string =>
  vectors.map((vector) => `(${vector.map((index) => significant(index)).join(" ")})`).join(", ");

/** `cell` and `inputs` are as the file has them. */
export function readMagneticStructure(
  block: CifBlock,
  cell: Cell,
  inputs: readonly AtomInput[],
  place: Place,
): Omit<Crystal, "name"> {
  const operators = readMagneticOperators(block);
  // Nuclei do not feel time reversal, so every magnetic operator is a symmetry of theirs.
  const spatial = operators.map(({ rotation, translation }) => ({ rotation, translation }));
  const own = fillCell(cell, spaceGroupFromOperators(spatial, place), inputs, place);
  const stated = readParentVectors(block);
  const givenTransform = readParentTransform(block);
  const toParent = givenTransform ?? { basis: IDENTITY, origin: [0, 0, 0] };
  const parentCell = givenTransform ? parentCellOf(cell, toParent, place) : cell;
  // Stated vectors mean nothing without the parent's cell, and implied ones hold only for the lattice that implies them.
  const usesStated = stated.length > 0 && givenTransform !== undefined;
  const cells = Math.abs(determinant(toParent.basis));
  const keepsLattice = (group: SpaceGroup): boolean =>
    Math.abs(centringsOf(group).length * cells - centringsOf(own.spaceGroup).length) < 1e-6;

  function foldWithAny(groups: readonly SpaceGroup[]): Structure | undefined {
    for (const group of groups.filter((candidate) => usesStated || keepsLattice(candidate))) {
      const structure = foldInto(parentCell, group, toParent, own, inputs);
      if (structure) return structure;
    }
    return undefined;
  }
  const folded =
    foldWithAny(namedParents(block)) ?? (givenTransform && foldWithAny(ownGroupIn(toParent, own.spaceGroup, place)));

  // Indices change with the axes: k in the file's cell is Pᵀ·k in the parent's.
  const toOwn = transpose(toParent.basis);
  const inOwnCell = usesStated ? stated.map((k) => apply(toOwn, k)) : impliedVectors(block, operators);
  const inParentCell = usesStated ? stated : inOwnCell.map((k) => apply(invert(toOwn), k));
  const structure = folded ?? own;
  const propagationVectors = folded ? inParentCell : inOwnCell;

  const vectors = propagationVectors.length > 0 ? `k = ${formatVectors(propagationVectors)}` : "no magnetic order";
  const whose = folded && givenTransform ? "the parent's cell" : "the file's own cell";
  const note = `indices refer to ${whose}, ${formatCell(structure.cell)}, with ${vectors}; the moments are not used`;
  const doubts = [
    !folded && givenTransform && "the structure cannot be folded into the parent's cell, so the magnetic cell is kept",
    stated.length > 0 &&
      !givenTransform &&
      "no transform from the parent's cell is given, so the propagation vectors are taken from the operators",
  ];
  return {
    ...structure,
    propagationVectors,
    warnings: [...structure.warnings, ...doubts.flatMap((message) => (message ? [{ ...place, message }] : []))],
    notes: [{ ...place, message: note }],
  };
}

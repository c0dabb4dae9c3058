/** What a magnetic CIF says of its symmetry, its parent cell and its propagation vectors. */
import { add, cross, dot, IDENTITY, norm, transpose, type Mat3, type Vec3 } from "../../physics/vector.ts";
import { InputError, quote } from "../../text/errors.ts";
import { parseLinearMap, parseTriple } from "../linear-form.ts";
import { MAX_OPERATORS, parseOperator, type SymmetryOperator } from "../symmetry/operator.ts";
import { cifNumber, columnOf, itemOf, type CifBlock, type CifValue } from "./cif-syntax.ts";

export interface MagneticOperator extends SymmetryOperator {
  readonly reversesTime: boolean;
  /** What it adds to the phase of each modulation, in turns. Only operators in superspace have any. */
  readonly phaseShifts: readonly number[];
}

/** The parent's fractional coordinates are x_parent = basis · x + origin. */
export interface ParentTransform {
  readonly basis: Mat3;
  readonly origin: Vec3;
}

const OPERATOR_TAGS = ["_space_group_symop_magn_operation_xyz", "_space_group_symop_magn_ssg_operation_algebraic"];
const CENTRING_TAGS = ["_space_group_symop_magn_centering_xyz", "_space_group_symop_magn_ssg_centering_algebraic"];
const MAX_VECTORS = 12;

export const isMagneticCif = ({ columns }: CifBlock): boolean =>
  [...columns.keys()].some((tag) => /^_space_group_(symop_)?magn/.test(tag));

export const determinant = ([a, b, c]: Mat3): number => dot(a, cross(b, c));

/** Reads `-x,y+1/2,z,-1`, or in superspace `-x1,x2,x3,x4+1/2,-1`. */
function parseMagneticOperator({ text, place }: CifValue): MagneticOperator {
  const parts = text.toLowerCase().replace(/\s/g, "").split(",");
  const sign = parts.pop() ?? "";
  if (parts.length < 3 || !/^[+-]?1$/.test(sign))
    throw new InputError(`cannot read the magnetic operator ${quote(text)}; write it like -x,y+1/2,-z,-1`, place);
  const spatial = parts.slice(0, 3).map((part) => part.replace(/x([123])/g, (_, axis) => "xyz"[Number(axis) - 1]));
  const phaseShifts = parts.slice(3).map((part) => {
    const constant = part.replace(/[+-]?\d*x\d/g, "") || "0";
    const shift = parseTriple(`${constant},0,0`)?.[0];
    if (shift === undefined) throw new InputError(`cannot read the magnetic operator ${quote(text)}`, place);
    return shift;
  });
  return { ...parseOperator(spatial.join(), place), reversesTime: sign === "-1", phaseShifts };
}

function operatorsUnder(block: CifBlock, tags: readonly string[]): MagneticOperator[] {
  const values = columnOf(block, ...tags) ?? [];
  if (values.length > MAX_OPERATORS)
    throw new InputError(`more symmetry operators than the limit of ${MAX_OPERATORS}`, values[0].place);
  return values.map(parseMagneticOperator);
}

/** The operators and the centrings in one list, which generates the magnetic group. */
export function readMagneticOperators(block: CifBlock): MagneticOperator[] {
  const operators = operatorsUnder(block, OPERATOR_TAGS);
  if (operators.length === 0)
    throw new InputError(
      "a magnetic group is not known by its name alone; list its operators under _space_group_symop_magn_operation.xyz",
      block.place,
    );
  return [...operators, ...operatorsUnder(block, CENTRING_TAGS)];
}

/** Reads `2a,2b,c;0,0,1/2`: the file's axes in terms of the parent's, and its origin in the parent's cell. */
export function readParentTransform(block: CifBlock): ParentTransform | undefined {
  const value = itemOf(
    block,
    "_parent_space_group_child_transform_pp_abc",
    "_magnetic_space_group_transform_from_parent_pp_abc",
    "_space_group_magn_transform_from_parent_pp_abc",
    "_space_group_magn_ssg_transform_from_parent_pp_abc",
  );
  if (!value) return undefined;
  const [axesText, originText = "0,0,0"] = value.text.split(";");
  const axes = parseLinearMap(axesText, "abc");
  const origin = parseTriple(originText);
  if (!axes || !origin || Math.abs(determinant(axes)) < 1e-3)
    throw new InputError(
      `cannot read the transform from the parent cell, ${quote(value.text)}; write it like 2a,b,c;0,0,0`,
      value.place,
    );
  return { basis: transpose(axes), origin };
}

function withinLimit(values: readonly CifValue[]): readonly CifValue[] {
  if (values.length > MAX_VECTORS)
    throw new InputError(`more propagation vectors than the limit of ${MAX_VECTORS}`, values[MAX_VECTORS].place);
  return values;
}

/** The vectors that the file states, in the parent's reciprocal cell. */
export function readParentVectors(block: CifBlock): Vec3[] {
  const values = columnOf(block, "_parent_propagation_vector_kxkykz", "_magnetic_propagation_vector_kxkykz") ?? [];
  return withinLimit(values).map(({ text, place }) => {
    const vector = parseTriple(text.replace(/(?<=\d)\(\d+\)/g, ""));
    if (!vector || norm(vector) > 100)
      throw new InputError(`cannot read the propagation vector ${quote(text)}; write it like [0 0 1/2]`, place);
    return vector;
  });
}

function readWaveVectors(block: CifBlock): Vec3[] {
  const rows = withinLimit(columnOf(block, "_cell_wave_vector_x", "_cell_wave_vector_y", "_cell_wave_vector_z") ?? []);
  return rows.map((_, row) => {
    const [x, y, z] = ["x", "y", "z"].map((axis) => {
      const value = block.columns.get(`_cell_wave_vector_${axis}`)?.[row];
      return value?.text ? cifNumber(value, "a wave vector") : 0;
    });
    return [x, y, z];
  });
}

const INDICES = [0, 1, -1, 2, -2, 3, -3];
const SMALL_REFLECTIONS = INDICES.flatMap((l) => INDICES.flatMap((k) => INDICES.map((h): Vec3 => [h, k, l]))).sort(
  (a, b) => norm(a) - norm(b),
);

/**
 * The vectors that the operators imply, in the file's own cell. A centring t lets the moments scatter at G + q only if
 * G·t, its shift of the modulation's phase, and a half for time reversal add up to a whole number.
 */
export function impliedVectors(block: CifBlock, operators: readonly MagneticOperator[]): Vec3[] {
  const centrings = operators.filter(({ rotation }) => rotation.join() === IDENTITY.join());
  const waves = readWaveVectors(block);
  const modulations: Vec3[] = waves.length > 0 ? waves : [[0, 0, 0]];
  return modulations.flatMap((wave, i) => {
    const allowed = SMALL_REFLECTIONS.find((hkl) =>
      centrings.every(({ translation, phaseShifts, reversesTime }) => {
        const turns = dot(hkl, translation) + (phaseShifts.at(i) ?? 0) + (reversesTime ? 0.5 : 0);
        return Math.abs(turns - Math.round(turns)) < 1e-6;
      }),
    );
    return allowed ? [add(allowed, wave)] : [];
  });
}

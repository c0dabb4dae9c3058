/** A structure from a CIF, as the COD, the ICSD and the Materials Project write it. */
import { InputError, quote, type Place, type Problem } from "../../text/errors.ts";
import { makeCell, type Cell } from "../cell.ts";
import { fillCell, printable, type Atom, type Crystal } from "../crystal.ts";
import { readCifAtoms, type CifAtom } from "./cif-atoms.ts";
import { formulaMismatch, unplacedAtoms, unusedIsotopes } from "./cif-formula.ts";
import { readCifSymmetry } from "./cif-symmetry.ts";
import { cifNumber, columnOf, itemOf, optionalNumber, parseCif, type CifBlock } from "./cif-syntax.ts";
import { isMagneticCif } from "./mcif-symmetry.ts";
import { readMagneticStructure } from "./mcif.ts";

function firstStructure(blocks: readonly CifBlock[], file: string, warnings: Problem[]): CifBlock {
  const [block, next] = blocks.filter((candidate) => columnOf(candidate, "_atom_site_fract_x"));
  if (!block)
    throw new InputError(
      "the CIF has no atoms with fractional coordinates (_atom_site_fract_x)",
      blocks.at(-1)?.place ?? { file },
    );
  if (next)
    warnings.push({
      ...next.place,
      message: `the file holds several structures; only the first, ${quote(block.name)}, is read`,
    });
  const tags = [...block.columns.keys()];
  if (!isMagneticCif(block) && tags.some((tag) => /^_(space_group_symop_ssg|cell_wave_vector)/.test(tag)))
    throw new InputError("modulated structures are not supported; give the CIF of the average structure", block.place);
  return block;
}

function readCell(block: CifBlock): { cell: Cell; place: Place } {
  const edges = ["a", "b", "c"].map((name) => {
    const value = itemOf(block, `_cell_length_${name}`);
    if (!value) throw new InputError(`_cell_length_${name} is missing`, block.place);
    return value;
  });
  // The dictionary's default is a right angle.
  const angles = ["alpha", "beta", "gamma"].map(
    (name) => optionalNumber(itemOf(block, `_cell_angle_${name}`), `the angle ${name}`) ?? 90,
  );
  const [{ place }] = edges;
  return { cell: makeCell([...edges.map((edge) => cifNumber(edge, "a cell edge")), ...angles], place), place };
}

function multiplicityMismatch(inputs: readonly CifAtom[], atoms: readonly Atom[], order: number): Problem[] {
  // SHELXL writes the order of the site's symmetry under the same tag.
  if (inputs.every(({ statedMultiplicity }, i) => statedMultiplicity === order / atoms[i].multiplicity)) return [];
  const wrong = inputs.findIndex(
    ({ statedMultiplicity }, i) => statedMultiplicity && statedMultiplicity !== atoms[i].multiplicity,
  );
  // pymatgen writes 1 for every atom.
  if (wrong < 0 || inputs.every(({ statedMultiplicity }) => statedMultiplicity === 1)) return [];
  const { label, multiplicity } = atoms[wrong];
  return [
    {
      ...inputs[wrong].place,
      message: `${label} fills ${multiplicity} sites, but the file says ${inputs[wrong].statedMultiplicity}`,
    },
  ];
}

export function readCif(text: string, file: string): Crystal {
  const warnings: Problem[] = [];
  const block = firstStructure(parseCif(text, file), file, warnings);
  const { cell, place } = readCell(block);
  const title = itemOf(
    block,
    "_chemical_name_mineral",
    "_chemical_name_common",
    "_chemical_formula_structural",
    "_chemical_formula_sum",
  );
  const name = printable(title?.text ?? block.name) || printable(file);
  if (isMagneticCif(block)) {
    const structure = readMagneticStructure(block, cell, readCifAtoms(block, cell, warnings), place);
    const doubts = [...unplacedAtoms(block, structure.atoms), ...unusedIsotopes(block, structure.atoms)];
    return { name, ...structure, warnings: [...warnings, ...structure.warnings, ...doubts] };
  }

  const symmetry = readCifSymmetry(block, cell);
  const inputs = readCifAtoms(block, cell, warnings);
  const [usual, other] = [symmetry.group, ...(symmetry.otherOrigin ? [symmetry.otherOrigin] : [])].map((group) => {
    const filled = fillCell(cell, group, inputs, place);
    return {
      filled,
      mismatches: [
        ...formulaMismatch(block, filled.atoms),
        ...multiplicityMismatch(inputs, filled.atoms, group.operators.length),
      ],
    };
  });
  const switched = other && usual.mismatches.length > 0 && other.mismatches.length === 0;
  const { filled, mismatches } = switched ? other : usual;
  const message = `the file does not name its origin; ${filled.spaceGroup.symbol} is taken, as only that gives the file's own count of atoms`;
  const aboutSymmetry = switched ? [{ ...block.place, message }] : symmetry.warnings;
  return {
    name,
    ...filled,
    warnings: [
      ...warnings,
      ...aboutSymmetry,
      ...filled.warnings,
      ...unplacedAtoms(block, filled.atoms),
      ...unusedIsotopes(block, filled.atoms),
      ...mismatches,
    ],
    notes: [],
  };
}

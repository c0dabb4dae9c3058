import { apply, dot, type Vec3 } from "../physics/vector.ts";
import { aNumber, aString, expecting, listOf, objectWith, optional } from "../text/arguments.ts";
import { InputError, type Place, type Problem } from "../text/errors.ts";
import { groupDigits, significant } from "../text/format.ts";
import { whyUnlikely } from "../text/plausible.ts";
import { aCell, aTriple } from "./arguments.ts";
import { cellVolume, makeCell, type Cell } from "./cell.ts";
import { findScatterer, RESONANT_ELEMENTS, type Scatterer } from "./elements.ts";
import { orbitOf, OVERLAP_DISTANCE, stepBetween } from "./symmetry/orbit.ts";
import { findSpaceGroup, fitsCell, metricTensor, type SpaceGroup } from "./symmetry/space-group.ts";

export const MAX_ATOMS = 2000;
export const MAX_SITES = 20_000;
/** In barn. The isotopes of a resonant element that absorb less do not have the resonance. */
const RESONANT_ABSORPTION = 1000;

/** An atom of the asymmetric unit, as a user gives it. */
export interface AtomInput {
  /** `Fe`, `Fe3+`, `D` or `62Ni`. */
  readonly element: string;
  readonly label?: string;
  /** Fractional coordinates. */
  readonly position: Vec3;
  /** 1 by default. */
  readonly occupancy?: number;
  /** B = 8π²⟨u²⟩ in Å²; 0 by default. */
  readonly bFactor?: number;
  /** In fm, in place of the natural element's: for an isotope. */
  readonly coherentLength?: number;
  /** For messages. */
  readonly place?: Place;
}

/** One atom in the cell. */
export interface Site extends Scatterer {
  readonly label: string;
  /** Fractional coordinates, from 0 to below 1. */
  readonly position: Vec3;
  readonly occupancy: number;
  /** B = 8π²⟨u²⟩ in Å². */
  readonly bFactor: number;
}

/** An atom of the asymmetric unit, with the number of sites that it fills. */
export interface Atom extends Site {
  readonly multiplicity: number;
}

/** How to compute a powder pattern. Angles are in degrees. */
export interface PowderConditions {
  /** In Å. */
  readonly wavelength?: number;
  /** 0 by default. */
  readonly minTwoTheta?: number;
  /** 178 by default. */
  readonly maxTwoTheta?: number;
  /** Whether the Lorentz factor is applied, as it is by default. */
  readonly lorentz?: boolean;
  /** Whether the strongest line is scaled to 1000, as it is by default. */
  readonly normalise?: boolean;
}

/** Plain data, so it can be sent to a worker. */
export interface Crystal {
  readonly name: string;
  readonly cell: Cell;
  readonly spaceGroup: SpaceGroup;
  readonly atoms: readonly Atom[];
  /** Every atom in the cell. Elements that share a position are a site each. */
  readonly sites: readonly Site[];
  /** Those of a magnetic CIF, in the reciprocal axes of `cell`. */
  readonly propagationVectors?: readonly Vec3[];
  /** What the file's CONDIT card asks for. */
  readonly powderConditions?: PowderConditions;
  /** What may make the numbers wrong. Show these to the user. */
  readonly warnings: readonly Problem[];
  /** What is harmless but worth knowing, such as settings that only concern X-rays. */
  readonly notes: readonly Problem[];
}

export interface CrystalInput {
  readonly name?: string;
  readonly cell: Cell;
  /** A Hermann-Mauguin symbol in any usual spelling, or a number; `P 1` by default. */
  readonly spaceGroup?: string | number;
  readonly atoms: readonly AtomInput[];
}

const aCrystalInput = objectWith({
  name: optional(aString),
  cell: aCell,
  spaceGroup: optional(expecting("a symbol or a number", (value) => ["string", "number"].includes(typeof value))),
  atoms: listOf(
    objectWith({
      element: aString,
      label: optional(aString),
      position: aTriple,
      occupancy: optional(aNumber),
      bFactor: optional(aNumber),
      coherentLength: optional(aNumber),
    }),
  ),
});

/** A crystal from its cell, its space group and the atoms of the asymmetric unit. */
export function makeCrystal(input: CrystalInput): Crystal {
  aCrystalInput(input, "crystal");
  const { name = "crystal", cell, spaceGroup = "P 1", atoms } = input;
  const checked = makeCell([cell.a, cell.b, cell.c, cell.alpha, cell.beta, cell.gamma]);
  const { group, warnings } = findSpaceGroup(String(spaceGroup), checked);
  const filled = fillCell(checked, group, atoms);
  return { name, ...filled, warnings: [...warnings, ...filled.warnings], notes: [] };
}

/** Applies the symmetry to the atoms. `cellPlace` is where the cell was given. */
export function fillCell(
  cell: Cell,
  spaceGroup: SpaceGroup,
  inputs: readonly AtomInput[],
  cellPlace: Place = {},
): Omit<Crystal, "name" | "notes"> {
  const { file } = cellPlace;
  if (!fitsCell(spaceGroup.operators, cell)) {
    const values = Object.values(cell).join(", ");
    throw new InputError(
      `impossible cell ${values}: it lacks the symmetry of its space group (${spaceGroup.symbol})`,
      cellPlace,
    );
  }
  if (inputs.length === 0) throw new InputError("the crystal has no atoms", { file });
  if (inputs.length > MAX_ATOMS)
    throw new InputError(`more atoms are listed than the limit of ${groupDigits(MAX_ATOMS)}`, inputs[MAX_ATOMS].place);

  const atoms: Atom[] = [];
  const sites: Site[] = [];
  const warnings: Problem[] = [];
  for (const input of inputs) {
    const warn = (message: string): void => void warnings.push({ ...input.place, message });
    const site = checkedSite(input, warn);
    const { positions, moved } = orbitOf(spaceGroup, cell, site.position, site.occupancy);
    if (moved > 0)
      warn(
        `${site.label} would overlap its own images, so it is moved by ${significant(moved, 2)} Å onto the special position`,
      );
    if (
      RESONANT_ELEMENTS.has(site.element) &&
      site.absorptionCrossSection > RESONANT_ABSORPTION &&
      input.coherentLength === undefined &&
      !atoms.some(({ element }) => element === site.element)
    )
      warn(
        `the scattering length of ${site.element} is complex and changes with wavelength; only its real part at 1.8 Å is used`,
      );
    const atom = { ...site, position: positions[0], multiplicity: positions.length };
    const crowd = overfilledBy(atom, sites, cell);
    if (crowd.length > 0)
      warn(
        `${site.label} shares its place with ${crowd.join(", ")}, and their occupancies add up to more than 1; all are counted`,
      );
    atoms.push(atom);
    sites.push(...positions.map((position) => ({ ...site, position })));
    if (sites.length > MAX_SITES)
      throw new InputError(`the cell holds more atoms than the limit of ${groupDigits(MAX_SITES)}`, input.place);
  }
  const doubt = doubtOfCell(cell, sites);
  if (doubt) warnings.unshift({ ...cellPlace, message: doubt });
  return { cell, spaceGroup, atoms, sites, warnings };
}

/** No edge is shorter than the distance between a metal's atoms, and diamond has 5.7 Å³ for each atom. */
function doubtOfCell(cell: Cell, sites: readonly Site[]): string | undefined {
  const inNanometres = "is the cell in nm instead of Å?";
  const shortest = Math.min(cell.a, cell.b, cell.c);
  const edge =
    whyUnlikely(shortest, { min: 2, hint: inNanometres }, "Å") ??
    whyUnlikely(shortest, { max: 200, hint: "is the cell in pm instead of Å?" }, "Å");
  if (edge) return `the cell's shortest edge ${edge}`;
  const atoms = sites.reduce((sum, { occupancy }) => sum + occupancy, 0);
  const volume = whyUnlikely(cellVolume(cell) / atoms, { min: 3, hint: inNanometres }, "Å³");
  return volume && `the volume for each atom ${volume}`;
}

function checkedSite(input: AtomInput, warn: (message: string) => void): Site {
  const { position, occupancy = 1, bFactor = 0, place } = input;
  const scatterer = findScatterer(input.element, place);
  const { coherentLength = scatterer.coherentLength } = input;
  const label = printable(input.label ?? "") || scatterer.element;
  const refuse = (why: string): InputError => new InputError(`${label}: ${why}`, place);
  if (position.length !== 3 || !position.every((value) => Math.abs(value) <= 10))
    throw refuse("its position must be three fractions of the cell's edges");
  if (!(occupancy >= 0 && occupancy <= 1.5))
    throw refuse(`the occupancy must be from 0 to 1, not ${occupancy}${occupancy > 1 ? "; is it in per cent?" : ""}`);
  if (!(bFactor >= -10 && bFactor <= 1000)) throw refuse(`B must be from -10 to 1000 Å², not ${bFactor}`);
  if (!(Math.abs(coherentLength) <= 1000)) throw refuse(`${coherentLength} fm is no scattering length`);
  // Refinements do give slightly unphysical values.
  if (occupancy > 1) warn(`${label} has an occupancy above 1`);
  if (occupancy === 0) warn(`${label} has an occupancy of 0 and does not scatter`);
  if (bFactor < 0) warn(`${label} has a negative B`);
  const unlikelyB = whyUnlikely(bFactor, { max: 60, hint: "is B given where U = B/8π² is meant?" }, "Å²");
  if (unlikelyB) warn(`B of ${label} ${unlikelyB}`);
  return { ...scatterer, coherentLength, label, position, occupancy, bFactor };
}

/** The labels of the sites that `atom` overlaps, if there is not room for all of them. */
function overfilledBy(atom: Site, sites: readonly Site[], cell: Cell): string[] {
  const metric = metricTensor(cell);
  const near = sites.filter(({ position }) => {
    const step = stepBetween(atom.position, position);
    return dot(step, apply(metric, step)) < OVERLAP_DISTANCE ** 2;
  });
  const filled = near.reduce((sum, { occupancy }) => sum + occupancy, atom.occupancy);
  return filled > 1.05 ? [...new Set(near.map(({ label }) => label))].slice(0, 3) : [];
}

/** A user's name for something, as one short line that a terminal will not obey. */
export const printable = (text: string): string =>
  text
    .replace(/[\s\p{Cc}]+/gu, " ")
    .trim()
    .slice(0, 200);

import { findScatterer, type Scatterer } from "../crystal/elements.ts";
import { InputError, quote, type Place } from "../text/errors.ts";
import { constituentsOf, type Constituent } from "./substance.ts";

const MAX_FORMULA_CHARACTERS = 200;
/** An opening bracket, or else an isotope, an element or a closing bracket with its count. */
const TOKEN = /\s*(?:(\()|(?:\[(\d+[A-Z][a-z]?)\]|([A-Z][a-z]?)|\))(\d+(?:\.\d+)?|\.\d+)?)/y;

/** The atoms of a formula such as `Al2O3`, `Ca(OH)2`, `Ti0.68 Zr0.32` or `[10B]4C`. Subscript digits are read too. */
function atomsOf(formula: string, place: Place): [Scatterer, number][] {
  const refuse = (why: string): InputError => new InputError(`the formula ${quote(formula)} ${why}`, place);
  if (formula.length > MAX_FORMULA_CHARACTERS)
    throw refuse(`is longer than the limit of ${MAX_FORMULA_CHARACTERS} characters`);
  const text = formula.normalize("NFKC").trim();
  const atoms: [Scatterer, number][] = [];
  const groupStarts: number[] = [];
  for (let at = 0; at < text.length; at = TOKEN.lastIndex) {
    TOKEN.lastIndex = at;
    const match = TOKEN.exec(text);
    if (!match) throw refuse(`cannot be read from ${quote(text.slice(at))} on; write it like Ca(OH)2 or [10B]4C`);
    const [, opening, isotope, element, count = "1"] = match;
    if (opening) groupStarts.push(atoms.length);
    else if (isotope || element) atoms.push([findScatterer(isotope ?? element, place), Number(count)]);
    else if (groupStarts.length === 0) throw refuse("closes a bracket that is not open");
    else for (const atom of atoms.slice(groupStarts.pop())) atom[1] *= Number(count);
  }
  if (groupStarts.length > 0) throw refuse("leaves a bracket open");
  if (!atoms.some(([, count]) => count > 0)) throw refuse("has no atoms");
  return atoms;
}

/** The kinds of atom in a formula, each with its share. */
export const parseFormula = (formula: string, place: Place = {}): Constituent[] =>
  constituentsOf(atomsOf(formula, place));

/** The mass of a mole of formula units, in g. */
export const molarMass = (formula: string): number =>
  atomsOf(formula, {}).reduce((sum, [{ mass }, count]) => sum + count * mass, 0);

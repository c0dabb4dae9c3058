import { InputError, quote, type Place } from "../text/errors.ts";
import { ELEMENT_TABLE } from "./element-table.ts";

/** What a neutron sees of one kind of nucleus. */
export interface Scatterer {
  /** `Fe`, or `D` for deuterium. */
  readonly element: string;
  /** Bound coherent scattering length, real part, in fm. */
  readonly coherentLength: number;
  /** In barn. */
  readonly incoherentCrossSection: number;
  /** In barn, at 2200 m/s; it grows in proportion to the wavelength. */
  readonly absorptionCrossSection: number;
  /** In u. */
  readonly mass: number;
}

const UNMEASURED = new Set(["Po", "At", "Rn", "Fr", "Ac", "Bk", "Cf", "Es", "Fm"]);

/** An absorption resonance near thermal energies makes their length complex and dependent on the wavelength. */
export const RESONANT_ELEMENTS: ReadonlySet<string> = new Set(["Cd", "Sm", "Eu", "Gd"]);

/** Letters, then a charge (`2+`, `+2`, `-`, `2.5+`, ICSD's `0`), then Lazy-Pulverix's point for another form factor. */
const SYMBOL = /^([a-z]{1,2})(?:\d+(?:\.\d+)?[+-]|[+-]\d*|0)?\.?$/i;

const capitalise = (letters: string): string => letters.charAt(0).toUpperCase() + letters.slice(1).toLowerCase();

export const isElement = (letters: string): boolean =>
  Object.hasOwn(ELEMENT_TABLE, capitalise(letters)) || UNMEASURED.has(capitalise(letters));

/** The nucleus of `Fe`, `FE3+`, `O2-.` or `D`: neutrons do not see the charge. */
export function findScatterer(symbol: string, place: Place = {}): Scatterer {
  const element = capitalise(SYMBOL.exec(symbol.trim().replace(/^2H/i, "D"))?.[1] ?? "");
  if (!isElement(element))
    throw new InputError(`unknown element ${quote(symbol)}; write a symbol such as Fe, Fe3+ or D`, place);
  if (UNMEASURED.has(element)) throw new InputError(`no neutron scattering length is known for ${element}`, place);
  const [coherentLength, incoherentCrossSection, absorptionCrossSection, mass] = ELEMENT_TABLE[element];
  return { element, coherentLength, incoherentCrossSection, absorptionCrossSection, mass };
}

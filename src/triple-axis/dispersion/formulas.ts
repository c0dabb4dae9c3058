/** Compiles the expressions of a dispersion. Their names stand for plain numbers in meV, Å⁻¹ and K. */
import { BOLTZMANN } from "../../physics/constants.ts";
import { InputError, quote } from "../../text/errors.ts";
import { compileExpression } from "../../text/expression/compile.ts";
import { constantTerm, inUnit, variable, type Term } from "../../text/expression/term.ts";
import type { Dispersion, Formula } from "./description.ts";

/** A site is a point of reciprocal space, stored as these numbers in a row. */
export const SITE = ["h", "k", "l", "q", "Q"] as const;
export const RESERVED_NAMES: readonly string[] = [...SITE, "T", "E", "energy", "kB", "pi", "true", "false"];

/** What the expressions read. It is changed in place, so that nothing is allocated for each site. */
export interface Inputs {
  /** The parameters, in the file's order. */
  values: ArrayLike<number>;
  sites: Float64Array;
  temperature: number;
  /** The branch's energy for an intensity or a width, and the energy transfer for the background. */
  energy: number;
}

export type FormulaRole = "energy" | "intensity" | "width" | "background";

export interface CompiledFormula {
  /** Gives the value at the site that starts at this index of `sites`. */
  readonly at: (site: number) => number;
  /** The names that it uses. */
  readonly uses: ReadonlySet<string>;
}

/** A mistake is an InputError that names the file, the line and the cause. */
export function compileFormula(
  { file, parameters }: Pick<Dispersion, "file" | "parameters">,
  role: FormulaRole,
  { text, line }: Formula,
  inputs: Inputs,
): CompiledFormula {
  const terms = new Map<string, Term>();
  SITE.forEach((name, column) =>
    terms.set(
      name,
      variable((site) => inputs.sites[site + column]),
    ),
  );
  parameters.forEach(({ name }, index) =>
    terms.set(
      name,
      variable(() => inputs.values[index]),
    ),
  );
  terms.set(
    "T",
    variable(() => inputs.temperature),
  );
  terms.set("kB", constantTerm(BOLTZMANN));
  if (role !== "energy")
    terms.set(
      role === "background" ? "E" : "energy",
      variable(() => inputs.energy),
    );
  const uses = new Set<string>();
  const lookUp = (name: string): Term | undefined => {
    uses.add(name);
    return terms.get(name);
  };
  try {
    const term = compileExpression(text, { lookUp, names: () => terms.keys() });
    return { at: inUnit(term, role === "energy" || role === "width" ? "meV" : ""), uses };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const cause = error.message.replace("give the number its unit", "write numbers without units, in meV, Å⁻¹ and K");
    throw new InputError(`the ${role} is ${quote(text)}, but ${cause}`, { file, line });
  }
}

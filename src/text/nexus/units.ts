/** NeXus asks for units as UDUNITS spells them, whereas ours are spelled for figures. */

const SUPERSCRIPTS = "⁻⁰¹²³⁴⁵⁶⁷⁸⁹";
const PLAIN = "-0123456789";

/** `n/s/cm²` gives `counts/s/cm^2`, and `Å⁻¹` gives `angstrom^-1`. Reciprocal lattice units and formula units are pure numbers. */
export function udunits(unit: string): string {
  return unit
    .replace("r.l.u.", "1")
    .replace("/f.u.", "")
    .replace(/^n(?=\/|$)/, "counts")
    .replace(
      /[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+/g,
      (power) => `^${Array.from(power, (sign) => PLAIN[SUPERSCRIPTS.indexOf(sign)]).join("")}`,
    )
    .replaceAll("Å", "angstrom")
    .replaceAll("°", "degree")
    .replace(/[µμ]/g, "u")
    .replaceAll("·", " ");
}

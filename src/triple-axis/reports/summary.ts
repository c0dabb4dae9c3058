/** A plan in words, for the terminal, the log and the figures' notes. */
import { formatCell } from "../../crystal/cell.ts";
import { formatHkl } from "../../crystal/indices.ts";
import { norm, subtract } from "../../physics/vector.ts";
import { counted, significant } from "../../text/format.ts";
import { flagsOf } from "../../text/options/index.ts";
import { PATH_OPTIONS } from "../options/scan.ts";
import type { ScanPlan } from "../plan.ts";
import { RESOLUTION_METHODS } from "../resolution/methods.ts";
import { JITTER, tidy } from "../scan.ts";
import type { SpectrometerFile } from "../spectrometer/description.ts";
import { DEFAULT_TOLERANCES } from "../spurions/spurion.ts";
import { nameSpurion } from "../spurions/wording.ts";
import type { Finding } from "../spurions/verdict.ts";
import { needsNoChange, type Suggestion } from "../suggest.ts";
import { formatSenses } from "../warnings.ts";
import { hasWholeGeometry } from "../withheld.ts";

/** How many findings the verdict spells out. */
const LEADING_FINDINGS = 5;

/** The findings worth a sentence: those that are not weak, or else the first of the weak ones. */
export function leadingFindings({ verdict }: ScanPlan): readonly Finding[] {
  const serious = verdict.filter(({ level }) => level !== "weak");
  return serious.length > 0 ? serious.slice(0, LEADING_FINDINGS) : verdict.slice(0, 1);
}

/** `61 points, Q = (1.5 0 1.5), E = 45 to 33 meV, Ef = 14.7 meV` */
export function describeScan({ scan }: ScanPlan): string {
  const { points, fixed, fixedEnergy } = scan;
  const [first, last] = [points.at(0), points.at(-1)];
  const range = (moves: boolean, from: string, to: string): string => (moves ? `${from} to ${to}` : from);
  const path =
    first && last
      ? [
          `Q = ${range(norm(subtract(first.hkl, last.hkl)) > JITTER.q, formatHkl(first.hkl), formatHkl(last.hkl))}`,
          `E = ${range(Math.abs(first.e - last.e) > JITTER.e, `${tidy(first.e, 2)}`, `${tidy(last.e, 2)}`)} meV`,
        ]
      : [];
  const energy = `${fixed === "ef" ? "Ef" : "Ei"} = ${tidy(fixedEnergy, 3)} meV`;
  const count = counted((scan.readings ?? points).length, "point");
  return [count, ...path, ...(scan.missing?.fixedEnergy ? [] : [energy])].join(", ");
}

/** `Spectrometer thermal.yaml: 5 cm of PG after the sample.` */
export function describeSpectrometer({ file, title, filters = [], selector }: SpectrometerFile): string {
  const parts = [
    ...(selector ? [`a velocity selector ${selector.position} the sample`] : []),
    ...filters.map(({ thickness, material, position }) => `${thickness} cm of ${material} ${position} the sample`),
  ];
  return `${["Spectrometer", file ?? title ?? []].flat().join(" ")}: ${parts.join(", ") || "no filter"}.`;
}

export function describeSetup({ scan, options }: ScanPlan): string[] {
  const { cell, u, v, spectrometer, steps, missing = {} } = scan;
  const { crystal, maxA4, tolerances, tolerancesFromResolution, powders } = options;
  const tolerance = (given: number | undefined, usual: number, unit: string): string =>
    given === undefined && tolerancesFromResolution ? `one resolution width in ${unit}` : `${given ?? usual} ${unit}`;
  const heating = steps.temperatureStep ? ` in steps of ${steps.temperatureStep} K` : "";
  const temperature = steps.temperature === undefined ? "" : `; T = ${significant(steps.temperature)} K${heating}`;
  const plane = missing.plane ? "plane unknown" : `u = ${formatHkl(u)}, v = ${formatHkl(v)}`;
  const spacing = (name: "dM" | "dA"): string =>
    missing[name] ? `${name} unknown` : `${name} = ${spectrometer[name]} Å`;
  return [
    `Cell ${missing.cell ? "unknown" : formatCell(cell)}; ${plane}${temperature}.`,
    ...(crystal ? [`Crystal ${crystal.name} (${crystal.spaceGroup.symbol}).`] : []),
    ...(options.spectrometer ? [describeSpectrometer(options.spectrometer)] : []),
    `${spacing("dM")}, ${spectrometer.twoAxis ? "no analyser" : spacing("dA")}, senses ${formatSenses(spectrometer.senses)}, ` +
      `${spectrometer.convention.toUpperCase()} angles, A4 up to ${maxA4}°.`,
    `Tolerances ${tolerance(tolerances?.q, DEFAULT_TOLERANCES.q, "Å⁻¹")} and ${tolerance(tolerances?.e, DEFAULT_TOLERANCES.e, "meV")}; ` +
      `powders: ${powders.map(({ material }) => material).join(", ") || "none"}.`,
  ];
}

/** The point whose resolution is shown: that of the leading finding, or else the middle one of those that have one. */
export function resolutionIndex({ points, verdict }: ScanPlan): number | undefined {
  const known = points.flatMap(({ resolution }, index) => (resolution ? [index] : []));
  return known.find((index) => index === verdict[0]?.centre) ?? known.at(known.length >> 1);
}

export function describeResolution(plan: ScanPlan): string[] {
  const [{ optics }, index] = [plan, resolutionIndex(plan) ?? 0];
  const resolution = plan.points.at(index)?.resolution;
  if (!optics || !resolution) return [];
  const [along, across, vertical, energy] = resolution.projectedWidths.map((width) => significant(width, 2));
  const basis = plan.resolutionMethod
    ? `by the ${RESOLUTION_METHODS[plan.resolutionMethod]} method`
    : `with ${optics.horizontal.join("′-")}′`;
  return [
    `Resolution at point ${index + 1} ${basis} (FWHM): ${energy} meV; ` +
      `${along} Å⁻¹ along Q, ${across} across, ${vertical} vertically.`,
  ];
}

const capitalised = (word: string): string => word[0].toUpperCase() + word.slice(1);

/** Says so if some points cannot be reached. Those beyond the largest A4 are among them, although they are checked. */
function describeReach({ points }: ScanPlan): string {
  const blocked = points.filter(({ obstacle }) => obstacle).length;
  if (blocked === 0) return "";
  if (blocked === points.length) return "No point can be reached. ";
  return `${blocked} of the ${points.length} points cannot be reached. `;
}

export function headline(plan: ScanPlan): string {
  const { scan, verdict, points } = plan;
  const checked = points.filter(({ triangle }) => triangle).length;
  if (points.length === 0 && scan.readings?.length) return "No row has a known Q and energy, so nothing was checked.";
  if (checked === 0) return "No point can be reached, so nothing was checked.";
  const isPartial = checked < Math.max(points.length, scan.ordered ?? 0);
  const scope = isPartial ? ` at the ${counted(checked, "point")} checked` : "";
  const reach = describeReach(plan);
  const serious = verdict.filter(({ level }) => level !== "weak").length;
  if (serious > 0) return `${reach}${counted(serious, "process", "processes")} can give a false signal${scope}:`;
  const kinds = points.some(({ unoriented }) => unoriented) ? " of the kinds that could be checked" : "";
  return `${reach}No strong or moderate spurion${kinds}${scope}.${verdict.length > 0 ? " The nearest thing is:" : ""}`;
}

/** The ranked verdict, one line to a statement. */
export function describeVerdict(plan: ScanPlan): string[] {
  const leading = leadingFindings(plan);
  const entries = leading.flatMap(({ level, where, cause, evidence, test }, i) => [
    "",
    `${i + 1}. ${capitalised(level)}: ${where}.`,
    ...[cause, evidence, `Test: ${test}`].flatMap((line) => (line ? [`   ${line}`] : [])),
  ]);
  const rest = plan.verdict.length - leading.length;
  const matches = plan.points.reduce((sum, { spurions }) => sum + spurions.length, 0);
  const listed = [
    ...(rest > 0 ? [counted(rest, "weaker finding")] : []),
    ...(matches > 0 ? [`${counted(matches, "match", "matches")}, harmless or not`] : []),
  ];
  const tail = listed.length > 0 ? ["", `The .spur file lists ${listed.join(" and ")}.`] : [];
  return [headline(plan), ...entries, ...tail];
}

export function describeSuggestions(plan: ScanPlan, suggestions: readonly Suggestion[]): string[] {
  if (!hasWholeGeometry(plan.scan, plan.points))
    return ["Suggestions need the whole geometry and an analyser; the warnings say what is missing."];
  const bounds = `the angle limits${plan.spectrometer?.filters?.length ? " and the energies that the filters suit" : ""}`;
  if (suggestions.length === 0)
    return [needsNoChange(plan) ? "The scan needs no change." : `No better scan was found within ${bounds}.`];
  return [
    suggestions[0].clean ? "Clean ways to measure the same:" : "No clean scan was found. The least bad is:",
    ...suggestions.flatMap(({ description, changes, clean, remaining, energyWidth }) => [
      `- ${description}${energyWidth ? ` The resolution is then ${significant(energyWidth, 2)} meV.` : ""}${!clean && remaining ? ` That leaves ${nameSpurion(remaining.spurion)} (${remaining.level}).` : ""}`,
      `    ${flagsOf(PATH_OPTIONS, changes).join(" ")}`,
    ]),
  ];
}

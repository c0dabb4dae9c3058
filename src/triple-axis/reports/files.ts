/** The text files of a plan. */
import { formatStructure } from "../../crystal/listing.ts";
import { norm, subtract } from "../../physics/vector.ts";
import { aString, optional } from "../../text/arguments.ts";
import { describeProblem } from "../../text/errors.ts";
import { VERSION } from "../../text/version.ts";
import { aPlan, optionalSuggestions } from "../arguments.ts";
import { formatBuffer } from "../formats/buffer.ts";
import type { ScanPlan } from "../plan.ts";
import { JITTER, pointAt, type Scan } from "../scan.ts";
import type { Suggestion } from "../suggest.ts";
import { countsCsv } from "./counts.ts";
import { describeResolution, describeScan, describeSetup, describeSuggestions, describeVerdict } from "./summary.ts";
import { ANGLES, formatAngles, formatMatches, headerOf, matchesCsv, pointsCsv } from "./tables.ts";

/** The scan without its points, and with null for each part that its file does not give. */
function scanToJson({ points: _points, warnings: _warnings, readings: _readings, ...scan }: Scan): object {
  const { missing = {}, spectrometer } = scan;
  return {
    ...scan,
    ...(missing.cell && { cell: null }),
    ...(missing.plane && { u: null, v: null }),
    ...(missing.fixedEnergy && { fixedEnergy: null }),
    spectrometer: { ...spectrometer, ...(missing.dM && { dM: null }), ...(missing.dA && { dA: null }) },
  };
}

/** What `beamtime spurions --json` prints. Angles that do not exist are null. */
export function planToJson(
  plan: ScanPlan,
  suggestions?: readonly Suggestion[],
  command?: string,
): Record<string, unknown> {
  const { crystal, maxA4, powders, propagationVectors = crystal?.propagationVectors, star, grains } = plan.options;
  return {
    formatVersion: 1,
    command,
    scan: { ...scanToJson(plan.scan), optics: plan.optics ?? plan.scan.optics },
    crystal: crystal && { name: crystal.name, spaceGroup: crystal.spaceGroup.symbol, cell: crystal.cell },
    spectrometer: plan.spectrometer,
    resolutionMethod: plan.resolutionMethod,
    propagationVectors,
    star,
    grains,
    maxA4,
    powders: powders.map(({ material }) => material),
    totalCounts: plan.totalCounts,
    verdict: plan.verdict,
    suggestions,
    warnings: plan.warnings,
    notes: plan.notes,
    points: plan.points.map((point) => {
      const { hkl, e, ei, ef, temperature, field, counts, monitor, obstacle, reached, tolerances, spurions } = point;
      const [h, k, l] = hkl;
      const angles = Object.fromEntries(ANGLES.map((angle) => [angle, point[angle] ?? null]));
      const resolution = point.resolution && { ...point.resolution, covariance: undefined };
      const readings = { temperature, field, counts, monitor };
      const reach = { obstacle, blockages: point.blockages, reached };
      return { h, k, l, e, ei, ef, ...angles, ...readings, ...reach, resolution, tolerances, spurions };
    }),
  };
}

/** The verdict, then what it rests on. */
export function formatPlan(plan: ScanPlan, suggestions?: readonly Suggestion[]): string {
  aPlan(plan, "plan");
  optionalSuggestions(suggestions, "suggestions");
  const sections = [
    [`${plan.scan.file ?? "Scan"}: ${describeScan(plan)}`],
    describeVerdict(plan),
    ...(suggestions ? [describeSuggestions(plan, suggestions)] : []),
    [...describeSetup(plan), ...describeResolution(plan), ...plan.notes],
  ];
  return `${sections.map((lines) => lines.join("\n")).join("\n\n")}\n`;
}

function followsItsSteps({ points, steps }: Scan): boolean {
  return points.every(({ hkl, e, rocked }, i) => {
    const even = pointAt(steps, i);
    return !rocked && norm(subtract(hkl, even.hkl)) < 2 * JITTER.q && Math.abs(e - even.e) < 2 * JITTER.e;
  });
}

/** Each file's text, by what follows the scan's name in the file's name. They record the `command` that made them. */
export function planFiles(
  plan: ScanPlan,
  suggestions?: readonly Suggestion[],
  command?: string,
): Record<string, string> {
  aPlan(plan, "plan");
  optionalSuggestions(suggestions, "suggestions");
  optional(aString)(command, "command");
  const { crystal } = plan.options;
  const uneven =
    plan.scan.missing || followsItsSteps(plan.scan)
      ? []
      : ["warning: a buffer holds only even steps in Q and energy, so .bufout does not repeat this scan"];
  const log = [
    `beamtime ${VERSION}`,
    ...(command ? [command] : []),
    ...plan.warnings.map((warning) => `warning: ${describeProblem(warning)}`),
    ...uneven,
    ...(crystal?.notes ?? []).map((note) => `note: ${describeProblem(note)}`),
    "",
    formatPlan(plan, suggestions),
  ];
  return {
    ".log": log.join("\n"),
    ".spur": `${headerOf(plan, command)}\n${formatMatches(plan)}`,
    ".icp": headerOf(plan, command) + formatAngles(plan),
    // A buffer must state every part, and stand-ins must not pass for real values.
    ...(!plan.scan.missing && { ".bufout": formatBuffer(plan.scan) }),
    ...(plan.scan.measurement && { "_counts.csv": countsCsv(plan.scan.measurement) }),
    ...(crystal && { ".struct": formatStructure(crystal) }),
    ".csv": pointsCsv(plan),
    "_spurions.csv": matchesCsv(plan),
    ".json": `${JSON.stringify(planToJson(plan, suggestions, command))}\n`,
  };
}

/** What is wrong with a scan as a whole, and what was assumed about it. */
import { formatCell, type Cell } from "../crystal/cell.ts";
import type { Problem } from "../text/errors.ts";
import { counted, significant } from "../text/format.ts";
import type { Obstacle } from "./angles.ts";
import { describePoints, steppedCoordinates } from "./coordinates.ts";
import { nearestTurn } from "./kinematics.ts";
import type { PlannedPoint, PlanSettings } from "./planned-point.ts";
import { USUAL_OPTICS } from "./resolution/cooper-nathans.ts";
import type { Scan } from "./scan.ts";
import { unlikelySettings } from "./unlikely.ts";
import { whyNoResolution, withheldWarnings } from "./withheld.ts";

/** SPURION's four kinds. */
export interface ScanWarning extends Problem {
  readonly kind: "unreachable" | "nothing-stepped" | "point-count" | "other";
}

/** Thermal expansion stays within this fraction of an edge, and these degrees. */
const SAME_CELL = { edge: 0.01, angle: 0.5 };
/** In degrees. */
const SAME_ANGLE = 0.25;
/** In minutes. Files give such a collimation where there is no collimator. */
const OPEN = 200;
const MAX_FILE_WARNINGS = 10;

export const OBSTACLES: Readonly<Record<Obstacle, string>> = {
  "no-energy": "the energy transfer leaves the neutron no energy",
  "bragg-cut-off": "the wavelength is too long for the monochromator or the analyser",
  "out-of-plane": "Q is out of the scattering plane",
  "open-triangle": "the scattering triangle does not close",
  "a4-limit": "A4 is beyond its maximum",
};

function unreachable(points: readonly PlannedPoint[], maxA4: number): string[] {
  return Object.entries(OBSTACLES).flatMap(([obstacle, why]) => {
    const indices = points.flatMap((point, i) => (point.obstacle === obstacle ? [i] : []));
    const limit = obstacle === "a4-limit" ? ` of ${maxA4}°` : "";
    return indices.length === 0 ? [] : [`${why}${limit} at ${describePoints(indices)}`];
  });
}

function pointCount({ readings, points: placed, ordered = 0 }: Scan): string[] {
  const points = readings ?? placed;
  if (points.length === 0) return ["the scan has no points"];
  return points.length < ordered ? [`the scan has only ${points.length} of its ${counted(ordered, "point")}`] : [];
}

function differentCells(scan: Cell, crystal: Cell): string[] {
  const edgesAgree = (["a", "b", "c"] as const).every((e) => Math.abs(crystal[e] / scan[e] - 1) <= SAME_CELL.edge);
  const anglesAgree = (["alpha", "beta", "gamma"] as const).every(
    (angle) => Math.abs(crystal[angle] - scan[angle]) <= SAME_CELL.angle,
  );
  if (edgesAgree && anglesAgree) return [];
  return [
    `the crystal's cell (${formatCell(crystal)}) disagrees with the scan's (${formatCell(scan)}); ` +
      "positions follow the scan's, so the crystal's reflections may be the wrong ones",
  ];
}

function differentAngles(points: readonly PlannedPoint[]): string[] {
  return (["a3", "a4"] as const).flatMap((motor) => {
    const worst = points.reduce((most, point) => {
      const [computed, recorded] = [point[motor], point.recorded?.[motor]];
      if (computed === undefined || recorded === undefined) return most;
      return Math.max(most, Math.abs(nearestTurn(computed - recorded)));
    }, 0);
    if (worst <= SAME_ANGLE) return [];
    return [
      `the recorded ${motor.toUpperCase()} differs from the computed one by up to ${significant(worst, 2)}°; ` +
        "check the cell, the orientation and the motor's zero",
    ];
  });
}

function firstFew(problems: readonly Problem[]): readonly Problem[] {
  if (problems.length <= MAX_FILE_WARNINGS + 1) return problems;
  const rest = { file: problems[0].file, message: `${problems.length - MAX_FILE_WARNINGS} more warnings of this file` };
  return [...problems.slice(0, MAX_FILE_WARNINGS), rest];
}

export function scanWarnings(scan: Scan, points: readonly PlannedPoint[], options: PlanSettings): ScanWarning[] {
  const { crystal, maxA4 } = options;
  const ofKind = (kind: ScanWarning["kind"], messages: readonly string[]): ScanWarning[] =>
    messages.map((message) => ({ kind, file: scan.file, message }));
  const standsStill = points.length > 1 && steppedCoordinates(points).length === 0;
  const ofFiles = [...withheldWarnings(scan, points), ...firstFew(scan.warnings), ...firstFew(crystal?.warnings ?? [])];
  return [
    ...ofKind("other", unlikelySettings(scan, options)),
    ...ofKind("unreachable", unreachable(points, maxA4)),
    ...ofKind("nothing-stepped", standsStill ? ["nothing is stepped: Q, energy and temperature stay the same"] : []),
    ...ofKind("point-count", pointCount(scan)),
    ...ofKind("other", [
      ...(crystal && !scan.missing?.cell ? differentCells(scan.cell, crystal.cell) : []),
      ...differentAngles(points),
    ]),
    ...ofFiles.map((problem): ScanWarning => ({ kind: "other", ...problem })),
  ];
}

export function scanNotes(scan: Scan, { crystal }: PlanSettings): string[] {
  const { optics, spectrometer } = scan;
  const hasResolution = optics.horizontal && !whyNoResolution(scan);
  const assumed = [
    optics.vertical === undefined && `vertical collimations of ${USUAL_OPTICS.vertical[0]}′`,
    optics.monochromatorMosaic === undefined && `a monochromator mosaic of ${USUAL_OPTICS.monochromatorMosaic}′`,
    optics.analyserMosaic === undefined && `an analyser mosaic of ${USUAL_OPTICS.analyserMosaic}′`,
    optics.sampleMosaic === undefined && "no sample mosaic",
    spectrometer.convention !== "ill" && `the senses ${formatSenses(spectrometer.senses)}`,
  ].filter((value) => value !== false);
  return [
    !crystal && "Without a crystal structure every integer reflection counts, also those that are absent.",
    !optics.horizontal &&
      "The horizontal collimations are unknown, so there is no resolution, and the tolerances stand in for each spurion's width.",
    hasResolution && assumed.length > 0 && `The resolution assumes ${assumed.join(", ")}.`,
    hasResolution &&
      optics.horizontal?.some((width) => width >= OPEN) &&
      "With open collimators the real widths are set by apertures and focusing, and can be far smaller.",
  ].filter((note) => typeof note === "string");
}

/** `-+-` */
export const formatSenses = (senses: readonly number[]): string => senses.map((s) => (s > 0 ? "+" : "-")).join("");

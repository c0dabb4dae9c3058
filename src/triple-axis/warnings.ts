/** What is wrong with a scan as a whole. */
import { formatCell, type Cell } from "../crystal/cell.ts";
import type { Problem } from "../text/errors.ts";
import { counted, significant } from "../text/format.ts";
import type { Obstacle } from "./angles.ts";
import { describePoints, steppedCoordinates } from "./coordinates.ts";
import { filteredArms, passesSignal } from "./filtering.ts";
import { nearestTurn } from "./kinematics.ts";
import type { PlannedPoint, PlanSettings } from "./planned-point.ts";
import type { Scan } from "./scan.ts";
import { uncheckedAt, type Blockage } from "./spectrometer/blocking.ts";
import type { SpectrometerFile } from "./spectrometer/description.ts";
import { unlikelySettings } from "./unlikely.ts";
import { withheldWarnings } from "./withheld.ts";

/** SPURION's four kinds. */
export interface ScanWarning extends Problem {
  readonly kind: "unreachable" | "nothing-stepped" | "point-count" | "other";
}

/** Thermal expansion stays within this fraction of an edge, and these degrees. */
const SAME_CELL = { edge: 0.01, angle: 0.5 };
/** In degrees. */
const SAME_ANGLE = 0.25;
const MAX_FILE_WARNINGS = 10;

const OBSTACLES: Readonly<Record<Obstacle, string>> = {
  "no-energy": "the energy transfer leaves the neutron no energy",
  "bragg-cut-off": "the wavelength is too long for the monochromator or the analyser",
  "out-of-plane": "Q is out of the scattering plane",
  "open-triangle": "the scattering triangle does not close",
  "a4-limit": "A4 is beyond its maximum",
  blocked: "a limit or a dark angle of the spectrometer is in the way",
};

/** Why a point cannot be reached, with the name of whatever blocks it. It is empty for a point that can. */
export function whyUnreachable({ obstacle, blockages }: PlannedPoint): string {
  if (blockages) return blockages.map(({ message }) => message).join("; ");
  return obstacle ? OBSTACLES[obstacle] : "";
}

/** The same words for every point at which this blockage occurs, and so without the point's own angle. */
const nameBlockage = ({ kind, name, message }: Blockage): string =>
  kind === "limit" ? message.replace(/^.*(?= is outside)/, name) : message;

/** The indices of the points that cannot be reached, by cause. */
export function unreachablePoints(points: readonly PlannedPoint[], maxA4: number): Map<string, number[]> {
  const byCause = new Map<string, number[]>();
  for (const [kind, why] of Object.entries(OBSTACLES))
    points.forEach(({ obstacle, blockages }, index) => {
      if (obstacle !== kind) return;
      for (const cause of blockages?.map(nameBlockage) ?? [kind === "a4-limit" ? `${why} of ${maxA4}°` : why]) {
        const indices = byCause.get(cause) ?? [];
        indices.push(index);
        byCause.set(cause, indices);
      }
    });
  return byCause;
}

const unreachable = (points: readonly PlannedPoint[], maxA4: number): string[] =>
  [...unreachablePoints(points, maxA4)].map(([cause, indices]) => `${cause} at ${describePoints(indices)}`);

/** Where a filter stops the real signal, and what the spectrometer's file could not be checked for. */
function spectrometerWarnings(points: readonly PlannedPoint[], spectrometer: SpectrometerFile): string[] {
  const dimmed = filteredArms(spectrometer).flatMap((arm) => {
    const indices = points.flatMap((point, i) => (passesSignal(arm, point) ? [] : [i]));
    if (indices.length === 0) return [];
    const least = indices.reduce((low, i) => Math.min(low, arm.transmission(points[i][arm.side])), 1);
    return (
      `the ${arm.materials} filter ${arm.position} the sample does not suit ${arm.side === "ei" ? "Ei" : "Ef"} at ` +
      `${describePoints(indices)}: it passes as little as ${significant(100 * least, 2)} % of the real signal`
    );
  });
  return [...dimmed, ...new Set(points.flatMap((point) => uncheckedAt(spectrometer, point) ?? []))];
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
  const { crystal, maxA4, spectrometer } = options;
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
      ...(spectrometer ? spectrometerWarnings(points, spectrometer) : []),
    ]),
    ...ofFiles.map((problem): ScanWarning => ({ kind: "other", ...problem })),
  ];
}

/** `-+-` */
export const formatSenses = (senses: readonly number[]): string => senses.map((s) => (s > 0 ? "+" : "-")).join("");

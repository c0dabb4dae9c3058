/** A night's plan as a table for the terminal, as CSV and as JSON. */
import { madeBy } from "../../text/arguments.ts";
import { formatCsv } from "../../text/csv.ts";
import { distinctProblems, type Problem } from "../../text/errors.ts";
import { alignColumns, counted, significant } from "../../text/format.ts";
import { describePoints } from "../coordinates.ts";
import type { NightPlan, NightScan } from "../night/plan.ts";
import { nameSpurion } from "../spurions/wording.ts";
import { describeScan, describeSpectrometer, leadingFindings } from "./summary.ts";

export const aNight = madeBy("planNight", "scans", "seconds");

/** `45 s`, `12 min` or `3 h 05 min`. */
export function formatDuration(seconds: number): string {
  if (seconds < 119.5) return `${Math.round(seconds)} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${String(minutes % 60).padStart(2, "0")} min`;
}

const describeObstacles = ({ obstacles }: NightScan): string[] =>
  obstacles.map(({ cause, points }) => `${cause} at ${describePoints(points)}`);

/** The findings that are not weak. */
const describeFindings = ({ plan }: NightScan): string[] =>
  leadingFindings(plan)
    .filter(({ level }) => level !== "weak")
    .map(({ level, spurion, where }) => `${level}: ${nameSpurion(spurion)}; ${where}`);

/** A heading and a row for each scan. */
export function nightRows({ scans }: NightPlan): string[][] {
  const rows = scans.map(({ name, plan, verdict, blocked, energyWidths, seconds }, i) => [
    String(i + 1),
    name,
    verdict,
    `${blocked} of ${plan.points.length}`,
    [...new Set(energyWidths?.map((width) => significant(width, 2)))].join("–") || "-",
    seconds === undefined ? "-" : formatDuration(seconds),
    describeScan(plan).replace(/^[^,]*, /, ""),
  ]);
  return [["", "Scan", "Verdict", "Blocked", "ΔE (meV)", "Time", "Path"], ...rows];
}

export function describeTotal({ scans, seconds }: NightPlan): string {
  const untimed = scans.filter((scan) => scan.seconds === undefined).length;
  const points = scans.reduce((sum, { plan, blocked }) => sum + plan.points.length - blocked, 0);
  const total = `${counted(scans.length, "scan")} with ${counted(points, "point")} within reach`;
  if (untimed === 0) return `${total}: ${formatDuration(seconds)}.`;
  const known =
    untimed < scans.length ? `: ${formatDuration(seconds)}, without ${counted(untimed, "scan")} of unknown time` : "";
  return `${total}${known}. For the time, give --time, or --monitor-rate for a monitor preset.`;
}

/** The scans' warnings, each at its line of the list. Blocked points are left out, as the table tells of them. */
export const nightWarnings = ({ scans }: NightPlan): Problem[] =>
  distinctProblems(
    scans.flatMap(({ plan, line }) =>
      plan.warnings
        .filter(({ kind }) => kind !== "unreachable")
        .map(({ file, message, line: own }) => ({
          file,
          line: own ?? (file === plan.scan.file ? line : undefined),
          message,
        })),
    ),
  );

/** The table, then what is in each scan's way, and then what was assumed. */
export function formatNight(night: NightPlan): string {
  aNight(night, "night");
  const details = night.scans.flatMap((scan, i) => {
    const lines = [...describeObstacles(scan), ...describeFindings(scan)];
    return lines.length > 0 ? [`${i + 1}. ${scan.name}`, ...lines.map((line) => `   ${line}`)] : [];
  });
  const setup = night.scans.flatMap(({ plan }) => [
    ...(plan.spectrometer ? [describeSpectrometer(plan.spectrometer)] : []),
    ...plan.notes,
  ]);
  const sections = [
    [alignColumns(nightRows(night), [0, 3, 4, 5])],
    [describeTotal(night)],
    details,
    [...new Set(setup)],
  ];
  return `${sections.flatMap((lines) => (lines.length > 0 ? lines.join("\n") : [])).join("\n\n")}\n`;
}

export function nightCsv({ scans }: NightPlan): string {
  const ends = ["first", "last"].flatMap((end) => ["h", "k", "l", "e"].map((name) => `${name}_${end}`));
  const results = ["verdict", "findings", "blocked", "blocked_by", "fwhm_e_min", "fwhm_e_max", "seconds"];
  const rows = scans.map((own, i) => {
    const { points, scan } = own.plan;
    const places = [points.at(0), points.at(-1)].flatMap((point) =>
      point ? [...point.hkl, point.e] : [NaN, NaN, NaN, NaN],
    );
    return [
      i + 1,
      own.name,
      points.length,
      ...places,
      scan.fixed,
      scan.missing?.fixedEnergy ? undefined : scan.fixedEnergy,
      own.verdict,
      describeFindings(own).join(" | "),
      own.blocked,
      describeObstacles(own).join(" | "),
      own.energyWidths?.[0],
      own.energyWidths?.[1],
      own.seconds,
    ];
  });
  return formatCsv([["scan", "name", "points", ...ends, "fixed", "fixed_energy", ...results], ...rows]);
}

/** What `beamtime night --json` prints. Points count from 0, and what is unknown is null. */
export const nightToJson = (night: NightPlan): Record<string, unknown> => ({
  formatVersion: 1,
  seconds: night.seconds,
  scans: night.scans.map(({ name, line, plan, verdict, blocked, obstacles, energyWidths, seconds }) => ({
    name,
    file: plan.scan.file,
    line,
    steps: plan.scan.steps,
    fixed: plan.scan.fixed,
    fixedEnergy: plan.scan.missing?.fixedEnergy ? null : plan.scan.fixedEnergy,
    verdict,
    findings: plan.verdict,
    blocked,
    obstacles,
    resolutionMethod: plan.optics ? (plan.resolutionMethod ?? "cooper-nathans") : null,
    energyWidths: energyWidths ?? null,
    seconds: seconds ?? null,
    warnings: plan.warnings,
    notes: plan.notes,
  })),
});

/** A plan as tables: ICP's dry run, the list of all matches, and CSV. */
import { formatHkl } from "../../crystal/indices.ts";
import { hklFromPlane } from "../../crystal/orientation.ts";
import { formatCsv } from "../../text/csv.ts";
import { alignColumns, exponential, fixed, significant } from "../../text/format.ts";
import type { PlannedPoint, ScanPlan } from "../plan.ts";
import { tidy } from "../scan.ts";
import type { Spurion } from "../spurions/spurion.ts";
import { nameSource, nameSpurion } from "../spurions/wording.ts";
import { whyUnreachable } from "../warnings.ts";
import { describeScan, describeSetup } from "./summary.ts";

export const ANGLES = ["a1", "a2", "a3", "a4", "a5", "a6"] as const;
/** ICP's mark for an angle that does not exist. */
const NO_ANGLE = 999;

const decimals = (value: number | undefined, places: number): string =>
  value === undefined ? "-" : fixed(tidy(value, places), places);

const position = ({ hkl, e }: PlannedPoint, index: number): string[] => [
  String(index + 1),
  ...[...hkl, e].map((value) => decimals(value, 4)),
];
const POSITION = ["point", "h", "k", "l", "E"];

/** A table whose first `numeric` columns hold numbers. */
const table = (rows: readonly (readonly string[])[], numeric: number): string =>
  `${alignColumns(rows, [...Array(numeric).keys()])}\n`;

export const headerOf = (plan: ScanPlan, command?: string): string =>
  [describeScan(plan), ...describeSetup(plan), ...(command?.split("\n") ?? [])].map((line) => `# ${line}\n`).join("");

/** The unit of each column of `angleRows` and of `resolutionRows`, or "" where it has none. */
const POSITION_UNITS = ["", "r.l.u.", "r.l.u.", "r.l.u.", "meV"];
const WIDTH_UNITS = ["Å⁻¹", "Å⁻¹", "Å⁻¹", "meV"];
export const ANGLE_UNITS = [...POSITION_UNITS, ...ANGLES.map(() => "°")];
export const RESOLUTION_UNITS = [...POSITION_UNITS, ...WIDTH_UNITS, ...WIDTH_UNITS];

/** A heading and a row for each point. */
export function angleRows({ points }: ScanPlan): string[][] {
  const rows = points.map((point, i) => [
    ...position(point, i),
    ...ANGLES.map((angle) => decimals(point[angle] ?? NO_ANGLE, 3)),
    whyUnreachable(point),
  ]);
  return [[...POSITION, ...ANGLES.map((angle) => angle.toUpperCase())], ...rows];
}

export const formatAngles = (plan: ScanPlan): string => table(angleRows(plan), 11);

/** A heading and a row for each point that has a resolution. */
export function resolutionRows({ points }: ScanPlan): string[][] {
  const rows = points.flatMap((point, i) => {
    const { projectedWidths, braggWidths } = point.resolution ?? {};
    if (!projectedWidths || !braggWidths) return [];
    return [[...position(point, i), ...[...projectedWidths, ...braggWidths].map((width) => decimals(width, 4))]];
  });
  const widths = ["ΔQ∥", "ΔQ⊥", "ΔQz", "ΔE"];
  return [[...POSITION, ...widths, ...widths.map((name) => `Bragg ${name}`)], ...rows];
}

export const formatResolution = (plan: ScanPlan): string => table(resolutionRows(plan), 13);

/** Every finding in its rank, then every match by point. */
export function formatMatches({ points, verdict, plane }: ScanPlan): string {
  const findings = verdict.map(({ strength, level, spurion, where }, i) => [
    String(i + 1),
    exponential(strength, 0),
    level,
    nameSpurion(spurion),
    where,
  ]);
  const matches = points.flatMap((point, i) =>
    point.spurions.map((spurion) => {
      const diffracts = spurion.kind !== "energy-coincidence";
      return [
        ...position(point, i),
        decimals("energy" in spurion ? spurion.energy : 0, 2),
        decimals(diffracts ? spurion.miss : undefined, 4),
        diffracts && spurion.f2 !== undefined ? significant(spurion.f2) : "-",
        "elastic" in spurion && !spurion.elastic ? "inelastic" : "elastic",
        spurion.kind,
        nameSpurion(spurion),
        diffracts ? formatHkl(hklFromPlane(plane, spurion.q)) : "-",
      ];
    }),
  );
  return [
    "# Findings. The strength is a rough fraction of the strongest possible Bragg peak.",
    table([["rank", "strength", "level", "process", "where"], ...findings], 2),
    "# All matches at the points themselves, within the tolerances. E′ (meV) and Q′ (r.l.u.) are the process's own transfer, miss is in Å⁻¹ and |F|² in barn.",
    table([[...POSITION, "E′", "miss", "|F|²", "scattering", "kind", "process", "Q′"], ...matches], 8),
  ].join("\n");
}

export function pointsCsv({ points, verdict, spectrometer }: ScanPlan): string {
  const leading: string[] = [];
  for (const { first, last, spurion, level } of verdict)
    for (let i = first; i <= last; i++) leading[i] ??= `${level}: ${nameSpurion(spurion)}`;
  const readings = ["ei", "ef", ...ANGLES, "temperature", "counts", "monitor", "obstacle"] as const;
  const widths = ["fwhm_q_along", "fwhm_q_across", "fwhm_q_vertical", "fwhm_e"];
  return formatCsv([
    ["point", "h", "k", "l", "e", ...readings, ...widths, "finding", ...(spectrometer ? ["blocked_by"] : [])],
    ...points.map((point, i) => [
      i + 1,
      ...point.hkl,
      point.e,
      ...readings.map((name) => point[name]),
      ...widths.map((_, axis) => point.resolution?.projectedWidths[axis]),
      leading[i],
      ...(spectrometer ? [point.blockages && whyUnreachable(point)] : []),
    ]),
  ]);
}

export function matchesCsv({ points }: ScanPlan): string {
  // The column that names the magnetic order or the grain is there only if a match needs it.
  const sourceOf = (spurion: Spurion): string =>
    "source" in spurion && spurion.source ? nameSource(spurion.source) : "";
  const hasSources = points.some(({ spurions }) => spurions.some(sourceOf));
  const fields = ["kind", "material", "route", "n", "m", "energy", "elastic", "miss", "f2"] as const;
  type Fields = { readonly [name in (typeof fields)[number]]?: string | number | boolean };
  const rows = points.flatMap(({ spurions }, i) =>
    spurions.map((spurion) => [
      i + 1,
      ...fields.map((name) => (spurion as Fields)[name]),
      ...("hkl" in spurion ? spurion.hkl : ["", "", ""]),
      ...(hasSources ? [sourceOf(spurion)] : []),
    ]),
  );
  return formatCsv([["point", ...fields, "h", "k", "l", ...(hasSources ? ["source"] : [])], ...rows]);
}

/** Puts the planner's findings on the x axis of a curve. */
import { InputError, type Problem } from "../../text/errors.ts";
import { planScan, type PlanOptions } from "../plan.ts";
import { tidy } from "../scan.ts";
import { LEVELS, type Finding } from "../spurions/verdict.ts";
import type { SpurionMark } from "./analysis.ts";
import type { Curve } from "./curve.ts";
import type { ScanData } from "./scan-data.ts";

/** The findings that can make a peak and reach the level. A scan that cannot be planned gives the reason instead. */
export function findingsIn(
  { scan, measurement: { file } }: ScanData,
  options: PlanOptions,
  level: Finding["level"],
): { findings: Finding[]; problem?: Problem } {
  const none = (why: string): { findings: Finding[]; problem: Problem } => ({
    findings: [],
    problem: { file, message: `no spurions are predicted, as ${why}` },
  });
  if (!scan) return none("the file gives no geometry");
  try {
    const { verdict } = planScan(scan, options);
    return { findings: verdict.filter(({ steady, strength }) => !steady && strength >= LEVELS[level]) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return none(error.problems[0].message);
  }
}

/** The x at a position among a scan's points, from the two nearest of them that the curve has. */
function xAt(known: readonly { index: number; x: number }[], position: number): number {
  const next = known.findIndex(({ index }) => index >= position);
  if (next <= 0) return known[next === 0 ? 0 : known.length - 1].x;
  const from = known[next - 1];
  const to = known[next];
  return from.x + ((to.x - from.x) * (position - from.index)) / (to.index - from.index);
}

/** Repeats of a scan find the same spurion, which then gets one mark that covers them all. */
function withoutRepeats(marks: readonly SpurionMark[]): SpurionMark[] {
  const kept: SpurionMark[] = [];
  for (const mark of marks) {
    const i = kept.findIndex(({ cause, from, to }) => cause === mark.cause && from <= mark.to && to >= mark.from);
    if (i < 0) kept.push(mark);
    else kept[i] = { ...kept[i], from: Math.min(kept[i].from, mark.from), to: Math.max(kept[i].to, mark.to) };
  }
  return kept.sort((a, b) => a.x - b.x);
}

/**
 * A spurion of known width reaches one full width to each side, where a Gaussian has fallen to a sixteenth, and at least
 * to the nearest point. Any other covers the points at which it matches the planner's tolerances.
 */
export function spurionMarks(curve: Curve, findingsOf: (data: ScanData) => readonly Finding[]): SpurionMark[] {
  const rows = curve.points.flatMap(({ x, rows: own }) => own.map((row) => ({ ...row, x })));
  const marks = [...new Set(rows.map(({ data }) => data))].flatMap((data) => {
    const known = rows
      .flatMap((row) => (row.data === data && row.point !== undefined ? [{ index: row.point, x: row.x }] : []))
      .sort((a, b) => a.index - b.index);
    return findingsOf(data).flatMap(({ first, last, position, width, level, spurion, cause }): SpurionMark[] => {
      const reach = Math.max(width ?? 0, 0.5);
      const start = width === undefined ? first - 0.25 : position - reach;
      const end = width === undefined ? last + 0.25 : position + reach;
      const inside = known.filter(({ index }) => index >= start && index <= end).map(({ x }) => x);
      if (inside.length === 0) return [];
      const covered = [...inside, xAt(known, start), xAt(known, end)];
      const from = Math.min(...covered);
      const to = Math.max(...covered);
      return [{ x: tidy(xAt(known, position), 6), from, to, level, kind: spurion.kind, cause }];
    });
  });
  return withoutRepeats(marks);
}

/** Adds up the points of a curve that were measured at the same x. */
import { withIntensity, type CurvePoint } from "./curve.ts";

/** Whether two positions are one point of a scan with this step. */
export const isSameX = (a: number, b: number, step: number): boolean => a === b || Math.abs(a - b) < step / 4;

/** Sorts the points into groups that lie within a quarter of a step of their first, so that no group can creep on. */
export function groupsOf(points: readonly CurvePoint[], step: number): CurvePoint[][] {
  const groups: CurvePoint[][] = [];
  for (const point of [...points].sort((a, b) => a.x - b.x)) {
    const last = groups.at(-1);
    if (last && isSameX(last[0].x, point.x, step)) last.push(point);
    else groups.push([point]);
  }
  return groups;
}

/** Counts, monitors and times add. The position and the conditions are means, weighted by the exposure. */
export function mergePoints(group: readonly CurvePoint[]): CurvePoint {
  if (group.length === 1) return group[0];
  const sum = (of: (point: CurvePoint) => number): number => group.reduce((total, point) => total + of(point), 0);
  const sumIfKnown = (name: "monitor" | "time"): number | undefined =>
    group.every((point) => point[name] !== undefined) ? sum((point) => point[name] ?? 0) : undefined;
  function mean(of: (point: CurvePoint) => number | undefined): number | undefined {
    const first = group.map(of).find((value) => value !== undefined);
    if (first === undefined) return undefined;
    // Averaging the differences from the first keeps equal values exactly as they are.
    const weight = sum((point) => (of(point) === undefined ? 0 : point.exposure));
    return first + sum((point) => ((of(point) ?? first) - first) * point.exposure) / weight;
  }
  const [h, k, l] = [0, 1, 2].map((i) => mean(({ hkl }) => hkl?.[i]));
  return withIntensity({
    x: mean(({ x }) => x) ?? group[0].x,
    counts: sum(({ counts }) => counts),
    monitor: sumIfKnown("monitor"),
    time: sumIfKnown("time"),
    exposure: sum(({ exposure }) => exposure),
    hkl: h === undefined || k === undefined || l === undefined ? undefined : [h, k, l],
    e: mean(({ e }) => e),
    fixed: group.find(({ fixed }) => fixed)?.fixed,
    fixedEnergy: mean(({ fixedEnergy }) => fixedEnergy),
    temperature: mean(({ temperature }) => temperature),
    field: mean(({ field }) => field),
    rows: group.flatMap(({ rows }) => rows),
  });
}

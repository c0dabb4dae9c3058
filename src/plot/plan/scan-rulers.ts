/** Scales of A4 and of whatever a scan steps, along an axis of point numbers. */
import { ticks as roundNumbers } from "d3-array";
import type { Vec2 } from "../../physics/vector.ts";
import { A4, spanOf, steppedCoordinates, type Coordinate } from "../../triple-axis/coordinates.ts";
import type { PlannedPoint } from "../../triple-axis/plan.ts";
import { tidy } from "../../triple-axis/scan.ts";
import type { Ruler } from "../figure.ts";

const TICKS = 7;

const tick = (at: number, value: number): Ruler["ticks"][number] => ({ at, label: String(value).replace("-", "−") });

/** Round values where the coordinate runs one way, and otherwise its values at evenly spaced points. */
function ticksOf(points: readonly PlannedPoint[], coordinate: Coordinate, [from, to]: Vec2): Ruler["ticks"] {
  const known = points.flatMap((point, i) => {
    const value = coordinate.of(point);
    return value === undefined || i + 1 < from || i + 1 > to ? [] : [{ at: i + 1, value }];
  });
  if (known.length === 0) return [];
  const [first, last] = [known[0].value, known[known.length - 1].value];
  const direction = Math.sign(last - first);
  const runsOneWay = known.every(({ value }, i) => i === 0 || direction * (value - known[i - 1].value) > 0);
  if (known.length < 2 || !runsOneWay) {
    const stride = Math.ceil(known.length / TICKS);
    const decimals = coordinate.unit === "" ? 3 : spanOf(points, coordinate) < 1 ? 2 : 1;
    return known.filter((_, i) => i % stride === stride >> 1).map(({ at, value }) => tick(at, tidy(value, decimals)));
  }
  // A little beyond the ends, as read-backs fall just short of round values.
  const slack = (0.2 * (last - first)) / (known.length - 1);
  return roundNumbers(first - slack, last + slack, TICKS).map((value) => {
    const beyond = known.findIndex((sample) => direction * (sample.value - value) >= 0);
    const next = beyond < 0 ? known.length - 1 : Math.max(1, beyond);
    const [a, b] = [known[next - 1], known[next]];
    return tick(a.at + ((b.at - a.at) * (value - a.value)) / (b.value - a.value), value);
  });
}

/** Temperature and field go on top of the frame. */
export function scanRulers(points: readonly PlannedPoint[], range: Vec2): Ruler[] {
  return [...new Set([...steppedCoordinates(points), A4])]
    .map((coordinate) => ({
      label: coordinate.unit ? `${coordinate.name} (${coordinate.unit})` : coordinate.name,
      ticks: ticksOf(points, coordinate, range),
      above: coordinate.name === "T" || coordinate.name === "H",
    }))
    .filter(({ ticks }) => ticks.length > 0);
}

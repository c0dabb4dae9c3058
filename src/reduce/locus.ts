/** The area that a slice covers. Scans are joined in (A3, a4), where they are simple, and only then mapped to Q. */
import polygonClipping, { type MultiPolygon, type Pair, type Polygon } from "polygon-clipping";
import { rangeOf } from "./pixels.ts";
import { densify, mapRing, type Ring } from "./polygons.ts";
import { typicalA3Step, type MultiScan, type Setting } from "./scan.ts";
import { qAt, type Slice } from "./slice.ts";

export type LocusKind = "measured" | "planned";

/** In degrees. Chords this short stay within 10⁻⁴ Å⁻¹ of their arcs. */
const SIDE = 0.5;
/** In degrees: the width given to a scan of one step. */
const LEAST_SPAN = 0.2;
/** In steps. Neighbours stand in for a lost point or two, but a longer gap was not measured. */
const LONGEST_BRIDGE = 3.5;
const FAR = 1e4;

/** Rounded, so that read-back jitter makes no slivers. */
const corner = (a3: number, a4: number): Pair => [Math.round(a3 * 1000) / 1000, Math.round(a4 * 1000) / 1000];

/** From the lowest A3 to the highest, through the outermost channels, following A4 if that is stepped. */
function sweep({ pixels }: MultiScan, settings: readonly Setting[], reach: Setting = { a3: 0, a4: 0 }): Polygon {
  const sorted = settings.toSorted((a, b) => a.a3 - b.a3);
  const [first, last] = [sorted[0], sorted[sorted.length - 1]];
  const margin = reach.a3 + (last.a3 - first.a3 < LEAST_SPAN / 10 ? LEAST_SPAN / 2 : 0);
  const [lowest, highest] = rangeOf(pixels.angle);
  const [low, high] = [first.a3 - margin, last.a3 + margin];
  return [
    [
      corner(low, first.a4 + lowest - reach.a4),
      corner(high, last.a4 + lowest - reach.a4),
      corner(high, last.a4 + highest + reach.a4),
      corner(low, first.a4 + highest + reach.a4),
    ],
  ];
}

const halfPlane = (side: number): Polygon => [
  [corner(-FAR, 0), corner(FAR, 0), corner(FAR, side * FAR), corner(-FAR, side * FAR)],
];

/** One ring for a polygon with holes, each reached by a slit of no width. */
function withSlits([outer, ...holes]: Polygon): Ring {
  return [...outer, ...holes.flatMap((hole) => [...hole, outer[0]])].slice(0, -1).flat();
}

function unbrokenRuns(scan: MultiScan): Setting[][] {
  const longest = LONGEST_BRIDGE * typicalA3Step(scan);
  const runs: Setting[][] = [];
  scan.steps.forEach((step, i) => {
    if (i === 0 || Math.abs(step.a3 - scan.steps[i - 1].a3) > longest) runs.push([]);
    runs[runs.length - 1].push(step);
  });
  return runs;
}

function union(scans: readonly MultiScan[], kind: LocusKind, reach?: Setting): MultiPolygon {
  const runsOf = (scan: MultiScan): Setting[][] =>
    kind === "planned" ? [[...scan.planned, ...scan.steps]] : unbrokenRuns(scan);
  const [first, ...rest] = scans.flatMap((scan) => runsOf(scan).map((run) => sweep(scan, run, reach)));
  return polygonClipping.union(first, ...rest);
}

/** Rings in (A3, a4), split at a4 = 0, where the mapping to Q folds back on itself. */
export function locusInAngles({ scans, background }: Slice, kind: LocusKind): Ring[] {
  // A difference was measured only where its background was.
  const covered = background && kind === "measured" ? [union(background.scans, kind, background.reach)] : [];
  const whole = union(scans, kind);
  return [1, -1].flatMap((side) => polygonClipping.intersection(whole, halfPlane(side), ...covered).map(withSlits));
}

export const ringInQ = (slice: Slice, ring: Ring): Ring => mapRing(densify(ring, SIDE), (a3, a4) => qAt(slice, a3, a4));

/** Rings of Q in Å⁻¹ that run through the outermost points, measured or planned. */
export const locusOf = (slice: Slice, kind: LocusKind): Ring[] =>
  locusInAngles(slice, kind).map((ring) => ringInQ(slice, ring));

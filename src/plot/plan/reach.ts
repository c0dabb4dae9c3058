/** The map of a night: what the spectrometer reaches in the scattering plane, its dark angles, and the scans. */
import { planeFromHkl } from "../../crystal/orientation.ts";
import { reflectionsInPlane } from "../../crystal/plane-reflections.ts";
import { formatHkl } from "../../crystal/indices.ts";
import { isAbsent } from "../../crystal/structure-factor.ts";
import type { Vec2 } from "../../physics/vector.ts";
import { counted } from "../../text/format.ts";
import { lengthOf } from "../../triple-axis/kinematics.ts";
import type { NightPlan, NightScan } from "../../triple-axis/night/plan.ts";
import { reachAt, type DarkRegion } from "../../triple-axis/night/reach.ts";
import type { PlannedPoint, ScanPlan } from "../../triple-axis/plan.ts";
import { aNight, describeTotal } from "../../triple-axis/reports/night.ts";
import { describeSpectrometer } from "../../triple-axis/reports/summary.ts";
import { tidy } from "../../triple-axis/scan.ts";
import { whyUnreachable } from "../../triple-axis/warnings.ts";
import type { Figure, LineMark, Mark, Panel } from "../figure.ts";
import { columnsOf, GREY, RED } from "./style.ts";
import { axesOf, circle, squareAround, strokes, type View } from "./view.ts";

const MAX_PANELS = 9;
/** The side of a panel's frame, in points. */
const FRAME = 220;
/** More reflections than these would hide the map, and more names than those would hide the reflections. */
const MAX_REFLECTIONS = 400;
const MAX_NAMED_REFLECTIONS = 40;
/** Places in the palette. */
const REGION_COLOURS = [0, 4, 2, 5, 3, 1];

/** A scan with its number in the table, and the point at whose energies its map is drawn. */
interface Entry extends NightScan {
  readonly number: number;
  readonly shown: PlannedPoint;
}

/** The middle one of the points that are blocked, so that the map shows why, or else the middle one of all. */
export function shownPoint({ points }: ScanPlan): PlannedPoint | undefined {
  const possible = points.filter(({ ei, ef }) => ei > 0 && ef > 0);
  const blocked = possible.filter(({ obstacle }) => obstacle);
  return blocked.at(blocked.length >> 1) ?? possible.at(possible.length >> 1);
}

const planeKey = ({ plan: { scan } }: Entry): string => JSON.stringify([scan.cell, scan.u, scan.v]);
const energiesOf = ({ ei, ef }: PlannedPoint): string => `Ei = ${tidy(ei, 2)} meV, Ef = ${tidy(ef, 2)} meV`;

/** One mark for each name and beam, in a colour of its own. */
export function darkRegionMarks(regions: readonly DarkRegion[]): LineMark[] {
  const order = [...new Set(regions.map(legendOf))];
  return regions.map((region) => {
    const legend = legendOf(region);
    const fill = REGION_COLOURS[order.indexOf(legend) % REGION_COLOURS.length];
    return { kind: "line", ...columnsOf(region.outline), fill, opacity: 0.3, width: 0, legend };
  });
}

function legendOf({ name, beam }: DarkRegion): string {
  return beam ? `${name}, ${beam} beam` : name;
}

function reflectionMarks({ plane, options: { crystal } }: ScanPlan, radius: number): Mark[] {
  const present = (reflectionsInPlane(plane, [0, 0], radius) ?? []).filter(
    ({ hkl }) => !crystal || !isAbsent(crystal, hkl),
  );
  if (present.length > MAX_REFLECTIONS) return [];
  const places = present.map(({ hkl }) => planeFromHkl(plane, hkl));
  const names = present.map(({ hkl }) => formatHkl(hkl));
  const labels = places.length > MAX_NAMED_REFLECTIONS ? [] : places.map(([x, y], i) => ({ x, y, text: names[i] }));
  return [
    { kind: "points", ...columnsOf(places), size: 1.4, hollow: true, colour: GREY, tips: names, legend: "reflection" },
    { kind: "labels", labels, size: 5, colour: GREY },
  ];
}

const placeOf = ({ plane }: ScanPlan, { hkl, reached }: PlannedPoint): Vec2 => planeFromHkl(plane, reached ?? hkl);

/** The panel's own scans with their numbers, over the night's other scans in the same plane. */
function scanMarks(own: readonly Entry[], others: readonly Entry[]): Mark[] {
  const spots = (entries: readonly Entry[]): { at: Vec2; isBlocked: boolean; tip: string }[] =>
    entries.flatMap(({ name, plan }) =>
      plan.points.map((point, i) => ({
        at: placeOf(plan, point),
        isBlocked: point.obstacle !== undefined,
        tip: [`${name}, point ${i + 1}`, whyUnreachable(point)].filter(Boolean).join(": "),
      })),
    );
  const layers = [
    { shown: spots(others), look: { legend: "scan at other energies", size: 1, colour: GREY } },
    { shown: spots(own).filter(({ isBlocked }) => !isBlocked), look: { legend: "scan", size: 1.6 } },
    {
      shown: spots(own).filter(({ isBlocked }) => isBlocked),
      look: { legend: "cannot be reached", size: 2.2, colour: RED, marker: "cross" },
    },
  ] as const;
  const labels = own.map(({ number, plan, shown }) => {
    const [x, y] = placeOf(plan, shown);
    return { x, y, text: String(number) };
  });
  return [
    ...layers
      .filter(({ shown }) => shown.length > 0)
      .map(({ shown, look }): Mark => ({
        kind: "points",
        ...columnsOf(shown.map(({ at }) => at)),
        tips: shown.map(({ tip }) => tip),
        ...look,
      })),
    { kind: "labels", labels, size: 9 },
  ];
}

function panelOf(own: readonly Entry[], all: readonly Entry[]): Panel {
  const [{ plan, shown }] = own;
  const { radii, regions } = reachAt(plan, shown);
  const farthest = own.flatMap((entry) => entry.plan.points.map((point) => lengthOf(placeOf(entry.plan, point))));
  const radius = farthest.reduce((most, length) => Math.max(most, length), radii[1]);
  const view: View = squareAround(circle(radius), 1.08, 1, FRAME);
  // The limits of A2 and A6 depend on the energies alone, so they put the whole plane out of reach.
  const isOutOfRange =
    shown.obstacle === "bragg-cut-off" ||
    shown.blockages?.some(({ name, kind }) => kind === "limit" && (name === "A2" || name === "A6"));
  const outside = isOutOfRange
    ? [circle(2 * radius)]
    : [circle(radii[0]), [...circle(2 * radius), ...circle(radii[1]).reverse()]];
  const others = all.filter((entry) => !own.includes(entry) && planeKey(entry) === planeKey(own[0]));
  return {
    title: `${own.length > 1 ? "Scans" : "Scan"} ${own
      .slice(0, 4)
      .map(({ number }) => number)
      .join(", ")}${own.length > 4 ? " …" : ""}: ${energiesOf(shown)}`,
    ...axesOf(plan.plane, view, {}),
    equalScales: true,
    legend: "below",
    marks: [
      {
        kind: "line",
        ...strokes(outside),
        fill: GREY,
        opacity: 0.2,
        width: 0,
        legend: isOutOfRange ? "energy out of reach" : "beyond the limits of A4",
      },
      ...darkRegionMarks(regions),
      ...reflectionMarks(plan, radius),
      ...scanMarks(own, others),
    ],
  };
}

/** The reach changes with the energies, so scans share a panel only if those agree, and their planes and angles do. */
export function reachFigure(night: NightPlan): Figure {
  aNight(night, "night");
  const entries = night.scans.flatMap((scan, i): Entry[] => {
    const shown = shownPoint(scan.plan);
    return shown && !scan.plan.scan.missing ? [{ ...scan, number: i + 1, shown }] : [];
  });
  const groups = new Map<string, Entry[]>();
  for (const entry of entries) {
    const key = [planeKey(entry), energiesOf(entry.shown), JSON.stringify(entry.plan.scan.spectrometer)].join();
    groups.set(key, [...(groups.get(key) ?? []), entry]);
  }
  const hasBlocked = (group: readonly Entry[]): number => Number(group.some(({ blocked }) => blocked > 0));
  const drawn = [...groups.values()]
    .sort((a, b) => hasBlocked(b) - hasBlocked(a))
    .slice(0, MAX_PANELS)
    .sort((a, b) => a[0].number - b[0].number);
  const leftOut = night.scans.length - drawn.flat().length;
  const spectrometer = night.scans.at(0)?.plan.spectrometer;
  const notes = [
    drawn
      .flat()
      .map(({ number, name }) => `${number}: ${name}`)
      .join("; "),
    "Each map is for the energies of its scans' middle point, or of the middle one of their blocked points.",
    leftOut > 0 &&
      `There is no map for ${counted(leftOut, "scan")}. Only ${MAX_PANELS} are drawn, those with blocked points first, and each needs the scan's whole geometry.`,
    spectrometer && describeSpectrometer(spectrometer),
  ];
  return {
    title: "Reach and dark angles",
    subtitle: describeTotal(night),
    panels: drawn.map((group) => panelOf(group, entries)),
    panelSize: [FRAME + 54, FRAME + 47],
    notes: notes.flatMap((text) => (text ? [{ text }] : [])),
  };
}

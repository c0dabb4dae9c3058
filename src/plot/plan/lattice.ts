/** The lattice page: the scattering plane with the scan, its triangles and its spurions. */
import { formatHkl } from "../../crystal/indices.ts";
import { planeFromHkl } from "../../crystal/orientation.ts";
import { structureFactorSquared } from "../../crystal/structure-factor.ts";
import { wavenumberFromEnergy } from "../../physics/conversions.ts";
import type { Vec2, Vec3 } from "../../physics/vector.ts";
import { InputError } from "../../text/errors.ts";
import { significant } from "../../text/format.ts";
import { aPlan } from "../../triple-axis/arguments.ts";
import { lengthOf, momentumTransfer, transferOf } from "../../triple-axis/kinematics.ts";
import { reachAt } from "../../triple-axis/night/reach.ts";
import type { PlannedPoint, ScanPlan } from "../../triple-axis/plan.ts";
import {
  describeResolution,
  describeSetup,
  leadingFindings,
  resolutionIndex,
} from "../../triple-axis/reports/summary.ts";
import { resolutionEllipse } from "../../triple-axis/resolution/ellipsoid.ts";
import { tidy } from "../../triple-axis/scan.ts";
import { whyUnreachable } from "../../triple-axis/warnings.ts";
import type { Figure, LabelsMark, LineMark, Mark, Panel, Stroke } from "../figure.ts";
import { aLatticeDisplay, type LatticeDisplay } from "./display.ts";
import { furtherLayer } from "./further-reflections.ts";
import { findingLabels, matches, rings, traces } from "./processes.ts";
import { darkRegionMarks, shownPoint } from "./reach.ts";
import { reflectionLayer } from "./reflections.ts";
import { columnsOf, GREY, headingOf, notesOf, RED } from "./style.ts";
import { axesOf, centreOf, circle, gridLines, radiusOf, squareAround, strokes, type View } from "./view.ts";

/** The side of the frame, in points. */
const FRAME = 300;
const ORIGIN: Vec2 = [0, 0];
const MAGENTA = "#c51b8a";

const placeOf = ({ plane }: ScanPlan, { hkl, reached }: PlannedPoint): Vec2 => planeFromHkl(plane, reached ?? hkl);

const endsOf = <T>(things: readonly T[]): T[] =>
  things.length > 1 ? [things[0], things[things.length - 1]] : [...things];

const arrow = (from: Vec2, to: Vec2, stroke: Stroke & { legend?: string }): LineMark => ({
  kind: "line",
  ...columnsOf([from, to]),
  arrow: true,
  ...stroke,
});

/** What the first and the last point's energies cannot reach within the limits of A4; darker where neither can. */
function outOfReach({ points, options, spectrometer }: ScanPlan, view: View): LineMark[] {
  const minA4 = spectrometer?.limits?.a4?.[0];
  const beyond = 2 * (lengthOf(centreOf(view)) + radiusOf(view));
  return endsOf(points.filter(({ ei, ef }) => ei > 0 && ef > 0)).flatMap(({ ei, ef }) => {
    const [ki, kf] = [ei, ef].map(wavenumberFromEnergy);
    const outer = momentumTransfer(ki, kf, options.maxA4);
    const inner = minA4 ? momentumTransfer(ki, kf, minA4) : Math.abs(ki - kf);
    const areas = [circle(inner), [...circle(Math.max(beyond, outer)), ...circle(outer).reverse()]];
    return [{ kind: "line", ...strokes(areas), fill: GREY, opacity: 0.1, width: 0, legend: "out of reach" }];
  });
}

/** What the dark angles and the limits of A3 take away, at the energies of one point. */
function darkAngles(plan: ScanPlan): LineMark[] {
  const point = plan.spectrometer && !plan.scan.missing ? shownPoint(plan) : undefined;
  if (!point) return [];
  const marks = darkRegionMarks(reachAt(plan, point).regions);
  return marks.map((mark) => ({ ...mark, legend: `${mark.legend}, at E = ${tidy(point.e, 2)} meV` }));
}

function triangles({ points }: ScanPlan, { vectorLabels }: LatticeDisplay): { marks: Mark[]; labels: LabelsMark } {
  const closed = points.flatMap(({ triangle, e }, index) => (triangle ? [{ triangle, e, index }] : []));
  const sides = endsOf(closed).map(({ triangle, e, index }, end) => {
    const [{ ki }, q] = [triangle, transferOf(triangle)];
    const stroke = { width: 0.9, dash: end ? "dashed" : "solid", legend: `Q, ki, −kf at point ${index + 1}` } as const;
    const between = (from: Vec2, to: Vec2, text: string, part = 0.5): LabelsMark["labels"][number] => ({
      x: from[0] + part * (to[0] - from[0]),
      y: from[1] + part * (to[1] - from[1]),
      text,
    });
    const names = [between(ORIGIN, q, "Q", 0.6), between(ORIGIN, ki, "ki", 0.6), between(ki, q, "−kf")];
    return {
      marks: [arrow(ORIGIN, ki, stroke), arrow(ki, q, stroke), arrow(ORIGIN, q, stroke)],
      labels: [...(end ? [] : names), between(ki, ki, `E = ${tidy(e, 2)} meV`)],
    };
  });
  const labels = vectorLabels === "none" ? [] : sides.flatMap((side) => side.labels);
  const distinct = labels.filter(({ text }, i) => labels.findIndex((other) => other.text === text) === i);
  return {
    marks: sides.flatMap(({ marks }) => marks),
    labels: { kind: "labels", labels: distinct, size: 8, halo: vectorLabels !== "overlay" },
  };
}

function orientation({ plane }: ScanPlan): Mark[] {
  const tips = [plane.u, plane.v].map((hkl) => planeFromHkl(plane, hkl));
  const labels = tips.map(([x, y], i) => ({ x, y, text: "uv"[i] }));
  return [
    ...tips.map((tip) => arrow(ORIGIN, tip, { colour: MAGENTA, width: 1 })),
    { kind: "labels", labels, colour: MAGENTA, size: 8 },
  ];
}

function scanPoints(plan: ScanPlan): Mark[] {
  const all = plan.points.map((point, index) => ({ at: placeOf(plan, point), index, obstacle: point.obstacle }));
  const looks = [
    { legend: "scan", size: 1.3 },
    { legend: "cannot be reached", size: 1.8, colour: RED, marker: "cross" },
  ] as const;
  return looks.flatMap((look, blocked): Mark[] => {
    const own = all.filter(({ obstacle }) => Boolean(obstacle) === Boolean(blocked));
    const tips = own.map(
      ({ index, obstacle }) => `Point ${index + 1}${obstacle ? `: ${whyUnreachable(plan.points[index])}` : ""}`,
    );
    return own.length === 0 ? [] : [{ kind: "points", ...columnsOf(own.map(({ at }) => at)), tips, ...look }];
  });
}

function ellipses(plan: ScanPlan, points: readonly PlannedPoint[], kind: "projection" | "cut"): Vec2[][] {
  return points.flatMap((point) =>
    point.resolution ? [resolutionEllipse(point.resolution, placeOf(plan, point), kind)] : [],
  );
}

const ellipseMarks = (plan: ScanPlan, points: readonly PlannedPoint[]): LineMark[] => [
  {
    kind: "line",
    ...strokes(ellipses(plan, points, "projection")),
    colour: 3,
    width: 0.8,
    legend: "resolution, projected",
  },
  {
    kind: "line",
    ...strokes(ellipses(plan, points, "cut")),
    colour: 3,
    fill: 3,
    width: 0,
    opacity: 0.6,
    legend: "resolution, cut at ΔE = 0",
  },
];

function overview(plan: ScanPlan, { xRange, yRange }: LatticeDisplay): View {
  const corners = endsOf(plan.points.flatMap(({ triangle }) => (triangle ? [triangle.ki] : [])));
  const findings = leadingFindings(plan).flatMap(({ spurion, level }) =>
    "q" in spurion && level !== "weak" ? [spurion.q] : [],
  );
  const places = [ORIGIN, ...plan.points.map((point) => placeOf(plan, point)), ...corners, ...findings];
  const { x, y } = squareAround(places, 1.45, 2, FRAME);
  for (const range of [xRange, yRange])
    if (range && !(Math.abs(range[1] - range[0]) >= 1e-3 && range.every((end) => Math.abs(end) <= 1e3)))
      throw new InputError(`the lattice page's range ${range.join(" to ")} needs two different ends within ±1000 Å⁻¹`);
  return { x: xRange ?? x, y: yRange ?? y, points: FRAME };
}

/** The surroundings of one point, on a scale at which the ellipse can be seen. */
function closeUp(plan: ScanPlan, display: LatticeDisplay): Panel[] {
  const index = resolutionIndex(plan);
  if (index === undefined || display.resolution === false) return [];
  const point = plan.points[index];
  const square = squareAround(ellipses(plan, [point], "projection")[0], 2.2, 0.02, FRAME);
  const mirrored = display.xRange && display.xRange[0] > display.xRange[1];
  const view: View = mirrored ? { ...square, x: [square.x[1], square.x[0]] } : square;
  const reflections = reflectionLayer(plan, view, { ...display, intensityStyle: "numbers", sortLabels: false });
  const powder = rings(plan, view, display);
  const unnamed = (marks: readonly Mark[]): Mark[] => marks.map((mark) => ({ ...mark, legend: undefined }));
  const marks = [
    ...unnamed(powder.marks),
    ...ellipseMarks(plan, [point]),
    ...unnamed([...reflections.marks, ...furtherLayer(plan, view).marks, ...scanPoints(plan)]),
  ];
  return [
    {
      title: `Resolution at point ${index + 1} (half maximum)`,
      ...axesOf(plan.plane, view, display),
      equalScales: true,
      legend: "below",
      marks: [...gridLines(plan.plane, view, display), ...marks, powder.labels, ...reflections.labels],
    },
  ];
}

function structureFactorNotes({ options: { crystal } }: ScanPlan, { reflections = [] }: LatticeDisplay): string[] {
  if (!crystal) return [];
  const list: Vec3[] = [[0, 0, 0], ...reflections];
  const values = list.map((hkl) => `|F${formatHkl(hkl)}|² = ${significant(structureFactorSquared(crystal, hkl))} barn`);
  return [`${values.join(", ")}, without Debye-Waller or Lorentz factor.`];
}

/** The plan's scattering plane, with its reflections, scattering triangles and spurions. */
export function latticeFigure(plan: ScanPlan, display: LatticeDisplay = {}): Figure {
  aPlan(plan, "plan");
  aLatticeDisplay(display, "display");
  const view = overview(plan, display);
  const reflections = reflectionLayer(plan, view, display);
  const further = furtherLayer(plan, view);
  const powder = rings(plan, view, display);
  const vectors = triangles(plan, display);
  const shadows = display.resolution === false ? [] : ellipses(plan, endsOf(plan.points), "projection");
  const main: Panel = {
    title: "Scattering plane",
    ...axesOf(plan.plane, view, display),
    equalScales: true,
    legend: "below",
    marks: [
      ...outOfReach(plan, view),
      ...darkAngles(plan),
      ...gridLines(plan.plane, view, display),
      ...powder.marks,
      ...reflections.marks,
      ...further.marks,
      ...traces(plan, view, display),
      ...vectors.marks,
      ...matches(plan, view, display),
      { kind: "line", ...strokes(shadows), colour: 3, width: 0.6 },
      ...scanPoints(plan),
      findingLabels(plan, display),
      vectors.labels,
      ...(display.orientation ? orientation(plan) : []),
      powder.labels,
      ...reflections.labels,
    ],
  };
  const notes = [
    "Small marks show where each route probes, and large ones where it meets a reflection (with an arrow) or a ring.",
    ...reflections.notes,
    ...further.notes,
    ...structureFactorNotes(plan, display),
    [...describeSetup(plan), ...describeResolution(plan), ...plan.notes].join(" "),
  ];
  return {
    ...headingOf(plan),
    panels: [main, ...closeUp(plan, display)],
    panelSize: [FRAME + 54, FRAME + 47],
    colourScale: reflections.colourScale,
    notes: notesOf(plan, display, notes),
  };
}

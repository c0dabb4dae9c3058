/** The scan page: the counts with their spurions, over the energies of the higher orders. */
import { ticks as roundNumbers } from "d3-array";
import type { Vec2 } from "../../physics/vector.ts";
import { InputError } from "../../text/errors.ts";
import { significant } from "../../text/format.ts";
import { aPlan } from "../../triple-axis/arguments.ts";
import type { ScanPlan } from "../../triple-axis/plan.ts";
import { leadingFindings } from "../../triple-axis/reports/summary.ts";
import { harmonicEnergy, ORDER_PAIRS } from "../../triple-axis/spurions/processes.ts";
import type { Spurion } from "../../triple-axis/spurions/spurion.ts";
import type { Axis, Figure, LineMark, Mark, Panel, Stroke } from "../figure.ts";
import { aScanDisplay, type ScanDisplay } from "./display.ts";
import { scanRulers } from "./scan-rulers.ts";
import { GREY, headingOf, isShown, lookOf, LOOKS, matchesOf, notesOf, RED, spotMarks, tipOf } from "./style.ts";
import type { Match, Spot } from "./style.ts";

/** The height of a row of marks over the data, as a fraction of the data's. */
const ROW = 0.1;

function pointAxis({ points }: ScanPlan, { pointRange }: ScanDisplay): Axis & { range: Vec2 } {
  const [from, to] = pointRange ?? [1, Math.max(1, points.length)];
  if (!(from <= to && Math.abs(from) + Math.abs(to) < 1e6))
    throw new InputError(`the range of points must rise, not run from ${from} to ${to}`);
  const margin = Math.max(0.5, 0.02 * (to - from));
  const whole = roundNumbers(from, to, 8).filter(Number.isInteger);
  return { label: "Point", range: [from - margin, to + margin], ticks: whole.map((at) => ({ at, label: String(at) })) };
}

const markSize = ({ range: [from, to] }: { range: Vec2 }): number => Math.max(1.4, Math.min(2.8, 150 / (to - from)));

/** |F|² of the reflection that a process meets, where that is to set the height of its mark. */
const heightOf = (spurion: Spurion, { intensities = true }: ScanDisplay): number | undefined =>
  intensities && spurion.kind !== "powder" && spurion.kind !== "energy-coincidence" ? spurion.f2 : undefined;

/** A band over each run of points that are flagged. */
function bands(flagged: readonly boolean[], look: Stroke & { legend?: string }): Mark[] {
  return flagged.flatMap((flag, first): Mark[] => {
    if (!flag || flagged[first - 1]) return [];
    let end = first;
    while (flagged[end]) end++;
    return [{ kind: "rule", axis: "x", at: first + 0.5, to: end + 0.5, ...look }];
  });
}

function countsPanel(plan: ScanPlan, matches: readonly Match[], display: ScanDisplay): { panel: Panel; note?: string } {
  const x = pointAxis(plan, display);
  const inRange = (index: number): boolean => index + 1 >= x.range[0] && index + 1 <= x.range[1];
  const data = plan.points.flatMap(({ counts }, index) => (counts === undefined ? [] : [{ counts, index }]));
  const errors = data.map(({ counts }) => Math.sqrt(Math.abs(counts)));
  const highestF2 = matches.reduce((most, { spurion }) => Math.max(most, heightOf(spurion, display) ?? 0), 0);
  const top =
    data.reduce((most, { counts, index }, i) => Math.max(most, inRange(index) ? counts + errors[i] : 0), 0) ||
    highestF2 ||
    1;
  const scaled = data.length > 0 || highestF2 > 0;

  const inRows = new Set(
    matches.filter(({ spurion }) => heightOf(spurion, display) === undefined).map(({ spurion }) => lookOf(spurion)),
  );
  const rows = Object.values(LOOKS)
    .toReversed()
    .filter((look) => inRows.has(look));
  const rowHeight = (row: number): number => (scaled ? top * (1 + ROW * (row + 1)) : (row + 1) / (rows.length + 1));
  const levelOf = (spurion: Spurion): number => {
    const f2 = heightOf(spurion, display);
    return f2 === undefined ? rowHeight(rows.findIndex((row) => row === lookOf(spurion))) : (top * f2) / highestF2;
  };
  const spots = matches.map(({ spurion, index }): Spot => ({
    at: [index + 1, levelOf(spurion)],
    look: lookOf(spurion),
    tip: tipOf(spurion, index),
  }));
  const ceiling = scaled ? rowHeight(rows.length) : 1;
  const leading = leadingFindings(plan).flatMap((finding, i) =>
    isShown(finding.spurion, display) && finding.level !== "weak" ? [{ ...finding, rank: i + 1 }] : [],
  );
  const suspect = plan.points.map((_, index) => leading.some(({ first, last }) => index >= first && index <= last));
  const ranks = leading.map(({ position, spurion, rank }) => ({
    x: position + 1,
    y: levelOf(spurion),
    text: `#${rank}`,
  }));
  const marks: Mark[] = [
    ...bands(
      plan.points.map(({ obstacle }) => Boolean(obstacle)),
      { colour: GREY, opacity: 0.3, legend: "cannot be reached" },
    ),
    ...bands(suspect, { colour: RED, opacity: 0.08, legend: "suspect points" }),
    // Keeps an empty panel from saying that it has no data.
    { kind: "rule", axis: "y", at: 0, colour: GREY, width: scaled ? 0.3 : 0 },
    ...(scaled && rows.length > 0
      ? [{ kind: "rule", axis: "y", at: rowHeight(-0.45), colour: GREY, width: 0.3 } as const]
      : []),
    ...spotMarks(spots, markSize(x)),
    { kind: "labels", colour: RED, size: 8, labels: ranks },
  ];
  if (data.length > 0) {
    const places = { x: data.map(({ index }) => index + 1), y: data.map(({ counts }) => counts) };
    const tips = data.map(({ counts, index }) => `Point ${index + 1}: ${counts} counts`);
    marks.push({ kind: "line", ...places, colour: GREY, width: 0.4 });
    marks.push({ kind: "points", ...places, error: errors, size: 0.7 * markSize(x), tips, legend: "counts" });
  }
  const label = data.length > 0 ? "Counts" : scaled ? "|F|² (barn)" : "Spurions";
  const y: Axis = {
    label,
    range: scaled ? [-0.04 * top, ceiling + 0.06 * top] : [0, 1.12],
    ticks: scaled ? roundNumbers(0, top, 5).map((at) => ({ at, label: significant(at) })) : [],
  };
  const note =
    data.length > 0 && highestF2 > 0
      ? `The height of a reflection's mark is in proportion to its |F|², up to ${significant(highestF2, 3)} barn.`
      : undefined;
  return { panel: { x, y, rulers: scanRulers(plan.points, x.range), marks, legend: "below" }, note };
}

function energyPanel(plan: ScanPlan, matches: readonly Match[], display: ScanDisplay): Panel {
  const x = pointAxis(plan, display);
  const numbers = plan.points.map((_, index) => index + 1);
  const curves = ORDER_PAIRS.map(({ n, m }) => ({
    name: `${n},${m}`,
    y: plan.points.map(({ ei, ef }) => (ei > 0 && ef > 0 ? harmonicEnergy(ei, ef, n, m) : NaN)),
  }));
  const elastic = plan.points.flatMap(({ triangle, tolerances }, index): Spot[] =>
    curves
      .filter(({ y }) => triangle && Math.abs(y[index]) <= tolerances.e)
      .map(({ name, y }) => ({
        at: [index + 1, y[index]],
        look: LOOKS.coincidence,
        tip: `Point ${index + 1}: orders ${name}`,
      })),
  );
  const crossings = matches.flatMap(({ spurion, index }): Spot[] =>
    spurion.kind === "energy-coincidence" && !Number.isInteger(index)
      ? [{ at: [index + 1, spurion.energy], look: LOOKS.coincidence, tip: tipOf(spurion, index) }]
      : [],
  );
  const met = matches.flatMap(({ spurion, index }): Spot[] =>
    spurion.kind === "higher-order"
      ? [{ at: [index + 1, spurion.energy], look: lookOf(spurion), tip: tipOf(spurion, index) }]
      : [],
  );
  const shown = numbers.filter(
    (number) => number >= x.range[0] && number <= x.range[1] && curves[0].y[number - 1] < Infinity,
  );
  // Neighbouring curves are named at different points, so that all names find room.
  const labels = curves.flatMap(({ name, y }, i) => {
    const number = shown[Math.round(((i + 0.5) / curves.length) * (shown.length - 1))];
    return number ? [{ x: number, y: y[number - 1], text: name }] : [];
  });
  return {
    x,
    y: { label: "E′ = n²Ei − m²Ef (meV)", range: display.energyRange },
    legend: "below",
    marks: [
      { kind: "rule", axis: "y", at: 0, width: 0.5, dash: "dashed" },
      ...curves.map(({ y }): LineMark => ({
        kind: "line",
        x: numbers,
        y,
        colour: GREY,
        width: 0.5,
        legend: "orders n,m",
      })),
      ...spotMarks([...elastic, ...crossings, ...met], markSize(x)).map((mark) =>
        mark.marker === LOOKS.coincidence.marker
          ? { ...mark, colour: RED, legend: "E′ = 0" }
          : { ...mark, legend: `${mark.legend}, on a reflection` },
      ),
      { kind: "labels", labels, size: 6.5, centred: true, halo: true },
    ],
  };
}

/** The plan's points along the scan, with its spurions and any measured counts. */
export function scanFigure(plan: ScanPlan, display: ScanDisplay = {}): Figure {
  aPlan(plan, "plan");
  aScanDisplay(display, "display");
  const matches = matchesOf(plan).filter(({ spurion }) => isShown(spurion, display));
  const { panel, note } = countsPanel(plan, matches, display);
  return {
    ...headingOf(plan),
    panels: display.higherOrders === false ? [panel] : [panel, energyPanel(plan, matches, display)],
    columns: 1,
    panelSize: [480, 230],
    notes: notesOf(plan, display, note ? [note] : []),
  };
}

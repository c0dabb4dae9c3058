/** An analysis of scans as a NeXus file. */
import { anObject } from "../../text/arguments.ts";
import { describeProblem } from "../../text/errors.ts";
import { field, nxData, nxFit, nxNote, numbersOf } from "../../text/nexus/tree.ts";
import type { Column, Coordinate, Group, NamedGroup } from "../../text/nexus/tree.ts";
import { encodeNexus } from "../../text/nexus/write.ts";
import type { AnalysedCurve, Analysis, CurveFit, Run } from "./analysis.ts";
import { anAnalysis } from "./arguments.ts";
import { QUANTITIES, quantityOf, type CurveAxis, type CurvePoint, type Quantity } from "./curve.ts";
import { SCANS_OPTIONS } from "./options.ts";
import { fitComplaints, intensityUnit } from "./report.ts";
import { estimatesOf, fittedNames, fittedPoints } from "./tables.ts";

const axisOf = ({ name, unit }: CurveAxis, values: readonly number[]): Column => ({
  values: Float64Array.from(values),
  label: name,
  unit,
});

const intensityOf = ({ normalisation }: AnalysedCurve, values: Float64Array, label = "Intensity"): Column => ({
  values,
  label: `${label} ${intensityUnit(normalisation).replace("counts ", "")}`,
  unit: "counts",
});

function pointsGroup(curve: AnalysedCurve): Group {
  const { label, axis, points, files, channel, spurions, isExcluded, fit } = curve;
  /** A quantity that no point has is left out. */
  function column(name: string, unit: string, of: (point: CurvePoint) => number | undefined): Coordinate | undefined {
    if (points.every((point) => of(point) === undefined)) return undefined;
    return { values: numbersOf(points, of), label: name, unit, along: [0] };
  }
  const conditions = Object.entries(QUANTITIES).map(([quantity, { name, unit }]) => [
    quantity === "fixedEnergy" ? "fixed_energy" : quantity,
    column(name, unit, (point) => quantityOf(point, quantity as Quantity)),
  ]);
  const isOnSpurion = ({ x }: CurvePoint): boolean => spurions.some(({ from, to }) => x >= from && x <= to);
  const fitted = numbersOf(fittedPoints(curve), (point) => point?.fitted);
  const intensities = numbersOf(points, ({ intensity }) => intensity);
  return nxData({
    title: label,
    signal: { ...intensityOf(curve, intensities), errors: numbersOf(points, ({ error }) => error) },
    axes: {
      x: axisOf(
        axis,
        points.map(({ x }) => x),
      ),
    },
    coordinates: Object.fromEntries(conditions),
    companions: {
      counts: column("Counts", "counts", ({ counts }) => counts),
      monitor: column("Monitor", "counts", ({ monitor }) => monitor),
      time: column("Counting time", "s", ({ time }) => time),
      spurion: { values: Uint8Array.from(points.map(isOnSpurion), Number), label: "On a predicted spurion" },
      excluded: { values: Uint8Array.from(isExcluded, Number), label: "Left out of fits" },
      fitted: fit && intensityOf(curve, fitted, "Fit"),
    },
    members: { files: field(files), channel: channel ? field(channel) : undefined },
  });
}

function fitGroups(name: string, curve: AnalysedCurve, fit: CurveFit): NamedGroup[] {
  const { whole, line } = fit;
  const parameters = nxFit(estimatesOf(fit), {
    status: field(whole.status),
    chi_squared: field(whole.chiSquared),
    freedom: field(BigInt(whole.freedom)),
  });
  const model = nxData({
    title: `Fit to ${curve.label}`,
    signal: intensityOf(curve, Float64Array.from(line.total), "Fit"),
    axes: { x: axisOf(curve.axis, line.x) },
    companions: { background: intensityOf(curve, Float64Array.from(line.background), "Background") },
  });
  return [
    [`${name}_parameters`, parameters],
    [`${name}_fit`, model],
  ];
}

/** Each fitted parameter against the quantity that changes from scan to scan. */
function runGroups(analysis: Analysis, run: Run): NamedGroup[] {
  return fittedNames(analysis).map((name) => {
    const estimates = analysis.curves.map(({ fit }) => fit && estimatesOf(fit)[name]);
    const values = numbersOf(estimates, (own) => own?.value);
    const signal = { values, errors: numbersOf(estimates, (own) => own?.error), label: name };
    return [`fitted_${name}`, nxData({ title: name, signal, axes: { x: axisOf(run.axis, run.values) } })];
  });
}

/** The bytes of a NeXus file with the curves and their fits. The analysis's `options` are recorded as its input. */
export async function analysisNexus(analysis: Analysis, options: object = {}): Promise<Uint8Array> {
  anAnalysis(analysis, "analysis");
  anObject(options, "options");
  const { curves, run, notes, warnings } = analysis;
  const scans = [...new Set(curves.flatMap(({ files }) => files))];
  const settings = Object.fromEntries(
    Object.entries(options).filter(([name]) => name in SCANS_OPTIONS || name === "traced"),
  );
  const groups = curves.flatMap((curve, i): NamedGroup[] => {
    const name = `curve_${i + 1}`;
    return [[name, pointsGroup(curve)], ...(curve.fit ? fitGroups(name, curve, curve.fit) : [])];
  });
  return encodeNexus({
    title: curves[0].title || curves[0].label,
    input: nxNote("The scans and the options", "application/json", JSON.stringify({ scans, options: settings })),
    notes: [...notes, ...fitComplaints(analysis), ...warnings.map(describeProblem)],
    groups: [...groups, ...(run ? runGroups(analysis, run) : [])],
  });
}

/** Figures of a run of scans: the fitted parameters along it, and the intensities as a map. */
import { InputError, quote } from "../../text/errors.ts";
import type { AnalysedCurve, Analysis, Run } from "../../triple-axis/analysis/analysis.ts";
import { peakParameterName } from "../../triple-axis/analysis/fit-flags.ts";
import { groupsOf } from "../../triple-axis/analysis/merge-points.ts";
import { estimatesOf, fittedNames } from "../../triple-axis/analysis/tables.ts";
import type { Axis, Figure, Mark, Panel } from "../figure.ts";
import { axisLabel, captionsOf, intensityLabel } from "./captions.ts";
import { MARKERS } from "./curves.ts";
import type { ScansDisplay } from "./options.ts";

const BACKGROUND_TERMS = ["background", "slope", "curvature"];

const channelsOf = ({ curves }: Analysis): string[] => [...new Set(curves.map(({ channel }) => channel))];

function chosenNames(analysis: Analysis, typed: readonly string[] | undefined): string[] {
  const names = fittedNames(analysis);
  const isFree = (name: string): boolean => analysis.curves.some(({ fit }) => fit && !estimatesOf(fit)[name].fixed);
  // In a joint fit, only a shared parameter goes by its plain name. It has one value, so there is nothing to plot.
  const isShared = (name: string): boolean =>
    analysis.curves.some(
      ({ fit }) => fit && fit.whole.sets.length > 1 && fit.whole.parameters.some((own) => own.name === name),
    );
  if (!typed) return names.filter((name) => !BACKGROUND_TERMS.includes(name) && isFree(name) && !isShared(name));
  return typed.flatMap((word) => {
    const wanted = names.includes(word) ? word : peakParameterName(word);
    const matches = names.filter((name) => name === wanted || name.replace(/\d+$/, "") === wanted);
    if (matches.length === 0)
      throw new InputError(`the fit has no parameter ${quote(word)}; it has ${names.join(", ")}`);
    return matches;
  });
}

function parameterLabel(name: string, { axis: { unit } }: AnalysedCurve): string {
  if (!unit) return name;
  if (/^area\d/.test(name)) return `${name} (intensity × ${unit})`;
  return /^(centre|\w*fwhm)\d/i.test(name) ? `${name} (${unit})` : name;
}

/** One panel for each parameter. Only fits that converged are drawn, since the others have no errors. */
export function parametersFigure(analysis: Analysis, run: Run, display: ScansDisplay = {}): Figure | undefined {
  const { curves } = analysis;
  const channels = channelsOf(analysis);
  const marksOf = (name: string): Mark[] =>
    channels.map((channel, colour) => {
      const found = curves.flatMap(({ fit, channel: own }, i) =>
        own === channel && fit?.whole.status === "converged" ? [{ x: run.values[i], ...estimatesOf(fit)[name] }] : [],
      );
      return {
        kind: "points",
        x: found.map(({ x }) => x),
        y: found.map(({ value }) => value),
        error: found.map(({ error = 0 }) => error),
        marker: MARKERS[colour % MARKERS.length],
        colour,
        legend: channels.length > 1 ? `channel ${channel}` : undefined,
      };
    });
  const x = { label: axisLabel(run.axis, curves) };
  const panels = chosenNames(analysis, display.parameters).map((name): Panel => ({
    x,
    y: { label: parameterLabel(name, curves[0]) },
    marks: marksOf(name),
  }));
  if (panels.length === 0) return undefined;
  return { ...captionsOf(analysis, display), panels, columns: Math.min(3, panels.length), panelSize: [280, 230] };
}

/** The two edges of each cell. They lie halfway to its neighbours, but at most `reach` away, so that gaps stay blank. */
function edgesOf(centres: readonly number[], reach: number): [number, number][] {
  return centres.map((centre, i) => {
    const below = (centre - (centres[i - 1] ?? NaN)) / 2;
    const above = ((centres[i + 1] ?? NaN) - centre) / 2;
    return [centre - Math.min(reach, below || above || reach), centre + Math.min(reach, above || below || reach)];
  });
}

/** Scans whose values lie within a tenth of the mean spacing make one stripe, so that none hides another. */
function stripesOf({ curves }: Analysis, { values }: Run): { at: number; curves: AnalysedCurve[] }[] {
  const near = (values[values.length - 1] - values[0]) / (10 * values.length);
  const stripes: { at: number; curves: AnalysedCurve[] }[] = [];
  curves.forEach((curve, i) => {
    const last = stripes.at(-1);
    if (last && values[i] - last.at <= near) last.curves.push(curve);
    else stripes.push({ at: values[i], curves: [curve] });
  });
  return stripes;
}

/** The cells of one stripe along x. Points that coincide are averaged, weighted by their exposure. */
function cellsAlong(curves: readonly AnalysedCurve[]): { edges: [number, number]; intensity: number }[] {
  const steps = curves.map(({ step }) => step).filter(Boolean);
  if (steps.length === 0) return [];
  const groups = groupsOf(
    curves.flatMap(({ points }) => points),
    Math.min(...steps),
  );
  const edges = edgesOf(
    groups.map(([{ x }]) => x),
    Math.max(...steps),
  );
  return groups.map((group, i) => {
    const exposure = group.reduce((sum, point) => sum + point.exposure, 0);
    return {
      edges: edges[i],
      intensity: group.reduce((sum, point) => sum + point.intensity * point.exposure, 0) / exposure,
    };
  });
}

/** Each measured point is one cell, and nothing is interpolated. Energy points upwards, as in a dispersion. */
export function mapFigure(analysis: Analysis, run: Run, display: ScansDisplay = {}): Figure {
  const { curves } = analysis;
  const stripes = stripesOf(analysis, run);
  if (stripes.length < 2) throw new InputError(`--map needs scans at two values of ${run.axis.name} or more`);
  const across = edgesOf(
    stripes.map(({ at }) => at),
    Infinity,
  );
  const isUpright = curves[0].axis.quantity === "e";
  const along = { label: axisLabel(curves[0].axis, curves), range: display.xRange };
  const between: Axis = { label: axisLabel(run.axis, curves), range: [across[0][0], across[across.length - 1][1]] };
  const panels = channelsOf(analysis).map((channel): Panel => {
    const cells = stripes.flatMap((stripe, i) =>
      cellsAlong(stripe.curves.filter((curve) => curve.channel === channel)).map(({ edges, intensity }) => {
        const [left, right] = isUpright ? across[i] : edges;
        const [bottom, top] = isUpright ? edges : across[i];
        return { polygon: [left, bottom, right, bottom, right, top, left, top], intensity };
      }),
    );
    return {
      title: channel ? `channel ${channel}` : undefined,
      x: isUpright ? between : along,
      y: isUpright ? along : between,
      marks: [
        {
          kind: "cells",
          polygons: cells.map(({ polygon }) => polygon),
          values: cells.map(({ intensity }) => intensity),
        },
      ],
    };
  });
  const lone = curves.filter(({ step }) => step === 0).map(({ label }) => `${label} has only one point.`);
  const unfitted = { ...analysis, curves: curves.map((curve) => ({ ...curve, fit: undefined, whyNoFit: undefined })) };
  return {
    ...captionsOf(unfitted, display, lone),
    panels,
    colourScale: { label: intensityLabel(curves[0]), range: display.intensityRange, log: display.log },
  };
}

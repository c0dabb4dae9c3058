/** All figures of an analysis of scans. */
import { aBoolean, aString, listOf, optionsOf } from "../../text/arguments.ts";
import type { Analysis } from "../../triple-axis/analysis/analysis.ts";
import { anAnalysis } from "../../triple-axis/analysis/arguments.ts";
import { aPair } from "../../triple-axis/arguments.ts";
import type { Figure } from "../figure.ts";
import { curvesFigure } from "./curves.ts";
import type { ScansDisplay } from "./options.ts";
import { mapFigure, parametersFigure } from "./runs.ts";

export interface ScansFigures {
  readonly curves: Figure;
  /** It is there if a run of scans was fitted. */
  readonly parameters?: Figure;
  /** It is there if it was asked for. */
  readonly map?: Figure;
}

const displayOptions = optionsOf({
  title: aString,
  xRange: aPair,
  intensityRange: aPair,
  log: aBoolean,
  residuals: aBoolean,
  captions: aBoolean,
  parameters: listOf(aString),
  map: aBoolean,
});

/** Each option of `display` does what the flag of `beamtime scans` with its name does. */
export function analysisFigures(
  analysis: Analysis,
  display: ScansDisplay & { readonly map?: boolean } = {},
): ScansFigures {
  anAnalysis(analysis, "analysis");
  displayOptions(display, "display");
  const { run, curves } = analysis;
  const parameters =
    run && !analysis.isFolded && curves.some(({ fit }) => fit) && parametersFigure(analysis, run, display);
  return {
    curves: curvesFigure(analysis, display),
    ...(parameters ? { parameters } : {}),
    ...(run && display.map ? { map: mapFigure(analysis, run, display) } : {}),
  };
}

/** All figures of an analysis of scans. */
import type { Analysis } from "../../triple-axis/analysis/analysis.ts";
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

export function analysisFigures(
  analysis: Analysis,
  display: ScansDisplay & { readonly map?: boolean } = {},
): ScansFigures {
  const { run, curves } = analysis;
  const parameters = run && curves.some(({ fit }) => fit) && parametersFigure(analysis, run, display);
  return {
    curves: curvesFigure(analysis, display),
    ...(parameters ? { parameters } : {}),
    ...(run && display.map ? { map: mapFigure(analysis, run, display) } : {}),
  };
}

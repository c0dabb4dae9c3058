/** The figures and the report of any view of pooled readings. */
import type { DataSet } from "../../reduce/data-set.ts";
import type { ReduceValues } from "../../reduce/options.ts";
import { aView, viewName } from "../../reduce/pooled-tables.ts";
import { describeSettings } from "../../reduce/settings.ts";
import { locatorOf, type View, type ViewResults } from "../../reduce/view-job.ts";
import type { Figure } from "../figure.ts";
import { viewFigureOptions } from "./arguments.ts";
import { energyMapSheets } from "./energy-maps.ts";
import { pooledCutFigure } from "./pooled-cuts.ts";
import { pathFigure, powderFigure } from "./q-e-maps.ts";
import { withNote } from "./results.ts";
import type { ViewFigureOptions } from "./view-options.ts";

export interface NamedFigure {
  /** The name of its file, without the ending. */
  readonly name: string;
  readonly figure: Figure;
}

/** The figure of maps in windows of energy, a pooled cut, a Q–E map or a powder average. */
export function viewFigure(view: View, options: ViewFigureOptions = {}): Figure {
  aView(view, "view");
  viewFigureOptions(options, "options");
  if (view.kind === "maps") return energyMapSheets(view, options, view.maps.length)[0];
  if (view.kind === "path") return pathFigure(view, options);
  return view.kind === "powder" ? powderFigure(view, options) : pooledCutFigure(view, options);
}

/** The figures that both front ends save, with the settings at their foot. `each` adds one for each map. */
export function viewFigures(
  data: DataSet,
  results: ViewResults,
  values: ReduceValues & { readonly each?: boolean },
): NamedFigure[] {
  const { verb, view, fit } = results;
  const note = describeSettings(data, verb, values);
  const named = (name: string, figure: Figure): NamedFigure => ({ name, figure: withNote(figure, note) });
  if (view.kind !== "maps")
    return [named(viewName(results), viewFigure(view, { ...values, fit, map: locatorOf(data, view) }))];
  const sheets = energyMapSheets(view, values);
  const singles = values.each ? energyMapSheets(view, values, 1) : [];
  return [
    ...sheets.map((sheet, i) => named(sheets.length > 1 ? `maps-${i + 1}` : "maps", sheet)),
    ...singles.map((single, i) => named(`map-${view.maps[i].energyRange.join("-to-")}-meV`, single)),
  ];
}

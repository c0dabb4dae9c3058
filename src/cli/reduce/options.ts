/** The options that say where and how the command writes. In the workbench, the Save menu does that. */
import type { FigureFormat } from "../../plot/figure.ts";
import { RESOLUTION, type FILES, type ReduceValues } from "../../reduce/options.ts";
import { NEXUS_OPTION } from "../../text/nexus/option.ts";
import { inGroup, plainText, toggle, type Option, type ValuesOf } from "../../text/options/index.ts";
import { figureFormats } from "../options.ts";

const format: Option<FigureFormat[]> = {
  label: "Formats",
  argument: "<list>",
  help: "The formats of figures: any of svg, png and pdf.",
  defaultText: "png",
  read: figureFormats,
};

const folder = (usual: string): Option<string> =>
  plainText({ label: "Folder", argument: "<dir>", help: "The folder for the figures and tables.", usual });

export const PRINTING = inGroup("Output", {
  json: toggle(false, { label: "JSON", help: "Prints the result as JSON." }),
});

export const TABLES = inGroup("Output", { out: folder("a new folder beside the scans"), nexus: NEXUS_OPTION });

export const FIGURES = inGroup("Output", {
  out: folder("a new folder under the current one"),
  format,
  ...RESOLUTION,
  nexus: NEXUS_OPTION,
});

export const SHEETS = inGroup("Output", {
  ...FIGURES,
  each: toggle(false, { label: "Each map", help: "Also writes each map in a file of its own." }),
});

export type Flags = ReduceValues & ValuesOf<typeof FILES & typeof PRINTING & typeof SHEETS>;
export type FigureFlags = Flags & { readonly format: FigureFormat[] };

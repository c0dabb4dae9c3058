/** What can be done on the map of an energy window. Each tool has its own fields, and a verb of the command. */
import type { Vec2 } from "../../../physics/vector.ts";
import { REFINING } from "../../../reduce/correction-options.ts";
import * as options from "../../../reduce/options.ts";
import { BOSE, ENERGY_CUT, ENERGY_WINDOWS, FIT_CONTROLS, PATH, POWDER } from "../../../reduce/view-options.ts";
import { readOptions, type Entries, type Option, type Options, type ValuesOf } from "../../../text/options/index.ts";

interface ToolDeclaration {
  readonly title: string;
  /** Undefined if the map is the tool's only result. */
  readonly verb?: "cut" | "energy-cut" | "dispersion" | "powder" | "offsets";
  readonly fields: Options;
  /** These are folded away, as they are seldom needed. */
  readonly moreFields?: Options;
  /** Says how to use the map. */
  readonly hint: string;
  /** Whether the user has yet said where to look. Until then the hint stands in the place of a result. */
  readonly isPlaced?: (entries: Entries) => boolean;
}

const automatic = (option: Option): Option => ({ ...option, usual: "automatic" });
/** A tool that is not placed yet is no mistake. */
const optional = (option: Option): Option => ({ ...option, isRequired: false });

const { points, binWidth, halfWidth } = options.BINS;
const { alongRange, intensityRange } = options.CUT_WINDOW;
const FIT = {
  fit: options.PEAKS.fit,
  baseline: { ...options.BASELINE.baseline, applies: FIT_CONTROLS.range.applies },
};

const DECLARATIONS = {
  map: { title: "Map", fields: {}, hint: "Scroll to zoom, and double-click to see all." },
  cut: {
    title: "Cut along Q",
    verb: "cut",
    fields: { ...options.ENDS, points: automatic(points), halfWidth: automatic(halfWidth), ...FIT },
    moreFields: { binWidth, ...FIT_CONTROLS, alongRange, intensityRange },
    hint: "Drag a line on the map, or enter its ends. Shift-drag pans.",
    isPlaced: ({ from, to }) => Boolean(from?.trim() && to?.trim()),
  },
  energy: {
    title: "Cut in energy",
    verb: "energy-cut",
    fields: {
      at: optional(ENERGY_CUT.at),
      radius: automatic(ENERGY_CUT.radius),
      energies: automatic(ENERGY_CUT.energies),
      ...FIT,
    },
    moreFields: { ...BOSE, ...FIT_CONTROLS, intensityRange },
    hint: "Click a point of the map, or enter it.",
    isPlaced: ({ at }) => Boolean(at?.trim()),
  },
  path: {
    title: "Q–E map",
    verb: "dispersion",
    fields: {
      path: PATH.path,
      binWidth: automatic(binWidth),
      halfWidth: automatic(halfWidth),
      energies: automatic(PATH.energies),
    },
    moreFields: { energyRange: options.DISPERSION_WINDOW.energyRange },
    hint: "Click two or more points of the map, or enter them between colons. Corners can be dragged.",
    isPlaced: ({ path }) => Boolean(path?.includes(":")),
  },
  powder: {
    title: "Powder",
    verb: "powder",
    fields: { ...POWDER, binWidth: automatic(POWDER.binWidth), energies: automatic(POWDER.energies) },
    hint: "The average takes in all directions of Q.",
  },
  mask: {
    title: "Mask",
    fields: {},
    hint: "Drag from the centre of a circle to its rim. It is masked at all energies, unless you add “e=LOW:HIGH”.",
  },
  offsets: {
    title: "Offsets",
    verb: "offsets",
    fields: { peak: optional(REFINING.peak), refine: REFINING.refine },
    hint: "Move the window to a peak and click it. It is taken for the nearest reflection, unless you change “is=”.",
    isPlaced: ({ peak }) => Boolean(peak?.trim()),
  },
} satisfies Record<string, ToolDeclaration>;

export type Tool = keyof typeof DECLARATIONS;
export const TOOLS: Readonly<Record<Tool, ToolDeclaration>> = DECLARATIONS;

/** These shape the map under every tool. Their entries are stored with the tool `map`. */
export const WINDOW_FIELDS = {
  energyRange: { ...ENERGY_WINDOWS.energyRange, label: "Window", usual: undefined },
  binWidth: { ...ENERGY_WINDOWS.binWidth, label: "Map bins", usual: "automatic" },
};

export const allFieldsOf = (tool: Tool): Options => ({ ...TOOLS[tool].fields, ...TOOLS[tool].moreFields });

export interface ToolReading {
  readonly values: options.ReduceValues & ValuesOf<typeof REFINING>;
  readonly failure?: string;
  readonly isPlaced: boolean;
}

/** A cut along Q lies in the map's `window`. The other tools go through all energies. */
export function readTool(tool: Tool, entries: Entries, window: Vec2 | undefined): ToolReading {
  const { values, failure } = readOptions(allFieldsOf(tool), entries);
  const isPlaced = TOOLS[tool].isPlaced?.(entries) ?? true;
  const own = tool === "cut" ? { ...values, energyRange: window } : values;
  return { values: own as ToolReading["values"], failure: isPlaced ? failure : undefined, isPlaced };
}

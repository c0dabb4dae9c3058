import { hsl, lab, rgb } from "d3-color";
import { interpolateGreys, interpolateInferno, interpolateRdBu, interpolateViridis } from "d3-scale-chromatic";
import { InputError } from "../text/errors.ts";
import type { Colour, ColourScale, RenderOptions } from "./figure.ts";

export interface Theme {
  readonly name: NonNullable<RenderOptions["theme"]>;
  readonly paper: string;
  readonly ink: string;
  readonly muted: string;
  readonly grid: string;
  readonly warning: string;
  readonly palette: readonly string[];
}

/** The palettes follow Okabe and Ito's for colour-blind readers: blue, vermilion, green, purple, orange, sky, olive, grey. */
export const THEMES: Readonly<Record<Theme["name"], Theme>> = {
  light: {
    name: "light",
    paper: "#ffffff",
    ink: "#1b1f24",
    muted: "#59636e",
    grid: "#e1e4e8",
    warning: "#c1121f",
    palette: ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#8c8214", "#7a7f85"],
  },
  dark: {
    name: "dark",
    paper: "#14171c",
    ink: "#e6e9ed",
    muted: "#9aa4b0",
    grid: "#2d333b",
    warning: "#ff7b72",
    palette: ["#4aa3e8", "#f57c2f", "#2cc79a", "#e08fbd", "#f2b632", "#a3dcff", "#f0e442", "#a0a6ad"],
  },
  grey: {
    name: "grey",
    paper: "#ffffff",
    ink: "#000000",
    muted: "#555555",
    grid: "#e0e0e0",
    warning: "#000000",
    palette: ["#000000", "#777777", "#404040", "#a0a0a0", "#202020", "#8c8c8c", "#5a5a5a", "#b0b0b0"],
  },
};

/** CIE lightness below which a colour is lost on dark paper. */
const TOO_DARK = 35;

export function resolveColour(colour: Colour | undefined, theme: Theme): string {
  if (colour === undefined) return theme.ink;
  const { palette } = theme;
  const parsed = rgb(typeof colour === "number" ? palette[colour % palette.length] : colour);
  if (!parsed.displayable()) throw new InputError(`"${colour}" is neither a colour nor an index into the palette`);
  const lightness = lab(parsed).l;
  if (theme.name === "grey") return lab(lightness, 0, 0).formatHex();
  if (theme.name === "light" || lightness >= TOO_DARK) return parsed.formatHex();
  const { h, s, l } = hsl(parsed);
  return hsl(h, s, Math.max(0.7, 0.9 - l)).formatHex();
}

/** Steps of a colour map: odd, so that a diverging map has a middle. */
export const LEVELS = 255;

const MAPS = {
  viridis: interpolateViridis,
  inferno: interpolateInferno,
  diverging: (t: number): string => interpolateRdBu(1 - t),
  // Short of white, so that the lowest value differs from no value.
  greys: (t: number): string => interpolateGreys(0.1 + 0.9 * t),
};

const colourMaps = new Map<string, readonly string[]>();

export function colourMap(map: ColourScale["map"] = "viridis", theme: Theme): readonly string[] {
  const name = theme.name === "grey" ? "greys" : map;
  const colours =
    colourMaps.get(name) ?? Array.from({ length: LEVELS }, (_, i) => rgb(MAPS[name](i / (LEVELS - 1))).formatHex());
  colourMaps.set(name, colours);
  return colours;
}

/** The options of the verbs that cut or draw. */
import { InvalidArgumentError, Option, type Command } from "commander";
import type { Vec2, Vec3 } from "../../physics/vector.ts";
import type { FigureFormat, RenderOptions } from "../../plot/figure.ts";
import type { MapOptions } from "../../plot/reduce/maps.ts";
import type { ColourLimits } from "../../reduce/colour-limits.ts";
import type { CutOptions } from "../../reduce/cut.ts";
import type { FitOptions } from "../../reduce/fit.ts";
import { figureFormats, numberList, positive, vector, wholeNumber } from "../options.ts";
import type { InputFlags } from "./input.ts";

export interface FigureFlags extends InputFlags, RenderOptions {
  readonly out?: string;
  readonly format: FigureFormat[];
}

export interface MapFlags extends FigureFlags, MapOptions {
  readonly each?: boolean;
}

export interface LineFlags extends CutOptions {
  readonly from: Vec3;
  readonly to: Vec3;
}

export interface FitFlags {
  readonly fit?: number;
  readonly fitAt?: number[];
  readonly baseline?: FitOptions["baseline"];
}

function pair(word: string): Vec2 {
  const [low, high] = numberList(2)(word);
  return [low, high];
}

/** `auto`, `full`, `0,2e-4` or `0,99.7%` */
function colourLimits(word: string): ColourLimits {
  if (word === "auto" || word === "full") return word;
  if (!word.includes(",")) throw new InvalidArgumentError("Write auto, full, LOW,HIGH or LOW,HIGH%.");
  return word.endsWith("%") ? { percentiles: pair(word.replaceAll("%", "")) } : pair(word);
}

const lengthOrVector = (word: string): number | Vec3 => (word.includes(",") ? vector(word) : positive(word));

export const withFigureOptions = (command: Command): Command =>
  command
    .optionsGroup("Figures:")
    .option("--out <dir>", "where to write (default: a new folder under the current one)")
    .addOption(new Option("--format <list>", "any of svg, png, pdf").argParser(figureFormats).default(["png"], "png"))
    .option("--dpi <n>", "resolution of a PNG", positive);

export const withColourOptions = (command: Command): Command =>
  withFigureOptions(command)
    .option(
      "--limits <limits>",
      "of the colours: auto (default), full, intensities 0,2e-4, or percentiles 0,99.7%",
      colourLimits,
    )
    .option("--log", "logarithmic colours");

export const withMapOptions = (command: Command): Command =>
  withColourOptions(command)
    .addOption(
      new Option("--scale <scale>", "one colour scale for all maps (default), or one each").choices([
        "shared",
        "separate",
      ]),
    )
    .addOption(
      new Option("--style <style>", "(default: cells)").choices(["cells", "angle-cells", "scatter", "interpolated"]),
    )
    .option("--x-range <low,high>", "show only this part of the x axis", pair)
    .option("--y-range <low,high>", "show only this part of the y axis", pair)
    .option("--each", "also write each map in a file of its own");

export const withLineOptions = (command: Command, required = true): Command =>
  command
    .optionsGroup("Cut:")
    .addOption(new Option("--from <h,k,l>", "where the cut starts").argParser(vector).makeOptionMandatory(required))
    .addOption(new Option("--to <h,k,l>", "where it ends").argParser(vector).makeOptionMandatory(required))
    .addOption(
      new Option("--method <method>", "(default for a cut: voronoi, unless bins are described)").choices([
        "voronoi",
        "bins",
      ]),
    )
    .option("--points <n>", "number of bins (default: 11 in a cut, 21 in a dispersion)", wholeNumber(2))
    .option("--bin-width <Å⁻¹|h,k,l>", "width of a bin, instead of --points", lengthOrVector)
    .option("--half-width <Å⁻¹|h,k,l>", "reach to each side of the line (default: the bin width)", lengthOrVector);

export const withFitOptions = (command: Command): Command =>
  command
    .addOption(
      new Option("--fit <peaks>", "fit this many Gaussian peaks").argParser(wholeNumber(1, 10)).conflicts("fitAt"),
    )
    .option("--fit-at <x,x>", "fit peaks that start at these places, from 0 to 1 along the cut", numberList())
    .addOption(
      new Option("--baseline <baseline>", "under the peaks (default: flat)").choices(["flat", "sloping", "none"]),
    );

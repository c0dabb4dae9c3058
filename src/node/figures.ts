import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { aFigure, aFigureFormat, renderOptions } from "../plot/arguments.ts";
import type { Figure, FigureFormat, RenderOptions } from "../plot/figure.ts";
import { layOut } from "../plot/layout/page.ts";
import { sceneToPdf } from "../plot/pdf.ts";
import { withResolution } from "../plot/png.ts";
import type { Scene } from "../plot/scene.ts";
import { sceneToSvg } from "../plot/svg.ts";
import { aString, listOf } from "../text/arguments.ts";
import { InputError } from "../text/errors.ts";
import { writeAtomically } from "./files.ts";
import type { OutputFile } from "./output/folder.ts";

const POINTS_PER_INCH = 72;
const PRINT_DPI = 300;
const SCREEN_DPI = 96;
/** Unless a resolution is asked for, a large sheet gets about this many pixels. */
const USUAL_PIXELS = 5e6;
const MAX_PIXELS = 100e6;

/** The bytes of a figure as an SVG, PNG or PDF file. */
export async function renderFigure(
  figure: Figure,
  format: FigureFormat,
  options: RenderOptions = {},
): Promise<Uint8Array> {
  aFigure(figure, "figure");
  aFigureFormat(format, "format");
  renderOptions(options, "options");
  return encode(layOut(figure, options), format, options);
}

/** Draws a figure in each format, as files called `stem.svg` and so on. `shows` names the data files behind it. */
export async function figureFiles(
  figure: Figure,
  stem: string,
  formats: readonly FigureFormat[],
  options: RenderOptions = {},
  shows?: readonly string[],
): Promise<OutputFile[]> {
  if (formats.length === 0) return [];
  const scene = layOut(figure, options);
  return Promise.all(
    [...new Set(formats)].map(async (format) => ({
      name: `${stem}.${format}`,
      content: await encode(scene, format, options),
      shows,
    })),
  );
}

/** Writes, or replaces, one file for each format and returns their paths. If any cannot be drawn, none is written. */
export async function writeFigure(
  figure: Figure,
  pathWithoutExtension: string,
  formats: readonly FigureFormat[],
  options: RenderOptions = {},
): Promise<string[]> {
  aFigure(figure, "figure");
  aString(pathWithoutExtension, "pathWithoutExtension");
  listOf(aFigureFormat)(formats, "formats");
  renderOptions(options, "options");
  const files = await figureFiles(figure, pathWithoutExtension, formats, options);
  for (const { name, content } of files) writeAtomically(name, content);
  return files.map(({ name }) => name);
}

async function encode(scene: Scene, format: FigureFormat, { dpi }: RenderOptions): Promise<Uint8Array> {
  switch (format) {
    case "svg":
      return new TextEncoder().encode(sceneToSvg(scene));
    case "png":
      return sceneToPng(scene, dpi);
    case "pdf": {
      const [regular, bold] = fontFiles().map((path) => readFileSync(path));
      return sceneToPdf(scene, { regular, bold });
    }
  }
}

function fontFiles(): string[] {
  const { resolve } = createRequire(import.meta.url);
  return ["", "-Bold"].map((weight) => resolve(`dejavu-fonts-ttf/ttf/DejaVuSansCondensed${weight}.ttf`));
}

async function sceneToPng(scene: Scene, dpi?: number): Promise<Uint8Array> {
  const squareInches = (scene.width * scene.height) / POINTS_PER_INCH ** 2;
  dpi ??= Math.max(SCREEN_DPI, Math.min(PRINT_DPI, Math.sqrt(USUAL_PIXELS / squareInches)));
  if (!(dpi >= 10)) throw new InputError(`a PNG needs a resolution of at least 10 dpi, not ${dpi}`);
  if (squareInches * dpi ** 2 > MAX_PIXELS)
    throw new InputError(
      `the PNG would be larger than the limit of ${MAX_PIXELS / 1e6} million pixels; use SVG or PDF`,
    );

  const { Resvg } = await import("@resvg/resvg-js");
  const image = new Resvg(sceneToSvg(scene), {
    fitTo: { mode: "width", value: Math.round((scene.width * dpi) / POINTS_PER_INCH) },
    background: scene.paper,
    font: { loadSystemFonts: false, fontFiles: fontFiles(), sansSerifFamily: "DejaVu Sans" },
    // Nearest neighbour, so that bins keep their edges.
    imageRendering: 1,
    logLevel: "off",
  }).render();
  return withResolution(image.asPng(), dpi);
}

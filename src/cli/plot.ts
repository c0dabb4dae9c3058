import { basename, dirname, join, relative, resolve } from "node:path";
import type { Command } from "commander";
import { figureFiles } from "../node/figures.ts";
import { readSource } from "../node/files.ts";
import { writeFiles, type OutputFile } from "../node/output/folder.ts";
import type { Figure, FigureFormat } from "../plot/figure.ts";
import { monitorFigure, spectraPanel } from "../plot/simulate/figures.ts";
import { figureStems } from "../simulate/engine/output-names.ts";
import { readMonitorFile } from "../simulate/formats/vitess/monitor-reader.ts";
import { InputError } from "../text/errors.ts";
import { figureFormats, printWarning } from "./options.ts";

interface PlotFlags {
  readonly out?: string;
  readonly formats: FigureFormat[];
  readonly log?: boolean;
  readonly overlay?: string;
}

async function plot(paths: readonly string[], { out, formats, log, overlay }: PlotFlags): Promise<void> {
  const outputs = paths.map((path) => readMonitorFile(readSource(path)));
  const byFolder = new Map<string, OutputFile[]>();
  /** Draws a figure at a path without extension. Data that lie beside it are noted, so that it goes when they change. */
  async function draw(figure: Figure, stem: string, data: readonly string[]): Promise<void> {
    const folder = dirname(stem);
    const shows = data.filter((path) => relative(folder, dirname(path)) === "").map((path) => basename(path));
    const files = await figureFiles(figure, basename(stem), formats, {}, shows);
    const input = files
      .map(({ name }) => join(folder, name))
      .find((file) => paths.some((path) => resolve(path) === resolve(file)));
    if (input) throw new InputError("this input would be overwritten; choose another --out", { file: input });
    byFolder.set(folder, [...(byFolder.get(folder) ?? []), ...files]);
  }
  if (overlay !== undefined) {
    const spectra = outputs.map((output) => {
      if (output.kind === "map")
        throw new InputError("only spectra can be overlaid, and this is a map", { file: output.file });
      return output;
    });
    await draw({ panels: [spectraPanel(spectra, log, paths)] }, join(out ?? ".", overlay), paths);
  } else {
    const targets = paths.map((path) => join(out ?? dirname(path), basename(path)));
    const stems = figureStems(
      targets,
      paths.map((path) => join(path)),
    );
    for (const [i, output] of outputs.entries()) {
      const isShared = targets.filter((target) => target === targets[i]).length > 1;
      const title = isShared ? paths[i] : basename(paths[i]);
      await draw(monitorFigure(output, { title, log }), stems[i], [paths[i]]);
    }
  }
  const written = [...byFolder].flatMap(([folder, files]) =>
    writeFiles(folder, "plot", files, { onWarning: printWarning }),
  );
  console.log(`Wrote ${written.join(", ")}`);
}

export function define(command: Command): void {
  command
    .argument("<files...>", "Files that the monitors or evaluations of Beamtime, VITESS or McStas wrote.")
    .option("--out <folder>", "The folder for the figures. (default: beside each file)")
    .option("--formats <list>", "The formats in which figures are written: any of svg, png and pdf.", figureFormats, [
      "svg",
      "png",
    ] as FigureFormat[])
    .option("--log", "Draws intensities on a logarithmic scale.")
    .option("--overlay <name>", "Draws all spectra in one figure of this name.")
    .action(plot);
}

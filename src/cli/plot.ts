import { basename, dirname, join } from "node:path";
import type { Command } from "commander";
import { writeFigure } from "../node/figures.ts";
import { readSource } from "../node/files.ts";
import { figureStem } from "../node/simulate/results.ts";
import type { FigureFormat } from "../plot/figure.ts";
import { monitorFigure, spectraPanel } from "../plot/simulate/figures.ts";
import { readMonitorFile } from "../simulate/formats/monitor-reader.ts";
import { InputError } from "../text/errors.ts";
import { figureFormats } from "./options.ts";

interface PlotFlags {
  readonly out?: string;
  readonly formats: FigureFormat[];
  readonly log?: boolean;
  readonly overlay?: string;
}

async function plot(paths: readonly string[], { out, formats, log, overlay }: PlotFlags): Promise<void> {
  const outputs = paths.map((path) => readMonitorFile(readSource(path)));
  const written: string[] = [];
  if (overlay !== undefined) {
    const spectra = outputs.map((output) => {
      if (output.kind === "map")
        throw new InputError("only spectra can be overlaid, and this is a map", { file: output.file });
      return output;
    });
    written.push(
      ...(await writeFigure({ panels: [spectraPanel(spectra, log, paths)] }, join(out ?? ".", overlay), formats)),
    );
  } else
    for (const output of outputs) {
      const title = basename(output.file);
      written.push(
        ...(await writeFigure(
          monitorFigure(output, { title, log }),
          join(out ?? dirname(output.file), figureStem(title)),
          formats,
        )),
      );
    }
  console.log(`Wrote ${written.join(", ")}`);
}

export function define(command: Command): void {
  command
    .argument("<files...>", "of any VITESS monitor or evaluation")
    .option("--out <folder>", "for the figures (default: beside each file)")
    .option("--formats <list>", "svg, png, pdf", figureFormats, ["svg", "png"] as FigureFormat[])
    .option("--log", "draw intensities on a logarithmic scale")
    .option("--overlay <name>", "draw all spectra in one figure of this name")
    .action(plot);
}

import { parse } from "node:path";
import type { Command } from "commander";
import { BUILT_IN_MATERIALS } from "../materials/built-in.ts";
import { namesMaterialFile } from "../materials/load.ts";
import { headingOf, MATERIAL_OPTIONS, surveyMaterial, surveyTable, type MaterialValues } from "../materials/survey.ts";
import { readSource } from "../node/files.ts";
import { materialFigure } from "../plot/materials/figure.ts";
import { formatCsv } from "../text/csv.ts";
import { alignColumns } from "../text/format.ts";
import { addOptions } from "./option-table.ts";
import { printJson, printWarning } from "./options.ts";
import { outputFolder, withOutputOptions, writeOutputs, type OutputFlags } from "./plan/output.ts";

async function run(typed: string, flags: MaterialValues & OutputFlags, command: Command): Promise<void> {
  const isFile = namesMaterialFile(typed);
  const name = isFile ? parse(typed).name : typed.normalize("NFKC").replace(/[^\w.]+/g, "_");
  const folder = outputFolder(command, `${name}_material`, { range: MATERIAL_OPTIONS.range });
  const survey = surveyMaterial(isFile ? readSource(typed) : typed, flags, folder !== undefined);
  const { curve, ...summary } = survey;
  survey.warnings.forEach(printWarning);
  if (!flags.json) {
    const { header, rows, numeric } = surveyTable(survey.points, survey.thickness);
    console.log(`${headingOf(survey)}\n\n${alignColumns([header, ...rows], numeric)}`);
  }

  let files: string[] | undefined;
  if (folder !== undefined) {
    const { header, rows } = surveyTable(curve, survey.thickness, 6);
    const texts = { "_cross_sections.csv": formatCsv([header, ...rows.map((row) => row.map(Number))]) };
    const figures = { _cross_sections: materialFigure(survey) };
    files = await writeOutputs(
      folder,
      { command: "material", name, inputs: isFile ? [typed] : [], texts, figures },
      flags,
    );
  }
  if (flags.json) printJson({ formatVersion: 1, ...summary, files });
  else if (files) console.log(`\nWrote ${files.join(", ")}`);
}

export function define(command: Command): void {
  const files = "A CIF, LPI, .laz, .lau, .ncmat, .nxs or .sqw file";
  command.argument("<material>", `${files}, a formula with --density, or one of ${BUILT_IN_MATERIALS.join(", ")}, PG.`);
  withOutputOptions(addOptions(command, MATERIAL_OPTIONS), "NAME_material").action(run);
}

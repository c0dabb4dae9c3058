import { parse } from "node:path";
import type { Command } from "commander";
import { cellVolume } from "../../crystal/cell.ts";
import { density, formatFormula } from "../../crystal/composition.ts";
import type { Crystal } from "../../crystal/crystal.ts";
import { formatCrystal, formatPowderPattern, formatReflections, formatSites } from "../../crystal/listing.ts";
import { formatStructure, lowReflections, powderCsv, reflectionOf, type Reflection } from "../../crystal/listing.ts";
import { DEFAULT_WAVELENGTH, powderPattern, type PowderPattern } from "../../crystal/powder.ts";
import { formatOperator } from "../../crystal/symmetry/operator.ts";
import type { Vec3 } from "../../physics/vector.ts";
import { powderFigure } from "../../plot/plan/powder.ts";
import { numberList, positive, printJson, printWarning, vector } from "../options.ts";
import { loadCrystal } from "./load-crystal.ts";
import { collecting, outputFolder, withOutputOptions, writeOutputs, type OutputFlags } from "./output.ts";

interface Flags extends OutputFlags {
  readonly hkl?: Vec3[];
  readonly atoms?: boolean;
  readonly powder?: boolean;
  readonly wavelength?: number;
  readonly twoTheta?: number[];
}

function patternFor(crystal: Crystal, { powder, wavelength, twoTheta }: Flags): PowderPattern | undefined {
  if (!powder && !wavelength && !twoTheta) return undefined;
  if (!wavelength && !crystal.powderConditions?.wavelength)
    printWarning(`no wavelength is given, so ${DEFAULT_WAVELENGTH} Å is taken, as in Lazy-Pulverix; use --wavelength`);
  return powderPattern(crystal, { wavelength, minTwoTheta: twoTheta?.[0], maxTwoTheta: twoTheta?.[1] });
}

function crystalJson(crystal: Crystal): object {
  const { name, cell, spaceGroup, atoms, sites, warnings, notes } = crystal;
  return {
    formatVersion: 1,
    name,
    cell,
    volume: cellVolume(cell),
    formula: formatFormula(atoms),
    density: density(crystal),
    spaceGroup: { ...spaceGroup, operators: spaceGroup.operators.map(formatOperator) },
    atomsPerCell: sites.length,
    atoms,
    sites: sites.map(({ label, element, position, occupancy }) => ({ label, element, position, occupancy })),
    warnings,
    notes,
  };
}

function printCrystal(
  crystal: Crystal,
  reflections: Reflection[],
  powder: PowderPattern | undefined,
  flags: Flags,
): void {
  const listed = flags.hkl || powder || flags.atoms ? reflections : lowReflections(crystal).slice(0, 20);
  const sections = [
    formatCrystal(crystal),
    flags.atoms && formatSites(crystal),
    listed.length > 0 && formatReflections(listed),
    powder && formatPowderPattern(powder),
  ];
  process.stdout.write(sections.filter(Boolean).join("\n"));
}

async function run(file: string, flags: Flags, command: Command): Promise<void> {
  const crystal = loadCrystal(file);
  crystal.warnings.forEach(printWarning);
  const reflections = (flags.hkl ?? []).map((hkl) => reflectionOf(crystal, hkl));
  const powder = patternFor(crystal, flags);
  const { name } = parse(file);
  const folder = outputFolder(command, powder && `${name}_powder`);
  if (!flags.json) printCrystal(crystal, reflections, powder, flags);

  let files: string[] | undefined;
  if (folder !== undefined) {
    const texts = { ".struct": formatStructure(crystal), ...(powder && { "_powder.csv": powderCsv(powder) }) };
    const figures = { ...(powder && { _powder: powderFigure(crystal, powder) }) };
    files = await writeOutputs(folder, { command: "crystal", name, inputs: [file], texts, figures }, flags);
  }
  if (flags.json) printJson({ ...crystalJson(crystal), reflections, powder, files });
  else if (files) console.log(`\nWrote ${files.join(", ")}`);
}

export function define(command: Command): void {
  command
    .argument("<file>", "A CIF or a Lazy-Pulverix input file.")
    .option("--hkl <h,k,l>", "Gives d and |F|² of this reflection. (may be repeated)", collecting(vector))
    .option("--atoms", "Lists every atom in the cell.")
    .option("--powder", "Lists and draws the neutron powder pattern.")
    .option("--wavelength <Å>", "The wavelength of the pattern. (default: the CONDIT card's)", positive)
    .option(
      "--two-theta <low,high>",
      "The pattern's range of 2θ in degrees. (default: the CONDIT card's, or 0,178)",
      numberList(2),
    );
  withOutputOptions(command, "NAME_powder, for a pattern").action(run);
}

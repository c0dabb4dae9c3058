import type { Command } from "commander";
import { cellVolume } from "../../crystal/cell.ts";
import { density, formatFormula } from "../../crystal/composition.ts";
import type { Crystal } from "../../crystal/crystal.ts";
import { formatCrystal, formatPowderPattern, formatReflections, formatSites } from "../../crystal/listing.ts";
import { formatStructure, lowReflections, powderCsv, reflectionOf } from "../../crystal/listing.ts";
import { DEFAULT_WAVELENGTH, powderPattern, type PowderPattern } from "../../crystal/powder.ts";
import { readCrystal } from "../../crystal/read.ts";
import { formatOperator } from "../../crystal/symmetry/operator.ts";
import { readSource } from "../../node/files.ts";
import type { Vec3 } from "../../physics/vector.ts";
import { powderFigure } from "../../plot/plan/powder.ts";
import { describeProblem } from "../../text/errors.ts";
import { numberList, positive, printJson, printWarning, vector } from "../options.ts";
import { checkNothingIgnored, collecting, withOutputOptions, writeOutputs, type OutputFlags } from "./output.ts";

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

async function run(file: string, flags: Flags, command: Command): Promise<void> {
  checkNothingIgnored(command);
  const crystal = readCrystal(readSource(file));
  crystal.warnings.forEach(printWarning);
  for (const note of crystal.notes) console.error(`note: ${describeProblem(note)}`);
  const reflections = (flags.hkl ?? []).map((hkl) => reflectionOf(crystal, hkl));
  const powder = patternFor(crystal, flags);

  const texts = { ".struct": formatStructure(crystal), ...(powder && { "_powder.csv": powderCsv(powder) }) };
  const figures = { ...(powder && { _powder: powderFigure(crystal, powder) }) };
  const outputs = { namesake: file, inputs: [file], texts, figures };
  const files = flags.out === undefined ? undefined : await writeOutputs(flags.out, outputs, flags);
  if (flags.json) return printJson({ ...crystalJson(crystal), reflections, powder, files });

  const listed = flags.hkl || powder || flags.atoms ? reflections : lowReflections(crystal).slice(0, 20);
  const sections = [
    formatCrystal(crystal),
    flags.atoms && formatSites(crystal),
    listed.length > 0 && formatReflections(listed),
    powder && formatPowderPattern(powder),
    files ? `Wrote ${files.join(", ")}\n` : powder && "Add --out DIR to draw the pattern.\n",
  ];
  process.stdout.write(sections.filter(Boolean).join("\n"));
}

export function define(command: Command): void {
  command
    .argument("<file>", "a CIF or a Lazy-Pulverix input file")
    .option("--hkl <h,k,l>", "give d and |F|² of this reflection; may be repeated", collecting(vector))
    .option("--atoms", "list every atom in the cell")
    .option("--powder", "list the neutron powder pattern, and with --out draw it")
    .option("--wavelength <Å>", "of the pattern (default: the CONDIT card's)", positive)
    .option("--two-theta <low,high>", "its range in degrees (default: the CONDIT card's, or 0,178)", numberList(2));
  withOutputOptions(command).action(run);
}

import { powderLinesOf } from "../../../crystal/formats/reflection-table.ts";
import { powderLines } from "../../../crystal/powder.ts";
import type { Line } from "../../../materials/data.ts";
import { PowderCones } from "../../../materials/scattering/powder-cones.ts";
import { DEGREE, THERMAL_WAVELENGTH } from "../../../physics/constants.ts";
import type { SourceFile } from "../../../text/decode.ts";
import { significant } from "../../../text/format.ts";
import { unlessSet } from "../../engine/applicability.ts";
import { defineModule, type BuildContext } from "../../engine/module.ts";
import { inputFile, integer, real, table, toggle, type Given, type Values } from "../../engine/parameters.ts";
import type { Rays } from "../../engine/rays.ts";
import { needed } from "../common.ts";
import { warnOfSurplus } from "./balance.ts";
import { Body } from "./body.ts";
import { ontoCones } from "./diffraction.ts";
import { axisParameters, bodyOf, flaggedBodyParameters } from "./flagged-body.ts";
import { coneOf, coneParameters } from "./focusing.ts";
import { ABSORPTION, SCATTERING, SPACING } from "./plausible.ts";
import { formatBody, formatRows, readBody, RowReader, SAMPLE_FILE } from "./sample-file.ts";
import {
  beamParameters,
  DIFFRACTED_COLOUR,
  INCOHERENT,
  isotropic,
  KEEP_MISSES,
  scatteringStage,
  type Scatter,
} from "./scattering.ts";
import {
  coefficientsOf,
  COLUMN,
  isCrystalFile,
  MAX_TABLE_ROWS,
  readMaterial,
  readStructureTable,
  smallestSpacing,
  strengthColumnParameters,
  strengthFactorParameters,
  WITH_CRYSTAL_FILE,
  type Material,
} from "./structure-file.ts";

const CROSS_SECTION = { unit: "1/cm", min: 0, optional: true } as const;

/** What is not in the parameter file. */
const runParameters = {
  ...coneParameters,
  incoherent: toggle({
    ...INCOHERENT,
    help: "Whether incoherently scattered rays are made too; they weaken the beam either way.",
  }),
  ...beamParameters,
  draws: integer({
    min: 1,
    max: 1000,
    default: 8,
    group: "Sampling",
    help: "Number of lines drawn for each repeat; no more are drawn than there are lines.",
  }),
  elevation: real({
    unit: "°",
    above: 0,
    max: 90,
    default: 90,
    group: "Directions",
    help: "Angle that the detector reaches above and below the x–y plane, seen from anywhere in the sample; no rays are spent beyond it.",
  }),
  keepMisses: toggle({ ...KEEP_MISSES, applies: unlessSet("transmit") }),
  colour: integer({
    ...DIFFRACTED_COLOUR,
    help: "Colour given to diffracted rays, if above 0; incoherent ones get the next.",
  }),
  packing: real({ above: 0, max: 1, default: 1, help: "Share of the volume that the grains fill." }),
};

const parameters = {
  file: inputFile({ ...SAMPLE_FILE, help: "VITESS parameter file with the body, structure and cross sections." }),
  ...flaggedBodyParameters,
  ...axisParameters,
  structure: inputFile({
    flag: "s",
    optional: true,
    help: "A `.cif` or `.lpi` file of the crystal, or a table of its lines.",
  }),
  lines: table({
    columns: {
      d: real({ unit: "Å", above: 0, help: "Spacing of the line's planes." }),
      strength: real({ min: 0, help: "Multiplicity times |F|², in barn." }),
    },
    maxRows: MAX_TABLE_ROWS,
    optional: true,
    help: "Lines of the powder, in place of a structure file.",
  }),
  minSpacing: real({
    unit: "Å",
    above: 0,
    optional: true,
    group: "Sampling",
    applies: WITH_CRYSTAL_FILE,
    plausible: { min: 0.2, hint: SPACING.hint },
    help: "Smallest spacing of the reflections computed from a crystal; by default as the wavelengths need, but at least 0.4 Å.",
  }),
  cellVolume: real({
    flag: "U",
    unit: "Å³",
    above: 0,
    optional: true,
    plausible: { min: 5, hint: "is it in nm³ or cm³, not in Å³?" },
    help: "Volume of the unit cell, for lines or a table whose header does not give it.",
  }),
  incoherentScattering: real({
    ...CROSS_SECTION,
    flag: "i",
    group: "Cross sections",
    plausible: SCATTERING,
    help: "Macroscopic incoherent cross section; by default that of the structure file, or 0.",
  }),
  totalScattering: real({
    ...CROSS_SECTION,
    flag: "T",
    group: "Cross sections",
    plausible: SCATTERING,
    help: "Macroscopic cross section that weakens the beam; by default that of all lines and the incoherent one.",
  }),
  absorption: real({
    ...CROSS_SECTION,
    flag: "m",
    group: "Cross sections",
    plausible: ABSORPTION,
    help: "Absorption coefficient at 1.798 Å; by default that of the structure file, or 0.",
  }),
  ...runParameters,
  dColumn: integer({ ...COLUMN, flag: "C", help: "Column of the table that holds d in Å, counted from 1." }),
  ...strengthColumnParameters,
  multiplicityColumn: integer({
    ...COLUMN,
    flag: "M",
    help: "Column of the table that holds the multiplicity, counted from 1.",
  }),
  ...strengthFactorParameters,
};
type Powder = Values<typeof parameters>;

const COLUMN_NAMES = ["dColumn", "fColumn", "f2Column", "multiplicityColumn", "debyeWallerColumn", "f2Scale"] as const;

function readPowder(source: SourceFile): Given<typeof parameters> {
  const rows = new RowReader(source);
  return {
    ...readBody(rows),
    structure: rows.row("the name of the structure file").words[0],
    ...rows.named("incoherentScattering", "totalScattering", "absorption"),
    ...rows.named("cellVolume"),
    ...(rows.remaining > 0 && rows.named(...COLUMN_NAMES)),
  };
}

/** The lines, and the material with the volume that counts: a crystal's own, or else the user's before a table's. */
function structureOf(values: Powder, context: BuildContext<keyof Powder>): [readonly Line[], Material] {
  context.demand(!(values.lines && values.structure), "lines", "and structure both give the lines; keep one");
  const { cellVolume } = values;
  if (values.lines) return [values.lines, { volume: cellVolume }];
  const source = context.read("structure", needed(values, ["structure"], "a powder without lines", context)[0]);
  const warnOfVolume = ({ volume }: Material, outcome: string): void => {
    if (cellVolume && volume && Math.abs(cellVolume / volume - 1) > 0.01)
      context.warn(`${outcome} ${significant(volume)} Å³`, "cellVolume");
  };
  if (!isCrystalFile(source.name)) {
    const [d, f, f2, multiplicity, debyeWaller, scale] = COLUMN_NAMES.map((name) => values[name]);
    const table = readStructureTable(source, "d", { d, f, f2, multiplicity, debyeWaller, scale }, context);
    warnOfVolume(table, "is used, but the table's header has");
    return [powderLinesOf(table), { ...table, volume: cellVolume ?? table.volume }];
  }
  const material = readMaterial(source, context);
  warnOfVolume(material, "is not used, as the crystal has its own:");
  const lines = powderLines(material.crystal, smallestSpacing(values.minSpacing, context));
  return [lines.map(({ d, multiplicity, dampedF2 }) => ({ d, strength: multiplicity * dampedF2 })), material];
}

const coloured =
  (scatter: Scatter, colour: number): Scatter =>
  (rays, chosen, count, ...rest) => {
    scatter(rays, chosen, count, ...rest);
    for (let n = 0; n < count; n++) rays.colour[chosen[n]] = colour;
  };

export const samplePowder = defineModule({
  name: "sample_powder",
  summary: "Crystalline powder, from a CIF or a table of its lines.",
  description:
    "Each line scatters Σ = λ²·d·multiplicity·|F|²/2v² onto its Debye-Scherrer cone. A CIF or Lazy-Pulverix file also " +
    "gives the cell, the Debye-Waller factors, the incoherent scattering and the absorption. Rays scatter once, are " +
    "attenuated on their way in and out, and leave in a frame with its origin at the centre. Phonons are left out.\n\n" +
    "Tables: `.str` has d and multiplicity·|F|² in barn; `.laz` and `.lau` are those of McStas, whose header " +
    "gives the columns, the unit of F², the cell and the cross sections; for others, give the " +
    "columns. The file's rows: position; `cub`, `cyl` or `bal`; thickness, height and width, or radius and height; " +
    "direction; the structure file; incoherent and total scattering, and absorption; the cell's volume; optionally the " +
    "columns of d, F, F², multiplicity and Debye-Waller factor, and the scale.",
  differences: [
    "Lines are drawn by their strength, `draws` of them for each repeat; VITESS makes a ray for every line. The mean intensity is the same.",
    "A table that lists every member of a family counts each once; VITESS multiplies each by the multiplicity again, which makes a line 2 to 48 times too strong.",
    "The header of a `.laz` or `.lau` table is read. Fixed columns would make F² 100 times too small where a `.lau` table is in barn.",
  ],
  vitess: { id: 640, name: "SamplePowder" },
  anchor: "centre",
  isSample: true,
  parameters,
  parameterFile: { parameter: "file", read: readPowder },
  example: {
    x: 10,
    shape: "cylinder",
    radius: 0.4,
    height: 4,
    cellVolume: 66.4,
    lines: [
      { d: 2.338, strength: 14.1 },
      { d: 2.025, strength: 10.3 },
    ],
  },
  forVitess(values) {
    const { structure, cellVolume, totalScattering, incoherentScattering = 0, absorption = 0 } = values;
    const fits = values.file === undefined && structure && !isCrystalFile(structure) && totalScattering !== undefined;
    const body = fits && !/[\s#]/.test(structure) && formatBody(bodyOf(values));
    if (!body) return { values };
    const columns = COLUMN_NAMES.map((name) => values[name]);
    const rows = [structure, [incoherentScattering, totalScattering, absorption], [cellVolume], columns];
    const flags = Object.fromEntries(Object.entries(values).filter(([name]) => name in runParameters));
    return { values: flags, file: formatRows([...body, ...rows]) };
  },
  build(values, context) {
    const { repeats, transmit, packing, colour, totalScattering } = values;
    const cone = coneOf(values, context);
    const { elevation, phi, phiRange } = values;
    const oneSide = phi % 180 === 0 && phiRange <= 90;
    context.demand(elevation === 90 || oneSide, "elevation", "needs a phi of 0 or 180°, and a phiRange of at most 90°");
    const [lines, material] = structureOf(values, context);
    const volume = material.volume ?? needed(values, ["cellVolume"], "a table of lines", context)[0];
    const own = coefficientsOf(material, volume);
    const powder = new PowderCones({ lines, volume: volume / Math.sqrt(packing) });
    const incoherent = packing * (values.incoherentScattering ?? own.incoherent);
    const absorption = values.absorption === undefined ? own.absorption : values.absorption / THERMAL_WAVELENGTH;
    // Every solid has planes further apart than this, in Å.
    if (powder.count > 0 && powder.cutOff / 2 < SPACING.min)
      context.warn(`the widest spacing of the lines is ${significant(powder.cutOff / 2)} Å; ${SPACING.hint}`);
    const copies = repeats * Math.max(1, Math.min(values.draws, powder.count));
    const processes = [
      { repeats: copies, scatter: ontoCones(powder, cone, elevation * DEGREE), stratified: true },
      ...(values.incoherent && incoherent > 0 ? [{ repeats, scatter: isotropic(incoherent, cone) }] : []),
    ];
    const addDiffraction = ({ wavelength, count }: Rays, attenuation: Float64Array): void => {
      // The copies of a ray follow each other, and share one search among the lines.
      let crossSection = 0;
      for (let i = 0; i < count; i++) {
        if (i === 0 || wavelength[i] !== wavelength[i - 1]) crossSection = powder.crossSection(wavelength[i]);
        attenuation[i] += crossSection;
      }
    };
    const sample = {
      centre: [values.x, values.y, values.z] as const,
      body: new Body(bodyOf(values), context),
      scattering: totalScattering === undefined ? incoherent : packing * totalScattering,
      absorption: packing * absorption,
      addAttenuation: totalScattering === undefined ? addDiffraction : undefined,
      processes:
        colour > 0 ? processes.map((one, i) => ({ ...one, scatter: coloured(one.scatter, colour + i) })) : processes,
      transmit,
      keepMisses: transmit || values.keepMisses,
      whyNoScattering:
        powder.count === 0
          ? "the powder has no line that these wavelengths reach"
          : `no line falls within the angles asked for; wavelengths above ${significant(powder.cutOff)} Å are not diffracted at all`,
    };
    if (totalScattering !== undefined) {
      const crossSection = (wavelength: number): number =>
        powder.crossSection(wavelength) + (values.incoherent ? incoherent : 0);
      warnOfSurplus(sample, crossSection, ["totalScattering", "leave it out, or check the unit of F²"], context);
    }
    return scatteringStage(sample, context);
  },
});

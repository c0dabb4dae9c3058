import { powderLines } from "../../../crystal/powder.ts";
import { DEGREE, THERMAL_WAVELENGTH } from "../../../physics/constants.ts";
import type { SourceFile } from "../../../text/decode.ts";
import { significant } from "../../../text/format.ts";
import { defineModule, type BuildContext } from "../../engine/module.ts";
import { inputFile, integer, real, table, toggle, type Given, type Values } from "../../engine/parameters.ts";
import type { Rays } from "../../engine/rays.ts";
import { MAX_COLOUR, needed } from "../common.ts";
import { Body } from "./body.ts";
import { DebyeScherrer, type Line } from "./debye-scherrer.ts";
import { axisParameters, bodyOf, flaggedBodyParameters } from "./flagged-body.ts";
import { coneOf, coneParameters } from "./focusing.ts";
import { formatBody, formatRows, readBody, RowReader } from "./sample-file.ts";
import { beamParameters, isotropic, scatteringStage, type Scatter } from "./scattering.ts";
import { COLUMN, isCrystalFile, MAX_TABLE_ROWS, readMaterial, readStructureTable } from "./structure-file.ts";
import { smallestSpacing, type Material } from "./structure-file.ts";

const CROSS_SECTION = { unit: "1/cm", min: 0, optional: true } as const;

/** What is not in the parameter file. */
const runParameters = {
  ...coneParameters,
  incoherent: toggle({ flag: "I", gui: "incoscat", default: false, help: "adds incoherent scattering" }),
  ...beamParameters,
  draws: integer({
    min: 1,
    max: 1000,
    default: 8,
    help: "of a line for each repeat, and no more than there are lines",
  }),
  elevation: real({
    unit: "°",
    above: 0,
    max: 90,
    default: 90,
    group: "Directions",
    help: "that the detector reaches above and below the x–y plane, seen from anywhere in the sample; saves rays",
  }),
  keepMisses: toggle({ flag: "a", gui: "treat_all", default: false, help: "lets rays that miss go on" }),
  colour: integer({
    flag: "c",
    gui: "sp_col",
    min: -1,
    max: MAX_COLOUR - 1,
    default: 0,
    help: "if above 0, for diffracted rays; incoherent ones get the next",
  }),
  packing: real({ above: 0, max: 1, default: 1, help: "share of the volume that the grains fill" }),
};

const parameters = {
  file: inputFile({ flag: "S", gui: "samplefile", optional: true, help: "with body, structure and cross sections" }),
  ...flaggedBodyParameters,
  ...axisParameters,
  structure: inputFile({ flag: "s", optional: true, help: "a .cif or .lpi file, or a table of lines" }),
  lines: table({
    columns: { d: real({ unit: "Å", above: 0 }), strength: real({ min: 0, help: "multiplicity times |F|² in barn" }) },
    maxRows: MAX_TABLE_ROWS,
    optional: true,
    help: "in place of a structure file",
  }),
  minSpacing: real({
    unit: "Å",
    above: 0,
    optional: true,
    help: "of a crystal's lines; by default as needed, from 0.4",
  }),
  cellVolume: real({ flag: "U", unit: "Å³", above: 0, optional: true, help: "for a table" }),
  incoherentScattering: real({ ...CROSS_SECTION, flag: "i", help: "by default the crystal's, or 0" }),
  totalScattering: real({
    ...CROSS_SECTION,
    flag: "T",
    help: "for the attenuation; by default all lines and incoherent",
  }),
  absorption: real({ ...CROSS_SECTION, flag: "m", help: "at 1.798 Å; by default the crystal's, or 0" }),
  ...runParameters,
  dColumn: integer({ ...COLUMN, flag: "C" }),
  fColumn: integer({ ...COLUMN, flag: "F" }),
  f2Column: integer({ ...COLUMN, flag: "Q" }),
  multiplicityColumn: integer({ ...COLUMN, flag: "M" }),
  debyeWallerColumn: integer({ ...COLUMN, flag: "W" }),
  f2Scale: real({ flag: "f", min: 0, default: 1, group: COLUMN.group, help: "that takes |F|² to barn" }),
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

/** A Laue table repeats the multiplicity for every member of a family, where it must count only once. */
function tableLines(source: SourceFile, values: Powder, context: BuildContext<keyof Powder>): Line[] {
  const [d, f, f2, multiplicity, debyeWaller, scale] = COLUMN_NAMES.map((name) => values[name]);
  const rows = readStructureTable(source, "d", { d, f, f2, multiplicity, debyeWaller, scale }, context.warn);
  const indices = new Set(rows.map(({ hkl }) => hkl.join()));
  const listsMembers = rows.some(({ hkl }) => hkl.some(Boolean) && indices.has(hkl.map((index) => -index).join()));
  return rows.map((row) => ({ d: row.d, strength: row.f2 * (listsMembers ? 1 : row.multiplicity) }));
}

function structureOf(values: Powder, context: BuildContext<keyof Powder>): [readonly Line[], Material?] {
  context.demand(!(values.lines && values.structure), "lines", "and structure both give the lines; keep one");
  if (values.lines) return [values.lines];
  const source = context.read("structure", needed(values, ["structure"], "a powder without lines", context)[0]);
  if (!isCrystalFile(source.name)) return [tableLines(source, values, context)];
  const material = readMaterial(source, context);
  if (Math.abs((values.cellVolume ?? material.volume) / material.volume - 1) > 0.01)
    context.warn(`cellVolume is not used, as the crystal has its own: ${significant(material.volume)} Å³`);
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
    "Tables: `.str` has d and multiplicity·|F|² in barn; `.laz` and `.lau` are those of McStas; for others, give the " +
    "columns. The file's rows: position; `cub`, `cyl` or `bal`; thickness, height and width, or radius and height; " +
    "direction; the structure file; incoherent and total scattering, and absorption; the cell's volume; optionally the " +
    "columns of d, F, F², multiplicity and Debye-Waller factor, and the scale.",
  differences: [
    "Lines are drawn by their strength, `draws` of them for each repeat; VITESS makes a ray for every line.",
    "A table that lists every member of a family counts each once; VITESS multiplies each by the multiplicity again.",
  ],
  vitess: { id: 640, name: "SamplePowder" },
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
    const { random } = context;
    const cone = coneOf(values, context);
    const { elevation, phi, phiRange } = values;
    const oneSide = phi % 180 === 0 && phiRange <= 90;
    context.demand(elevation === 90 || oneSide, "elevation", "needs a phi of 0 or 180°, and a phiRange of at most 90°");
    const [lines, material] = structureOf(values, context);
    const volume = material?.volume ?? needed(values, ["cellVolume"], "a table of lines", context)[0];
    const powder = new DebyeScherrer(lines, volume / Math.sqrt(packing));
    const incoherent = packing * (values.incoherentScattering ?? material?.incoherent ?? 0);
    const absorption = values.absorption === undefined ? material?.absorption : values.absorption / THERMAL_WAVELENGTH;
    const copies = repeats * Math.max(1, Math.min(values.draws, powder.count));
    const processes = [
      { repeats: copies, scatter: powder.scatter(cone, copies, elevation * DEGREE, random) },
      ...(values.incoherent && incoherent > 0 ? [{ repeats, scatter: isotropic(incoherent, cone, random) }] : []),
    ];
    const sample = {
      centre: [values.x, values.y, values.z] as const,
      body: new Body(bodyOf(values), context),
      scattering: totalScattering === undefined ? incoherent : packing * totalScattering,
      absorption: packing * (absorption ?? 0),
      addAttenuation:
        totalScattering === undefined
          ? (rays: Rays, attenuation: Float64Array) => powder.addAttenuation(rays, attenuation)
          : undefined,
      processes:
        colour > 0 ? processes.map((own, i) => ({ ...own, scatter: coloured(own.scatter, colour + i) })) : processes,
      transmit,
      keepMisses: transmit || values.keepMisses,
      whyNoScattering:
        powder.count === 0
          ? "the powder has no line that these wavelengths reach"
          : `no line falls within the angles asked for; wavelengths above ${significant(powder.cutOff)} Å are not diffracted at all`,
    };
    return scatteringStage(sample, context);
  },
});

import { DEGREE, THERMAL_WAVELENGTH } from "../../../physics/constants.ts";
import type { SourceFile } from "../../../text/decode.ts";
import { significant } from "../../../text/format.ts";
import { whenIs, whenSet } from "../../engine/applicability.ts";
import { defineModule, type BuildContext } from "../../engine/module.ts";
import { choice, inputFile, real, table, toggle, type Given, type Values } from "../../engine/parameters.ts";
import { LOST } from "../../engine/rays.ts";
import { ANGLE, needed } from "../common.ts";
import { Curve, readCurve } from "../curve.ts";
import { warnOfSurplus } from "./balance.ts";
import { Body } from "./body.ts";
import { axisParameters, bodyOf, flaggedBodyParameters } from "./flagged-body.ts";
import { coneOf, coneParameters } from "./focusing.ts";
import { hardSphereStructure } from "./form-factors.ts";
import { ABSORPTION, SCATTERING } from "./plausible.ts";
import { formatBody, formatRows, readBody, RowReader, SAMPLE_FILE } from "./sample-file.ts";
import {
  beamParameters,
  deflect,
  INCOHERENT,
  isotropic,
  scatteringStage,
  type Cone,
  type Scatter,
} from "./scattering.ts";

const CROSS_SECTION = { unit: "1/cm", min: 0, default: 0 } as const;

/** What is not in the parameter file. */
const runParameters = {
  ...coneParameters,
  incoherent: toggle({
    ...INCOHERENT,
    applies: whenSet("incoherentScattering"),
    help: "Whether incoherently scattered rays are made too; they weaken the beam either way.",
  }),
  ...beamParameters,
  frequency: real({
    flag: "f",
    gui: "modfreq",
    unit: "Hz",
    min: 0,
    default: 0,
    group: "Modulation",
    help: "Frequency with which S(Q) is modulated in time; 0 keeps it steady.",
  }),
  phase: real({
    ...ANGLE,
    flag: "o",
    gui: "modphas",
    group: "Modulation",
    applies: whenSet("frequency"),
    help: "Phase of the modulation at time 0.",
  }),
  diameter: real({
    unit: "Å",
    above: 0,
    default: 2.29,
    applies: whenIs("model", "spheres"),
    plausible: { min: 1, hint: "is it in nm, not in Å?" },
    help: "Diameter of the hard spheres.",
  }),
  packing: real({
    above: 0,
    max: 0.6,
    default: 0.3927,
    applies: whenIs("model", "spheres"),
    help: "Share of the volume that the hard spheres fill.",
  }),
};

const parameters = {
  file: inputFile({ ...SAMPLE_FILE, help: "VITESS parameter file with the body, structure and cross sections." }),
  ...flaggedBodyParameters,
  ...axisParameters,
  model: choice({
    flag: "F",
    options: { table: ["D", 1], spheres: ["F", 2] },
    default: "table",
    help: "Whether S(Q) comes from a table or is that of hard spheres.",
  }),
  structure: inputFile({
    flag: "s",
    optional: true,
    applies: whenIs("model", "table"),
    help: "File whose two columns are Q in 1/Å and S(Q).",
  }),
  points: table({
    columns: {
      q: real({ unit: "1/Å", min: 0, help: "Momentum transfer of the point." }),
      s: real({ min: 0, help: "Structure factor at that momentum transfer." }),
    },
    maxRows: 100_000,
    optional: true,
    applies: whenIs("model", "table"),
    help: "Points of S(Q), in place of a structure file.",
  }),
  coherentScattering: real({
    flag: "C",
    unit: "1/cm",
    min: 0,
    plausible: SCATTERING,
    help: "Macroscopic coherent cross section, which S(Q) multiplies.",
  }),
  incoherentScattering: real({
    ...CROSS_SECTION,
    flag: "i",
    group: "Cross sections",
    plausible: SCATTERING,
    help: "Macroscopic incoherent cross section.",
  }),
  absorption: real({
    ...CROSS_SECTION,
    flag: "m",
    group: "Cross sections",
    plausible: ABSORPTION,
    help: "Absorption coefficient at 1.798 Å.",
  }),
  ...runParameters,
};
type Liquid = Values<typeof parameters>;
type Context = BuildContext<keyof Liquid>;

function readLiquid(source: SourceFile): Given<typeof parameters> {
  const rows = new RowReader(source);
  const body = readBody(rows);
  const model = rows.keyword("the source of S(Q), D or F,", { table: /^D$/i, spheres: /^F$/i });
  const name = model === "table" || rows.remaining > 1 ? rows.row("the name of the table").words[0] : undefined;
  const structure = model === "table" ? name : undefined;
  return { ...body, model, structure, ...rows.named("incoherentScattering", "coherentScattering", "absorption") };
}

function curveOf(values: Liquid, context: Context): Curve {
  const { points, diameter, packing } = values;
  if (values.model === "spheres") {
    const phases = Array.from({ length: 10_001 }, (_, i) => i / 50);
    return new Curve(
      [...phases.map((phase) => phase / diameter), Infinity],
      [...phases.map((phase) => hardSphereStructure(phase, packing)), 1],
    );
  }
  context.demand(!(points && values.structure), "points", "and structure both give S(Q); keep one");
  if (!points)
    return readCurve(context.read("structure", needed(values, ["structure"], "a table", context)[0]), "Q", "S");
  const ascending = points.length > 1 && points.every(({ q }, i) => i === 0 || q > points[i - 1].q);
  context.demand(ascending, "points", "must be two or more, by ascending q");
  return new Curve(
    points.map(({ q }) => q),
    points.map(({ s }) => s),
  );
}

/** The mean of S(Q) over all directions, in which Q² is spread evenly from 0 to (4π/λ)². */
function meanStructure(curve: Curve, wavelength: number): number {
  const steps = 500;
  const qs = Array.from({ length: steps }, (_, n) => ((4 * Math.PI) / wavelength) * Math.sqrt((n + 0.5) / steps));
  return qs.reduce((sum, q) => sum + (curve.covers(q) ? curve.at(q) : 0), 0) / steps;
}

/** S(Q) of a liquid or glass has its highest peak below this Q, in 1/Å. */
const LAST_PEAK = 8;

function warnOfUnits({ x, y }: Curve, context: Context): void {
  const highest = y.reduce((best, s, i) => (s > y[best] ? i : best), 0);
  if (x[highest] > LAST_PEAK && y[highest] > 1.2 * y[y.length - 1])
    context.warn(`S(Q) has its highest peak at ${significant(x[highest])}/Å; is Q in 1/nm, not in 1/Å?`);
  if (y[y.length - 1] > 20)
    context.warn(`S(Q) ends at ${significant(y[y.length - 1])}, but it tends to 1; is it in per cent?`);
}

/** The angle is drawn evenly, so dΩ = sin θ·Δθ·Δφ. `beyond` counts the rays whose Q the curve lacks. */
function coherent(values: Liquid, curve: Curve, { theta, phi }: Cone, beyond: Float64Array): Scatter {
  const scale = (values.coherentScattering * (theta[1] - theta[0]) * (phi[1] - phi[0])) / (4 * Math.PI);
  const [rate, phase] = [(2 * Math.PI * values.frequency) / 1000, values.phase * DEGREE];
  return (rays, chosen, count, [polar, azimuthal]) => {
    const { wavelength, weight, time } = rays;
    for (let n = 0; n < count; n++) {
      const i = chosen[n];
      const halfSine = Math.sin((theta[0] + (theta[1] - theta[0]) * polar[n]) / 2);
      const sine = 2 * halfSine * Math.sqrt(1 - halfSine * halfSine);
      const q = (4 * Math.PI * halfSine) / wavelength[i];
      if (!curve.covers(q)) {
        weight[i] = LOST;
        beyond[0]++;
        continue;
      }
      weight[i] *= scale * sine * curve.at(q) * (rate > 0 ? (1 + Math.cos(rate * time[i] + phase)) / 2 : 1);
      deflect(rays, i, 1 - 2 * halfSine * halfSine, sine, phi[0] + (phi[1] - phi[0]) * azimuthal[n]);
    }
  };
}

export const sampleLiquid = defineModule({
  name: "sample_s_q",
  summary: "Liquid or glass that scatters elastically by its structure factor S(Q).",
  description:
    "dΣ/dΩ = coherentScattering/4π · S(Q), times (1 + cos(2πft + phase))/2 if it is modulated. S(Q) is a table, joined " +
    "by straight lines and 0 beyond its ends, or that of hard spheres after Percus and Yevick. Rays scatter once, are " +
    "attenuated by the sum of the three cross sections, and leave in a frame with its origin at the centre.\n\n" +
    "The file's rows: position; `cub`, `cyl` or `bal`; thickness, height and width, or radius and height; direction; " +
    "`D` for a table or `F` for spheres; the table's name; incoherent and coherent scattering, and absorption.",
  differences: [
    "Hard spheres have the reduced density 0.75 by default; VITESS takes 0.75/Å³, which would fill space 4.7 times over.",
  ],
  vitess: { id: 650, name: "SampleSofQ" },
  anchor: "centre",
  isSample: true,
  parameters,
  parameterFile: { parameter: "file", read: readLiquid },
  example: { x: 10, shape: "cylinder", radius: 0.4, height: 4, model: "spheres", coherentScattering: 0.1 },
  forVitess(values) {
    const { model, structure = "none" } = values;
    const body = !values.file && !values.points && !/[\s#]/.test(structure) && formatBody(bodyOf(values));
    if (!body) return { values };
    const crossSections = [values.incoherentScattering, values.coherentScattering, values.absorption];
    const flags = Object.fromEntries(Object.entries(values).filter(([name]) => name in runParameters));
    return { values: flags, file: formatRows([...body, model === "table" ? "D" : "F", structure, crossSections]) };
  },
  build(values, context) {
    const { repeats, transmit, incoherentScattering } = values;
    const cone = coneOf(values, context);
    const curve = curveOf(values, context);
    const beyond = context.tally(1);
    const scatters = [
      coherent(values, curve, cone, beyond),
      ...(values.incoherent && incoherentScattering > 0 ? [isotropic(incoherentScattering, cone)] : []),
    ];
    const outside = `outside the table's ${significant(curve.first)} to ${significant(curve.last)}/Å`;
    const sample = {
      centre: [values.x, values.y, values.z] as const,
      body: new Body(bodyOf(values), context),
      scattering: values.coherentScattering + incoherentScattering,
      absorption: values.absorption / THERMAL_WAVELENGTH,
      processes: scatters.map((scatter) => ({ repeats, scatter })),
      transmit,
      keepMisses: transmit,
      whyNoScattering: `every Q is ${outside}`,
    };
    if (values.model === "table") warnOfUnits(curve, context);
    const crossSection = (wavelength: number): number =>
      values.coherentScattering * meanStructure(curve, wavelength) + (values.incoherent ? incoherentScattering : 0);
    warnOfSurplus(sample, crossSection, ["coherentScattering", "is S(Q) normalised to 1 at large Q?"], context);
    const stage = scatteringStage(sample, context);
    return {
      ...stage,
      report: (run) => ({
        ...stage.report?.(run),
        warnings: beyond[0] > 0 ? [`${beyond[0]} rays had a Q ${outside}, and were not scattered`] : [],
      }),
    };
  },
});

import { makeCell } from "../../../crystal/cell.ts";
import { scatteringPlane } from "../../../crystal/orientation.ts";
import { DEGREE, FWHM_PER_SIGMA } from "../../../physics/constants.ts";
import { wavenumberFromEnergy } from "../../../physics/conversions.ts";
import { multiply, transpose } from "../../../physics/vector.ts";
import { DispersionModel } from "../../../triple-axis/dispersion/model.ts";
import { readDispersion } from "../../../triple-axis/dispersion/read.ts";
import type { Dispersion } from "../../../triple-axis/dispersion/description.ts";
import { turnedAxes } from "../../engine/frame.ts";
import { defineModule, type BuildContext } from "../../engine/module.ts";
import { inputFile, integer, real, text, type Values } from "../../engine/parameters.ts";
import { ANGLE } from "../common.ts";
import { indicesOf } from "../materials.ts";
import { Body, bodyParameters } from "./body.ts";
import { dispersionLines } from "./dispersion-lines.ts";
import { Window, windowParameters } from "./focusing.ts";
import { ABSORPTION, MOSAIC_SPREAD, SCATTERING } from "./plausible.ts";
import { beamParameters, scatteringStage } from "./scattering.ts";

const EDGE = { unit: "Å", above: 0, max: 1000, group: "Lattice" } as const;
const CELL_ANGLE = { unit: "°", above: 0, max: 180, default: 90, group: "Lattice" } as const;
const MOSAIC = { unit: "°", min: 0, max: 10, plausible: MOSAIC_SPREAD, group: "Lattice" } as const;
const FINAL_ENERGY = { unit: "meV", above: 0, max: 1e6 } as const;
const ATTENUATION = { min: 0, default: 0, group: "Attenuation" } as const;

const parameters = {
  dispersion: inputFile({
    optional: true,
    help: "Dispersion file, whose parameters are taken at their starting values.",
  }),
  branch: text({
    optional: true,
    help: "Energy in meV of one sharp branch of intensity 1, as an expression, in place of a file.",
  }),
  temperature: real({
    unit: "K",
    above: 0,
    optional: true,
    help: "Temperature of the sample, unless the dispersion file gives one.",
  }),
  minFinalEnergy: real({ ...FINAL_ENERGY, help: "Least energy with which rays are made to leave." }),
  maxFinalEnergy: real({ ...FINAL_ENERGY, help: "Greatest energy with which rays are made to leave." }),
  ...bodyParameters,
  a: real({ ...EDGE, help: "Edge a of the unit cell." }),
  b: real({ ...EDGE, optional: true, help: "Edge b of the unit cell, if it differs from a." }),
  c: real({ ...EDGE, optional: true, help: "Edge c of the unit cell, if it differs from a." }),
  alpha: real({ ...CELL_ANGLE, help: "Angle between the edges b and c." }),
  beta: real({ ...CELL_ANGLE, help: "Angle between the edges a and c." }),
  gamma: real({ ...CELL_ANGLE, help: "Angle between the edges a and b." }),
  u: text({ default: "1 0 0", group: "Lattice", help: "Reflection that lies along x before the lattice is turned." }),
  v: text({ default: "0 1 0", group: "Lattice", help: "A second reflection that is horizontal, on the left of u." }),
  phi: real({ ...ANGLE, group: "Lattice", help: "Turn of the lattice, clockwise about z. The body stays as it is." }),
  mosaic: real({ ...MOSAIC, default: 0, help: "Full width at half maximum of the mosaic." }),
  verticalMosaic: real({ ...MOSAIC, optional: true, help: "Vertical width of the mosaic, if it differs." }),
  ...windowParameters,
  scattering: real({
    ...ATTENUATION,
    unit: "1/cm",
    plausible: SCATTERING,
    help: "Attenuation coefficient of all scattering.",
  }),
  absorption: real({
    ...ATTENUATION,
    unit: "1/(cm Å)",
    plausible: ABSORPTION,
    help: "Absorption coefficient for each Å of wavelength.",
  }),
  ...beamParameters,
  intervals: integer({
    min: 1,
    max: 1000,
    default: 8,
    group: "Sampling",
    help: "Number of intervals of the final wavenumber in which each branch is sought; it may turn once in each.",
  }),
};

function dispersionOf(
  { dispersion, branch }: Values<typeof parameters>,
  context: BuildContext<keyof typeof parameters>,
): Dispersion {
  if (branch === undefined && dispersion !== undefined) return readDispersion(context.read("dispersion", dispersion));
  if (branch !== undefined && dispersion === undefined)
    return { parameters: [], branches: [{ energy: { text: branch } }] };
  throw context.error("dispersion", "or branch must be given, but not both");
}

export const sampleDispersion = defineModule({
  name: "sample_dispersion",
  summary: "Single crystal whose excitations are written as expressions in h, k and l.",
  description:
    "It scatters with d²Σ/dΩdE = (kf/ki)·S(Q, E), where S is that of a [dispersion file](dispersions.md) with its " +
    "intensities in 1/(cm sr). The file's `scale` and background play no part, and there is no Bragg scattering. Only " +
    "final energies in the given range are made, so choose one that just covers what the analyser or detector accepts. " +
    "Rays scatter once, and leave in a frame with its origin at the centre and x along the middle direction.",
  anchor: "centre",
  isSample: true,
  parameters,
  // prettier-ignore
  example: {
    x: 10, shape: "sphere", radius: 0.3, a: 4, branch: "sqrt(1 + (5 * q)^2)", temperature: 300,
    minFinalEnergy: 1, maxFinalEnergy: 30,
  },
  build(values, context) {
    const { x, y, z, a, b = a, c = a, minFinalEnergy, maxFinalEnergy, mosaic, verticalMosaic = mosaic } = values;
    context.demand(minFinalEnergy < maxFinalEnergy, "minFinalEnergy", "must be below maxFinalEnergy");
    const cell = makeCell([a, b, c, values.alpha, values.beta, values.gamma]);
    const plane = scatteringPlane(cell, indicesOf(values.u, "u", context), indicesOf(values.v, "v", context));
    const model = new DispersionModel(dispersionOf(values, context), cell, values.temperature);
    context.demand(!model.needsTemperature || model.temperature > 0, "temperature", "is needed by this dispersion");
    const crystal = {
      model,
      toHkl: multiply(plane.toHkl, transpose(turnedAxes(values.phi))),
      mosaic: [(mosaic * DEGREE) / FWHM_PER_SIGMA, (verticalMosaic * DEGREE) / FWHM_PER_SIGMA] as const,
      range: [wavenumberFromEnergy(minFinalEnergy), wavenumberFromEnergy(maxFinalEnergy)] as const,
      intervals: values.intervals,
    };
    const scatter = dispersionLines(crystal, new Window(values), context.random);
    return scatteringStage(
      {
        centre: [x, y, z],
        body: new Body(values, context),
        scattering: values.scattering,
        absorption: values.absorption,
        processes: [{ repeats: values.repeats, draws: 3, scatter }],
        transmit: values.transmit,
        keepMisses: values.transmit,
        exit: { origin: [x, y, z], axes: turnedAxes(values.scatterTurn, values.scatterTilt) },
        whyNoScattering: "no branch is met within the range of final energies",
      },
      context,
    );
  },
});

import { DEGREE } from "../../../physics/constants.ts";
import { Random } from "../../../physics/random.ts";
import type { Vec3 } from "../../../physics/vector.ts";
import type { SourceFile } from "../../../text/decode.ts";
import { parseNumber } from "../../../text/numbers.ts";
import { unlessIs, whenIs, whenSet } from "../../engine/applicability.ts";
import { defineModule, type BuildContext } from "../../engine/module.ts";
import { choice, inputFile, integer, real, toggle, type Given, type Values } from "../../engine/parameters.ts";
import { column } from "../../engine/rays.ts";
import { demandRange, needed } from "../common.ts";
import { warnOfSurplus } from "./balance.ts";
import { Body, bodyParameters } from "./body.ts";
import { discAmplitude, slabAmplitude, sphereAmplitude } from "./form-factors.ts";
import { ABSORPTION, SCATTERING } from "./plausible.ts";
import { formatBody, formatRows, readBody, RowReader, SAMPLE_FILE } from "./sample-file.ts";
import { beamParameters, deflect, isotropic, REPEATS, scatteringStage, type Scatter } from "./scattering.ts";

const PARTICLES = {
  spheres: "S",
  polydisperse: "D",
  ellipsoids: "E",
  cuboids: "P",
  cylinders: "C",
  isotropic: "I",
} as const;
const SIZES_NEEDED = { spheres: 1, polydisperse: 2, ellipsoids: 3, cuboids: 3, cylinders: 3, isotropic: 0 } as const;
const SIZE_NAMES = ["size1", "size2", "size3"] as const;
const PARTICLE_SIZE = {
  unit: "Å",
  above: 0,
  optional: true,
  plausible: { min: 2, max: 1e6, hint: "is it in nm, µm or cm, not in Å?" },
} as const;
const WITH_PARTICLES = unlessIs("particles", "isotropic");
/** Heavy water has 6.4e10/cm², and a solvent near its match point a hundredth of that. */
const DENSITY = {
  applies: WITH_PARTICLES,
  plausible: { min: 1e6, max: 3e11, hint: "is it in 1/Å² or 1/m²? 1e-6/Å² is 1e10/cm²" },
} as const;
const CM3_PER_A3 = 1e-24;

const parameters = {
  file: inputFile({ ...SAMPLE_FILE, help: "VITESS parameter file with the body, particles and cross sections." }),
  ...bodyParameters,
  particles: choice({
    options: PARTICLES,
    default: "spheres",
    help: "Shape of the particles; `polydisperse` means spheres with a range of radii.",
  }),
  size1: real({
    ...PARTICLE_SIZE,
    applies: WITH_PARTICLES,
    help: "Radius of the particles: the least or first if there are several, or a cuboid's first edge.",
  }),
  size2: real({
    ...PARTICLE_SIZE,
    applies: unlessIs("particles", "spheres", "isotropic"),
    help: "Second radius or edge of the particles, or the greatest radius of polydisperse spheres.",
  }),
  size3: real({
    ...PARTICLE_SIZE,
    applies: whenIs("particles", "ellipsoids", "cuboids", "cylinders"),
    help: "Third radius or edge of the particles, or the length of cylinders.",
  }),
  particleDensity: real({ unit: "1/cm²", default: 0, ...DENSITY, help: "Scattering length density of the particles." }),
  solventDensity: real({ unit: "1/cm²", default: 0, ...DENSITY, help: "Scattering length density of the solvent." }),
  volumeFraction: real({
    min: 0,
    max: 1,
    default: 0.01,
    applies: WITH_PARTICLES,
    plausible: { max: 0.74, hint: "is it in per cent, not a fraction?" },
    help: "Share of the volume that the particles fill.",
  }),
  incoherentScattering: real({
    unit: "1/cm",
    min: 0,
    default: 0,
    group: "Cross sections",
    applies: whenSet("incoherent"),
    plausible: SCATTERING,
    help: "Macroscopic incoherent cross section.",
  }),
  totalScattering: real({
    unit: "1/cm",
    min: 0,
    default: 0,
    group: "Cross sections",
    plausible: SCATTERING,
    help: "Macroscopic cross section that weakens the beam, with the small-angle scattering included.",
  }),
  absorption: real({
    unit: "1/(cm Å)",
    min: 0,
    default: 0,
    group: "Cross sections",
    plausible: ABSORPTION,
    help: "Absorption coefficient for each Å of wavelength.",
  }),
  maxAngle: real({
    flag: "M",
    gui: "sansmax",
    unit: "°",
    above: 0,
    max: 180,
    default: 180,
    help: "Greatest scattering angle into which rays are sent.",
  }),
  incoherent: toggle({
    flag: "I",
    gui: "sansinc",
    default: false,
    group: "Cross sections",
    applies: whenSet("incoherentScattering"),
    help: "Whether incoherently scattered rays are made too.",
  }),
  ...beamParameters,
  repeats: integer({ ...REPEATS, gui: "sansrep" }),
};
type Sans = Values<typeof parameters>;

function readSans(source: SourceFile): Given<typeof parameters> {
  const rows = new RowReader(source);
  const body = readBody(rows);
  const row = rows.ahead;
  const patterns = Object.entries(PARTICLES).map(([name, letter]) => [name, new RegExp(`^${letter}$`, "i")]);
  const particles = rows.keyword<Sans["particles"]>(
    "the particles' letter (S, D, E, P, C or I)",
    Object.fromEntries(patterns),
  );
  const sizes = SIZE_NAMES.slice(0, SIZES_NEEDED[particles]).map((name, i) => [
    name,
    parseNumber(row?.words[i + 1], `size ${i + 1}`, row),
  ]);
  // The isotropic scatterer has no use for the densities, and may be saved without them.
  const lastRow = particles === "isotropic" && rows.remaining === 1;
  const [particleDensity, solventDensity, volumeFraction] = lastRow
    ? []
    : rows.numbers("the particles' scattering length density", "the solvent's", "the volume fraction");
  const [incoherentScattering, totalScattering, absorption] = rows.numbers(
    "incoherent scattering",
    "total scattering",
    "absorption",
  );
  const contrast = { particleDensity, solventDensity, volumeFraction };
  return {
    ...body,
    particles,
    ...Object.fromEntries(sizes),
    ...contrast,
    incoherentScattering,
    totalScattering,
    absorption,
  };
}

function meanVolume(particles: Sans["particles"], [a, b, c]: Vec3): number {
  const ball = (4 * Math.PI) / 3;
  const polydisperse = (ball * (a + b) * (a * a + b * b)) / 4;
  return {
    spheres: ball * a ** 3,
    polydisperse,
    ellipsoids: ball * a * b * c,
    cuboids: a * b * c,
    cylinders: Math.PI * a * b * c,
    isotropic: 1,
  }[particles];
}

/** Replaces each Q by |F(Q)|² of a particle of random orientation or size, weighted by its share of the mean volume. */
function formFactors(
  particles: Sans["particles"],
  [a, b, c]: Vec3,
  random: Random,
): (q: Float64Array, count: number) => void {
  const volume = meanVolume(particles, [a, b, c]);
  return (q, count) => {
    if (particles === "isotropic") q.fill(1);
    else if (particles === "spheres") for (let n = 0; n < count; n++) q[n] = sphereAmplitude(q[n] * a) ** 2;
    else if (particles === "polydisperse")
      for (let n = 0; n < count; n++) {
        const radius = random.between(a, b);
        q[n] = (sphereAmplitude(q[n] * radius) ** 2 * 4 * Math.PI * radius ** 3) / (3 * volume);
      }
    else
      for (let n = 0; n < count; n++) {
        const cos = random.next();
        const azimuth = random.between(0, Math.PI / 2);
        const across = q[n] * Math.sqrt(1 - cos * cos);
        const u = across * Math.cos(azimuth) * a;
        const v = across * Math.sin(azimuth) * b;
        const w = q[n] * cos * c;
        if (particles === "ellipsoids") q[n] = sphereAmplitude(Math.sqrt(u * u + v * v + w * w)) ** 2;
        else if (particles === "cylinders")
          q[n] = (discAmplitude(Math.sqrt(u * u + v * v)) * slabAmplitude(w / 2)) ** 2;
        else q[n] = (slabAmplitude(u / 2) * slabAmplitude(v / 2) * slabAmplitude(w / 2)) ** 2;
      }
  };
}

/** The angle is drawn evenly, which favours small Q, so dΩ = 2π·sin θ·θmax. */
function smallAngle(forward: number, maxAngle: number, shape: ReturnType<typeof formFactors>): Scatter {
  const q = column();
  return (rays, chosen, count, [polar, azimuthal]) => {
    const { wavelength, weight } = rays;
    for (let n = 0; n < count; n++) {
      const halfSine = Math.sin((maxAngle / 2) * polar[n]);
      const sine = 2 * halfSine * Math.sqrt(1 - halfSine * halfSine);
      q[n] = (4 * Math.PI * halfSine) / wavelength[chosen[n]];
      weight[chosen[n]] *= forward * 2 * Math.PI * maxAngle * sine;
      deflect(rays, chosen[n], 1 - 2 * halfSine * halfSine, sine, Math.PI * (2 * azimuthal[n] - 1));
    }
    shape(q, count);
    for (let n = 0; n < count; n++) weight[chosen[n]] *= q[n];
  };
}

/**
 * ∫|F(Q)|² dΩ up to `maxAngle`, in sr, with dΩ = (λ²/2π)·Q² d(ln Q). The steps are even in ln Q, since the particles may
 * be of any size. Orientations come from a fixed sequence, so that every thread finds the same value.
 */
function formFactorIntegral(particles: Sans["particles"], sizes: Vec3, maxAngle: number, wavelength: number): number {
  const steps = 1000;
  const greatest = (4 * Math.PI * Math.sin(maxAngle / 2)) / wavelength;
  const step = Math.log(100 * Math.max(1, greatest * Math.max(...sizes))) / steps;
  const q = Float64Array.from({ length: steps }, (_, n) => greatest * Math.exp(-(n + 0.5) * step));
  const squared = q.slice();
  formFactors(particles, sizes, new Random(1, 0))(squared, steps);
  return ((wavelength ** 2 * step) / (2 * Math.PI)) * q.reduce((sum, value, n) => sum + value ** 2 * squared[n], 0);
}

function sizesOf(values: Sans, context: BuildContext<keyof Sans>): Vec3 {
  const { particles } = values;
  const [a = 1, b = a, c = a] = needed(
    values,
    SIZE_NAMES.slice(0, SIZES_NEEDED[particles]),
    `a sample of ${particles}`,
    context,
  );
  if (particles === "polydisperse" && a !== b) demandRange(context, "size2", a, b);
  return [a, b, c];
}

export const sampleSans = defineModule({
  name: "sample_sans",
  summary: "Dilute particles in a solvent, scattering at small angles.",
  description:
    "dΣ/dΩ = φ·Δρ²·V·|F(Q)|², averaged over orientations; the isotropic scatterer has 1/(cm sr). Polydisperse spheres " +
    "share the volume evenly among their radii. Rays scatter once, and are attenuated on their way in and out.\n\n" +
    "The file's rows: position; `cub`, `cyl` or `bal`; thickness, height and width, or radius and height; direction; " +
    "the particles' letter and sizes; the two densities and the volume fraction; incoherent and total scattering, and " +
    "absorption.",
  differences: [
    "Particles take all orientations equally often; VITESS favours the diagonals of a cube. Spheres, and the intensity at Q = 0, are the same.",
  ],
  vitess: { id: 670, name: "SampleSANS" },
  anchor: "centre",
  isSample: true,
  parameters,
  parameterFile: { parameter: "file", read: readSans },
  example: { x: 10, thickness: 0.1, width: 2, height: 2, size1: 100, particleDensity: 2e10, maxAngle: 5 },
  forVitess(values) {
    const body = values.file === undefined && formatBody(values);
    if (!body) return { values };
    const { maxAngle, incoherent, repeats, transmit, particles } = values;
    const rows = [
      [PARTICLES[particles], ...SIZE_NAMES.slice(0, SIZES_NEEDED[particles]).map((name) => values[name])],
      [values.particleDensity, values.solventDensity, values.volumeFraction],
      [values.incoherentScattering, values.totalScattering, values.absorption],
    ];
    return { values: { maxAngle, incoherent, repeats, transmit }, file: formatRows([...body, ...rows]) };
  },
  build(values, context) {
    const { particles, repeats, transmit, incoherentScattering } = values;
    const { random } = context;
    const sizes = sizesOf(values, context);
    const contrast = values.particleDensity - values.solventDensity;
    const forward =
      particles === "isotropic" ? 1 : values.volumeFraction * contrast ** 2 * meanVolume(particles, sizes) * CM3_PER_A3;
    if (forward === 0) context.warn("the particles have no contrast or no volume, so they do not scatter");
    const maxAngle = values.maxAngle * DEGREE;
    const coherent = smallAngle(forward, maxAngle, formFactors(particles, sizes, random));
    const incoherent = isotropic(incoherentScattering, { theta: [0, maxAngle], phi: [-Math.PI, Math.PI] });
    const scatters = values.incoherent && incoherentScattering > 0 ? [coherent, incoherent] : [coherent];
    const sample = {
      centre: [values.x, values.y, values.z] as const,
      body: new Body(values, context),
      scattering: values.totalScattering,
      absorption: values.absorption,
      processes: scatters.map((scatter) => ({ repeats, scatter })),
      transmit,
      keepMisses: transmit,
    };
    const background = values.incoherent ? incoherentScattering * Math.sin(maxAngle / 2) ** 2 : 0;
    const crossSection = (wavelength: number): number =>
      forward * formFactorIntegral(particles, sizes, maxAngle, wavelength) + background;
    const cure = "rays scatter only once, so make the sample thinner or more dilute, or raise totalScattering";
    warnOfSurplus(sample, crossSection, ["totalScattering", cure], context);
    return { ...scatteringStage(sample, context), beam: { forwardScattering: forward } };
  },
});

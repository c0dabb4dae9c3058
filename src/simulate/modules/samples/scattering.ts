/** Single scattering in a body: all that samples share. A sample itself supplies only its cross section. */
import * as quick from "../../../physics/small-angles.ts";
import { IDENTITY, type Vec3 } from "../../../physics/vector.ts";
import { SCATTERINGS } from "../../engine/conditions.ts";
import type { Split } from "../../engine/copier.ts";
import { flyAlong } from "../../engine/flight.ts";
import { compose, enterFrame, inverse, type Frame } from "../../engine/frame.ts";
import type { BuildContext, Emit, Stage } from "../../engine/module.ts";
import { integer, toggle } from "../../engine/parameters.ts";
import { BATCH_SIZE, column, LOST, type Rays } from "../../engine/rays.ts";
import { repeating } from "../../engine/splitting.ts";
import { MAX_COLOUR, MAX_REPEATS } from "../common.ts";
import { Chords, flyNear, type Body } from "./body.ts";
import { Enclosure, type Surroundings } from "./enclosure.ts";

/**
 * Gives new directions, and wavelengths if need be, to the rays `chosen[0 … count − 1]`, which stand where they scatter.
 * It multiplies each weight by dΣ/dΩ, in 1/(cm sr), divided by the probability density of the direction drawn. LOST
 * ends a ray. `units` holds the process's random numbers, entry n for ray `chosen[n]`, and `chord` how much matter lies
 * on each ray's line, in cm.
 */
export type Scatter = (
  rays: Rays,
  chosen: Int32Array,
  count: number,
  units: readonly Float64Array[],
  chord: Float64Array,
) => void;

export interface Process {
  readonly repeats: number;
  readonly scatter: Scatter;
  /** How many random numbers it takes from `units`; by default two, for a direction. */
  readonly draws?: number;
  /** The repeats of a ray share the range of the first number evenly between them, as quasi-random numbers do anyway. */
  readonly stratified?: boolean;
}

export interface Sample {
  readonly centre: Vec3;
  readonly body: Body;
  /** Attenuation is `scattering` + `absorption`·λ, in 1/cm and 1/(cm Å). */
  readonly scattering: number;
  readonly absorption: number;
  /** Adds what else weakens each ray, in 1/cm. */
  readonly addAttenuation?: (rays: Rays, attenuation: Float64Array) => void;
  /** Whether what is scattered again on its way out still counts, as it does where all directions are alike. */
  readonly keepRescattered?: boolean;
  /** If 0 or more, rays of other colours fly past untouched. */
  readonly colour?: number;
  readonly processes: readonly Process[];
  /** Whether the attenuated direct beam goes on, and the rays that miss. */
  readonly transmit: boolean;
  readonly keepMisses: boolean;
  /** By default the axes stay, and the origin moves to the centre. */
  readonly exit?: Frame;
  /** Why rays that hit it may all be lost: "no line is reached". */
  readonly whyNoScattering?: string;
}

export const REPEATS = {
  flag: "A",
  min: 1,
  max: MAX_REPEATS,
  default: 1,
  help: "Number of scattered rays that are made from each incident ray.",
  group: "Sampling",
} as const;

/** Options of the switch for incoherently scattered rays. */
export const INCOHERENT = { flag: "I", gui: "incoscat", default: false, group: "Cross sections" } as const;

/** Options of a polycrystal's switch for the rays that miss it. */
export const KEEP_MISSES = {
  flag: "a",
  gui: "treat_all",
  default: false,
  group: "Sampling",
  help: "Whether rays that miss the sample go on.",
} as const;

/** Options of the colour that a polycrystal gives to diffracted rays. The next colour must exist too, for the others. */
export const DIFFRACTED_COLOUR = {
  flag: "c",
  gui: "sp_col",
  min: -1,
  max: MAX_COLOUR - 1,
  default: 0,
  group: "Sampling",
} as const;

export const beamParameters = {
  repeats: integer({ ...REPEATS, gui: "reprate" }),
  transmit: toggle({
    default: false,
    group: "Sampling",
    help: "Whether the weakened direct beam goes on too, with the rays that miss the sample.",
  }),
};

/** Turns ray `i` by the polar angle with this cosine and sine, at an azimuth counted from y towards z. */
export function deflect(rays: Rays, i: number, cos: number, sin: number, azimuth: number): void {
  redirect(rays, i, cos, sin * quick.cos(azimuth), sin * quick.sin(azimuth));
}

/** Gives ray `i` a direction with these components: along itself, level to its left, and up at right angles to both. */
export function redirect({ dx, dy, dz }: Rays, i: number, cos: number, left: number, up: number): void {
  const level = Math.sqrt(dx[i] * dx[i] + dy[i] * dy[i]);
  const cosH = level > 0 ? dx[i] / level : 1;
  const sinH = level > 0 ? dy[i] / level : 0;
  const outward = cos * level - up * dz[i];
  dz[i] = cos * dz[i] + up * level;
  dx[i] = outward * cosH - left * sinH;
  dy[i] = outward * sinH + left * cosH;
}

/** Polar angles and azimuths, in radians, into which a sample is made to scatter. */
export interface Cone {
  readonly theta: readonly [min: number, max: number];
  readonly phi: readonly [min: number, max: number];
}

/** Elastic and isotropic with cross section `sigma` in 1/cm, into the cone about each ray's own direction. */
export function isotropic(sigma: number, { theta, phi }: Cone): Scatter {
  const [highest, lowest] = [Math.cos(theta[0]), Math.cos(theta[1])];
  const share = ((highest - lowest) * (phi[1] - phi[0])) / (4 * Math.PI);
  return (rays, chosen, count, [polar, azimuthal]) => {
    for (let n = 0; n < count; n++) {
      const cos = lowest + (highest - lowest) * polar[n];
      deflect(rays, chosen[n], cos, Math.sqrt(1 - cos * cos), phi[0] + (phi[1] - phi[0]) * azimuthal[n]);
      rays.weight[chosen[n]] *= sigma * share;
    }
  };
}

function findAttenuation(sample: Sample, rays: Rays, into: Float64Array, byScattering = sample.scattering): void {
  const { wavelength, count } = rays;
  const { absorption } = sample;
  for (let i = 0; i < count; i++) into[i] = byScattering + absorption * wavelength[i];
  sample.addAttenuation?.(rays, into);
}

/** Those of the `environment` just before the sample, if there is one. */
function surroundingsOf(sample: Sample, context: BuildContext<never>): Surroundings | undefined {
  const { handedOver } = context;
  const { body, centre, colour = -1 } = sample;
  if (!(handedOver instanceof Enclosure)) return undefined;
  context.demand(colour < 0 && !context.inGroup, undefined, "must take every ray, as it stands in an environment");
  return handedOver.surround(
    { body, centre, attenuation: (rays, into) => findAttenuation(sample, rays, into) },
    context,
  );
}

function loseUnscattered({ weight, variables, count }: Rays, { visited }: Surroundings): void {
  for (let i = 0; i < count; i++) if (variables[visited][i] === 0) weight[i] = LOST;
}

export function scatteringStage(sample: Sample, context: BuildContext<never>): Stage {
  const { body, centre, scattering, processes, colour = -1 } = sample;
  const surroundings = surroundingsOf(sample, context);
  const transmit = sample.transmit || surroundings !== undefined;
  const keepMisses = surroundings !== undefined || (sample.keepMisses && !context.inGroup);
  const { random, acceleration, trail } = context;
  const centred: Frame = { origin: centre, axes: IDENTITY };
  const exit = sample.exit ?? centred;
  const onward = sample.exit && compose(inverse(centred), sample.exit);
  const scattered = processes.reduce((sum, { repeats }) => sum + repeats, 0);
  const [chords, paths, depths, attenuation] = [new Chords(), column(), column(), column()];
  const chosen = new Int32Array(BATCH_SIZE);
  const drawing = processes.map((process) => ({ ...process, draws: context.sampling.draws(process.draws ?? 2) }));
  const passesOn = transmit || keepMisses || colour >= 0;
  const exitPlane = exit.origin[0] - centre[0];

  const noteScattering = ({ variables }: Rays, count: number): void => {
    const counter = context.findRayVariable(SCATTERINGS);
    for (let n = 0; counter >= 0 && n < count; n++) variables[counter][chosen[n]]++;
    for (let n = 0; surroundings && n < count; n++)
      variables[surroundings.visited][chosen[n]] |= surroundings.sampleBit;
  };
  const moveIn = (rays: Rays, copy: Int32Array): void => {
    const { weight, count } = rays;
    const { start, length, beforeGap, gap } = chords;
    body.findChords(rays, chords);
    findAttenuation(sample, rays, attenuation);
    random.fill(depths, count);
    for (let i = 0; i < count; i++) {
      const direct = copy[i] === scattered;
      if (colour >= 0 && rays.colour[i] !== colour) {
        paths[i] = rays.dx[i] > 0 ? (exitPlane - rays.x[i]) / rays.dx[i] : 0;
        if (!direct) weight[i] = LOST;
        continue;
      }
      const depth = direct ? length[i] : depths[i] * length[i];
      paths[i] = length[i] > 0 ? start[i] + depth + (depth > beforeGap[i] ? gap[i] : 0) : 0;
      if (length[i] === 0 ? !(direct && keepMisses) : direct && !transmit) weight[i] = LOST;
      else weight[i] *= (direct ? 1 : length[i]) * quick.exp(-attenuation[i] * depth);
    }
    flyAlong(rays, paths, 0);
  };
  const moveOut = (rays: Rays, copy: Int32Array): void => {
    const { weight, count } = rays;
    const { start, length, gap } = chords;
    body.findChords(rays, chords);
    findAttenuation(sample, rays, attenuation, sample.keepRescattered ? 0 : scattering);
    for (let i = 0; i < count; i++) {
      const inside = weight[i] >= 0 && copy[i] < scattered && length[i] > 0;
      paths[i] = inside ? start[i] + length[i] + gap[i] : 0;
      if (!inside) continue;
      weight[i] *= quick.exp(-attenuation[i] * length[i]);
      trail?.mark(rays, i, rays.x[i] + centre[0], rays.y[i] + centre[1], rays.z[i] + centre[2]);
    }
    flyAlong(rays, paths, 0);
  };
  const scatterCopies = repeating(scattered + (passesOn ? 1 : 0), (rays, copy) => {
    const { weight } = rays;
    moveIn(rays, copy);
    let first = 0;
    for (const { repeats, scatter, draws, stratified } of drawing) {
      let count = 0;
      for (let i = 0; i < rays.count; i++) {
        if (weight[i] < 0 || copy[i] < first || copy[i] >= first + repeats) continue;
        weight[i] /= repeats;
        chosen[count++] = i;
      }
      draws.begin(rays, chosen, count);
      const units = draws.units();
      if (stratified && !draws.planned)
        for (let n = 0; n < count; n++) units[0][n] = (copy[chosen[n]] - first + units[0][n]) / repeats;
      scatter(rays, chosen, count, units, chords.length);
      draws.weigh(rays);
      noteScattering(rays, count);
      first += repeats;
    }
    moveOut(rays, copy);
  });

  const scatterHits = context.sampling.copier(scatterCopies);
  const scatterAll: Split = (rays, emit) => {
    flyNear(rays, body.reach, acceleration);
    if (!passesOn) {
      body.findChords(rays, chords);
      let hits = 0;
      for (let i = 0; i < rays.count; i++) if (chords.length[i] > 0) chosen[hits++] = i;
      rays.gather(rays, chosen, hits);
    }
    scatterHits(rays, emit);
  };

  return {
    exit,
    leavesSpins: true,
    shapes: body.shapes(centre),
    split(rays, emit) {
      const leave: Emit = (leaving) => {
        // An environment needs the direct beam to light its far side, even if the user does not want it afterwards.
        if (surroundings && !sample.transmit) loseUnscattered(leaving, surroundings);
        if (onward) enterFrame(leaving, onward);
        emit(leaving);
      };
      enterFrame(rays, centred);
      if (!surroundings) return scatterAll(rays, leave);
      surroundings.enter(rays, (inside) => scatterAll(inside, (outside) => surroundings.leave(outside, leave)));
    },
    report: () => ({
      whyNothingPassed: `Either the beam misses the sample, or ${sample.whyNoScattering ?? "nothing is scattered into the angles asked for"}${context.beam.sampleAt ? ". A can around a sample is an `environment`, not a second sample" : ""}`,
    }),
  };
}

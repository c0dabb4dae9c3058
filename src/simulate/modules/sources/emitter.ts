/** How the source makes its rays: where and when they start on a moderator, where they aim, and what they weigh. */
import { DEGREE } from "../../../physics/constants.ts";
import { type Vec2 } from "../../../physics/vector.ts";
import { type BuildContext } from "../../engine/module.ts";
import { column, Rays } from "../../engine/rays.ts";
import { demandRange, needed } from "../common.ts";
import {
  aimAtWindow,
  aimByAngles,
  areaOf,
  dimByAngles,
  hideBehind,
  placeOnModerator,
  spreadInDepth,
} from "./aiming.ts";
import { Brightness, DECAYS_TRACED, isByWavelength, type Emission, type Term } from "./brightness.ts";
import { TIME, WAVELENGTH } from "./draws.ts";
import { type Faces } from "./faces.ts";
import { type ModeratorPulse } from "./pulse-times.ts";
import { type Source } from "./source-parameters.ts";
import { GAUSSIAN_REACH } from "./spectra.ts";
import type { Draws } from "../../engine/draws.ts";

type Context = BuildContext<keyof Source>;

export function emissionOf(values: Source, context: Context): Emission {
  const { kind, minWavelength, maxWavelength, frequency, pulseLength } = values;
  if (maxWavelength !== minWavelength) demandRange(context, "maxWavelength", minWavelength, maxWavelength);
  context.demand(kind === "continuous" || frequency > 0, "frequency", "must be above 0 for a pulsed source");
  context.demand(kind !== "long-pulse" || pulseLength > 0, "pulseLength", "must be above 0 for a long pulse");
  return {
    band: [minWavelength, maxWavelength],
    frequency: kind === "continuous" ? 0 : frequency,
    pulseLength: kind === "long-pulse" ? pulseLength : 0,
  };
}

function startTimes({ minTime, maxTime }: Source, terms: readonly Term[], emission: Emission, context: Context): Vec2 {
  if (emission.frequency === 0) {
    if (maxTime !== undefined && maxTime !== minTime) demandRange(context, "maxTime", minTime, maxTime);
    return [minTime, maxTime ?? minTime];
  }
  const ends = terms.map(({ pulse }) => {
    if (isByWavelength(pulse)) return pulse.end(emission.band[1]);
    if (typeof pulse !== "object") return 1000 / emission.frequency;
    return emission.pulseLength + DECAYS_TRACED * pulse.decay * (pulse.perWavelength ? emission.band[1] : 1);
  });
  const end = maxTime ?? Math.max(...ends);
  demandRange(context, "maxTime", minTime, end);
  return [minTime, end];
}

/** How rays get their directions, and the measure of what is sampled: an area, or a product of angles. */
function aimOf(
  values: Source,
  draws: Draws,
  context: Context,
): { measure: number; aim(rays: Rays, factor: number): void } {
  const { random } = context;
  if (values.aim === "divergence") {
    const outer: Vec2 = [values.divergenceY * DEGREE, values.divergenceZ * DEGREE];
    const inner: Vec2 = [values.innerDivergenceY * DEGREE, values.innerDivergenceZ * DEGREE];
    context.demand(inner[0] <= outer[0], "innerDivergenceY", "must not exceed divergenceY");
    context.demand(inner[1] <= outer[1], "innerDivergenceZ", "must not exceed divergenceZ");
    const isGaussian = values.divergenceProfile === "gaussian";
    const isFixed = values.solidAngle !== undefined || values.moderators.some(({ current }) => current > 0);
    context.demand(!(isGaussian && isFixed), "divergenceProfile", "must be flat with a current or a solidAngle");
    const measure = 4 * (outer[0] * outer[1] - inner[0] * inner[1]);
    const aim = (rays: Rays, factor: number): void => {
      aimByAngles(rays, inner, outer, factor, draws, random);
      if (isGaussian) dimByAngles(rays, [outer[0] / GAUSSIAN_REACH, outer[1] / GAUSSIAN_REACH]);
    };
    return { measure, aim };
  }
  const size = needed(values, ["windowWidth", "windowHeight"], "aiming at a window", context);
  const nearest = Math.max(...values.moderators.map(({ x, depth }) => x + depth / 2));
  context.demand(values.distance > nearest, "distance", "must put the window beyond the moderator, to aim at it");
  const centre: Vec2 = [values.windowY, values.windowZ];
  const target = { distance: values.distance, width: size[0], height: size[1], centre };
  return {
    measure: size[0] * size[1],
    aim: (rays, factor) => aimAtWindow(rays, target, context.acceleration, factor, draws),
  };
}

/** Fills a batch. A steady source's rays start within `steadySpan` ms, which leaves their weights as they are. */
type Emitter = (rays: Rays, steadySpan: number) => void;

/** The emitter of one moderator, with weights that add up to its current over `total` rays, and its pulse. */
export function emitter(
  values: Source,
  { faces, declination }: Faces,
  row: number,
  total: number,
  draws: Draws,
  context: Context,
): { emit: Emitter; pulse: ModeratorPulse } {
  const moderators = faces.map((face) => face.moderator);
  const { moderator, terms } = faces[row];
  const marks = Object.entries(faces[row].marks ?? {});
  const emission = emissionOf(values, context);
  const times = startTimes(values, terms, emission, context);
  const brightness = new Brightness(terms, emission, times);
  const { measure, aim } = aimOf(values, draws, context);
  const [min, max] = emission.band;
  const duration = emission.frequency > 0 ? times[1] - times[0] : 1;
  // A spectrum that fills the band keeps its flux when the band is a single line.
  const bandWidth = max === min && moderator.spectrum !== "maxwellian" ? 1 : max - min;
  let factor = areaOf(moderator) * (values.solidAngle ?? measure) * bandWidth * duration;
  const toCurrent = moderator.current > 0 || factor === 0;
  if (toCurrent) {
    if (moderator.current === 0)
      context.warn(`moderator ${row + 1} has no area, band or divergence, and no current: it is taken to give 1 n/s`);
    const mean = brightness.mean(moderator);
    context.demand(mean > 0, "moderators", `row ${row + 1}: it has no neutrons at these wavelengths and times`);
    factor = (moderator.current || 1) / mean;
  }
  factor *= moderator.performance / total;
  const inFront = moderators.filter(({ order }) => order < moderator.order);
  const plainWeights = toCurrent || values.solidAngle !== undefined ? column() : undefined;

  const emit: Emitter = (rays, steadySpan) => {
    const { dx, wavelength, time, weight, count } = rays;
    const end = emission.frequency > 0 ? times[1] : times[0] + steadySpan;
    draws.begin(rays);
    placeOnModerator(rays, moderator, declination, draws);
    if (moderator.depth > 0) spreadInDepth(rays, moderator.depth, declination, context.random);
    draws.fill(WAVELENGTH, wavelength, min, max);
    if (end > times[0]) draws.fill(TIME, time, times[0], end);
    else time.fill(times[0]);
    brightness.evaluate(rays, weight);
    plainWeights?.set(weight);
    aim(rays, factor);
    // A given current or solid angle leaves no room for the geometry's factors.
    if (plainWeights) for (let i = 0; i < count; i++) weight[i] = plainWeights[i] * factor;
    if (!toCurrent && plainWeights) for (let i = 0; i < count; i++) weight[i] *= dx[i] * dx[i];
    draws.weigh(rays);
    if (moderator.colour > 0 || moderators.length > 1) rays.colour.fill(Math.max(moderator.colour, 0));
    for (const [name, value] of marks) rays.variables[context.findRayVariable(name)]?.fill(value);
    for (const front of inFront) hideBehind(rays, front, declination, context.acceleration);
  };
  return { emit, pulse: { terms, times, pulseLength: emission.pulseLength, weight: factor / duration } };
}

/** Gives each ray to one of the emitters at random. */
export function mixed(emitters: readonly Emitter[], { random }: Context): Emitter {
  if (emitters.length === 1) return emitters[0];
  const part = new Rays();
  const owner = new Float64Array(part.capacity);
  const chosen = new Int32Array(part.capacity);
  return (rays, steadySpan) => {
    random.fill(owner, rays.count, 0, emitters.length);
    emitters.forEach((emit, row) => {
      let count = 0;
      for (let i = 0; i < rays.count; i++) if (Math.floor(owner[i]) === row) chosen[count++] = i;
      part.gather(rays, chosen, count);
      emit(part, steadySpan);
      for (let j = 0; j < count; j++) rays.put(chosen[j], part, j);
    });
  };
}

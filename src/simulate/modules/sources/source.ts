import { BOLTZMANN, ENERGY_TIMES_WAVELENGTH_SQUARED, SPEED_TIMES_WAVELENGTH } from "../../../physics/constants.ts";
import { IDENTITY, norm, unit, type Vec3 } from "../../../physics/vector.ts";
import { significant } from "../../../text/format.ts";
import { flyToPlane, keepInsideRectangle } from "../../engine/flight.ts";
import { alongBeam, turnedAxes } from "../../engine/frame.ts";
import { defineModule, type BuildContext } from "../../engine/module.ts";
import { LOST, Rays } from "../../engine/rays.ts";
import { circle, rectangle, type Shape } from "../../engine/shapes.ts";
import type { SourceTiming } from "../../engine/timing.ts";
import { demandRange, needed } from "../common.ts";
import { drawSpins } from "../polarisation/spins.ts";
import { type Emission } from "./brightness.ts";
import { SOURCE_DRAWS } from "./draws.ts";
import { emissionOf, emitter, mixed } from "./emitter.ts";
import { facesOf } from "./faces.ts";
import { formatModerators, readModerators, type Moderator } from "./moderators.ts";
import { meanEmissionTime, pulseSpan, type ModeratorPulse } from "./pulse-times.ts";
import { sourceParameters, type Source } from "./source-parameters.ts";
import { commonPeriod, warnOfUnevenTimes } from "./steady-beam.ts";
import { tracingOf } from "./trace.ts";

type Context = BuildContext<keyof Source>;

/** A pulse's span is that of the middle of the band. */
function timingOf({ band, frequency }: Emission, pulses: readonly ModeratorPulse[]): SourceTiming {
  if (frequency === 0) return { kind: "source", wavelengths: band };
  const times = pulseSpan(pulses, (band[0] + band[1]) / 2);
  return { kind: "source", wavelengths: band, pulse: { period: 1000 / frequency, times } };
}

/** Delays each ray by a random whole number of periods. */
function shareAmongPulses({ time, count }: Rays, pulses: number, period: number, { random }: Context): void {
  for (let i = 0; i < count; i++) time[i] += period * Math.floor(pulses * random.next());
}

function keepArrivals(rays: Rays, distance: number, min: number, max: number): void {
  const { x, dx, time, wavelength, weight, count } = rays;
  for (let i = 0; i < count; i++) {
    const arrival = time[i] + ((distance - x[i]) * wavelength[i]) / (dx[i] * SPEED_TIMES_WAVELENGTH);
    if (arrival < min || arrival > max) weight[i] = LOST;
  }
}

/** Doubts that depend on several settings at once. */
function warnOfUnlikelySettings(values: Source, context: Context): void {
  const { moderators, maxWavelength, distance, aim } = values;
  // A Maxwellian falls as exp(−E/kT), so beyond 20 kT it holds next to nothing.
  const leastEnergy = ENERGY_TIMES_WAVELENGTH_SQUARED / maxWavelength ** 2;
  const isDark = (row: Moderator): boolean =>
    row.temperature > 0 &&
    row.spectrum === "maxwellian" &&
    !row.spectrumFile &&
    !row.spectrumPulseFile &&
    !row.undermoderatedFlux &&
    leastEnergy > 20 * BOLTZMANN * Math.max(row.temperature, row.temperature2, row.temperature3);
  if (values.facility === "none" && moderators.every(isDark))
    context.warn(`is ${maxWavelength} Å, where the moderator gives next to nothing; is it in nm?`, "maxWavelength");
  const isNear = moderators.some(({ width, height }) => distance < Math.max(width, height));
  if (aim !== "divergence" && values.solidAngle === undefined && isNear)
    context.warn(`is ${distance} cm, less than the moderator's size; is it in metres?`, "distance");
  const widest = Math.max(values.windowWidth ?? 0, values.windowHeight ?? 0);
  if (aim !== "divergence" && widest > 25) context.warn(`the window is ${widest} cm across; is it in millimetres?`);
  if (values.arrivalDistance && values.minArrival === undefined && values.maxArrival === undefined)
    context.warn("has no effect without minArrival or maxArrival", "arrivalDistance");
}

function moderatorShape({ shape, width, height, x, y, z }: Moderator, declination: number): Shape {
  const frame = { origin: [x, y, z] as const, axes: turnedAxes(declination) };
  return { style: "solid", rings: [shape === "circular" ? circle(frame, width / 2) : rectangle(frame, width, height)] };
}

const forms = (kind: Source["kind"], ...names: string[]): Record<string, { kind: Source["kind"] }> =>
  Object.fromEntries(names.map((name) => [`source_${name}`, { kind }]));

export const source = defineModule({
  name: "source",
  summary: "Continuous or pulsed source with one or more moderators.",
  description:
    "Weights are absolute and averaged over time. Rays are spread evenly over moderator, band, time and window, and " +
    "weighted by the brightness. A moderator's flux is spread over 2π sr. Tables are interpolated logarithmically; " +
    "those of a pulsed source hold the brightness during a pulse (spectrum times amplitude), unless a flux rescales " +
    "them. The facilities' models are described in [Sources](sources.md). Rays that are aimed " +
    "at a window allow for their fall, so that they fill it.\n\n" +
    "A moderator file has a row for each moderator: temperature, colour, shape (R or C), x, y, z, width, height, " +
    "order, flux, current, three file names or `none`, type, rise, decay, and optionally performance, " +
    "undermoderated flux, χ, κ, and its rise and decay.",
  differences: [
    "Aimed by divergence, rays are weighted by their true solid angle and Lambert's cosine, as they are with a window. " +
      "At the angle θ to the axis the weight differs by up to about θ²: 0.03 % at 1°, and 3 % at 10°.",
    "A band that reaches beyond a moderator's table is refused, not filled with zeros. Within the table nothing differs.",
    "Without a port's table ESS2016_<port>.dat beside the instrument, the butterfly of 2016 has the fitted profiles " +
      "that McStas uses. At S3 it then gives 11 % more than VITESS from 1 to 2 Å, and 1 to 3 % more up to 10 Å.",
    "ISIS's newer tables, whose errors stand in brackets, count neutrons per steradian and are read so. VITESS scales " +
      "them like the older ones, which gives 19 % more. They also obey minTime and maxTime.",
    "The CSNS's brightness follows its mean power alone. VITESS also multiplies it by the frequency over 25 Hz, " +
      "so nothing differs at the CSNS's own 25 Hz, and at 50 Hz it gives twice as much.",
    "All traced rays are written to the one file trace.dat, with a line after each module, and not to a file each. " +
      "A seed gives other rays than in VITESS, so the IDs must come from a run of Beamtime.",
  ],
  aliases: {
    ...forms("continuous", "const_wave", "ILL", "FRM2", "HMI"),
    ...forms("short-pulse", "short_pulsed", "SNS", "JPARC", "J-PARC", "IPNS", "CSNS", "ESS"),
    ...forms("long-pulse", "long_pulsed", "ESS_LPTS", "ESS_2012", "HBS"),
    source_ISIS: { kind: "short-pulse", facility: "ISIS" },
    "source_ISIS-1": { kind: "short-pulse", facility: "ISIS" },
    "source_ISIS-2": { kind: "short-pulse", facility: "ISIS" },
  },
  vitess: { id: 100, name: "Source" },
  parameters: sourceParameters,
  foreignFlags: [
    // The models of VITESS depend on the protons' power alone, too.
    { flag: "E", gui: "energy", feature: "the energy of the protons", neutral: "any" },
    { flag: "u", gui: "h_shft", feature: "a horizontal shift", neutral: [0] },
    { flag: "U", gui: "v_shft", feature: "a vertical shift", neutral: [0] },
  ],
  parameterFile: {
    parameter: "moderatorFile",
    read: (file, { facility }) => ({ moderators: readModerators(file, facility) }),
  },
  example: {
    moderators: [{ width: 12, height: 12, temperature: 40, flux: 1e13 }],
    spreadTimes: true,
    minWavelength: 1,
    maxWavelength: 10,
    distance: 200,
    windowWidth: 3,
    windowHeight: 3,
  },
  forVitess: ({ moderators, ...values }) => ({
    values,
    file: moderators && formatModerators(moderators, values.facility),
  }),
  build(values, context) {
    const { moderators, distance, aim, windowWidth = Infinity, windowHeight = Infinity } = values;
    const { minArrival = -Infinity, maxArrival = Infinity, measuringTime, desiredWavelength, bunches } = values;
    context.demand(moderators.length > 0, "moderators", "must have at least one row");
    warnOfUnlikelySettings(values, context);
    const total = context.trajectories ?? Math.round(values.trajectories) * bunches;
    context.demand(total <= 1e15, "bunches", "takes the number of trajectories past the limit of 1e15");
    const draws = context.sampling.draws(SOURCE_DRAWS);
    const model = facesOf(values, emissionOf(values, context), context);
    const { faces } = model;
    const emitters = faces.map((_, row) => emitter(values, model, row, total / faces.length, draws, context));
    const tracing = tracingOf(values, total, context);
    const pulses = emitters.map(({ pulse }) => pulse);
    const emit = mixed(
      emitters.map((own) => own.emit),
      context,
    );
    const spin: Vec3 = [values.spinX, values.spinY, values.spinZ];
    const axis: Vec3 = norm(spin) > 0 ? unit(spin) : [0, 0, 1];
    const timed = minArrival > -Infinity || maxArrival < Infinity;
    const [arrivalDistance] = timed ? needed(values, ["arrivalDistance"], "a time window", context) : [0];
    demandRange(context, "maxArrival", minArrival, maxArrival);
    const { band, frequency } = emissionOf(values, context);
    const bounded = windowWidth < Infinity && windowHeight < Infinity;
    const windowFrame = { origin: [distance, values.windowY, values.windowZ] as const, axes: IDENTITY };
    let steadySpan = (values.maxTime ?? values.minTime) - values.minTime;
    const spreads = frequency === 0 && values.spreadTimes;
    const timing = timingOf(emissionOf(values, context), pulses);
    return {
      supply: total,
      meanEmissionTime: (wavelength) => (frequency > 0 ? meanEmissionTime(pulses, wavelength) : 0),
      usesSpins: values.polarisation !== 0,
      synchronise(cycles) {
        if (spreads) steadySpan = commonPeriod(cycles);
        if (frequency === 0) warnOfUnevenTimes(steadySpan, cycles);
      },
      report: () => ({
        log: spreads ? [`start times are spread over ${significant(steadySpan, 6)} ms`] : model.log,
        timing,
      }),
      watch: tracing?.watch,
      exit: aim === "virtual-window" ? undefined : alongBeam(distance),
      beam: { measuringTime, desiredWavelength, frequency, bunches, wavelengths: band },
      shapes: [
        ...faces.map(({ moderator }) => moderatorShape(moderator, model.declination)),
        ...(bounded ? [{ style: "opening" as const, rings: [rectangle(windowFrame, windowWidth, windowHeight)] }] : []),
      ],
      trace(rays) {
        emit(rays, steadySpan);
        if (frequency > 0 && values.pulses > 1) shareAmongPulses(rays, values.pulses, 1000 / frequency, context);
        drawSpins(rays, axis, values.polarisation / 100, context.random);
        tracing?.select(rays);
        if (timed) keepArrivals(rays, arrivalDistance, minArrival, maxArrival);
        for (let i = 0; context.trail && i < rays.count; i++)
          context.trail.mark(rays, i, rays.x[i], rays.y[i], rays.z[i]);
        if (aim === "virtual-window") return;
        flyToPlane(rays, distance, context.acceleration);
        if (aim === "divergence") keepInsideRectangle(rays, windowWidth, windowHeight);
      },
    };
  },
});

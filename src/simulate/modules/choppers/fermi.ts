import { DEGREE, SPEED_TIMES_WAVELENGTH } from "../../../physics/constants.ts";
import { IDENTITY } from "../../../physics/vector.ts";
import { significant } from "../../../text/format.ts";
import { fallOver, flyToPlane } from "../../engine/flight.ts";
import { enterFrame, turnedAxes, type Frame } from "../../engine/frame.ts";
import { defineModule, type BuildContext } from "../../engine/module.ts";
import { LOST, type Rays } from "../../engine/rays.ts";
import { cylinder } from "../../engine/shapes.ts";
import type { ChopperTiming, Opening } from "../../engine/timing.ts";
import { needed } from "../common.ts";
import { Curve } from "../curve.ts";
import { Arrivals, nearestZero } from "./arrivals.ts";
import {
  arcs,
  bodyOf,
  channelWidth,
  flightPaths,
  formatWalls,
  gateShares,
  wallPoints,
  type Rotor,
} from "./fermi-channels.ts";
import { CURVED_FORM, fermiParameters, type Fermi } from "./fermi-parameters.ts";
import { channelKeeper, type RaysAtRotor } from "./fermi-tracer.ts";
import { chopperClock, findPhase, PHASING_DESCRIPTION } from "./phasing.ts";

/** A neutron's path in the rotor's frame has the curvature 2ω/v, which is twice the twist. */
function twistOf(values: Fermi, speed: number, context: BuildContext<keyof Fermi>): number {
  if (values.shape === "straight") return 0;
  if (values.curve === "circular" && values.curvature !== undefined) {
    context.demand(values.wavelength === undefined, "curvature", "and wavelength are both given");
    return values.curvature / 2;
  }
  const [wavelength] = needed(values, ["wavelength"], "a curved channel", context);
  return (speed * wavelength) / SPEED_TIMES_WAVELENGTH;
}

function rotorOf(values: Fermi, speed: number, spansRotor: boolean, context: BuildContext<keyof Fermi>): Rotor {
  const { width, diameter, channels } = values;
  const [length] = spansRotor ? [0] : needed(values, ["length"], "a straight or circular channel", context);
  const twist = twistOf(values, speed, context);
  const rotor = { width, length, diameter, channels, blade: channels > 1 ? values.blade : 0, twist };
  const least = Math.hypot(width, length);
  context.demand(diameter > least, "diameter", `must be above ${significant(least)} cm to hold the channels`);
  context.demand(values.x >= diameter / 2, "x", `must be at least the rotor's radius, ${diameter / 2} cm`);
  context.demand(channelWidth(rotor) > 0, "blade", `leaves no room for ${channels} channels`);
  const bend = Math.abs(twist) * (spansRotor ? diameter : length);
  context.demand(
    bend < 1 || values.curvature === undefined,
    "curvature",
    "is so great that the channels would curl up",
  );
  context.demand(bend < 1, "wavelength", "is so long that the channels would curl up at this frequency");
  return rotor;
}

/** Loses the rays that are above, below or beside the rotor a radius before or after its axle. */
function keepInsideHousing(rays: RaysAtRotor, radius: number, height: number, gravity: number): void {
  const { y, z, dx, dy, dz, wavelength, weight, count } = rays;
  for (let i = 0; i < count; i++) {
    const path = radius / dx[i];
    // At both ends the ray is this much below its tangent at the axle.
    const fall = fallOver(path, wavelength[i], gravity);
    if (
      Math.abs(z[i] - fall) + path * Math.abs(dz[i]) >= height / 2 ||
      Math.abs(y[i]) + path * Math.abs(dy[i]) >= radius
    )
      weight[i] = LOST;
  }
}

/**
 * A channel of width d and length L is open within d/L of its best angle. In the rotor's frame a neutron's path bows by
 * ωL²/4v, which must be within d of the channel's own bow. Half a turn later, a curved channel bows the other way.
 */
function openingsOf(rotor: Rotor, speed: number, middle: number): Opening[] {
  const { length, twist } = rotor;
  const half = Math.atan(channelWidth(rotor) / length) / Math.abs(speed);
  const best = (SPEED_TIMES_WAVELENGTH * twist) / speed;
  const range = (4 * channelWidth(rotor) * SPEED_TIMES_WAVELENGTH) / Math.abs(speed * length ** 2);
  const opening = (time: number, wavelength: number): Opening => ({
    times: [time - half, time + half],
    wavelengths: [Math.max(wavelength - range, 0), wavelength + range],
  });
  const passesBackwards = twist !== 0 && range > best;
  return [opening(middle, best), ...(passesBackwards ? [opening(middle + Math.PI / Math.abs(speed), -best)] : [])];
}

export const chopperFermi = defineModule({
  name: "chopper_fermi",
  summary: "Fermi chopper: straight or curved absorbing channels that spin about an axle across the beam.",
  description:
    "At time t the rotor has turned by phase + 360° × frequency × t. Straight and circular channels are open for a " +
    "ray that is at the axle when that is 0, ideal ones for a ray that is then at the rim. Circular channels have the " +
    "radius v/2ω; ideal ones follow the path of a neutron of the chosen wavelength. Rays leave in the plane of the " +
    "axle, and the origin moves to the rotor's centre.\n\n" +
    PHASING_DESCRIPTION,
  differences: [
    "Gravity acts, if it is on: a 10 Å ray falls 0.3 µm in 10 cm.",
    "Curved channels also pass, half a turn later, the neutrons that are fast enough to cross them backwards. " +
      "That is none if the channels bend by more than their width, and up to twice the rate if they hardly bend.",
    "A ray must be within the height at both ends of the rotor; VITESS passes those that are only at the entrance. " +
      "The share is diameter × mean vertical angle / height: 1.2 % for 7 cm, 0.5° and 5 cm.",
    "Circular channels curve the other way at a negative frequency, so that they pass as much as at the positive one.",
    "`gates.dat` is not written, which changes no result.",
  ],
  aliases: {
    chopper_fermi_parallel: {},
    chopper_fermi_str: { shape: "straight" },
    [CURVED_FORM]: { shape: "curved" },
  },
  vitess: { id: 320, name: "ChopperFermi" },
  parameters: fermiParameters,
  example: { x: 10, height: 5, width: 4, length: 3, diameter: 7, channels: 20, blade: 0.02, frequency: 100 },
  build(values, context) {
    const { height, diameter, frequency, zeroTime, gates, geometryFile, transmission } = values;
    context.demand((gates ?? 0) % 2 === 0, "gates", `must be 4, 6 or 8, not ${gates}`);
    context.demand(frequency !== 0 || !zeroTime, "frequency", "must not be 0 if the chopper sets the time");
    const degreesPerMs = (360 * frequency) / 1000;
    const speed = degreesPerMs * DEGREE;
    const ideal = values.shape === "curved" && values.curve === "ideal";
    const rotor = rotorOf(values, speed, ideal, context);
    const shape = ideal ? flightPaths(rotor) : arcs(rotor);
    const openAt = ideal ? (rotor.twist * diameter) / 2 / DEGREE : 0;
    const { phase, log } = findPhase(values, { distance: values.x, degreesPerMs, openAt }, context);
    const keepInChannels = channelKeeper({
      walls: wallPoints(rotor, shape, gateShares(gates), !ideal),
      waists: wallPoints(rotor, shape, gateShares(undefined), false).map((wall) =>
        new Curve(
          wall.map(([u]) => u),
          wall.map(([, v]) => v),
        ).at(0),
      ),
      body: values.solidBody ? bodyOf(rotor) : undefined,
      diameter,
      phase: phase * DEGREE,
      speed,
    });
    const repeat = values.shape === "straight" ? 180 : 360;
    const centre: Frame = { origin: [values.x, values.y, values.z], axes: IDENTITY };
    const arrivals = new Arrivals(context);
    const geometry = geometryFile && { kind: "text" as const, file: geometryFile, text: formatWalls(rotor, shape) };
    const middle = zeroTime ? openAt / degreesPerMs : nearestZero(openAt - phase, repeat) / degreesPerMs;
    const timing: ChopperTiming = {
      kind: "chopper",
      period: repeat / Math.abs(degreesPerMs),
      openings: openingsOf({ ...rotor, length: ideal ? diameter : rotor.length }, speed, middle),
      replacesTimes: zeroTime,
    };
    const clock = chopperClock(values, context);
    const isVertical = values.axle === "vertical";
    const seenFromRotor = (rays: Rays): RaysAtRotor => {
      const { y, z, dx, dy, dz, wavelength, weight, count } = rays;
      const common = { dx, time: clock(rays), wavelength, weight, count };
      return isVertical ? { ...common, y, z, dy, dz } : { ...common, y: z, z: y, dy: dz, dz: dy };
    };
    return {
      exit: centre,
      beam: zeroTime ? { lastRestart: { pathLength: context.pathLength + values.x, time: middle } } : {},
      cycle:
        frequency === 0
          ? undefined
          : { period: repeat / Math.abs(degreesPerMs), restartsClock: zeroTime, warn: context.warn },
      shapes: [cylinder({ ...centre, axes: isVertical ? turnedAxes(0, 90) : turnedAxes(90) }, diameter / 2, height)],
      trace(rays) {
        const { time, weight, count } = rays;
        enterFrame(rays, centre);
        flyToPlane(rays, 0, context.acceleration);
        const atRotor = seenFromRotor(rays);
        keepInsideHousing(atRotor, diameter / 2, height, isVertical ? context.gravity : 0);
        arrivals.record(rays);
        keepInChannels(atRotor);
        for (let i = 0; transmission < 1 && i < count; i++) if (weight[i] > 0) weight[i] *= transmission;
        for (let i = 0; zeroTime && i < count; i++)
          time[i] = nearestZero(phase + degreesPerMs * time[i], repeat) / degreesPerMs;
      },
      report() {
        const advice = arrivals.advice(degreesPerMs, openAt, repeat);
        return {
          outputs: geometry ? [geometry] : [],
          log: [...log, `channel width: ${significant(channelWidth(rotor))} cm`],
          timing: frequency === 0 ? undefined : timing,
          whyNothingPassed: advice
            ? `${advice}. If that is its phase, it turns too fast for their wavelengths`
            : "The beam misses the rotor",
        };
      },
    };
  },
});

import { boseFactor } from "../../../physics/bose.ts";
import type { Vec2 } from "../../../physics/vector.ts";
import { exponential } from "../../../text/format.ts";
import { defineModule, type BuildContext } from "../../engine/module.ts";
import { column } from "../../engine/rays.ts";
import { demandRange, needed } from "../common.ts";
import { axisWithEdges, evenAxis, type Axis } from "../monitors/axis.ts";
import { Meter, metering } from "../monitors/meter.ts";
import { PROJECTED_Y, quantity, type RayQuantity } from "../monitors/quantities.ts";
import { ofColours, Selection, within, type Condition } from "../monitors/selection.ts";
import { gradedEdges, Legs } from "./energy-transfer.ts";
import { inelastParameters, type Inelast } from "./inelast-parameters.ts";
import { alongLineOfSight } from "./line-of-sight.ts";

type Context = BuildContext<keyof Inelast>;

/** Positive for a spin with more components above 0 than below. */
const SPIN_VOTES = quantity("Spin up", "", "spin", ({ sx, sy, sz, count }, out) => {
  for (let i = 0; i < count; i++) out[i] = Math.sign(sx[i]) + Math.sign(sy[i]) + Math.sign(sz[i]);
  return out;
});

function angleWindow({ angle, angleRange }: Inelast): Condition[] {
  if (angleRange >= 180) return [];
  const nearAngle: RayQuantity["of"] = (rays, out) => {
    PROJECTED_Y.of(rays, out);
    for (let i = 0; i < rays.count; i++) out[i] -= 360 * Math.round((out[i] - angle) / 360);
    return out;
  };
  return within(quantity("Horizontal angle", "°", "angle", nearAngle), angle - angleRange, angle + angleRange);
}

function legsOf(values: Inelast, context: Context): Legs {
  const names = ["geometry", "primaryPath", "secondaryPath", "wavelength"] as const;
  const [geometry, primaryPath, secondaryPath, wavelength] = needed(values, names, "a spectrum", context);
  const legs = new Legs(geometry === "direct", primaryPath, secondaryPath, wavelength);
  context.demand(wavelength > 0, "wavelength", "must be above 0");
  context.demand(
    legs.freePath > 0,
    legs.direct ? "secondaryPath" : "primaryPath",
    "must be above 0: its time gives the energy",
  );
  return legs;
}

/** The ranges of time and of energy, of which one may follow from the other. */
function rangesOf(values: Inelast, legs: Legs, context: Context): { times: Vec2; energies: Vec2 } {
  const given = (min = 0, max = 0): Vec2 | undefined => (min === 0 && max === 0 ? undefined : [min, max]);
  const ordered = (ends: number[]): Vec2 => [Math.min(...ends), Math.max(...ends)];
  // VITESS takes −1 for a time that is not given.
  const ownTimes = values.maxTime === -1 ? undefined : given(values.minTime, values.maxTime);
  const ownEnergies = given(values.minEnergy, values.maxEnergy);
  if (ownTimes) demandRange(context, "maxTime", ...ownTimes);
  if (ownEnergies) demandRange(context, "maxEnergy", ...ownEnergies);
  const times = ownTimes ?? (ownEnergies && ordered(legs.reachable(ownEnergies).map((energy) => legs.timeAt(energy))));
  if (!times) throw context.error("maxEnergy", "is missing, and so is a range of time");
  const energies = ownEnergies ?? ordered(times.map((time) => legs.transferAt(time, legs.freePath)));
  if (values.energyFile ?? values.downEnergyFile)
    context.demand(energies[0] < energies[1], "minTime", "is less than the known leg takes; give the energies too");
  if (values.timeFile ?? values.downTimeFile)
    context.demand(
      times[0] < times[1],
      undefined,
      "its whole range of energy is more than the neutron has; give the times too",
    );
  return { times, energies };
}

function axesOf(values: Inelast, legs: Legs, context: Context): { time: Axis; energy: Axis } {
  const { timeOffset, bins, gradient } = values;
  const paths = column().fill(legs.freePath);
  const findPaths: RayQuantity["of"] = ({ x, y, z, count }) => {
    if (legs.direct && values.correctPath)
      for (let i = 0; i < count; i++) paths[i] = Math.sqrt(x[i] * x[i] + y[i] * y[i] + z[i] * z[i]);
    return paths;
  };
  const time = quantity("Time of flight", "ms", "TOF", (rays, out) => {
    findPaths(rays, out);
    for (let i = 0; i < rays.count; i++) out[i] = legs.nominalTime(rays.time[i] - timeOffset, paths[i]);
    return out;
  });
  const energy = quantity("Energy gain of the neutron", "meV", "energy transfer", (rays, out) => {
    findPaths(rays, out);
    for (let i = 0; i < rays.count; i++) out[i] = legs.transferAt(rays.time[i] - timeOffset, paths[i]);
    return out;
  });
  const { times, energies } = rangesOf(values, legs, context);
  return {
    time: axisWithEdges(time, gradedEdges(...times, bins, gradient), gradient === 0 ? "even" : undefined),
    energy: evenAxis(energy, ...energies, bins),
  };
}

function correction({ bose, temperature, kiOverKf }: Inelast, legs: Legs, energy: Axis): RayQuantity["of"] | undefined {
  const thermal = bose && temperature > 0;
  if (!thermal && !kiOverKf) return undefined;
  return (rays, out) => {
    energy.quantity.of(rays, out);
    for (let i = 0; i < rays.count; i++)
      out[i] = (kiOverKf ? legs.kiOverKf(out[i]) : 1) / (thermal ? boseFactor(-out[i], temperature) : 1);
    return out;
  };
}

function spectrumMeters(values: Inelast, conditions: readonly Condition[], context: Context): Meter[] {
  const { timeFile, energyFile, downTimeFile, downEnergyFile } = values;
  if (!(timeFile ?? energyFile ?? downTimeFile ?? downEnergyFile)) return [];
  const legs = legsOf(values, context);
  const { time, energy } = axesOf(values, legs, context);
  const factor = correction(values, legs, energy);
  const up = new Selection([...conditions, ...((downTimeFile ?? downEnergyFile) ? within(SPIN_VOTES, 1) : [])]);
  const down = new Selection([...conditions, ...within(SPIN_VOTES, undefined, 0)]);
  const plans = [
    { file: timeFile, axes: [time], selection: up },
    { file: energyFile, axes: [energy], selection: up, factor },
    { file: downTimeFile, axes: [time], selection: down },
    { file: downEnergyFile, axes: [energy], selection: down, factor },
  ];
  return plans.flatMap(({ file, ...plan }) => (file ? [new Meter({ ...plan, file }, context)] : []));
}

export const evalInelast = defineModule({
  name: "eval_inelast",
  summary: "Spectra against time of flight and energy transfer, and the integral intensity.",
  description:
    "The neutron's energy gain is positive. Rays are binned straight into energy, so no Jacobian is needed. With " +
    "`kiOverKf`, a flat S(Q,ω) comes out flat in direct geometry. The log's `INTEGRAL INTENSITY` is all that lies in " +
    "the window of angles, and needs no file, path or wavelength. A spin is up if more of its components are " +
    "positive than negative.",
  differences: [
    "`-D1 -iT` divides by the Bose factor, b for the neutron's gain and b + 1 for its loss; VITESS ignores them. For 1 meV at 300 K, b is 25.",
    "The log has the manual's `INTEGRAL INTENSITY`, and any of the four files may be left out; no number changes.",
  ],
  vitess: { id: 920, name: "Eval1D_Inelastic" },
  anchor: "centre",
  parameters: inelastParameters,
  example: {
    ...{ energyFile: "energy.dat", geometry: "direct", primaryPath: 1200, secondaryPath: 200, wavelength: 5 },
    ...{ minEnergy: -2, maxEnergy: 2, correctPath: false },
  },
  build(values, context) {
    if (values.bose && values.temperature === 0) context.warn("at 0 K nothing is divided by the Bose factor");
    const conditions = [...angleWindow(values), ...ofColours(values.colour)];
    const integral = new Meter({ file: "the integral", axes: [], selection: new Selection(conditions) }, context);
    const meters = spectrumMeters(values, conditions, context);
    const stage = metering([integral, ...meters], false, (run) => {
      const {
        values: [rate],
        errors: [error],
      } = integral.contents(run);
      const outputs = meters.map((meter) => meter.spectrum(run, "evaluation"));
      const binned = outputs.map(
        ({ file, within }) => `total intensity within the binning of ${file}: ${exponential(within.rate, 4)} n/s`,
      );
      return {
        outputs,
        log: [`INTEGRAL INTENSITY: ${exponential(rate, 5)} +/- ${exponential(error, 3)} n/s`, ...binned],
      };
    });
    return alongLineOfSight(stage, values, context);
  },
});

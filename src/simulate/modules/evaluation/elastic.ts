/** What the elastic evaluations share: the wavelength that an experimenter would assume, and what follows from it. */
import { DEGREE, SPEED_TIMES_WAVELENGTH } from "../../../physics/constants.ts";
import type { BuildContext } from "../../engine/module.ts";
import { integer, real, toggle, type Values } from "../../engine/parameters.ts";
import { column, type Rays } from "../../engine/rays.ts";
import { ANY_COLOUR, needed } from "../common.ts";
import { LIMIT } from "../monitors/parameters.ts";
import { QUANTITIES, quantity, type RayQuantity } from "../monitors/quantities.ts";
import { ofColours, within, type Condition } from "../monitors/selection.ts";

const TOF = { group: "Time of flight" } as const;
export const GROWTH = { unit: "%", min: 0, optional: true, help: "from edge to edge, for logarithmic bins" } as const;

export const elasticParameters = {
  wavelength: real({ flag: "r", gui: "refwave", unit: "Å", min: 0, optional: true, help: "assumed for all rays" }),
  deadSpot: real({
    flag: "d",
    gui: "dspot",
    unit: "°",
    min: 0,
    max: 180,
    default: 0,
    help: "below which angles are left out",
  }),
  timeOfFlight: toggle({ flag: "w", gui: "tof", default: false, help: "gives the wavelength instead", ...TOF }),
  flightPath: real({ flag: "l", gui: "fpath", unit: "cm", min: 0, optional: true, help: "to the detector", ...TOF }),
  timeOffset: real({ flag: "T", gui: "toff", unit: "ms", default: 0, help: "subtracted from times", ...TOF }),
  correctPath: toggle({
    flag: "t",
    gui: "tofcor",
    default: false,
    help: "for each ray's distance from the sample",
    ...TOF,
  }),
  detectorDistance: real({
    flag: "D",
    gui: "ddist",
    unit: "cm",
    min: 0,
    optional: true,
    help: "within flightPath",
    ...TOF,
  }),
  minTime: real({ flag: "e", gui: "timevalbegin", unit: "ms", ...LIMIT }),
  maxTime: real({ flag: "E", gui: "timevalend", unit: "ms", ...LIMIT }),
  colour: integer({ flag: "C", gui: "eval_colour", ...ANY_COLOUR, group: LIMIT.group }),
};
type Elastic = Values<typeof elasticParameters>;
type Flight = Omit<Elastic, "wavelength">;

export const countingParameters = {
  weighted: toggle({ flag: "p", gui: "prob_w", default: true, help: "or counts each ray as 1", group: "Counting" }),
  exclusive: toggle({
    flag: "c",
    gui: "eval_excl",
    default: false,
    help: "lets only counted rays go on",
    group: "Counting",
  }),
};

/** The path to each ray's place on the detector. */
export function pathsOf(values: Flight, context: BuildContext<keyof Flight>): RayQuantity["of"] {
  const { flightPath = 0, correctPath, detectorDistance = 0 } = values;
  context.demand(flightPath > 0, "flightPath", "is missing, which time of flight needs");
  if (!correctPath) return (_, out) => out.fill(flightPath);
  if (detectorDistance === 0)
    context.warn("without a detector distance, the flight path is taken to end at the sample");
  return ({ x, y, z, count }, out) => {
    for (let i = 0; i < count; i++)
      out[i] = flightPath - detectorDistance + Math.sqrt(x[i] * x[i] + y[i] * y[i] + z[i] * z[i]);
    return out;
  };
}

/** λ = h·(t − offset)/(m·L). */
export function flightWavelength(values: Flight, context: BuildContext<keyof Flight>): RayQuantity {
  const paths = pathsOf(values, context);
  const { timeOffset } = values;
  return quantity("Wavelength", "Å", "lambda", (rays, out) => {
    const { time, count } = rays;
    paths(rays, out);
    for (let i = 0; i < count; i++) out[i] = (SPEED_TIMES_WAVELENGTH * (time[i] - timeOffset)) / out[i];
    return out;
  });
}

export function assumedWavelength(values: Elastic, context: BuildContext<keyof Elastic>): RayQuantity {
  if (values.timeOfFlight) return flightWavelength(values, context);
  const [wavelength] = needed(values, ["wavelength"], "an evaluation without time of flight", context);
  context.demand(wavelength > 0, "wavelength", "must be above 0 without time of flight");
  return { ...QUANTITIES.lambda, of: (_, out) => out.fill(wavelength) };
}

export const scatteringAngle = (of: RayQuantity["of"] = QUANTITIES.dir_theta.of): RayQuantity =>
  quantity("Scattering angle", "°", "scattering angle", of);

/** sin θ is half the chord between the direction and x, which keeps its digits at small angles. */
function halfChords({ dx, dy, dz, count }: Rays, out: Float64Array): Float64Array {
  for (let i = 0; i < count; i++) out[i] = 0.5 * Math.sqrt((1 - dx[i]) * (1 - dx[i]) + dy[i] * dy[i] + dz[i] * dz[i]);
  return out;
}

/** sin θ, for the angle 2θ that `angle` gives or, by default, that between the direction and x. */
export function braggSines(angle?: RayQuantity): RayQuantity["of"] {
  if (!angle) return halfChords;
  return (rays, out) => {
    const angles = angle.of(rays, out);
    for (let i = 0; i < rays.count; i++) out[i] = Math.sin((angles[i] * DEGREE) / 2);
    return out;
  };
}

/** factor·a/b for each ray. */
export function ratioOf(factor: number, a: RayQuantity["of"], b: RayQuantity["of"]): RayQuantity["of"] {
  const scratch = column();
  return (rays, out) => {
    const [above, below] = [a(rays, out), b(rays, scratch)];
    for (let i = 0; i < rays.count; i++) out[i] = (factor * above[i]) / below[i];
    return out;
  };
}

/** Q = 4π·sin θ/λ. */
export const momentumTransfer = (sines: RayQuantity["of"], wavelength: RayQuantity): RayQuantity =>
  quantity("Q", "1/Å", "Q", ratioOf(4 * Math.PI, sines, wavelength.of));

export function elasticConditions(
  { deadSpot, minTime, maxTime, colour }: Flight,
  sines: RayQuantity["of"],
): Condition[] {
  const size = quantity("Sine of half the scattering angle", "", "sin", (rays, out) => {
    sines(rays, out);
    for (let i = 0; i < rays.count; i++) out[i] = Math.abs(out[i]);
    return out;
  });
  return [
    ...(deadSpot > 0 ? within(size, Math.sin((deadSpot * DEGREE) / 2)) : []),
    ...within(QUANTITIES.time, minTime, maxTime),
    ...ofColours(colour),
  ];
}

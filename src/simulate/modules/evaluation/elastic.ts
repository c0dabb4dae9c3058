/** What the elastic evaluations share: the wavelength that an experimenter would assume, and what follows from it. */
import { DEGREE, SPEED_TIMES_WAVELENGTH } from "../../../physics/constants.ts";
import { allOf, unlessSet, whenSet } from "../../engine/applicability.ts";
import type { BuildContext } from "../../engine/module.ts";
import { integer, real, toggle, type Values } from "../../engine/parameters.ts";
import { column, type Rays } from "../../engine/rays.ts";
import { ANY_COLOUR, needed } from "../common.ts";
import { LIKELY_WAVELENGTH } from "../monitors/likely-ranges.ts";
import { LIMIT, monitorParameters } from "../monitors/parameters.ts";
import { QUANTITIES, quantity, type RayQuantity } from "../monitors/quantities.ts";
import { ofColours, within, type Condition } from "../monitors/selection.ts";

const TOF = { group: "Time of flight" } as const;
export const GROWTH = {
  unit: "%",
  min: 0,
  optional: true,
  help: "Growth from each bin's edge to the next, which makes the bins logarithmic.",
  plausible: { min: 0.01, max: 100, hint: "is it in per cent?" },
} as const;
const TIMED = whenSet("timeOfFlight");
export const LIKELY_PATH = { min: 30, max: 50_000, hint: "is it in metres or millimetres instead of cm?" } as const;
export const LIKELY_OFFSET = { max: 100, hint: "is it in µs instead of ms?" } as const;

export const elasticParameters = {
  wavelength: real({
    flag: "r",
    gui: "refwave",
    unit: "Å",
    min: 0,
    optional: true,
    help: "Wavelength that is assumed for all rays.",
    applies: unlessSet("timeOfFlight"),
    plausible: LIKELY_WAVELENGTH,
  }),
  deadSpot: real({
    flag: "d",
    gui: "dspot",
    unit: "°",
    min: 0,
    max: 180,
    default: 0,
    help: "Scattering angle below which rays are left out, as behind a beamstop.",
    group: "Filters",
  }),
  timeOfFlight: toggle({
    flag: "w",
    gui: "tof",
    default: false,
    ...TOF,
    help: "Works out each ray's wavelength from its time of flight.",
  }),
  flightPath: real({
    flag: "l",
    gui: "fpath",
    unit: "cm",
    min: 0,
    optional: true,
    ...TOF,
    help: "Nominal length of the whole flight, from where the clock starts to the detector.",
    applies: TIMED,
    plausible: { ...LIKELY_PATH, min: 200 },
  }),
  timeOffset: real({
    flag: "T",
    gui: "toff",
    unit: "ms",
    default: 0,
    ...TOF,
    help: "Time that is subtracted from each ray's, such as the centre of the pulse.",
    applies: TIMED,
    plausible: LIKELY_OFFSET,
  }),
  correctPath: toggle({
    flag: "t",
    gui: "tofcor",
    default: false,
    ...TOF,
    help: "Corrects the flight path for each ray's own distance from the sample.",
    applies: TIMED,
  }),
  detectorDistance: real({
    flag: "D",
    gui: "ddist",
    unit: "cm",
    min: 0,
    optional: true,
    ...TOF,
    help: "The part of `flightPath` that lies between sample and detector.",
    applies: allOf(TIMED, whenSet("correctPath")),
    plausible: LIKELY_PATH,
  }),
  minTime: real({
    flag: "e",
    gui: "timevalbegin",
    unit: "ms",
    ...LIMIT,
    help: "Lower limit of the times that are counted.",
  }),
  maxTime: real({
    flag: "E",
    gui: "timevalend",
    unit: "ms",
    ...LIMIT,
    help: "Upper limit of the times that are counted.",
  }),
  colour: integer({
    flag: "C",
    gui: "eval_colour",
    ...ANY_COLOUR,
    group: LIMIT.group,
    help: "The only colour that is counted; −1 stands for any.",
  }),
};
type Elastic = Values<typeof elasticParameters>;
type Flight = Omit<Elastic, "wavelength">;

export const countingParameters = {
  weighted: monitorParameters.weighted,
  exclusive: toggle({
    flag: "c",
    gui: "eval_excl",
    default: false,
    group: "Counting",
    help: "Lets only the counted rays go on.",
  }),
};

/** The flight path to each ray's place on the detector, in cm. */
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

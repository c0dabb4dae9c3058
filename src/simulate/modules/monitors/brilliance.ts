import type { Vec2 } from "../../../physics/vector.ts";
import { exponential, fixed } from "../../../text/format.ts";
import { defineModule, type BuildContext } from "../../engine/module.ts";
import type { Output, Quantity } from "../../engine/outputs.ts";
import { demandRange, needed } from "../common.ts";
import { evenAxis, logAxis, type Axis } from "./axis.ts";
import { brillianceParameters, type Brilliance } from "./brilliance-parameters.ts";
import { rescaled, total } from "./histogram.ts";
import { Meter, metering } from "./meter.ts";
import { areaOf, bandOf, DIMENSIONS, isFinite, solidAngleOf, type Dimension, type Ranges } from "./phase-space.ts";
import { ENERGY_IN_MEV, PROJECTED_Y, PROJECTED_Z, QUANTITIES, RADIAL_DIVERGENCE } from "./quantities.ts";
import { divisionBy, reportingRatios } from "./reference.ts";
import { ofColours, Selection, within } from "./selection.ts";

type Context = BuildContext<keyof Brilliance>;

const LIMITED = {
  lambda: ["Wavelength", QUANTITIES.lambda],
  time: ["Time", QUANTITIES.time],
  y: ["Y", QUANTITIES.pos_y],
  z: ["Z", QUANTITIES.pos_z],
  div_y: ["DivergenceY", PROJECTED_Y],
  div_z: ["DivergenceZ", PROJECTED_Z],
  div_rad: ["Divergence", RADIAL_DIVERGENCE],
  energy: ["Energy", ENERGY_IN_MEV],
  radius: ["Radius", QUANTITIES.pos_r],
} as const;

const VALUES: Record<NonNullable<Brilliance["normalise"]>, Quantity> = {
  absolute: { name: "Brilliance", unit: "n/(cm² s Å sr)", label: "brilliance [n/(cm^2 s Ang sr)]" },
  transfer: { name: "Brilliance transfer", unit: "", label: "brilliance transfer []" },
  "per-percent": { name: "Brilliance in 1 % of λ", unit: "n/(cm² s sr)", label: "brilliance [n/(cm^2 s sr 1%)]" },
};

function rangesOf(values: Brilliance, context: Context): Ranges {
  const rangeOf = (dimension: Dimension): [Dimension, Vec2] => {
    const [name] = LIMITED[dimension];
    const least = "min" in brillianceParameters[`min${name}`] ? 0 : -Infinity;
    const range: Vec2 = [values[`min${name}`] ?? least, values[`max${name}`] ?? Infinity];
    demandRange(context, `max${name}`, ...range);
    return [dimension, range];
  };
  return Object.fromEntries(DIMENSIONS.map(rangeOf)) as Ranges;
}

/** Whether a position or a divergence is limited by its radius, and not by its two components. */
function isRadial(
  ranges: Ranges,
  kind: Dimension,
  [a, b, r]: readonly Dimension[],
  what: string,
  context: Context,
): boolean {
  const [cartesian, round] = [isFinite(ranges[a]) && isFinite(ranges[b]), isFinite(ranges[r])];
  const radial = kind === r || (!cartesian && kind !== a && kind !== b);
  const [first, second, radius] = [a, b, r].map((dimension) => LIMITED[dimension][0]);
  const remedy = `give min${first}, max${first}, min${second} and max${second}, or max${radius}`;
  context.demand(radial ? round : cartesian, undefined, `a brilliance needs a finite range of ${what}: ${remedy}`);
  if (cartesian && round)
    context.warn(
      `both kinds of limit select by ${what}, but the ${radial ? "radial" : "Cartesian"} ones alone normalise`,
    );
  return radial;
}

function axisOf({ kind, bins, logarithmic }: Brilliance, ranges: Ranges, context: Context): Axis {
  const [name, quantity] = LIMITED[kind];
  const [min, max] = kind === "lambda" && !isFinite(ranges.lambda) ? bandOf(ranges) : ranges[kind];
  context.demand(
    isFinite([min, max]),
    max < Infinity ? `min${name}` : `max${name}`,
    "is missing, and the bins need it",
  );
  if (!logarithmic) return evenAxis(quantity, min, max, bins);
  context.demand(min > 0, `min${name}`, "must be above 0 for logarithmic bins");
  return logAxis(quantity, min, (max / min) ** (1 / bins), bins);
}

const FLUX_HEADER =
  "#   lambda     pos_y     pos_z    radius     div_y     div_z   div_rad     average        peak   time-avg.\n";

function fluxRow(file: string, ranges: Ranges, brilliances: readonly number[]): Output {
  const shown = [bandOf(ranges), ranges.y, ranges.z, ranges.radius, ranges.div_y, ranges.div_z, ranges.div_rad];
  const centres = shown.map((range) => fixed(isFinite(range) ? (range[0] + range[1]) / 2 : 0, 3, 10));
  const text = `${centres.join("")}${brilliances.map((value) => exponential(value, 4, 12)).join("")}\n`;
  return { kind: "text", file, text, appendUnder: FLUX_HEADER };
}

export const mon1Brl = defineModule({
  name: "mon1_brl",
  summary: "Brilliance, or its transfer from a reference, in a given volume of phase space.",
  description:
    "B = I/(Δλ·A·Ω). With a frequency f, or against time, it is the brilliance during the pulse: further divided by " +
    "f·Δt. Wavelength or energy, position and divergence each need a finite range. Naming an earlier monitor's file " +
    "as the reference gives the transfer in one run; its error allows for the rays that the two monitors share.",
  differences: [
    "Against z, each bin is divided by its own area; VITESS uses the whole, and so is too low by the number of bins.",
    "Where the reference is 0 the transfer is 0, not 1.",
  ],
  aliases: { mon_brilliance: {} },
  vitess: { id: 820, name: "Mon1_Brilliance" },
  parameters: brillianceParameters,
  example: {
    ...{ file: "brilliance.dat", kind: "lambda", bins: 45, minWavelength: 1, maxWavelength: 10 },
    ...{ maxRadius: 1, maxDivergence: 0.5 },
  },
  build(values, context) {
    const { kind, fluxFile, normalise = values.reference ? "transfer" : "absolute" } = values;
    const ranges = rangesOf(values, context);
    const band = bandOf(ranges);
    const remedy = "give maxWavelength, or minEnergy above 0";
    context.demand(isFinite(band), undefined, `a brilliance needs a finite range of wavelength or energy: ${remedy}`);
    context.demand(band[1] > band[0], undefined, "its ranges of wavelength and energy do not overlap");
    const roundArea = isRadial(ranges, kind, ["y", "z", "radius"], "position", context);
    const roundCone = isRadial(ranges, kind, ["div_y", "div_z", "div_rad"], "divergence", context);
    const axis = axisOf(values, ranges, context);
    const frequency = values.frequency || (kind === "time" ? context.beam.frequency : 0);
    context.demand(kind !== "time" || frequency > 0, "frequency", "is needed against time, as the source gives none");
    const dutyOf = ({ time }: Ranges): number =>
      frequency > 0 && isFinite(time) ? (frequency * (time[1] - time[0])) / 1000 : 1;

    const factors = axis.centres.map((_, bin) => {
      const cell: Ranges = { ...ranges, [kind]: [axis.edges[bin], axis.edges[bin + 1]] };
      const [shortest, longest] = bandOf(cell);
      const volume = (longest - shortest) * areaOf(cell, roundArea) * solidAngleOf(cell, roundCone) * dutyOf(cell);
      return volume > 0 ? (normalise === "per-percent" ? (shortest + longest) / 200 : 1) / volume : 0;
    });
    const limits = DIMENSIONS.flatMap((dimension) => {
      const [name, quantity] = LIMITED[dimension];
      return within(quantity, values[`min${name}`], values[`max${name}`]);
    });
    const selection = new Selection([...limits, ...ofColours(values.colour)]);
    const meter = new Meter({ file: values.file, axes: [axis], selection }, context);
    const divide =
      normalise === "transfer" &&
      divisionBy(needed(values, ["reference"], "a transfer", context)[0], meter, axis, context);

    const stage = metering([meter], values.exclusive, (run) => {
      const brilliance = rescaled({ ...meter.spectrum(run), value: VALUES[normalise] }, (bin) => factors[bin]);
      const spectrum = divide ? divide(brilliance, run) : brilliance;
      const average = total(spectrum.values) / spectrum.values.length;
      const peak = spectrum.values.reduce((most, value) => Math.max(most, value));
      const summary = [average, peak, divide ? average : average * dutyOf(ranges)];
      const label = spectrum.value.label;
      return {
        outputs: [spectrum, ...(fluxFile ? [fluxRow(fluxFile, ranges, summary)] : [])],
        log: [`average ${label}: ${exponential(average, 4)}`, `peak    ${label}: ${exponential(peak, 4)}`],
      };
    });
    return divide ? reportingRatios(stage) : stage;
  },
});

/** What `monitor1D` and `monitor2D` can do beyond VITESS: own surfaces, fluxes, ray variables and automatic limits. */
import { THERMAL_WAVELENGTH } from "../../../physics/constants.ts";
import type { BuildContext, Report, RunState, Stage } from "../../engine/module.ts";
import type { Quantity } from "../../engine/outputs.ts";
import { real, text, toggle, type Values } from "../../engine/parameters.ts";
import { column } from "../../engine/rays.ts";
import { automaticAxis } from "./automatic-axis.ts";
import { axisFrom, type Axis } from "./axis.ts";
import { MONITORED, type MonitoredName } from "./further-quantities.ts";
import { metering, type Meter, type MeterPlan } from "./meter.ts";
import { quantity, type RayQuantity } from "./quantities.ts";
import { surfaceParameters, type Surface } from "./surface.ts";

const SWITCH = { default: false, group: "Counting" } as const;
const VARIABLE = { optional: true, group: "Ray variables" } as const;

export const countingParameters = {
  ...surfaceParameters,
  autoLimits: toggle({
    ...SWITCH,
    help: "Finds the limits of each axis that has none, from a few thousand rays that are traced before the run.",
  }),
  borders: toggle({ ...SWITCH, help: "Counts rays beyond the limits in the first and last bins." }),
  capture: toggle({ ...SWITCH, help: "Weighs each ray by λ/1.798 Å, as a gold foil does, to give the capture flux." }),
  perArea: toggle({ ...SWITCH, help: "Divides by the cross section of the surface, in cm²." }),
  factor: real({ default: 1, above: 0, group: "Counting", help: "Factor on all that is counted." }),
  variable1: text({ ...VARIABLE, help: "Name of the ray variable that the quantity `variable1` stands for." }),
  variable2: text({ ...VARIABLE, help: "Name of the ray variable that the quantity `variable2` stands for." }),
  variable3: text({ ...VARIABLE, help: "Name of the ray variable that the quantity `variable3` stands for." }),
};

type Counting = Values<typeof countingParameters>;
type Context = BuildContext<keyof Counting>;

export const FLUX: Quantity = { name: "Flux", unit: "n/s/cm²", label: "flux [n/s/cm^2]" };

/** A monitor with a surface of its own finds the rays where they are. */
export const anchorForSurface = ({ surface = "plane" }: Readonly<Record<string, unknown>>): "plane" | "centre" =>
  surface === "plane" ? "plane" : "centre";

export function quantityNamed(name: MonitoredName, values: Counting, context: Context): RayQuantity {
  if (name !== "variable1" && name !== "variable2" && name !== "variable3") return MONITORED[name];
  const variable = values[name];
  if (variable === undefined) throw context.error(name, "is missing");
  const index = context.rayVariable(variable);
  return quantity(variable, "", name, (rays) => rays.variables[index]);
}

export function countingAxis<V extends Counting>(
  name: MonitoredName,
  values: V,
  names: Readonly<Record<"min" | "max" | "bins", keyof V & string>>,
  context: BuildContext<(keyof V & string) | keyof Counting>,
): Axis {
  const binned = quantityNamed(name, values, context);
  if (values.autoLimits && values[names.min] === undefined && values[names.max] === undefined)
    return automaticAxis(binned, values[names.bins] as number, context);
  return { ...axisFrom(binned, values, names, context), borders: values.borders };
}

/** The factor on each ray's weight, and what the sums then are. */
export function weighting(
  { capture, perArea, factor }: Pick<Counting, "capture" | "perArea" | "factor">,
  surface: Surface | undefined,
  context: BuildContext<"perArea">,
): Pick<MeterPlan, "factor" | "value"> {
  context.demand(!perArea || surface !== undefined, "perArea", "needs a surface that has an area, such as a rectangle");
  const constant = factor / (perArea && surface ? surface.area : 1) / (capture ? THERMAL_WAVELENGTH : 1);
  const factors: RayQuantity["of"] = ({ wavelength, count }, out) => {
    for (let i = 0; i < count; i++) out[i] = capture ? constant * wavelength[i] : constant;
    return out;
  };
  return { factor: capture || constant !== 1 ? factors : undefined, value: perArea ? FLUX : undefined };
}

/** For a spectrum over the distance from the axis: also divides each ray by the area of its bin's ring, in cm². */
export function perRing(
  { edges, centres, quantity }: Axis,
  factor: MeterPlan["factor"],
): Pick<MeterPlan, "factor" | "value"> {
  const width = edges[1] - edges[0];
  const scratch = column();
  const factors: RayQuantity["of"] = (rays, out) => {
    const others = factor?.(rays, out) ?? out.fill(1);
    const radii = quantity.of(rays, scratch);
    for (let i = 0; i < rays.count; i++) {
      const bin = Math.min(Math.max(Math.floor((radii[i] - edges[0]) / width), 0), centres.length - 1);
      out[i] = others[i] / (2 * Math.PI * centres[bin] * width);
    }
    return out;
  };
  return { factor: factors, value: FLUX };
}

/** A stage that flies rays to the surface, if there is one, and feeds the meters. */
export function meteringOn(
  surface: Surface | undefined,
  meters: readonly Meter[],
  exclusive: boolean,
  report: (run: RunState) => Report,
): Stage {
  const stage = metering(meters, exclusive, report);
  if (!surface || !("trace" in stage)) return stage;
  return {
    ...stage,
    passive: false,
    shapes: [surface.shape],
    trace(rays) {
      surface.reach(rays);
      stage.trace(rays);
      surface.absorb(rays, meters[0].bins);
    },
  };
}

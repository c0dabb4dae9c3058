/** Monitor_nD, whose shape, variables and weighting are all set by a text of options. */
import { use } from "../../../catalogue.ts";
import type { ModuleUse } from "../../../engine/instrument.ts";
import { VARIABLES } from "../../../modules/monitors/further-quantities.ts";
import { CM } from "../axes.ts";
import { defineComponent, type ComponentContext, type ComponentValues } from "../component.ts";
import { binning, labelsOf, type Counting, type MonitorAxis } from "./monitor-modules.ts";
import { readMonitorOptions, type MonitorOptions, type WantedAxis } from "./monitor-options.ts";

/** McStas's default for `max`, and with a minus sign for `min`. */
const NO_LIMIT = 1e40;
/** A monitor has two filters, which keep each spectrum to the rays within the limits of the others. */
const MOST_VARIABLES = 3;

type UserParameter = `${"user" | "username"}${0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9}`;
const USER_PARAMETERS = Object.fromEntries(
  Array.from({ length: 10 }, (_, n) => [`user${n}`, `username${n}`]).flatMap((names) =>
    names.map((name) => [name, ""]),
  ),
) as Record<UserParameter, string>;

// prettier-ignore
const PARAMETERS = {
  xwidth: 0, yheight: 0, xmin: 0, xmax: 0, ymin: 0, ymax: 0, radius: 0,
  options: "", filename: "", bins: 0, min: -NO_LIMIT, max: NO_LIMIT, restore_neutron: 0, nowritefile: 0,
  ...USER_PARAMETERS,
};
type Values = ComponentValues<typeof PARAMETERS>;

/** In m. A height of 0 means that none was given. */
interface Extent {
  readonly across: readonly [number, number];
  readonly up: readonly [number, number];
}

function extentOf({ xwidth, yheight, xmin, xmax, ymin, ymax, radius }: Values, { shape }: MonitorOptions): Extent {
  const width = radius ? 2 * Math.abs(radius) : xwidth;
  const across = width > 0 ? ([-width / 2, width / 2] as const) : ([xmin, xmax] as const);
  const up = yheight > 0 ? ([-yheight / 2, yheight / 2] as const) : ([ymin, ymax] as const);
  const isRound = shape === "disk" || shape === "sphere";
  return { across, up: up[1] > up[0] || !isRound ? up : across };
}

function surfaceOf({ across, up }: Extent, { shape, switches }: MonitorOptions, context: ComponentContext): Counting {
  if (shape === "previous") return { surface: "anywhere" };
  context.demand(across[1] > across[0] && up[1] > up[0], "it has no area");
  const radius = ((across[1] - across[0]) / 2) * CM;
  const heights = { minZ: up[0] * CM, maxZ: up[1] * CM };
  if (shape === "square") return { surface: "rectangle", minY: across[0] * CM, maxY: across[1] * CM, ...heights };
  if (shape === "disk") return { surface: "disc", radius };
  return { surface: shape, radius, ...heights, side: switches.has("incoming") ? "near" : "far" };
}

/** The range of an axis in our unit, or none if it is to be found from the rays. */
function rangeOf(axis: WantedAxis, values: Values, extent: Extent, context: ComponentContext): number[] | undefined {
  const ofSurface = { pos_y: extent.across, pos_z: extent.up }[axis.quantity as string];
  const usual = axis.limits ?? (ofSurface && ofSurface[1] > ofSurface[0] ? ofSurface : undefined);
  const min = values.min > -NO_LIMIT ? values.min : (axis.min ?? usual?.[0]);
  const max = values.max < NO_LIMIT ? values.max : (axis.max ?? usual?.[1]);
  if (axis.auto || (min === undefined && max === undefined)) return undefined;
  const range = [min ?? 0, max ?? 0];
  context.demand(range[1] > range[0], `the limits of ${axis.label} are ${range.join(" and ")}, which leave no range`);
  return range.map((limit) => limit / axis.scale);
}

/** The variables that get bins. As in McStas, one with a single bin is dropped, and its limits with it. */
function binnedOf({ axes, events }: MonitorOptions, { bins }: Values, context: ComponentContext): WantedAxis[] {
  const isList = events !== undefined;
  const wanted = (isList ? axes.filter(({ quantity }) => quantity).slice(0, 2) : axes).map((axis) => ({
    ...axis,
    bins: bins > 0 ? bins : axis.bins,
  }));
  for (const { label, bins, min, max } of wanted)
    if (!isList && bins <= 1 && (min ?? max) !== undefined)
      context.warn(`${label} has only one bin, so its limits select nothing, here or in McStas`);
  const binned = wanted.filter((axis) => axis.bins > 1);
  context.demand(binned.length <= MOST_VARIABLES, `more than ${MOST_VARIABLES} variables are not supported`);
  return binned;
}

/** For an axis such as `user1`: the ray variable behind it, and its label. */
function userVariable(axis: WantedAxis, values: Values, context: ComponentContext): { name: string; label: string } {
  const number = axis.variable.slice(1);
  const given = values[`user${number}` as UserParameter];
  const name = context.rayVariable(given);
  context.demand(name !== undefined, `user${number} must name a variable of the instrument, and is "${given}"`);
  return { name: name ?? "", label: values[`username${number}` as UserParameter] || given };
}

/** Each spectrum of several counts only the rays that lie within the limits of all. */
function filtersFor(others: readonly MonitorAxis[]): Counting {
  const filters = others.flatMap(({ quantity, range }) => (range ? { quantity, range } : []));
  const entries = filters.flatMap(({ quantity, range }, k) => [
    [`filter${k + 1}`, quantity],
    [`filter${k + 1}Min`, range[0]],
    [`filter${k + 1}Max`, range[1]],
  ]);
  return { ...Object.fromEntries(entries), ...(filters.length > 1 && { combine: "and" }) };
}

/** The module for `list`. Its file is named after its columns, as in `detector_list.p.x.y.t`. */
function listOf(values: Values, options: MonitorOptions, stem: string, context: ComponentContext): ModuleUse {
  const { axes, events = Infinity, switches } = options;
  const extent = extentOf(values, options);
  const columns = axes.map((axis) => {
    const { quantity, variable: heading, scale } = axis;
    if (heading === "id") return { quantity: "pixel", heading, min: axis.min ?? 0 } as const;
    if (!quantity) return { quantity: "number", heading } as const;
    const bins = Math.max(values.bins || axis.bins, 1);
    const range = rangeOf(axis, values, extent, context);
    const common = { heading, scale, bins, ...(range && bins > 1 && { min: range[0], max: range[1] }) };
    if (quantity !== "user") return { ...common, quantity };
    return { ...common, quantity: "variable", variable: userVariable(axis, values, context).name } as const;
  });
  return use("event_list", {
    ...surfaceOf(extent, options, context),
    file: [`${stem.replaceAll(".", "_")}_list`, "p", ...columns.map(({ heading }) => heading)].join("."),
    title: context.name,
    columns,
    capture: switches.has("capture"),
    perArea: switches.has("cm2"),
    ...(events < Infinity && { most: events }),
  });
}

export const monitorND = defineComponent({
  name: "Monitor_nD",
  parameters: PARAMETERS,
  integers: ["bins", "restore_neutron"],
  refused: { geometry: "" },
  ignored: { nexus_bins: 0, zdepth: 0, zmin: 0, zmax: 0 },
  differences: [
    "A file that is named after its component has no time stamp in its name.",
    "Automatic limits come from about 5000 rays traced before the run, and the few rays beyond them are counted in the end bins.",
    "`z`, `radius` and `kxy` without limits get automatic ones; for the first two, McStas puts all rays into one bin.",
    "Beside a `list`, its first two variables are always binned, so that the monitor has a total and a figure. `mccode.sim` names only that file.",
  ],
  map(values, context) {
    const options = readMonitorOptions(values.options);
    const { switches, errors, warnings } = options;
    context.demand(errors.length === 0, errors.join("; "));
    for (const warning of warnings) context.warn(warning);
    const extent = extentOf(values, options);
    const variables: Record<string, string> = {};
    const axes = binnedOf(options, values, context).map((axis, k): MonitorAxis => {
      const { quantity } = axis;
      context.demand(quantity !== undefined, `${axis.label} is supported only in a list`);
      const range = rangeOf(axis, values, extent, context);
      if (quantity && quantity !== "user") return { ...axis, quantity, range };
      const { name, label } = userVariable(axis, values, context);
      variables[VARIABLES[k]] = name;
      return { ...axis, quantity: VARIABLES[k], label, range };
    });
    // McStas's `slit` absorbs only rays that cross the monitor outside its limits, and not those that miss it.
    const restores = values.restore_neutron !== 0 || switches.has("parallel");
    const counting = {
      ...surfaceOf(extent, options, context),
      ...variables,
      capture: switches.has("capture"),
      perArea: switches.has("cm2"),
      borders: switches.has("borders"),
      absorbsOthers: switches.has("slit") && !restores && options.shape !== "previous",
    };
    const areSeveral = axes.length > 2 || (axes.length > 1 && switches.has("multiple"));
    const outputs = areSeveral ? axes.map((axis) => [axis]) : [axes];
    const stem = values.filename || options.file || context.name;
    const fileOf = (own: readonly MonitorAxis[]): string => {
      const ending = (areSeveral ? own : options.axes).map(({ variable }) => variable).join("_") || "dat";
      return stem.includes(".") && !areSeveral ? stem : `${stem}.${ending}`;
    };
    const titleOf = (own: readonly MonitorAxis[]): string =>
      `${own.map(({ label }) => label).join(" and ") || "Intensity"} monitor${counting.perArea ? ", per cm2" : ""}`;
    const binnings = outputs.map((own) => {
      const filters = filtersFor(axes.filter((axis) => !own.includes(axis)));
      return binning(fileOf(own), own, { ...counting, ...filters });
    });
    if (values.nowritefile) context.warn("nowritefile leaves out only a list of events; bins are still written");
    const hasList = options.events !== undefined && !values.nowritefile;
    return {
      modules: hasList ? [...binnings, listOf(values, options, stem, context)] : binnings,
      missed: "passes",
      restores,
      monitors: outputs.map((own) =>
        labelsOf(titleOf(own), own, `Intensity [n/s${counting.perArea ? "/cm2" : ""}/bin]`),
      ),
    };
  },
});

/** Flat, rectangular monitors. Rays that miss one go on. */
import { CM } from "../axes.ts";
import { defineComponent, REQUIRED, type ComponentContext, type ComponentValues, type Mapping } from "../component.ts";
import { binning, labelsOf, monitorFile, type Counting, type MonitorAxis } from "./monitor-modules.ts";

/** The parameters that all of them have. */
export const FLAT_MONITOR = {
  xmin: -0.05,
  xmax: 0.05,
  ymin: -0.05,
  ymax: 0.05,
  xwidth: 0,
  yheight: 0,
  restore_neutron: 0,
};
type FlatMonitor = ComponentValues<typeof FLAT_MONITOR> & { readonly filename?: string };

/** The monitor's edges in cm. A width or a height overrides them. */
export const edgesOf = ({
  xmin,
  xmax,
  ymin,
  ymax,
  xwidth,
  yheight,
}: FlatMonitor): { across: number[]; up: number[] } => ({
  across: (xwidth > 0 ? [-xwidth / 2, xwidth / 2] : [xmin, xmax]).map((edge) => edge * CM),
  up: (yheight > 0 ? [-yheight / 2, yheight / 2] : [ymin, ymax]).map((edge) => edge * CM),
});

/** A monitor with no axis, one or two, which counts the rays that cross its rectangle. */
export function flatMonitor(
  values: FlatMonitor,
  title: string,
  axes: readonly MonitorAxis[],
  context: ComponentContext,
  counting: Counting = {},
): Mapping {
  const { across, up } = edgesOf(values);
  context.demand(across[1] > across[0] && up[1] > up[0], "it has no area");
  const shared = {
    ...counting,
    filter1: "pos_y",
    filter1Min: across[0],
    filter1Max: across[1],
    filter2: "pos_z",
    filter2Min: up[0],
    filter2Max: up[1],
    combine: "and",
  } as const;
  return {
    modules: [binning(monitorFile(values.filename, context), axes, shared)],
    missed: "passes",
    restores: values.restore_neutron !== 0,
    monitors: [labelsOf(title, axes)],
  };
}

const monitor = defineComponent({
  name: "Monitor",
  parameters: FLAT_MONITOR,
  map: (values, context) => flatMonitor(values, `Single monitor ${context.name}`, [], context),
});

/** The parameters of those that write a file. */
const BINNING_MONITOR = { ...FLAT_MONITOR, filename: "" };

/** Microseconds in a millisecond, and µeV in a meV. */
const THOUSAND = 1000;

export const wavelengthAxis = (min: number, max: number, bins: number, variable = "L"): MonitorAxis => ({
  quantity: "lambda",
  range: [min, max],
  bins,
  variable,
  label: "Wavelength [AA]",
  scale: 1,
});

/** The limits are in µs. */
export const timeAxis = (min: number, max: number, bins: number, variable = "t"): MonitorAxis => ({
  quantity: "time",
  range: [min / THOUSAND, max / THOUSAND],
  bins,
  variable,
  label: "Time-of-flight [\\gms]",
  scale: THOUSAND,
});

const divergenceAxis = (
  isVertical: boolean,
  most: number,
  bins: number,
  variable: string,
  label: string,
): MonitorAxis => ({
  quantity: isVertical ? "slope_z" : "slope_y",
  range: [-most, most],
  bins,
  variable,
  label: `${label} divergence [deg]`,
  scale: 1,
});

const wavelengthMonitor = defineComponent({
  name: "L_monitor",
  parameters: { ...BINNING_MONITOR, nL: 20, Lmin: REQUIRED, Lmax: REQUIRED },
  integers: ["nL"],
  ignored: { nowritefile: 0 },
  map: (values, context) =>
    flatMonitor(values, "Wavelength monitor", [wavelengthAxis(values.Lmin, values.Lmax, values.nL)], context),
});

const energyMonitor = defineComponent({
  name: "E_monitor",
  parameters: { ...BINNING_MONITOR, nE: 20, Emin: REQUIRED, Emax: REQUIRED },
  integers: ["nE"],
  ignored: { nowritefile: 0 },
  map(values, context) {
    const range = [values.Emin * THOUSAND, values.Emax * THOUSAND];
    const words = { variable: "E", label: "Energy [meV]", scale: 1 / THOUSAND };
    return flatMonitor(values, "Energy monitor", [{ quantity: "energy", range, bins: values.nE, ...words }], context);
  },
});

const timeMonitor = defineComponent({
  name: "TOF_monitor",
  parameters: { ...BINNING_MONITOR, nt: 20, tmin: 0, tmax: 0, dt: 1 },
  integers: ["nt"],
  ignored: { nowritefile: 0 },
  map(values, context) {
    const { nt, tmin, tmax, dt } = values;
    const axis = tmax === 0 ? timeAxis(0, nt * dt, nt) : timeAxis(tmin, tmax, nt);
    return flatMonitor(values, "Time-of-flight monitor", [axis], context);
  },
});

const timeWavelengthMonitor = defineComponent({
  name: "TOFLambda_monitor",
  parameters: { ...BINNING_MONITOR, nL: 20, nt: 128, tmin: REQUIRED, tmax: REQUIRED, Lmin: REQUIRED, Lmax: REQUIRED },
  integers: ["nL", "nt"],
  ignored: { nowritefile: 0 },
  map(values, context) {
    const { nL, nt, tmin, tmax, Lmin, Lmax } = values;
    const axes = [timeAxis(tmin, tmax, nt, "Ti"), wavelengthAxis(Lmin, Lmax, nL, "Wa")];
    return flatMonitor(values, "TOF-wavelength monitor", axes, context);
  },
});

const divergenceMonitor = defineComponent({
  name: "Divergence_monitor",
  parameters: { ...BINNING_MONITOR, nh: 20, nv: 20, maxdiv_h: 2, maxdiv_v: 2 },
  integers: ["nh", "nv"],
  refused: { nx: 0, ny: 0, nz: 1 },
  ignored: { nowritefile: 0 },
  map(values, context) {
    const { nh, nv, maxdiv_h, maxdiv_v } = values;
    const axes = [divergenceAxis(false, maxdiv_h, nh, "X", "X"), divergenceAxis(true, maxdiv_v, nv, "Y", "Y")];
    return flatMonitor(values, "Divergence monitor", axes, context);
  },
});

const divergenceWavelengthMonitor = defineComponent({
  name: "DivLambda_monitor",
  parameters: { ...BINNING_MONITOR, nL: 20, nh: 20, maxdiv_h: 2, Lmin: REQUIRED, Lmax: REQUIRED },
  integers: ["nL", "nh"],
  refused: { nx: 0, ny: 0, nz: 1 },
  ignored: { nowritefile: 0 },
  map(values, context) {
    const { nL, nh, maxdiv_h, Lmin, Lmax } = values;
    const axes = [wavelengthAxis(Lmin, Lmax, nL, "Wa"), divergenceAxis(false, maxdiv_h, nh, "di", "Horizontal")];
    return flatMonitor(values, "Wavelength-divergence monitor", axes, context);
  },
});

const linearDivergenceMonitor = defineComponent({
  name: "Div1D_monitor",
  parameters: { ...BINNING_MONITOR, ndiv: 20, maxdiv: 2, vertical: 0 },
  integers: ["ndiv", "vertical"],
  ignored: { nowritefile: 0 },
  map(values, context) {
    const { ndiv, maxdiv, vertical } = values;
    const direction = vertical ? "Vertical" : "Horizontal";
    const axis = divergenceAxis(vertical !== 0, maxdiv, ndiv, "divergence", direction.toLowerCase());
    return flatMonitor(values, `${direction} divergence monitor`, [axis], context);
  },
});

const linearPositionMonitor = defineComponent({
  name: "PSDlin_monitor",
  parameters: { ...BINNING_MONITOR, nbins: 20, vertical: 0 },
  integers: ["nbins", "vertical"],
  ignored: { nowritefile: 0 },
  map(values, context) {
    const { across, up } = edgesOf(values);
    const along = values.vertical
      ? ({ quantity: "pos_z", range: up, variable: "y" } as const)
      : ({ quantity: "pos_y", range: across, variable: "x" } as const);
    const axis = { ...along, bins: values.nbins, label: `${along.variable}-Position [m]`, scale: 1 / CM };
    return flatMonitor(values, "Linear PSD monitor", [axis], context);
  },
});

const positionMonitor = defineComponent({
  name: "PSD_monitor",
  parameters: { ...BINNING_MONITOR, nx: 90, ny: 90 },
  integers: ["nx", "ny"],
  ignored: { nowritefile: 0 },
  map(values, context) {
    const { across, up } = edgesOf(values);
    const x = {
      quantity: "pos_y",
      range: across,
      bins: values.nx,
      variable: "X",
      label: "X position [cm]",
      scale: 1,
    } as const;
    const y = {
      quantity: "pos_z",
      range: up,
      bins: values.ny,
      variable: "Y",
      label: "Y position [cm]",
      scale: 1,
    } as const;
    return flatMonitor(values, "PSD monitor", [x, y], context);
  },
});

export const MONITORS = [
  monitor,
  wavelengthMonitor,
  positionMonitor,
  energyMonitor,
  timeMonitor,
  timeWavelengthMonitor,
  divergenceMonitor,
  divergenceWavelengthMonitor,
  linearDivergenceMonitor,
  linearPositionMonitor,
];

/** The monitors of any quantity. */
import { defineModule, type BuildContext } from "../../engine/module.ts";
import { choice, integer, real, toggle, type Values } from "../../engine/parameters.ts";
import { axisFrom } from "./axis.ts";
import { Meter, metering, type MeterPlan } from "./meter.ts";
import { BINS, LIMIT, mapFormat, monitorParameters, spinAxis, wavelengthFilter } from "./parameters.ts";
import { QUANTITIES, QUANTITY_CODES } from "./quantities.ts";
import { ofWavelengths, Selection, within } from "./selection.ts";

const OPTIONAL_QUANTITY = { options: { none: 0, ...QUANTITY_CODES }, default: "none" } as const;
const FILTERS = { group: "Filters" } as const;
const SPIN = { default: 0, group: "Polarisation" } as const;
const EXTRA = { optional: true, group: "More spectra" } as const;

const shared = {
  ...monitorParameters,
  ...wavelengthFilter,
  filter1: choice({ flag: "I", gui: "filter_param1", ...OPTIONAL_QUANTITY, ...FILTERS }),
  filter1Min: real({ flag: "u", gui: "filtIMin", ...LIMIT }),
  filter1Max: real({ flag: "U", gui: "filtIMax", ...LIMIT }),
  filter2: choice({ flag: "J", gui: "filter_param2", ...OPTIONAL_QUANTITY, ...FILTERS }),
  filter2Min: real({ flag: "v", gui: "filtJMin", ...LIMIT }),
  filter2Max: real({ flag: "V", gui: "filtJMax", ...LIMIT }),
  combine: choice({
    flag: "C",
    gui: "filter_comb",
    options: { or: [0, -1], and: 1 },
    default: "or",
    help: "the two",
    ...FILTERS,
  }),
  polarisation: toggle({ flag: "P", gui: "polA", default: false, help: "instead of intensity", group: "Polarisation" }),
  spinX: real({ flag: "r", gui: "dirx", ...SPIN, help: "of the direction of analysis" }),
  spinY: real({ flag: "s", gui: "diry", ...SPIN }),
  spinZ: real({ flag: "t", gui: "dirz", ...SPIN }),
};
const { file, ...rest } = shared;

function planOf(values: Values<typeof shared>, context: BuildContext<"spinX">): Omit<MeterPlan, "axes"> {
  const { filter1, filter2 } = values;
  const filters = [
    filter1 === "none" ? [] : within(QUANTITIES[filter1], values.filter1Min, values.filter1Max),
    filter2 === "none" ? [] : within(QUANTITIES[filter2], values.filter2Min, values.filter2Max),
  ];
  return {
    file: values.file,
    weighted: values.weighted,
    selection: new Selection(ofWavelengths(values), values.combine === "and" ? [filters.flat()] : filters),
    polarisation: values.polarisation ? spinAxis(values, context) : undefined,
  };
}

const QUANTITY_DESCRIPTION =
  "`div_y` and `div_z` are the angles between the direction and the x–z and x–y planes. `energy` is in µeV. `pos_phi` " +
  "and `dir_phi` are azimuths from y towards z, `dir_theta` is the angle to x, and `pos_theta` the position's angle " +
  "from x towards y. `col_vert` is the colour modulo 100, `col_hor` its hundreds, and `color` their sum.";

export const monitor1D = defineModule({
  name: "monitor1D",
  summary: "Intensity or polarisation against any quantity.",
  description: `${QUANTITY_DESCRIPTION} With more than one spectrum, the files are called FILE_QUANTITY.dat.`,
  differences: [
    "Values up to a bin below the range are left out; VITESS counts them in the first bin.",
    "A lower wavelength limit works without an upper one; in VITESS it rejects everything.",
  ],
  vitess: { id: 800, name: "Monitor1D" },
  parameters: {
    file,
    quantity: choice({ flag: "X", gui: "parameter1", options: QUANTITY_CODES }),
    min: real({ flag: "w", gui: "min_vx1" }),
    max: real({ flag: "W", gui: "max_vx1" }),
    bins: integer({ flag: "x", gui: "number_xbins1", ...BINS, default: 100 }),
    ...rest,
    quantity2: choice({ flag: "Y", gui: "parameter2", ...OPTIONAL_QUANTITY, group: EXTRA.group }),
    min2: real({ flag: "f", gui: "min_vx2", ...EXTRA }),
    max2: real({ flag: "F", gui: "max_vx2", ...EXTRA }),
    bins2: integer({ flag: "y", gui: "number_xbins2", ...BINS, default: 100, group: EXTRA.group }),
    quantity3: choice({ flag: "Z", gui: "parameter3", ...OPTIONAL_QUANTITY, group: EXTRA.group }),
    min3: real({ flag: "g", gui: "min_vx3", ...EXTRA }),
    max3: real({ flag: "G", gui: "max_vx3", ...EXTRA }),
    bins3: integer({ flag: "z", gui: "number_xbins3", ...BINS, default: 100, group: EXTRA.group }),
  },
  example: { file: "lambda.dat", quantity: "lambda", min: 1, max: 10, bins: 90 },
  build(values, context) {
    const plan = planOf(values, context);
    const wanted = (["", "2", "3"] as const).flatMap((n) => {
      const name = values[`quantity${n}`];
      return name === "none" ? [] : [{ name, names: { min: `min${n}`, max: `max${n}`, bins: `bins${n}` } as const }];
    });
    const meters = wanted.map(({ name, names }) => {
      const axes = [axisFrom(QUANTITIES[name], values, names, context)];
      return new Meter({ ...plan, axes, file: wanted.length > 1 ? `${plan.file}_${name}.dat` : plan.file }, context);
    });
    return metering(meters, values.exclusive, (run) => ({ outputs: meters.map((meter) => meter.spectrum(run)) }));
  },
});

export const monitor2D = defineModule({
  name: "monitor2D",
  summary: "Intensity or polarisation against any two quantities.",
  description: QUANTITY_DESCRIPTION,
  vitess: { id: 850, name: "Monitor2D" },
  parameters: {
    file,
    x: choice({ flag: "X", gui: "parameter1", options: QUANTITY_CODES }),
    xMin: real({ flag: "w", gui: "min_vx" }),
    xMax: real({ flag: "W", gui: "max_vx" }),
    xBins: integer({ flag: "x", gui: "number_xbins", ...BINS, default: 100 }),
    y: choice({ flag: "Y", gui: "parameter2", options: QUANTITY_CODES }),
    yMin: real({ flag: "h", gui: "min_vy" }),
    yMax: real({ flag: "H", gui: "max_vy" }),
    yBins: integer({ flag: "y", gui: "number_ybins", ...BINS, default: 100 }),
    format: mapFormat,
    ...rest,
  },
  example: { file: "position.dat", x: "pos_y", xMin: -2, xMax: 2, xBins: 40, y: "pos_z", yMin: -2, yMax: 2, yBins: 40 },
  build(values, context) {
    const axes = (["x", "y"] as const).map((n) =>
      axisFrom(QUANTITIES[values[n]], values, { min: `${n}Min`, max: `${n}Max`, bins: `${n}Bins` }, context),
    );
    const meter = new Meter({ ...planOf(values, context), axes }, context);
    return metering([meter], values.exclusive, (run) => ({ outputs: [meter.map(run, values.format)] }));
  },
});

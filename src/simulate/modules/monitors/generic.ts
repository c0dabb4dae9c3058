/** The monitors of any quantity. */
import { unlessIs, whenIs } from "../../engine/applicability.ts";
import { defineModule, type BuildContext } from "../../engine/module.ts";
import { choice, integer, outputFile, real, toggle, type Values } from "../../engine/parameters.ts";
import { anchorForSurface, countingAxis, meteringOn, perRing, quantityNamed, weighting } from "./counting.ts";
import { MONITORED } from "./further-quantities.ts";
import { CODES, genericParameters, OPTIONAL_QUANTITY } from "./generic-parameters.ts";
import { Meter, type MeterPlan } from "./meter.ts";
import { BINS, inUnitOf, mapFormat, spinAxis } from "./parameters.ts";
import { peaksOf } from "./peaks.ts";
import { ofWavelengths, Selection, within } from "./selection.ts";
import { surfaceOf, type Surface } from "./surface.ts";

const EXTRA = { optional: true, group: "More spectra" } as const;
const { file, ...rest } = genericParameters;

function planOf(
  values: Values<typeof genericParameters>,
  surface: Surface | undefined,
  context: BuildContext<keyof typeof genericParameters>,
): Omit<MeterPlan, "axes"> {
  const { filter1, filter2 } = values;
  const filters = [
    filter1 === "none" ? [] : within(quantityNamed(filter1, values, context), values.filter1Min, values.filter1Max),
    filter2 === "none" ? [] : within(quantityNamed(filter2, values, context), values.filter2Min, values.filter2Max),
  ];
  return {
    file: values.file,
    weighted: values.weighted,
    ...weighting(values, surface, context),
    selection: new Selection(
      [...(surface ? [surface.hit] : []), ...ofWavelengths(values)],
      values.combine === "and" ? [filters.flat()] : filters,
    ),
    polarisation: values.polarisation ? spinAxis(values, context) : undefined,
  };
}

const QUANTITY_DESCRIPTION =
  "`div_y` and `div_z` are the angles between the direction and the x–z and x–y planes. `energy` is in µeV. `pos_phi` " +
  "and `dir_phi` are azimuths from y towards z, `dir_theta` is the angle to x, and `pos_theta` the position's angle " +
  "from x towards y. `col_vert` is the colour modulo 100, `col_hor` its hundreds, and `color` their sum. " +
  "`slope_y` and `slope_z` are the projected angles atan(dy/dx) and atan(dz/dx), `dir_signed` is `dir_theta` with the " +
  "sign of y, and `pos_latitude` is the position's angle above the x–y plane. Speeds are in m/s. A `surface` is " +
  "centred on the origin; rays that cross it are moved onto it, and the others go on untouched.";

export const monitor1D = defineModule({
  name: "monitor1D",
  summary: "Intensity or polarisation against any quantity.",
  description: `${QUANTITY_DESCRIPTION} With more than one spectrum, the files are called FILE_QUANTITY.dat.`,
  differences: [
    "Values up to a bin below the range are left out; VITESS counts them in the first bin, which doubles it in a flat spectrum.",
    "A lower wavelength limit works without an upper one; in VITESS it rejects every ray, so the monitor reads 0.",
  ],
  vitess: { id: 800, name: "Monitor1D" },
  anchorFor: anchorForSurface,
  parameters: {
    file,
    quantity: choice({ flag: "X", gui: "parameter1", options: CODES, help: "Quantity that is binned." }),
    min: real({
      flag: "w",
      gui: "min_vx1",
      optional: true,
      help: "Lower limit of the bins, in the quantity's unit.",
      ...inUnitOf("quantity", MONITORED),
    }),
    max: real({
      flag: "W",
      gui: "max_vx1",
      optional: true,
      help: "Upper limit of the bins, in the quantity's unit.",
      ...inUnitOf("quantity", MONITORED),
    }),
    bins: integer({ flag: "x", gui: "number_xbins1", ...BINS, default: 100, help: "Number of bins." }),
    ...rest,
    perRing: toggle({
      default: false,
      group: "Counting",
      help: "Divides each bin of `pos_r` by the area of its ring, in cm².",
      applies: whenIs("quantity", "pos_r"),
    }),
    quantity2: choice({
      flag: "Y",
      gui: "parameter2",
      ...OPTIONAL_QUANTITY,
      group: EXTRA.group,
      help: "Quantity of a second spectrum.",
    }),
    min2: real({
      flag: "f",
      gui: "min_vx2",
      ...EXTRA,
      help: "Lower limit of the second spectrum, in its quantity's unit.",
      ...inUnitOf("quantity2", MONITORED),
      applies: unlessIs("quantity2", "none"),
    }),
    max2: real({
      flag: "F",
      gui: "max_vx2",
      ...EXTRA,
      help: "Upper limit of the second spectrum, in its quantity's unit.",
      ...inUnitOf("quantity2", MONITORED),
      applies: unlessIs("quantity2", "none"),
    }),
    bins2: integer({
      flag: "y",
      gui: "number_xbins2",
      ...BINS,
      default: 100,
      group: EXTRA.group,
      help: "Number of bins in the second spectrum.",
      applies: unlessIs("quantity2", "none"),
    }),
    quantity3: choice({
      flag: "Z",
      gui: "parameter3",
      ...OPTIONAL_QUANTITY,
      group: EXTRA.group,
      help: "Quantity of a third spectrum.",
    }),
    min3: real({
      flag: "g",
      gui: "min_vx3",
      ...EXTRA,
      help: "Lower limit of the third spectrum, in its quantity's unit.",
      ...inUnitOf("quantity3", MONITORED),
      applies: unlessIs("quantity3", "none"),
    }),
    max3: real({
      flag: "G",
      gui: "max_vx3",
      ...EXTRA,
      help: "Upper limit of the third spectrum, in its quantity's unit.",
      ...inUnitOf("quantity3", MONITORED),
      applies: unlessIs("quantity3", "none"),
    }),
    bins3: integer({
      flag: "z",
      gui: "number_xbins3",
      ...BINS,
      default: 100,
      group: EXTRA.group,
      help: "Number of bins in the third spectrum.",
      applies: unlessIs("quantity3", "none"),
    }),
  },
  example: { file: "lambda.dat", quantity: "lambda", min: 1, max: 10, bins: 90 },
  build(values, context) {
    const surface = surfaceOf(values, context);
    const plan = planOf(values, surface, context);
    const wanted = (["", "2", "3"] as const).flatMap((n) => {
      const name = values[`quantity${n}`];
      return name === "none" ? [] : [{ name, names: { min: `min${n}`, max: `max${n}`, bins: `bins${n}` } as const }];
    });
    const meters = wanted.map(({ name, names }) => {
      const axes = [countingAxis(name, values, names, context)];
      const file = wanted.length > 1 ? `${plan.file}_${name}.dat` : plan.file;
      if (!values.perRing || name !== "pos_r") return new Meter({ ...plan, axes, file }, context);
      context.demand(!axes[0].automatic && axes[0].edges[0] >= 0, "perRing", "needs given limits, of 0 or more");
      return new Meter({ ...plan, ...perRing(axes[0], plan.factor), axes, file }, context);
    });
    return meteringOn(surface, meters, values.exclusive, (run) => ({
      outputs: meters.map((meter) => meter.spectrum(run)),
    }));
  },
});

export const monitor2D = defineModule({
  name: "monitor2D",
  summary: "Intensity or polarisation against any two quantities.",
  description: QUANTITY_DESCRIPTION,
  vitess: { id: 850, name: "Monitor2D" },
  anchorFor: anchorForSurface,
  parameters: {
    file,
    x: choice({
      flag: "X",
      gui: "parameter1",
      options: CODES,
      help: "Quantity along the map's horizontal axis.",
    }),
    xMin: real({
      flag: "w",
      gui: "min_vx",
      optional: true,
      help: "Lower limit of the horizontal axis, in its quantity's unit.",
      ...inUnitOf("x", MONITORED),
    }),
    xMax: real({
      flag: "W",
      gui: "max_vx",
      optional: true,
      help: "Upper limit of the horizontal axis, in its quantity's unit.",
      ...inUnitOf("x", MONITORED),
    }),
    xBins: integer({
      flag: "x",
      gui: "number_xbins",
      ...BINS,
      default: 100,
      help: "Number of bins along the horizontal axis.",
    }),
    y: choice({
      flag: "Y",
      gui: "parameter2",
      options: CODES,
      help: "Quantity along the map's vertical axis.",
    }),
    yMin: real({
      flag: "h",
      gui: "min_vy",
      optional: true,
      help: "Lower limit of the vertical axis, in its quantity's unit.",
      ...inUnitOf("y", MONITORED),
    }),
    yMax: real({
      flag: "H",
      gui: "max_vy",
      optional: true,
      help: "Upper limit of the vertical axis, in its quantity's unit.",
      ...inUnitOf("y", MONITORED),
    }),
    yBins: integer({
      flag: "y",
      gui: "number_ybins",
      ...BINS,
      default: 100,
      help: "Number of bins along the vertical axis.",
    }),
    format: mapFormat,
    peakFile: outputFile({
      optional: true,
      group: "Output",
      help: "File for a spectrum along the vertical axis, which holds the greatest bin of each row.",
    }),
    ...rest,
  },
  example: { file: "position.dat", x: "pos_y", xMin: -2, xMax: 2, xBins: 40, y: "pos_z", yMin: -2, yMax: 2, yBins: 40 },
  build(values, context) {
    const axes = (["x", "y"] as const).map((n) =>
      countingAxis(values[n], values, { min: `${n}Min`, max: `${n}Max`, bins: `${n}Bins` }, context),
    );
    const surface = surfaceOf(values, context);
    const meter = new Meter({ ...planOf(values, surface, context), axes }, context);
    return meteringOn(surface, [meter], values.exclusive, (run) => {
      const map = meter.map(run, values.format);
      return { outputs: values.peakFile ? [map, peaksOf(map, values.peakFile)] : [map] };
    });
  },
});

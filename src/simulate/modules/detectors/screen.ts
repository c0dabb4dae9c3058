import { DEGREE } from "../../../physics/constants.ts";
import { flyAlong, flyToPlane, shiftOrigin } from "../../engine/flight.ts";
import { SAME_FRAME, turnedAxes } from "../../engine/frame.ts";
import { defineModule } from "../../engine/module.ts";
import { choice, integer, outputFile, real } from "../../engine/parameters.ts";
import { column, LOST, type Rays } from "../../engine/rays.ts";
import { opening } from "../../engine/shapes.ts";
import { demandRange, needed, SIZE } from "../common.ts";
import { evenAxis } from "../monitors/axis.ts";
import { Meter } from "../monitors/meter.ts";
import { BINS, MAP_FORMAT } from "../monitors/parameters.ts";
import { QUANTITIES, type RayQuantity } from "../monitors/quantities.ts";
import { loseUncounted } from "../monitors/selection.ts";
import { arcVolume } from "./volumes.ts";

/** Gives NaN for lost rays, so that they fall in no bin. */
const ofLiving = (quantity: RayQuantity): RayQuantity => ({
  ...quantity,
  of(rays, out) {
    const values = quantity.of(rays, out);
    for (let i = 0; i < rays.count; i++) out[i] = rays.weight[i] < 0 ? NaN : values[i];
    return out;
  },
});

export const screen = defineModule({
  name: "screen",
  summary: "Ideal position-sensitive plane or upright cylinder, which moves rays onto itself and maps them.",
  description: "Only hits go on, and the origin stays. A cylinder's angles are counted from x towards y.",
  differences: ["A cylinder also sees rays that head backwards, and they fall on their way to it."],
  vitess: { id: 550, name: "Screen" },
  parameters: {
    file: outputFile({ flag: "O", gui: "scr_file" }),
    geometry: choice({ flag: "G", gui: "scr_geom", options: { flat: 2, cylindrical: 1 } }),
    distance: real({ flag: "D", gui: "scr_dist", unit: "cm", min: 0, help: "or radius" }),
    height: real({ flag: "h", gui: "scr_hei", ...SIZE }),
    width: real({ flag: "w", gui: "scr_wid", unit: "cm", min: 0, optional: true }),
    minAngle: real({ flag: "a", gui: "scr_min", unit: "°", min: -180, max: 180, default: -180 }),
    maxAngle: real({ flag: "A", gui: "scr_max", unit: "°", min: -180, max: 180, default: 180 }),
    columns: integer({ flag: "y", gui: "src_col", ...BINS, default: 1 }),
    rows: integer({ flag: "z", gui: "scr_row", ...BINS, default: 1 }),
    format: choice({ ...MAP_FORMAT, gui: "scr_format" }),
  },
  example: { file: "screen.dat", geometry: "flat", distance: 100, width: 20, height: 20, columns: 50, rows: 50 },
  build(values, context) {
    const { distance, height, minAngle, maxAngle, columns } = values;
    const flat = values.geometry === "flat";
    const [width] = flat
      ? needed(values, ["width"], "a flat screen", context)
      : [(maxAngle - minAngle) * DEGREE * distance];
    if (!flat) demandRange(context, "maxAngle", minAngle, maxAngle);
    context.demand(width > 0, flat ? "width" : "distance", "must be above 0");
    const across = flat
      ? evenAxis(ofLiving(QUANTITIES.pos_y), -width / 2, width / 2, columns)
      : evenAxis(ofLiving(QUANTITIES.pos_theta), minAngle, maxAngle, columns);
    const meter = new Meter(
      { file: values.file, axes: [across, evenAxis(QUANTITIES.pos_z, -height / 2, height / 2, values.rows)] },
      context,
    );
    const arc = arcVolume(
      { ...SAME_FRAME, axes: turnedAxes((minAngle + maxAngle) / 2) },
      distance,
      [0, width, height],
      false,
    );
    const paths = column();
    const flyToScreen = (rays: Rays): void => {
      if (flat) {
        flyToPlane(rays, distance, context.gravity);
        return shiftOrigin(rays, -distance);
      }
      arc.findFront(rays, paths);
      for (let i = 0; i < rays.count; i++) {
        if (paths[i] >= 0) continue;
        rays.weight[i] = LOST;
        paths[i] = 0;
      }
      flyAlong(rays, paths, context.gravity);
    };
    return {
      shapes: [flat ? { ...opening({ at: distance, width, height }), style: "solid" } : arc.shape],
      trace(rays) {
        flyToScreen(rays);
        meter.count(rays);
        loseUncounted(rays, meter.bins);
      },
      report: (run) => ({ outputs: [meter.map(run, values.format)], warnings: meter.warnings(run) }),
    };
  },
});

import { SPEED_TIMES_WAVELENGTH } from "../../../physics/constants.ts";
import { defineModule } from "../../engine/module.ts";
import { choice, real } from "../../engine/parameters.ts";
import { LOST } from "../../engine/rays.ts";
import { DISTANCE, needed } from "../common.ts";
import { Hole } from "./holes.ts";

const EXTENT = { unit: "cm", min: 0, optional: true } as const;

export const beamstop = defineModule({
  name: "beamstop",
  summary: "Removes the rays that will hit a plate on the axis, and moves neither the others nor the origin.",
  vitess: { id: 520, name: "Beamstop" },
  parameters: {
    distance: real({ flag: "d", gui: "dist_stop", ...DISTANCE, help: "from the origin" }),
    shape: choice({ flag: "R", gui: "shape_stop", options: { rectangular: 0, circular: 1 }, default: "rectangular" }),
    radius: real({ flag: "r", gui: "dist_rad", ...EXTENT }),
    width: real({ flag: "W", gui: "width_stop", ...EXTENT }),
    height: real({ flag: "H", gui: "hite_stop", ...EXTENT }),
  },
  foreignFlags: [{ flag: "p", feature: "drawing the stopped rays", neutral: "any" }],
  example: { distance: 100, shape: "circular", radius: 2 },
  build(values, context) {
    const { distance } = values;
    const { gravity } = context;
    const plate =
      values.shape === "circular"
        ? new Hole(true, 0, 0, 2 * needed(values, ["radius"], "a circular beamstop", context)[0])
        : new Hole(false, 0, 0, ...needed(values, ["width", "height"], "a rectangular beamstop", context));
    return {
      shapes: [{ ...plate.shape(distance), style: "solid" }],
      trace({ x, y, z, dx, dy, dz, wavelength, weight, count }) {
        for (let i = 0; i < count; i++) {
          const path = (distance - x[i]) / dx[i];
          const duration = (path * wavelength[i]) / SPEED_TIMES_WAVELENGTH;
          const fall = 0.5 * gravity * duration * duration;
          if (path >= 0 && plate.contains(y[i] + path * dy[i], z[i] + path * dz[i] - fall)) weight[i] = LOST;
        }
      },
    };
  },
});

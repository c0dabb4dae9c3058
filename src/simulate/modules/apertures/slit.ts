import { flyToPlane, keepInsideRectangle } from "../../engine/flight.ts";
import { alongBeam } from "../../engine/frame.ts";
import { defineModule } from "../../engine/module.ts";
import { real } from "../../engine/parameters.ts";
import { opening } from "../../engine/shapes.ts";

export const slit = defineModule({
  name: "slit",
  summary: "Rectangular opening that absorbs whatever misses it.",
  vitess: { id: 210, name: "Slit" },
  parameters: {
    distance: real({ flag: "d", gui: "dist_slit", unit: "cm", min: 0, default: 0, help: "from the previous module" }),
    width: real({ flag: "W", gui: "width_slit", unit: "cm", above: 0 }),
    height: real({ flag: "H", gui: "hite_slit", unit: "cm", above: 0 }),
  },
  example: { distance: 100, width: 1, height: 3 },
  build: ({ distance, width, height }, { gravity }) => ({
    exit: alongBeam(distance),
    shapes: [opening({ at: distance, width, height })],
    trace(rays) {
      flyToPlane(rays, distance, gravity);
      keepInsideRectangle(rays, width, height);
    },
  }),
});

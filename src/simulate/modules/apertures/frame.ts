import { IDENTITY, type Mat3 } from "../../../physics/vector.ts";
import { compose, enterFrame, rotateColumns, turnedAxes, type Frame } from "../../engine/frame.ts";
import { defineModule } from "../../engine/module.ts";
import { choice, real, toggle } from "../../engine/parameters.ts";
import { ANGLE, POSITION } from "../common.ts";

export const frame = defineModule({
  name: "frame",
  summary: "Turns, shifts and mirrors the coordinates, without moving the rays.",
  description: "The axes turn about z, then the new y, then the new x. Gravity acts along −z of the new frame.",
  vitess: { id: 710, name: "Frame" },
  parameters: {
    order: choice({
      flag: "S",
      gui: "seq",
      options: { RTM: 1, RMT: 2, TRM: 3, TMR: 4, MTR: 5, MRT: 6 },
      default: "RTM",
      help: "of rotation, translation and mirroring",
    }),
    horizontal: real({ flag: "H", gui: "rotz", ...ANGLE, help: "turn, from x towards y" }),
    vertical: real({ flag: "V", gui: "roty", ...ANGLE, help: "turn, from x towards z" }),
    roll: real({ flag: "A", gui: "rotx", ...ANGLE, help: "from y towards z" }),
    x: real({ flag: "x", gui: "tx", ...POSITION, help: "of the new origin" }),
    y: real({ flag: "y", gui: "ty", ...POSITION }),
    z: real({ flag: "z", gui: "tz", ...POSITION }),
    mirrorX: toggle({ flag: "i", gui: "mx", default: false }),
    mirrorY: toggle({ flag: "j", gui: "my", default: false }),
    mirrorZ: toggle({ flag: "k", gui: "mz", default: false }),
  },
  example: { horizontal: 10 },
  build({ order, horizontal, vertical, roll, x, y, z, mirrorX, mirrorY, mirrorZ }) {
    // prettier-ignore
    const mirror: Mat3 = [[mirrorX ? -1 : 1, 0, 0], [0, mirrorY ? -1 : 1, 0], [0, 0, mirrorZ ? -1 : 1]];
    const steps: Record<string, Frame> = {
      R: { origin: [0, 0, 0], axes: turnedAxes(horizontal, vertical, roll) },
      T: { origin: [x, y, z], axes: IDENTITY },
      M: { origin: [0, 0, 0], axes: mirror },
    };
    const exit = Array.from(order, (letter) => steps[letter]).reduce(compose);
    return {
      exit,
      trace(rays) {
        enterFrame(rays, exit);
        rotateColumns(exit.axes, rays.sx, rays.sy, rays.sz, rays.count);
      },
    };
  },
});

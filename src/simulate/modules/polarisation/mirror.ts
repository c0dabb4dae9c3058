import type { Vec3 } from "../../../physics/vector.ts";
import { turnedAxes, type Frame } from "../../engine/frame.ts";
import { defineModule } from "../../engine/module.ts";
import { choice, real } from "../../engine/parameters.ts";
import { LOST, type Rays } from "../../engine/rays.ts";
import { box } from "../../engine/shapes.ts";
import { ANGLE, direction, POSITION, SIZE } from "../common.ts";
import { advance, entryAt, glancingSteps, timeToWall } from "../guides/bouncing.ts";
import { MirrorMount, SPIN_COATING_DESCRIPTION, spinCoatingParameters, spinCoatings } from "./spin-mirrors.ts";
import { filterSpin } from "./spins.ts";

const OUTPUT = { group: "Output frame" } as const;

export const polMirror = defineModule({
  name: "pol_mirror",
  summary: "Single flat polarising supermirror, used in transmission or in reflection.",
  description: `Rays that miss the mirror are lost, and its substrate does not absorb. ${SPIN_COATING_DESCRIPTION}`,
  differences: [
    "Spins keep their direction; VITESS turns them by the mirror's inclination.",
    "In transmission, a spin at an angle to the axis changes by the amplitudes √(1 − R); VITESS takes 1 − √R.",
    "Gravity acts, if it is on.",
  ],
  vitess: { id: 242, name: "MirrorPolarizing" },
  parameters: {
    mode: choice({ flag: "T", gui: "pm_obs", options: { reflection: 0, transmission: 1 }, default: "transmission" }),
    length: real({ flag: "L", gui: "pm_dx", ...SIZE }),
    width: real({ flag: "W", gui: "pm_dy", ...SIZE, help: "or height, of an upright mirror" }),
    orientation: choice({
      flag: "O",
      gui: "pm_ori",
      guiLabels: { "y-axis": 0, "z-axis": 1 },
      options: { level: 0, upright: 1 },
      default: "level",
    }),
    inclination: real({ flag: "V", gui: "pm_voff", ...ANGLE, help: "from x towards z if level, towards y if upright" }),
    x: real({ flag: "X", gui: "pm_x", unit: "cm", help: "of the centre" }),
    y: real({ flag: "Y", gui: "pm_y", ...POSITION }),
    z: real({ flag: "Z", gui: "pm_z", ...POSITION }),
    ...spinCoatingParameters("pm_"),
    axisX: real({ flag: "a", gui: "pm_ax", default: 0, help: "of the magnetisation" }),
    axisY: real({ flag: "b", gui: "pm_ay", default: 0 }),
    axisZ: real({ flag: "c", gui: "pm_az", default: 0 }),
    exitX: real({ flag: "x", gui: "pm_ox", unit: "cm", optional: true, help: "by default the far end", ...OUTPUT }),
    exitY: real({ flag: "y", gui: "pm_oy", ...POSITION, ...OUTPUT }),
    exitZ: real({ flag: "z", gui: "pm_oz", ...POSITION, ...OUTPUT }),
    exitTurn: real({ flag: "h", gui: "pm_r1", ...ANGLE, help: "from x towards y", ...OUTPUT }),
    exitTilt: real({ flag: "v", gui: "pm_r2", ...ANGLE, help: "then, from x towards z", ...OUTPUT }),
  },
  example: { length: 60, width: 10, inclination: 1, x: 30, mUp: 3.5, mDown: 0.7, axisY: 1 },
  build(values, context) {
    const { length, width, inclination, exitX = values.x + length / 2 } = values;
    const [upright, reflecting] = [values.orientation === "upright", values.mode === "reflection"];
    const axes = upright ? turnedAxes(inclination) : turnedAxes(0, inclination);
    const frame: Frame = { origin: [values.x, values.y, values.z], axes };
    const exit: Frame = {
      origin: [exitX, values.exitY, values.exitZ],
      axes: turnedAxes(values.exitTurn, values.exitTilt),
    };
    const axis = direction([values.axisX, values.axisY, values.axisZ], "axisX", context);
    const [up, down] = spinCoatings(values, context);
    const mount = new MirrorMount(frame, context);
    const [pullX, , pullZ] = mount.pull;

    const meetMirror = (rays: Rays): void => {
      const { x, wavelength, weight, count } = rays;
      const [above, rising, across] = upright ? [rays.y, rays.dy, rays.z] : [rays.z, rays.dz, rays.y];
      const pull = upright ? 0 : pullZ;
      for (let i = 0; i < count; i++) {
        const side = above[i] < 0 ? -1 : 1;
        advance(rays, i, timeToWall(side * above[i], side * rising[i], side * pull), pullX, pullZ);
        const hit = Math.abs(x[i]) < length / 2 && Math.abs(across[i]) < width / 2;
        // Here VITESS takes the nearest entry of the tables.
        const steps = glancingSteps(rising[i], wavelength[i]) + 0.5;
        const upward = Math.min(entryAt(up, steps), 1);
        const downward = Math.min(entryAt(down, steps), 1);
        const share = reflecting
          ? filterSpin(rays, i, axis, upward, downward)
          : filterSpin(rays, i, axis, 1 - upward, 1 - downward);
        weight[i] = hit && share > 0 ? weight[i] * share : LOST;
        if (reflecting) rising[i] = -rising[i];
        if (hit) mount.markReflection(rays, i);
      }
    };
    const size: Vec3 = upright ? [length, 0, width] : [length, width, 0];
    return {
      exit,
      shapes: [box(frame, size)],
      trace: mount.tracer(meetMirror, exit),
      report: () => ({
        whyNothingPassed: `The beam misses the mirror, or at ${inclination}° none of it is ${reflecting ? "reflected" : "transmitted"}`,
      }),
    };
  },
});

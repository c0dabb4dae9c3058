import type { Vec3 } from "../../../physics/vector.ts";
import { turnedAxes, type Frame } from "../../engine/frame.ts";
import { defineModule } from "../../engine/module.ts";
import { choice, real } from "../../engine/parameters.ts";
import { LOST, type Rays } from "../../engine/rays.ts";
import { box } from "../../engine/shapes.ts";
import { ANGLE, direction, POSITION, SIZE } from "../common.ts";
import { EXIT_TILT, EXIT_TURN, EXIT_X, EXIT_Y, EXIT_Z } from "../exit-frame.ts";
import { advance, steppedReflectivity, timeToWall } from "../guides/bouncing.ts";
import { DEVICE_SIZE } from "../samples/plausible.ts";
import { GRAVITY_DIFFERENCE } from "./field-volume.ts";
import {
  GLANCING,
  MirrorMount,
  SPIN_COATING_DESCRIPTION,
  spinCoatingParameters,
  spinCoatings,
} from "./spin-mirrors.ts";
import { filterSpin } from "./spins.ts";

export const polMirror = defineModule({
  name: "pol_mirror",
  summary: "Single flat polarising supermirror, used in transmission or in reflection.",
  description: `Rays that miss the mirror are lost, and its substrate does not absorb. ${SPIN_COATING_DESCRIPTION}`,
  differences: [
    "Spins keep their direction; VITESS turns them by the mirror's inclination, which costs 0.015 % of the polarisation at 1°.",
    "In transmission, a spin at an angle to the axis changes by the amplitudes √(1 − R); VITESS takes 1 − √R: 0.29 instead of 0.71 at R = 0.5.",
    GRAVITY_DIFFERENCE,
  ],
  vitess: { id: 242, name: "MirrorPolarizing" },
  anchor: "centre",
  parameters: {
    mode: choice({
      flag: "T",
      gui: "pm_obs",
      options: { reflection: 0, transmission: 1 },
      default: "transmission",
      help: "Whether the transmitted or the reflected beam goes on.",
    }),
    length: real({
      flag: "L",
      gui: "pm_dx",
      ...SIZE,
      plausible: { ...DEVICE_SIZE, min: 2 },
      help: "Length of the mirror, along the beam.",
    }),
    width: real({
      flag: "W",
      gui: "pm_dy",
      ...SIZE,
      plausible: DEVICE_SIZE,
      help: "Width of a level mirror, or height of an upright one.",
    }),
    orientation: choice({
      flag: "O",
      gui: "pm_ori",
      guiLabels: { "y-axis": 0, "z-axis": 1 },
      options: { level: 0, upright: 1 },
      default: "level",
      help: "Whether the mirror lies level or stands upright.",
    }),
    inclination: real({
      flag: "V",
      gui: "pm_voff",
      ...ANGLE,
      plausible: GLANCING,
      help: "Angle of the mirror to the beam: from x towards z if it is level, and towards y if it is upright.",
    }),
    x: real({
      flag: "X",
      gui: "pm_x",
      unit: "cm",
      help: "Distance along the beam from the previous module to the centre of the mirror.",
    }),
    y: real({
      flag: "Y",
      gui: "pm_y",
      ...POSITION,
      group: "Placement",
      help: "Offset of the mirror's centre to the left.",
    }),
    z: real({
      flag: "Z",
      gui: "pm_z",
      ...POSITION,
      group: "Placement",
      help: "Offset of the mirror's centre upwards.",
    }),
    ...spinCoatingParameters("pm_"),
    axisX: real({
      flag: "a",
      gui: "pm_ax",
      default: 0,
      help: "The x component of the direction of the mirror's magnetisation.",
    }),
    axisY: real({
      flag: "b",
      gui: "pm_ay",
      default: 0,
      help: "The y component of the direction of the mirror's magnetisation.",
    }),
    axisZ: real({
      flag: "c",
      gui: "pm_az",
      default: 0,
      help: "The z component of the direction of the mirror's magnetisation.",
    }),
    exitX: real({
      flag: "x",
      gui: "pm_ox",
      ...EXIT_X,
      help: "Position of the output frame along the beam; by default the far end of the mirror.",
    }),
    exitY: real({ flag: "y", gui: "pm_oy", ...EXIT_Y }),
    exitZ: real({ flag: "z", gui: "pm_oz", ...EXIT_Z }),
    exitTurn: real({ flag: "h", gui: "pm_r1", ...EXIT_TURN }),
    exitTilt: real({ flag: "v", gui: "pm_r2", ...EXIT_TILT }),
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
    const [pullX, pullY, pullZ] = mount.pull;

    const meetMirror = (rays: Rays): void => {
      const { x, wavelength, weight, count } = rays;
      const [above, rising, across] = upright ? [rays.y, rays.dy, rays.z] : [rays.z, rays.dz, rays.y];
      const pull = upright ? pullY : pullZ;
      for (let i = 0; i < count; i++) {
        const side = above[i] < 0 ? -1 : 1;
        advance(rays, i, timeToWall(side * above[i], side * rising[i], side * pull), pullX, pullY, pullZ);
        const hit = Math.abs(x[i]) < length / 2 && Math.abs(across[i]) < width / 2;
        // Here VITESS takes the nearest entry of the tables.
        const upward = Math.min(steppedReflectivity(up, rising[i], wavelength[i], 0.5), 1);
        const downward = Math.min(steppedReflectivity(down, rising[i], wavelength[i], 0.5), 1);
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
      usesSpins: true,
      shapes: [box(frame, size)],
      trace: mount.tracer(meetMirror, exit),
      report: () => ({
        whyNothingPassed: `The beam misses the mirror, or at ${inclination}° none of it is ${reflecting ? "reflected" : "transmitted"}`,
      }),
    };
  },
});

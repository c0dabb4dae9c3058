import type { Vec3 } from "../../../physics/vector.ts";
import type { SourceFile } from "../../../text/decode.ts";
import { turnedAxes, type Frame } from "../../engine/frame.ts";
import { defineModule } from "../../engine/module.ts";
import { inputFile, integer, real, type Given } from "../../engine/parameters.ts";
import { LOST, type Rays } from "../../engine/rays.ts";
import { box } from "../../engine/shapes.ts";
import { ANGLE, direction, DISTANCE, POSITION, SIZE } from "../common.ts";
import { EXIT_TILT, EXIT_TURN, EXIT_X, EXIT_Y, EXIT_Z } from "../exit-frame.ts";
import { advance, MAX_REFLECTIONS, steppedReflectivity, timeToPlane, timeToWall } from "../guides/bouncing.ts";
import { DEVICE_SIZE } from "../samples/plausible.ts";
import { RowReader } from "../samples/sample-file.ts";
import { FIELD, GRAVITY_DIFFERENCE } from "./field-volume.ts";
import {
  GLANCING,
  MirrorMount,
  SPIN_COATING_DESCRIPTION,
  spinCoatingParameters,
  spinCoatings,
} from "./spin-mirrors.ts";
import { filterSpin, precess } from "./spins.ts";

const parameters = {
  file: inputFile({
    flag: "P",
    gui: "pfile",
    optional: true,
    group: "VITESS file",
    help: "VITESS parameter file with the sizes, channels, guide field and axis.",
  }),
  length: real({ ...SIZE, plausible: DEVICE_SIZE, help: "Length of the whole stack, along x." }),
  width: real({ ...SIZE, plausible: DEVICE_SIZE, help: "Width of the whole stack, along y." }),
  height: real({ ...SIZE, plausible: DEVICE_SIZE, help: "Height of the whole stack, along z." }),
  channels: integer({ min: 1, max: 100_000, help: "Number of channels, one above the other." }),
  blade: real({
    ...DISTANCE,
    plausible: { min: 0.001, hint: "is it in metres, not in cm?" },
    help: "Thickness of each blade; there is one more blade than there are channels.",
  }),
  ...spinCoatingParameters(""),
  axisX: real({ default: 0, help: "The x component of the direction of the mirrors' magnetisation." }),
  axisY: real({ default: 0, help: "The y component of the direction of the mirrors' magnetisation." }),
  axisZ: real({ default: 0, help: "The z component of the direction of the mirrors' magnetisation." }),
  guideFieldX: real({
    ...FIELD,
    group: "Guide field",
    help: "The x component of the guide field, from the previous module to the output frame.",
  }),
  guideFieldY: real({
    ...FIELD,
    group: "Guide field",
    help: "The y component of the guide field, from the previous module to the output frame.",
  }),
  guideFieldZ: real({
    ...FIELD,
    group: "Guide field",
    help: "The z component of the guide field, from the previous module to the output frame.",
  }),
  x: real({
    flag: "a",
    gui: "x",
    unit: "cm",
    optional: true,
    group: "Placement",
    help: "Distance along the beam from the previous module to the centre of the stack; by default half its length.",
  }),
  y: real({ flag: "b", gui: "y", ...POSITION, group: "Placement", help: "Offset of the stack's centre to the left." }),
  z: real({ flag: "c", gui: "z", ...POSITION, group: "Placement", help: "Offset of the stack's centre upwards." }),
  tilt: real({
    flag: "V",
    gui: "voff",
    ...ANGLE,
    min: -45,
    max: 45,
    plausible: GLANCING,
    help: "Tilt of the stack from x towards z.",
  }),
  exitX: real({
    flag: "R",
    gui: "ox",
    ...EXIT_X,
    help: "Position of the output frame along the beam; by default the far end of the stack.",
  }),
  exitY: real({ flag: "E", gui: "oy", ...EXIT_Y }),
  exitZ: real({ flag: "G", gui: "oz", ...EXIT_Z }),
  exitTurn: real({ flag: "h", gui: "r1", ...EXIT_TURN }),
  exitTilt: real({ flag: "v", gui: "r2", ...EXIT_TILT }),
};

export function readStack(source: SourceFile): Given<typeof parameters> {
  const rows = new RowReader(source);
  const [length, width, height] = rows.numbers("the length", "the width", "the height");
  const [channels, blade] = rows.numbers("the number of channels", "the blades' thickness");
  const [guideFieldX, guideFieldY, guideFieldZ] = rows.numbers("the guide field's x", "y", "z");
  const [axisX, axisY, axisZ] = rows.numbers("the axis's x", "y", "z");
  return { length, width, height, channels, blade, guideFieldX, guideFieldY, guideFieldZ, axisX, axisY, axisZ };
}

export const polariserSm = defineModule({
  name: "polariser_sm",
  summary: "Stack of level polarising supermirrors, tilted against the beam.",
  description:
    "Blades and sides absorb what is not reflected; a ray that touches neither passes as it is. " +
    SPIN_COATING_DESCRIPTION +
    "\n\nThe parameter file has four rows: length, width and height; channels and blade thickness; the guide field; " +
    "and the axis.",
  differences: [
    "The floor of a channel reflects R, like its roof; VITESS takes R² there, which is 10 % less for each such reflection at R = 0.9.",
    "The sides of the stack absorb every ray that reaches them. Of a beam that fills the width, the share length × |horizontal angle|/width is lost: 4 % at 0.5° in a stack of 30 by 6 cm.",
    "Spins leave along the axis, and precess in the whole guide field; VITESS is right only for an axis and field along x, and otherwise off by up to the whole polarisation.",
    "An even number of channels is kept; VITESS takes one fewer, which makes each of 40 channels about 2.6 % higher.",
    GRAVITY_DIFFERENCE,
  ],
  aliases: { polariser_sm_parallel: {} },
  vitess: { id: 412, name: "PolarizerSM" },
  anchor: "entrance",
  parameters,
  foreignFlags: [{ flag: "H", feature: "a stack that is turned sideways", neutral: [0] }],
  parameterFile: { parameter: "file", read: readStack },
  example: { length: 30, width: 6, height: 6, channels: 41, tilt: 0.5, mUp: 3, mDown: 0.5, axisY: 1, exitTilt: 1 },
  build(values, context) {
    const { length, width, height, channels, blade, x = length / 2, exitX = x + length / 2 } = values;
    const pitch = (height - blade) / channels;
    const halfGap = (pitch - blade) / 2;
    context.demand(halfGap > 0, "blade", `leaves no room for ${channels} channels`);
    const frame: Frame = { origin: [x, values.y, values.z], axes: turnedAxes(0, values.tilt) };
    const exit: Frame = {
      origin: [exitX, values.exitY, values.exitZ],
      axes: turnedAxes(values.exitTurn, values.exitTilt),
    };
    const axis = direction([values.axisX, values.axisY, values.axisZ], "axisX", context);
    const guideField: Vec3 = [values.guideFieldX, values.guideFieldY, values.guideFieldZ];
    const [up, down] = spinCoatings(values, context);
    const mount = new MirrorMount(frame, context);
    const [pullX, pullY, pullZ] = mount.pull;

    const fly = (rays: Rays, i: number, duration: number): void => {
      advance(rays, i, duration, pullX, pullY, pullZ);
      precess(rays, i, guideField, duration);
    };
    const survives = (rays: Rays, i: number): boolean => {
      const { x, y, z, dx, dz, wavelength, weight } = rays;
      if (!(dx[i] > 0)) return false;
      fly(rays, i, timeToPlane(-length / 2 - x[i], dx[i], pullX));
      const channel = Math.floor(z[i] / pitch + channels / 2);
      const middle = (channel + 0.5 - channels / 2) * pitch;
      if (channel < 0 || channel >= channels || Math.abs(z[i] - middle) > halfGap || Math.abs(y[i]) > width / 2)
        return false;
      for (let reflections = 0; reflections < MAX_REFLECTIONS; reflections++) {
        const toFloor = timeToWall(halfGap + z[i] - middle, dz[i], pullZ);
        const toMirror = Math.min(toFloor, timeToWall(halfGap - z[i] + middle, -dz[i], -pullZ));
        const toEnd = timeToPlane(length / 2 - x[i], dx[i], pullX);
        fly(rays, i, Math.min(toMirror, toEnd));
        if (toEnd <= toMirror) return Math.abs(y[i]) <= width / 2;
        const upward = steppedReflectivity(up, dz[i], wavelength[i]);
        const downward = steppedReflectivity(down, dz[i], wavelength[i]);
        weight[i] *= filterSpin(rays, i, axis, upward, downward);
        dz[i] = -dz[i];
        mount.markReflection(rays, i);
        if (weight[i] <= context.minWeight) return false;
      }
      return false;
    };
    const cross = (rays: Rays): void => {
      for (let i = 0; i < rays.count; i++) if (!survives(rays, i)) rays.weight[i] = LOST;
    };
    return {
      exit,
      usesSpins: true,
      shapes: [box(frame, [length, width, height])],
      trace: mount.tracer(cross, exit, guideField),
      report: () => ({
        whyNothingPassed: `The beam misses the stack, or ${values.tilt}° is too steep for its coating`,
      }),
    };
  },
});

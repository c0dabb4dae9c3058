/** A box of magnetic field in the beam. It changes spins and leaves paths alone. */
import { SPEED_TIMES_WAVELENGTH } from "../../../physics/constants.ts";
import { IDENTITY, subtract, transpose, type Mat3, type Vec3 } from "../../../physics/vector.ts";
import { flyToPlane } from "../../engine/flight.ts";
import { enterFrame, rotateColumns, type Frame } from "../../engine/frame.ts";
import { asVector, type Gravity } from "../../engine/gravity.ts";
import type { BuildContext, Stage } from "../../engine/module.ts";
import { real, type Values } from "../../engine/parameters.ts";
import { column, LOST, type Rays } from "../../engine/rays.ts";
import { box } from "../../engine/shapes.ts";
import { POSITION } from "../common.ts";
import { EXIT_X, EXIT_Y, EXIT_Z } from "../exit-frame.ts";
import { FIELD_STRENGTH } from "../samples/plausible.ts";
import { precess } from "./spins.ts";

export const FIELD = { unit: "G", default: 0, plausible: FIELD_STRENGTH } as const;

/** `prefix` starts the centre's variables in `.gui` files. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the literal types are the point.
export const placeParameters = (prefix: string) => ({
  x: real({
    flag: "k",
    gui: `${prefix}x`,
    unit: "cm",
    optional: true,
    group: "Placement",
    help: "Distance along the beam from the previous module to the centre of the field; by default half its length.",
  }),
  y: real({
    flag: "l",
    gui: `${prefix}y`,
    ...POSITION,
    group: "Placement",
    help: "Offset of the field's centre to the left.",
  }),
  z: real({
    flag: "m",
    gui: `${prefix}z`,
    ...POSITION,
    group: "Placement",
    help: "Offset of the field's centre upwards.",
  }),
  exitX: real({
    flag: "p",
    gui: "ox",
    ...EXIT_X,
    help: "Position of the output frame along the beam; by default the far end of the field.",
  }),
  exitY: real({ flag: "r", gui: "oy", ...EXIT_Y }),
  exitZ: real({ flag: "s", gui: "oz", ...EXIT_Z }),
});
export type Place = Values<ReturnType<typeof placeParameters>>;

export const GRAVITY_DIFFERENCE = "Gravity acts, if it is on: a 10 Å ray falls by 0.03 mm in the first metre.";

export const VOLUME_DESCRIPTION =
  "Spins turn right-handedly about the field, at 18.3247 rad/ms for each gauss. Rays that miss the front face are " +
  "lost; those that leave through a side fly on without the field.";

/** Each ray's way through the box, in the box's axes: the chord of its parabola from the front face to the back. */
export class Passage {
  /** On the front face. */
  readonly y = column();
  readonly z = column();
  readonly slopeY = column();
  readonly slopeZ = column();
  /** The time on the front face, and the ms for each cm along x. */
  readonly entered = column();
  readonly pace = column();
  /** How far along x the ray stays inside. */
  readonly depth = column();

  /** Loses the rays that miss the front of a box of this size. */
  find(rays: Rays, { origin, axes }: Frame, [length, width, height]: Vec3, gravity: Gravity): void {
    const { x, y, z, dx, dy, dz, time, wavelength, weight, count } = rays;
    const [[xx, xy, xz], [yx, yy, yz], [zx, zy, zz]] = axes;
    const [pullX, pullY, pullZ] = asVector(gravity);
    for (let i = 0; i < count; i++) {
      const u = x[i] - origin[0];
      const v = y[i] - origin[1];
      const w = z[i] - origin[2];
      // The chord has the direction that the ray has half-way through.
      const turnPerPull = (0.5 * length * (wavelength[i] / SPEED_TIMES_WAVELENGTH) ** 2) / dx[i];
      const run = dx[i] + turnPerPull * pullX;
      const drift = dy[i] + turnPerPull * pullY;
      const rise = dz[i] + turnPerPull * pullZ;
      const forward = xx * run + xy * drift + xz * rise;
      const ahead = -length / 2 - (xx * u + xy * v + xz * w);
      const slopeY = (this.slopeY[i] = (yx * run + yy * drift + yz * rise) / forward);
      const slopeZ = (this.slopeZ[i] = (zx * run + zy * drift + zz * rise) / forward);
      const left = (this.y[i] = yx * u + yy * v + yz * w + ahead * slopeY);
      const up = (this.z[i] = zx * u + zy * v + zz * w + ahead * slopeZ);
      this.pace[i] = wavelength[i] / (SPEED_TIMES_WAVELENGTH * forward);
      this.entered[i] = time[i] + ahead * this.pace[i];
      const toSide = (width / 2 - Math.sign(slopeY) * left) / Math.abs(slopeY);
      const toRoof = (height / 2 - Math.sign(slopeZ) * up) / Math.abs(slopeZ);
      this.depth[i] = Math.min(length, toSide, toRoof);
      if (!(forward > 0 && Math.abs(left) <= width / 2 && Math.abs(up) <= height / 2)) weight[i] = LOST;
    }
  }
}

export interface Volume {
  /** Length, width and height. */
  readonly size: Vec3;
  readonly axes?: Mat3;
  /** What acts before and after the box, in the axes of the beam. */
  readonly guideField?: Vec3;
  /** Does to the rays that are not lost what the box does. Their spins are in its axes. */
  inside(rays: Rays, passage: Passage): void;
}

export function volumeStage(place: Place, volume: Volume, context: BuildContext<"x" | "exitX">): Stage {
  const { size, axes = IDENTITY, guideField } = volume;
  const half = size[0] / 2;
  const { x = half, exitX = x + half } = place;
  const slack = 1e-6 * half;
  context.demand(x >= half - slack, "x", `must be at least half the length, ${half} cm`);
  context.demand(exitX >= x + half - slack, "exitX", `must be at or beyond the far end, ${x + half} cm`);
  const centre: Frame = { origin: [x, place.y, place.z], axes };
  const exit: Frame = { origin: [exitX, place.exitY, place.exitZ], axes: IDENTITY };
  const fromFront = (frame: Frame): Frame => ({ ...frame, origin: subtract(frame.origin, [x - half, 0, 0]) });
  const [centreAhead, exitAhead, back] = [fromFront(centre), fromFront(exit), transpose(axes)];
  const [passage, started] = [new Passage(), column()];
  const { entered, pace, depth } = passage;
  return {
    exit,
    usesSpins: true,
    shapes: [box(centre, size)],
    trace(rays) {
      const { sx, sy, sz, time, count } = rays;
      started.set(time);
      flyToPlane(rays, x - half, context.acceleration);
      passage.find(rays, centreAhead, size, context.acceleration);
      for (let i = 0; guideField && i < count; i++) precess(rays, i, guideField, entered[i] - started[i]);
      rotateColumns(axes, sx, sy, sz, count);
      volume.inside(rays, passage);
      rotateColumns(back, sx, sy, sz, count);
      enterFrame(rays, exitAhead);
      flyToPlane(rays, 0, context.acceleration);
      for (let i = 0; guideField && i < count; i++)
        precess(rays, i, guideField, time[i] - entered[i] - depth[i] * pace[i]);
    },
    report: () => ({ whyNothingPassed: `The beam misses its front, which is ${size[1]} x ${size[2]} cm` }),
  };
}

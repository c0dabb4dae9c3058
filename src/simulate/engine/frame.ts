import { DEGREE } from "../../physics/constants.ts";
import { add, apply, IDENTITY, multiply, scale, transpose, type Mat3, type Vec3 } from "../../physics/vector.ts";
import type { Rays } from "./rays.ts";

/** A coordinate system, described in another: its origin in cm, and its x, y and z axes as rows. */
export interface Frame {
  readonly origin: Vec3;
  readonly axes: Mat3;
}

export const SAME_FRAME: Frame = { origin: [0, 0, 0], axes: IDENTITY };

/** The frame that lies this many cm further along the beam, with the same axes. */
export const alongBeam = (distance: number): Frame => ({ origin: [distance, 0, 0], axes: IDENTITY });

export const isTurned = ({ axes }: Frame): boolean => axes.some((axis, i) => axis[i] !== 1);

/** Axes turned about z (x → y), then the new y (x → z), then the new x (y → z), by angles in degrees. */
export function turnedAxes(horizontal: number, vertical = 0, roll = 0): Mat3 {
  const [ch, cv, cr] = [horizontal, vertical, roll].map((angle) => Math.cos(angle * DEGREE));
  const [sh, sv, sr] = [horizontal, vertical, roll].map((angle) => Math.sin(angle * DEGREE));
  // prettier-ignore
  const [aboutZ, aboutY, aboutX]: Mat3[] = [
    [[ch, sh, 0], [-sh, ch, 0], [0, 0, 1]],
    [[cv, 0, sv], [0, 1, 0], [-sv, 0, cv]],
    [[1, 0, 0], [0, cr, sr], [0, -sr, cr]],
  ];
  return multiply(aboutX, multiply(aboutY, aboutZ));
}

/** A point given in `frame`, in the coordinates that describe the frame. */
export const pointOutside = (frame: Frame, point: Vec3): Vec3 => add(frame.origin, apply(transpose(frame.axes), point));

/** `inner`, which is described in `outer`, in the coordinates that describe `outer`. */
export const compose = (outer: Frame, inner: Frame): Frame => ({
  origin: pointOutside(outer, inner.origin),
  axes: multiply(inner.axes, outer.axes),
});

/** The frame that leads back out of `frame`. */
export const inverse = ({ origin, axes }: Frame): Frame => ({
  origin: scale(apply(axes, origin), -1),
  axes: transpose(axes),
});

/** Read from here, a matrix and an origin are known to be floats, and are not checked again for each ray. */
const FLOATS = new Float64Array(12);

/** Multiplies the vectors in three columns by a matrix. */
export function rotateColumns(m: Mat3, x: Float64Array, y: Float64Array, z: Float64Array, count: number): void {
  const [[xx, xy, xz], [yx, yy, yz], [zx, zy, zz]] = m;
  for (let i = 0; i < count; i++) {
    const u = x[i];
    const v = y[i];
    const w = z[i];
    x[i] = xx * u + xy * v + xz * w;
    y[i] = yx * u + yy * v + yz * w;
    z[i] = zx * u + zy * v + zz * w;
  }
}

/** Expresses one of the rays' vectors in a frame, in one pass. Its x column is `first`, and y and z follow. */
function transform({ reals, starts, count }: Rays, first: "x" | "dx" | "sx", axes: Mat3, origin: Vec3): void {
  const f = FLOATS;
  axes.forEach((axis, row) => f.set(axis, 3 * row));
  f.set(origin, 9);
  const [xx, xy, xz, yx, yy, yz, zx, zy, zz] = [f[0], f[1], f[2], f[3], f[4], f[5], f[6], f[7], f[8]];
  const [x0, y0, z0] = [f[9], f[10], f[11]];
  const x = starts[first];
  const stride = starts.y - starts.x;
  const y = x + stride;
  const z = y + stride;
  // Most frames are only turned about the vertical, as along a curved guide.
  if (zz === 1 && xz === 0 && yz === 0 && zx === 0 && zy === 0 && z0 === 0) {
    for (let i = 0; i < count; i++) {
      const u = reals[x + i] - x0;
      const v = reals[y + i] - y0;
      reals[x + i] = xx * u + xy * v;
      reals[y + i] = yx * u + yy * v;
    }
    return;
  }
  for (let i = 0; i < count; i++) {
    const u = reals[x + i] - x0;
    const v = reals[y + i] - y0;
    const w = reals[z + i] - z0;
    reals[x + i] = xx * u + xy * v + xz * w;
    reals[y + i] = yx * u + yy * v + yz * w;
    reals[z + i] = zx * u + zy * v + zz * w;
  }
}

function shift({ reals, starts: { x, y, z }, count }: Rays, [x0, y0, z0]: Vec3): void {
  for (let i = 0; i < count; i++) {
    reals[x + i] -= x0;
    reals[y + i] -= y0;
    reals[z + i] -= z0;
  }
}

/** Expresses positions and directions in `frame`. Spins are left alone; `carryInto` turns them too. */
export function enterFrame(rays: Rays, { origin, axes }: Frame): void {
  if (axes === IDENTITY) return shift(rays, origin);
  transform(rays, "x", axes, origin);
  transform(rays, "dx", axes, SAME_FRAME.origin);
}

/** Expresses positions, directions and spins in `frame`. */
export function carryInto(rays: Rays, frame: Frame): void {
  enterFrame(rays, frame);
  if (frame.axes !== IDENTITY) transform(rays, "sx", frame.axes, SAME_FRAME.origin);
}

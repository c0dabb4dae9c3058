/** The sensitive volume of a detector, in a frame of its own, and the coordinates by which it is cut into pixels. */
import { DEGREE } from "../../../physics/constants.ts";
import type { Vec3 } from "../../../physics/vector.ts";
import { compose, pointOutside, SAME_FRAME, turnedAxes, type Frame } from "../../engine/frame.ts";
import type { Rays } from "../../engine/rays.ts";
import { box, type Shape } from "../../engine/shapes.ts";

export interface Volume {
  readonly frame: Frame;
  /** Depth, width and height; coordinates run from 0, −width/2 and −height/2. */
  readonly size: Vec3;
  readonly shape: Shape;
  /** For rays in the volume's frame: the path to where each enters, and the length inside, which is 0 for a miss. */
  findChords(rays: Rays, start: Float64Array, length: Float64Array): void;
  /** The straight path of each ray to the front face, extended without limit; NaN or negative if there is none. */
  findFront(rays: Rays, paths: Float64Array): void;
  /** Replaces positions by depth, horizontal and vertical coordinate, and back. */
  toPixelSpace(rays: Rays): void;
  fromPixelSpace(rays: Rays): void;
}

/** The frame whose x axis has the polar angle θ to x, at the azimuth φ from y towards z. */
export function pointing(theta: number, phi: number, origin: Vec3 = [0, 0, 0]): Frame {
  const [x, across] = [Math.cos(theta * DEGREE), Math.sin(theta * DEGREE)];
  const [y, z] = [across * Math.cos(phi * DEGREE), across * Math.sin(phi * DEGREE)];
  return { origin, axes: turnedAxes(Math.atan2(y, x) / DEGREE, Math.asin(z) / DEGREE) };
}

/** A slab whose front face is centred on the origin of `frame`. */
export function flatVolume(frame: Frame, size: Vec3): Volume {
  const [depth, width, height] = size;
  return {
    frame,
    size,
    shape: box(compose(frame, { ...SAME_FRAME, origin: [depth / 2, 0, 0] }), [depth, width, height]),
    findChords({ x, y, z, dx, dy, dz, count }, start, length) {
      for (let i = 0; i < count; i++) {
        const perX = 1 / (dx[i] || 1e-30);
        const perY = 1 / (dy[i] || 1e-30);
        const perZ = 1 / (dz[i] || 1e-30);
        const middleX = (depth / 2 - x[i]) * perX;
        const halfX = (depth / 2) * Math.abs(perX);
        const halfY = (width / 2) * Math.abs(perY);
        const halfZ = (height / 2) * Math.abs(perZ);
        start[i] = Math.max(0, middleX - halfX, -y[i] * perY - halfY, -z[i] * perZ - halfZ);
        length[i] = Math.max(0, Math.min(middleX + halfX, -y[i] * perY + halfY, -z[i] * perZ + halfZ) - start[i]);
      }
    },
    findFront({ x, dx, count }, paths) {
      for (let i = 0; i < count; i++) paths[i] = -x[i] / dx[i];
    },
    toPixelSpace() {},
    fromPixelSpace() {},
  };
}

/** An arc about the z axis of `frame`, centred on its x axis. With `evenAngles`, rows span equal angles, not heights. */
export function arcVolume(frame: Frame, radius: number, size: Vec3, evenAngles: boolean): Volume {
  const [depth, width, height] = size;
  const halfAngle = Math.min(width / (2 * radius), Math.PI);
  const leastCosine = halfAngle < Math.PI ? Math.cos(halfAngle) : -2;
  const heightPerAngle = height / 2 / Math.atan(height / (2 * radius));
  const ring = (step: number): Vec3[] => {
    const angle = halfAngle * (step / 12 - 1);
    const corner = (r: number, z: number): Vec3 => pointOutside(frame, [r * Math.cos(angle), r * Math.sin(angle), z]);
    return [
      corner(radius, height / 2),
      corner(radius + depth, height / 2),
      corner(radius + depth, -height / 2),
      corner(radius, -height / 2),
    ];
  };
  return {
    frame,
    size,
    shape: { style: "solid", rings: Array.from({ length: 25 }, (_, step) => ring(step)) },
    findChords({ x, y, z, dx, dy, dz, count }, start, length) {
      for (let i = 0; i < count; i++) {
        const inverse = 1 / (dx[i] * dx[i] + dy[i] * dy[i]);
        const closest = -(x[i] * dx[i] + y[i] * dy[i]) * inverse;
        const missSquared = (x[i] + closest * dx[i]) ** 2 + (y[i] + closest * dy[i]) ** 2;
        const near = Math.max(0, closest + Math.sqrt((radius * radius - missSquared) * inverse));
        const far = closest + Math.sqrt(((radius + depth) ** 2 - missSquared) * inverse);
        const facing = x[i] + near * dx[i] >= radius * leastCosine && Math.abs(z[i] + near * dz[i]) <= height / 2;
        const toEnd = ((dz[i] < 0 ? -height : height) / 2 - z[i]) / (dz[i] || 1e-30);
        start[i] = facing ? near : 0;
        length[i] = facing ? Math.max(0, Math.min(far, toEnd) - near) : 0;
      }
    },
    findFront({ x, y, dx, dy, count }, paths) {
      for (let i = 0; i < count; i++) {
        const squared = dx[i] * dx[i] + dy[i] * dy[i];
        const outward = x[i] * dx[i] + y[i] * dy[i];
        const inside = radius * radius - x[i] * x[i] - y[i] * y[i];
        paths[i] = (Math.sqrt(outward * outward + squared * inside) - outward) / squared;
      }
    },
    toPixelSpace({ x, y, z, count }) {
      for (let i = 0; i < count; i++) {
        const outward = Math.sqrt(x[i] * x[i] + y[i] * y[i]);
        y[i] = radius * Math.atan2(y[i], x[i]);
        x[i] = outward - radius;
        if (evenAngles) z[i] = heightPerAngle * Math.atan(z[i] / outward);
      }
    },
    fromPixelSpace({ x, y, z, count }) {
      for (let i = 0; i < count; i++) {
        const outward = radius + x[i];
        x[i] = outward * Math.cos(y[i] / radius);
        y[i] = outward * Math.sin(y[i] / radius);
        if (evenAngles) z[i] = outward * Math.tan(z[i] / heightPerAngle);
      }
    },
  };
}

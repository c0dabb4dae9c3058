/** The horizontal motion between smooth upright walls, from bounce to bounce in the entrance's frame. */
import { pointOutside } from "../../engine/frame.ts";
import { LOST } from "../../engine/rays.ts";
import { LEFT, RIGHT, SIDE_COLOUR } from "./coatings.ts";
import { MAX_REFLECTIONS, SINE_PER_WAVELENGTH_PER_SPEED } from "./parallel-walls.ts";
import { reflectivityAt } from "./reflectivity.ts";
import { pieceFrames, type Crossing, type Tube } from "./tube.ts";

/** The table has a row for each piece of each channel, and is not made beyond this size. */
export const MAX_POLYGON_ROWS = 100_000;

/** A row: the middle of the piece's far end, the vector from there to its left corner, then each wall's plane n·r = d. */
const [MIDDLE_X, MIDDLE_Y, HALF_X, HALF_Y, WALLS, WALL_STRIDE, STRIDE] = [0, 1, 2, 3, 4, 3, 10];

function polygonTable(tube: Tube): Float64Array {
  const { joints, kink, channels, blade } = tube;
  const frames = pieceFrames(tube);
  const corner = (channel: number, j: number, side: number): readonly number[] => {
    const pitch = (joints[j].width + blade) / channels;
    const y = channel * pitch - joints[j].width / 2 + (side > 0 ? pitch - blade : 0);
    // Neighbouring pieces meet in the plane that halves the angle between them.
    return pointOutside(frames[j], [j > 0 && j < joints.length - 1 ? y * Math.tan(kink / 2) : 0, y, 0]);
  };
  const row = (channel: number, p: number): number[] => {
    const [right, left] = [-1, 1].map((side) => corner(channel, p + 1, side));
    const planes = [-1, 1].flatMap((side) => {
      const [[x0, y0], [x1, y1]] = [corner(channel, p, side), side > 0 ? left : right];
      const outward = side / Math.hypot(x1 - x0, y1 - y0);
      const [nx, ny] = [(y0 - y1) * outward, (x1 - x0) * outward];
      return [nx, ny, nx * x0 + ny * y0];
    });
    return [...[1, -1].flatMap((sign) => [0, 1].map((axis) => (left[axis] + sign * right[axis]) / 2)), ...planes];
  };
  const table = new Float64Array(channels * (joints.length - 1) * STRIDE);
  for (let channel = 0, at = 0; channel < channels; channel++)
    for (let p = 0; p < joints.length - 1; p++, at += STRIDE) table.set(row(channel, p), at);
  return table;
}

/** A straight ray stays inside while it passes between the corners of each joint, which takes no division to tell. */
export function polygonCrossing(tube: Tube, colourStep: number): Crossing {
  const table = polygonTable(tube);
  const pieces = tube.joints.length - 1;
  const mirrors = tube.coatings.flatMap((walls) => [walls[RIGHT], walls[LEFT]]);
  const { origin, axes } = pieceFrames(tube)[pieces];
  const exit = Float64Array.of(origin[0], origin[1], axes[0][0], axes[0][1]);

  return ({ y: ys, dx, dy, weight, colour, count }, channel, durations) => {
    const [exitX, exitY, cos, sin] = exit;
    for (let i = 0; i < count; i++) {
      let survival = weight[i];
      if (survival < 0) continue;
      weight[i] = LOST;
      let x = 0;
      let y = ys[i];
      let vx = dx[i];
      let vy = dy[i];
      let elapsed = 0;
      let reflections = 0;
      let moment = vx * y;
      let p = 0;
      for (let at = channel[i] * pieces * STRIDE; p < pieces;) {
        // How far to the left of the joint's middle the ray passes, and how far it may, both times its speed.
        const offset = moment - vx * table[at + MIDDLE_Y] + vy * table[at + MIDDLE_X];
        if (Math.abs(offset) <= vx * table[at + HALF_Y] - vy * table[at + HALF_X]) {
          p++;
          at += STRIDE;
          continue;
        }
        const side = +(offset > 0);
        const wall = at + WALLS + side * WALL_STRIDE;
        const nx = table[wall];
        const ny = table[wall + 1];
        const closing = vx * nx + vy * ny;
        if (!(closing > 0) || ++reflections > MAX_REFLECTIONS) break;
        const reflectivity = reflectivityAt(mirrors[2 * p + side], closing * SINE_PER_WAVELENGTH_PER_SPEED);
        if (reflectivity === 0) break;
        survival *= reflectivity;
        const step = (table[wall + 2] - x * nx - y * ny) / closing;
        x += vx * step;
        y += vy * step;
        elapsed += step;
        vx -= 2 * closing * nx;
        vy -= 2 * closing * ny;
        moment = vx * y - vy * x;
      }
      if (p < pieces) continue;
      const forward = cos * vx + sin * vy;
      const sideways = cos * vy - sin * vx;
      const last = (cos * (exitX - x) + sin * (exitY - y)) / forward;
      ys[i] = cos * (y - exitY) - sin * (x - exitX) + sideways * last;
      dx[i] = forward;
      dy[i] = sideways;
      weight[i] = survival;
      colour[i] += reflections * colourStep * SIDE_COLOUR;
      durations[i] = elapsed + last;
    }
  };
}

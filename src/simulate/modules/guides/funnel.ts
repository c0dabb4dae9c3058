/** From bounce to bounce through a smooth guide about a straight axis: tapering, elliptic, parabolic or from a file. */
import { LOST } from "../../engine/rays.ts";
import { timeToWall } from "./bouncing.ts";
import { BOTTOM, LEFT, RIGHT, SIDE_COLOUR, TOP } from "./coatings.ts";
import { MAX_REFLECTIONS, SINE_PER_WAVELENGTH_PER_SPEED } from "./parallel-walls.ts";
import { reflectivityAt } from "./reflectivity.ts";
import type { Crossing, Tube } from "./tube.ts";

/** A row: where the piece ends, then for each pair of walls half the opening there, the slope and its cosine. */
const [END, HALF_WIDTH, WIDTH_SLOPE, WIDTH_COSINE, HALF_HEIGHT, HEIGHT_SLOPE, HEIGHT_COSINE, STRIDE] = [
  0, 1, 2, 3, 4, 5, 6, 7,
];

function funnelTable({ joints }: Tube): Float64Array {
  const rows = joints.slice(1).flatMap((end, p) => [
    end.x - joints[0].x,
    ...(["width", "height"] as const).flatMap((size) => {
      const slope = (end[size] - joints[p][size]) / (2 * (end.x - joints[p].x));
      return [end[size] / 2, slope, 1 / Math.hypot(1, slope)];
    }),
  ]);
  return Float64Array.from(rows);
}

export function funnelCrossing(tube: Tube, colourStep: number, gravity: number): Crossing {
  const table = funnelTable(tube);
  const pieces = tube.joints.length - 1;
  const mirrors = tube.coatings.flatMap((walls) => [walls[RIGHT], walls[LEFT], walls[BOTTOM], walls[TOP]]);
  const constants = Float64Array.of(gravity);

  return (rays, _channel, durations) => {
    const { weight, colour, count } = rays;
    const g = constants[0];
    nextRay: for (let i = 0; i < count; i++) {
      let survival = weight[i];
      if (survival < 0) continue;
      weight[i] = LOST;
      let x = 0;
      let y = rays.y[i];
      let z = rays.z[i];
      let vx = rays.dx[i];
      let vy = rays.dy[i];
      let vz = rays.dz[i];
      let slowness = 1 / vx;
      let elapsed = 0;
      let reflections = 0;
      // From the last bounce to the start of piece p, or 0 if it was in that piece.
      let before = 0;
      for (let p = 0; p < pieces;) {
        const at = p * STRIDE;
        const end = (table[at + END] - x) * slowness;
        const endY = y + vy * end;
        const endZ = z + (vz - 0.5 * g * end) * end;
        const half = table[at + HALF_HEIGHT];
        const span = end - before;
        // A parabola stays below its tangent, which ends g·span²/2 above it.
        const nearRoof = endZ + 0.5 * g * span * span > half;
        const overshoot = Math.abs(endY) - table[at + HALF_WIDTH];
        if ((+(overshoot > 0) | +nearRoof | +(endZ < -half)) === 0) {
          before = end;
          p++;
          continue;
        }

        const left = +(endY > 0);
        const toSide = (2 * left - 1) * vy - table[at + WIDTH_SLOPE] * vx;
        const sideTime = overshoot > 0 && toSide > 0 ? span - overshoot / toSide : span;
        const rise = table[at + HEIGHT_SLOPE] * vx;
        const startHalf = half - rise * span;
        const startVz = vz - g * before;
        const startZ = z + 0.5 * (vz + startVz) * before;
        let step = sideTime;
        let roof = 0;
        if ((startVz - rise) * step > startHalf - startZ) {
          const time = timeToWall(startHalf - startZ, rise - startVz, g);
          roof = +(time < step);
          if (roof === 1) step = time;
        }
        if ((0.5 * g * step - startVz - rise) * step > startHalf + startZ) {
          step = Math.min(step, timeToWall(startHalf + startZ, startVz + rise, -g));
          roof = 0;
        }
        if (step === span) {
          before = end;
          p++;
          continue;
        }

        const flight = before + step;
        before = 0;
        x += vx * flight;
        y += vy * flight;
        z += (vz - 0.5 * g * flight) * flight;
        vz -= g * flight;
        elapsed += flight;
        let reflectivity: number;
        if (step === sideTime) {
          const cosine = table[at + WIDTH_COSINE];
          const closing = toSide * cosine;
          reflectivity = reflectivityAt(mirrors[4 * p + left], closing * SINE_PER_WAVELENGTH_PER_SPEED);
          vx += 2 * closing * cosine * table[at + WIDTH_SLOPE];
          vy -= 2 * closing * cosine * (2 * left - 1);
          colour[i] += colourStep * SIDE_COLOUR;
        } else {
          const cosine = table[at + HEIGHT_COSINE];
          const closing = ((2 * roof - 1) * vz - rise) * cosine;
          reflectivity = reflectivityAt(mirrors[4 * p + 2 + roof], Math.abs(closing) * SINE_PER_WAVELENGTH_PER_SPEED);
          vx += 2 * closing * cosine * table[at + HEIGHT_SLOPE];
          vz -= 2 * closing * cosine * (2 * roof - 1);
          colour[i] += colourStep;
        }
        if (reflectivity === 0 || !(vx > 0) || ++reflections > MAX_REFLECTIONS) continue nextRay;
        survival *= reflectivity;
        slowness = 1 / vx;
      }
      rays.y[i] = y + vy * before;
      rays.z[i] = z + (vz - 0.5 * g * before) * before;
      rays.dx[i] = vx;
      rays.dy[i] = vy;
      rays.dz[i] = vz - g * before;
      weight[i] = survival;
      durations[i] = elapsed + before;
    }
  };
}

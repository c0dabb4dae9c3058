import type { Split } from "../../engine/copier.ts";
import type { BuildContext } from "../../engine/module.ts";
import { Rays } from "../../engine/rays.ts";
import type { Walk } from "./walk.ts";

/**
 * Lets the part of each ray that does not scatter go round `scatter`. Nothing random happens to that part, so it leaves
 * just once, however many copies `scatter` makes, and a ray that misses gets no copies at all. It is handed on just
 * before the scattered rays of the same parent, as errors and branches need them together.
 */
export function withUnscattered(walk: Walk, scatter: Split, context: BuildContext<never>): Split {
  const parent = context.rayVariable("ray that came to the sample");
  const unscattered = new Rays();
  const leaving = new Rays();
  return (rays, emit) => {
    const parents = rays.variables[parent];
    for (let i = 0; i < rays.count; i++) parents[i] = i;
    walk.separate(rays, unscattered);
    if (unscattered.count === 0) return scatter(rays, emit);
    const unscatteredParents = unscattered.variables[parent];
    const flush = (): void => {
      emit(leaving);
      leaving.count = 0;
    };
    let next = 0;
    const handOnUpTo = (last: number): void => {
      for (; next < unscattered.count && unscatteredParents[next] <= last; next++) {
        if (leaving.full) flush();
        leaving.push(unscattered, next);
      }
    };
    scatter(rays, (scattered) => {
      const scatteredParents = scattered.variables[parent];
      for (let j = 0; j < scattered.count; j++) {
        handOnUpTo(scatteredParents[j]);
        if (leaving.full) flush();
        leaving.push(scattered, j);
      }
      scattered.count = 0;
    });
    handOnUpTo(Infinity);
    flush();
  };
}

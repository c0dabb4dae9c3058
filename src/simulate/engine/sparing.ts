import { BATCH_SIZE, Rays } from "./rays.ts";

type Trace = (rays: Rays) => void;

/** A `trace` that leaves as they were the rays whose indices `choose` writes to `spared`; it returns how many. */
export function sparing(choose: (rays: Rays, spared: Int32Array) => number, trace: Trace): Trace {
  const spared = new Int32Array(BATCH_SIZE);
  const saved = new Rays();
  return (rays) => {
    saved.gather(rays, spared, choose(rays, spared));
    trace(rays);
    for (let j = 0; j < saved.count; j++) rays.put(spared[j], saved, j);
  };
}

/** A `trace` for the rays of one colour alone, or for all if that is negative. */
export function onlyColour(wanted: number, trace: Trace): Trace {
  if (wanted < 0) return trace;
  return sparing(({ colour, count }, spared) => {
    let found = 0;
    for (let i = 0; i < count; i++) if (colour[i] !== wanted) spared[found++] = i;
    return found;
  }, trace);
}

import { CURVED, guideTwins, STRAIGHT } from "./support/guides.js";
import { compare, HAS_MCSTAS } from "./support/twins.js";

const GUIDES = {
  "Straight guide": STRAIGHT,
  "Curved guide": CURVED,
  "Tightly bent guide": { width: 1, height: 5, length: 500, pieces: 50, radius: 100, m: 3 },
  "Tapered guide": { width: 6, height: 9, exitWidth: 2, exitHeight: 3, length: 2000, m: 3 },
  "Elliptic guide": { width: 3, height: 4, length: 4000, pieces: 40, focus: 200, m: 3 },
  "Straight guide, larger and m = 4": { width: 8, height: 10, length: 10000, m: 4 },
  "Curved guide, smaller and m = 1": { width: 2, height: 3, length: 2400, pieces: 48, radius: 2500, m: 1 },
};

export default function guides(bench) {
  if (!HAS_MCSTAS) console.log("  McStas and gcc are not both on PATH, so these are our figures alone.");
  for (const [name, guide] of Object.entries(GUIDES))
    // McStas takes a minute for a guide of many pieces, which evens out the machine's load by itself.
    compare(bench, { name, ...guideTwins(guide), rays: 1e7, rounds: guide.pieces ? 1 : 3, tolerance: 0.01 });
}

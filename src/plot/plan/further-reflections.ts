/** Magnetic reflections, and those of further grains, on the lattice page. */
import { formatHkl } from "../../crystal/indices.ts";
import type { ScanPlan } from "../../triple-axis/plan.ts";
import { furtherReflections } from "../../triple-axis/spurions/further-reflections.ts";
import { DEFAULT_TOLERANCES } from "../../triple-axis/spurions/spurion.ts";
import { nameSource } from "../../triple-axis/spurions/wording.ts";
import type { Mark, PointsMark } from "../figure.ts";
import { centreOf, inView, radiusOf, type View } from "./view.ts";

/** The main crystal's colour comes first, and those of the other grains follow. */
const COLOURS = ["#8e44ad", "#b8860b", "#008b8b", "#a0522d"];

/** A reflection is drawn if it is within the Q tolerance of the plane, as the search then finds it too. */
export function furtherLayer({ plane, options }: ScanPlan, view: View): { marks: Mark[]; notes: string[] } {
  const further = furtherReflections(plane, options);
  if (!further) return { marks: [], notes: [] };
  const found = further.inPlane(centreOf(view), radiusOf(view), options.tolerances?.q ?? DEFAULT_TOLERANCES.q);
  if (!found) return { marks: [], notes: ["Magnetic reflections and those of other grains are too dense to draw."] };
  const shown = found.filter(({ place }) => inView(view, [place[0], place[1]]));
  const grains = [...new Set([undefined, ...shown.map(({ source }) => source.grain)])];
  const size = Math.min(2.2, view.points / Math.sqrt(shown.length) / 7);
  const marks = [...new Set(shown.map(({ source }) => nameSource(source)))].map((name): PointsMark => {
    const own = shown.filter(({ source }) => nameSource(source) === name);
    const { grain, propagation } = own[0].source;
    return {
      kind: "points",
      x: own.map(({ place }) => place[0]),
      y: own.map(({ place }) => place[1]),
      tips: own.map(({ hkl }) => `${name} ${formatHkl(hkl)}`),
      marker: propagation ? "star" : "circle",
      hollow: !propagation,
      size,
      colour: COLOURS[grains.indexOf(grain) % COLOURS.length],
      legend: `${name} reflection`,
    };
  });
  return { marks, notes: [] };
}

/** What the lattice page and the scan page share: the look of each kind of spurion, and the notes. */
import type { Vec2 } from "../../physics/vector.ts";
import { describeProblem } from "../../text/errors.ts";
import type { ScanPlan } from "../../triple-axis/plan.ts";
import { describeScan, leadingFindings } from "../../triple-axis/reports/summary.ts";
import type { Spurion } from "../../triple-axis/spurions/spurion.ts";
import type { Finding } from "../../triple-axis/spurions/verdict.ts";
import { nameSpurion, routeOf } from "../../triple-axis/spurions/wording.ts";
import type { Figure, Note, PointsMark } from "../figure.ts";
import type { Display } from "./display.ts";

export type Look = Required<Pick<PointsMark, "legend" | "colour" | "marker">> & Pick<PointsMark, "hollow">;

/** Dark enough for the dark theme to turn it into a light red. */
export const RED = "#a00f14";
export const GREY = 7;

/** SPURION's colours, each with a shape of its own. */
export const LOOKS = {
  elastic: { legend: "higher order, elastic", colour: RED, marker: "star" },
  inelastic: { legend: "higher order, inelastic", colour: 4, marker: "diamond", hollow: true },
  analyser: { legend: "incoherent analyser", colour: 0, marker: "triangle" },
  monochromator: { legend: "incoherent monochromator", colour: 5, marker: "triangle-down" },
  powder: { legend: "powder ring, elastic", colour: 2, marker: "square" },
  phonons: { legend: "on a ring, inelastic", colour: 2, marker: "square", hollow: true },
  grain: { legend: "another grain, elastic", colour: RED, marker: "circle" },
  grainExcitations: { legend: "another grain, inelastic", colour: 4, marker: "circle", hollow: true },
  coincidence: { legend: "energy coincidence", colour: 3, marker: "plus" },
} as const satisfies Record<string, Look>;

export function lookOf(spurion: Spurion): Look {
  switch (spurion.kind) {
    case "higher-order":
      return spurion.elastic ? LOOKS.elastic : LOOKS.inelastic;
    case "grain":
      return spurion.elastic ? LOOKS.grain : LOOKS.grainExcitations;
    case "incoherent-analyser":
      return LOOKS.analyser;
    case "incoherent-monochromator":
      return LOOKS.monochromator;
    case "powder":
      return spurion.elastic ? LOOKS.powder : LOOKS.phonons;
    case "energy-coincidence":
      return LOOKS.coincidence;
  }
}

export function isShown(spurion: Spurion, { higherOrders = true, incoherent = true, rings }: Display): boolean {
  if (spurion.kind === "powder" && rings === "none") return false;
  const route = routeOf(spurion);
  return route === "direct" || (route === "higher-order" ? higherOrders : incoherent);
}

export interface Spot {
  readonly at: Vec2;
  readonly look: Look;
  readonly tip: string;
}

export const columnsOf = (places: readonly Vec2[]): { x: number[]; y: number[] } => ({
  x: places.map(([x]) => x),
  y: places.map(([, y]) => y),
});

/** One mark for each look, with the gravest on top and the harmless, hollow ones smaller. */
export function spotMarks(spots: readonly Spot[], size: number): PointsMark[] {
  return Object.values(LOOKS)
    .toReversed()
    .flatMap((look): PointsMark[] => {
      const own = spots.filter((spot) => spot.look === look);
      const places = columnsOf(own.map(({ at }) => at));
      return own.length === 0
        ? []
        : [
            {
              kind: "points",
              ...look,
              ...places,
              size: "hollow" in look ? 0.7 * size : size,
              tips: own.map(({ tip }) => tip),
            },
          ];
    });
}

export interface Match {
  readonly spurion: Spurion;
  /** Counts points from 0, and is not whole between two of them. */
  readonly index: number;
}

/** The matches at each point, and the findings that none of their points shows as elastic, each at its own place. */
export function matchesOf({ points, verdict }: ScanPlan): Match[] {
  const isListed = ({ spurion, first, last }: Finding): boolean =>
    points
      .slice(first, last + 1)
      .some(({ spurions }) =>
        spurions.some((other) => lookOf(other) === lookOf(spurion) && nameSpurion(other) === nameSpurion(spurion)),
      );
  return [
    ...points.flatMap(({ spurions }, index) => spurions.map((spurion) => ({ spurion, index }))),
    ...verdict.filter((finding) => !isListed(finding)).map(({ spurion, position }) => ({ spurion, index: position })),
  ];
}

export function tipOf(spurion: Spurion, index: number): string {
  const before = Math.floor(index) + 1;
  const place = Number.isInteger(index) ? `Point ${before}` : `Between points ${before} and ${before + 1}`;
  return `${place}: ${nameSpurion(spurion)}`;
}

const withoutFolder = (path: string): string => path.replace(/^.*[\\/]/, "");

export function headingOf(plan: ScanPlan): Pick<Figure, "title" | "subtitle"> {
  const { file, title } = plan.scan;
  return {
    title: file ? withoutFolder(file) : "Planned scan",
    subtitle: [title, describeScan(plan)].filter(Boolean).join("\n"),
  };
}

/** The warnings, and unless notes are off the leading findings and `more`. */
export function notesOf(plan: ScanPlan, { notes = true }: Display, more: readonly string[]): Note[] {
  const warnings = plan.warnings.map(({ file, line, message }) => {
    const place = line === undefined ? {} : { file: file && withoutFolder(file), line };
    return { text: `Warning: ${describeProblem({ ...place, message })}.`, warning: true };
  });
  const findings = leadingFindings(plan).map(
    ({ spurion, level, where }, i) => `#${i + 1} (${level}): ${nameSpurion(spurion)}; ${where}.`,
  );
  const unbroken = (text: string): string =>
    text.replace(/\([-\d. ]+\)| = /g, (part) => part.replaceAll(" ", "\u00a0"));
  return [...warnings, ...(notes ? [...findings, ...more] : []).map((text) => ({ text: unbroken(text) }))];
}

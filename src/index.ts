/** The library that runs anywhere: it takes bytes and returns data. Files and threads are in `beamtime/node`. */
export { InputError, type Problem } from "./text/errors.ts";
export type { SourceFile } from "./text/decode.ts";
export type { Vec3 } from "./physics/vector.ts";

// Crystals
export { makeCell, dSpacing, type Cell } from "./crystal/cell.ts";
export {
  makeCrystal,
  type Atom,
  type AtomInput,
  type Crystal,
  type CrystalInput,
  type PowderConditions,
  type Site,
} from "./crystal/crystal.ts";
export { readCrystal } from "./crystal/read.ts";
export { isAbsent, structureFactorSquared } from "./crystal/structure-factor.ts";
export { powderLines, powderPattern, type PowderLine, type PowderPattern, type PowderPeak } from "./crystal/powder.ts";
export type { SpaceGroup } from "./crystal/symmetry/space-group.ts";

// Plan

// Reduce

// Simulate

// Figures
export type { Figure, FigureFormat, RenderOptions } from "./plot/figure.ts";
export { renderSvg } from "./plot/svg.ts";
export { renderReport, type Report } from "./plot/report.ts";

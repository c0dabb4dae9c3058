/** Settings of a reduction that are legal, but suggest a wrong unit or have no effect. */
import type { Cell } from "../crystal/cell.ts";
import type { Problem } from "../text/errors.ts";
import type { PlausibleRange } from "../text/plausible.ts";
import { unlikely, unlikelyCell, unlikelyTolerances } from "../triple-axis/unlikely.ts";
import type { SubtractOptions } from "./background.ts";
import type { Tolerances } from "./merge.ts";
import type { Calibration } from "./pixels.ts";
import { USUAL_KINDS, type SuspectOptions } from "./suspects.ts";

const ENERGY: PlausibleRange = { min: 0.001, max: 2, hint: "is it in eV or µeV instead of meV?" };
const FIELD: PlausibleRange = { max: 20, hint: "is it in mT or gauss instead of T?" };
const ANGLE: PlausibleRange = { min: 0.01, max: 5, hint: "is it in radians or minutes instead of degrees?" };
const EFFICIENCY: PlausibleRange = {
  min: 0.1,
  max: 5,
  hint: "is the table in per cent or in counts, not relative to 1?",
};
const BACKGROUND_SCALE: PlausibleRange = { max: 10, hint: "is it in per cent?" };

const asProblems = (messages: readonly string[], file?: string): Problem[] =>
  messages.map((message) => (file === undefined ? { message } : { file, message }));

export const unlikelyMerging = (cell: Cell, { energy, field, angle }: Tolerances): Problem[] =>
  asProblems([
    ...unlikelyCell(cell),
    ...unlikely("the energy tolerance of merging", energy, ENERGY, "meV"),
    ...unlikely("the field tolerance of merging", field, FIELD, "T"),
    ...unlikely("the angle tolerance of merging", angle, ANGLE, "degrees"),
  ]);

/** The median is judged, as single detectors may be nearly dead. Scans that share a table get one warning. */
export function unlikelyCalibrations(calibrations: readonly (Calibration | undefined)[]): Problem[] {
  const problems = [...new Set(calibrations)].flatMap(({ efficiency = [], file } = {}) => {
    const values = efficiency.flatMap((row) => Array.from(row)).filter((value) => value > 0);
    const median = values.sort((a, b) => a - b).at(values.length >> 1);
    return asProblems(unlikely("the median efficiency", median, EFFICIENCY), file);
  });
  return [...new Map(problems.map((problem) => [`${problem.file} ${problem.message}`, problem])).values()];
}

export const unlikelySubtraction = ({ scale }: SubtractOptions): Problem[] =>
  asProblems(unlikely("the background's scale", scale, BACKGROUND_SCALE));

export function unlikelySuspects(options: SuspectOptions = {}): Problem[] {
  const { kinds = USUAL_KINDS, qTolerance, eTolerance, inelastic } = options;
  const messages = unlikelyTolerances({ q: qTolerance, e: eTolerance });
  if (eTolerance !== undefined && kinds.every((kind) => kind.startsWith("incoherent")))
    messages.push("the energy tolerance has no effect, as the incoherent kinds of spurion are always elastic");
  if (qTolerance !== undefined && kinds.every((kind) => kind === "energy-coincidence"))
    messages.push("the Q tolerance has no effect, as an energy coincidence passes at any Q");
  if (inelastic && !kinds.includes("higher-order") && !kinds.includes("powder"))
    messages.push("counting inelastic spurions has no effect without higher orders or powder rings among the kinds");
  return asProblems(messages);
}

/** Puts refined offsets into words. */
import { alignColumns } from "../text/format.ts";
import { quoteForSh } from "../text/shell.ts";
import { describeHkl } from "./axes.ts";
import type { RefinedOffset, Refinement } from "./refine-offsets.ts";
import { decimals } from "./tables.ts";

function describeOffset(motor: string, { status, change, error }: RefinedOffset): string {
  if (status !== "refined") return `The ${motor} offset is ${status}, and keeps its value.`;
  return `The ${motor} offset changes by ${decimals(change, 3)}°${error ? ` ± ${decimals(error, 3)}°` : ""}.`;
}

/** A table of the peaks, the changes with their errors, and the flags to use. */
export function formatRefinement({ a3, a4, peaks, flags }: Refinement): string {
  const header = ["Peak", "Found at", "Moves to", "Miss (Å⁻¹)", "χ²/ν"];
  const rows = peaks.map(({ expected, before, after, miss, error, reducedChiSquared }) => [
    ...[expected, before, after].map((hkl) => describeHkl(hkl)),
    `${decimals(miss, 4)} ± ${decimals(error, 4)}`,
    decimals(reducedChiSquared, 2),
  ]);
  const changes = `${describeOffset("A3", a3)}\n${describeOffset("A4", a4)}`;
  return [alignColumns([header, ...rows], [3, 4]), changes, `Use: ${flags.map(quoteForSh).join(" ")}`].join("\n\n");
}

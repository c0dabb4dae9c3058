/** The verb that refines the offsets of A3 and A4. */
import type { REFINING } from "../../reduce/correction-options.ts";
import { formatRefinement } from "../../reduce/offset-report.ts";
import { refineOffsets } from "../../reduce/refine-offsets.ts";
import type { ValuesOf } from "../../text/options/index.ts";
import { printWarning } from "../options.ts";
import { loadInput } from "./input.ts";
import type { Flags } from "./options.ts";
import { printResult } from "./output.ts";

export async function offsets(paths: string[], flags: Flags & ValuesOf<typeof REFINING>): Promise<void> {
  const data = await loadInput(paths, flags);
  const refinement = refineOffsets(data, flags.peak ?? [], flags);
  if (flags.spurions && !flags.maskSpurions)
    printWarning({ message: "marking spurions has no effect on the offsets; --mask-spurions leaves them out" });
  refinement.warnings.forEach(printWarning);
  if (flags.json) printResult(data, { ...refinement });
  else console.log(formatRefinement(refinement));
}

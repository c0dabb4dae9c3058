import type { ReactNode } from "react";
import { REFINING } from "../../../reduce/correction-options.ts";
import { formatRefinement } from "../../../reduce/offset-report.ts";
import { writeOffset } from "../../../reduce/offsets.ts";
import type { Refinement } from "../../../reduce/refine-offsets.ts";
import type { Option } from "../../../text/options/index.ts";
import type { DocumentStore } from "../../document/store.ts";
import { withEntries, withToolEntries, type Draft } from "../draft.ts";
import { ReduceWarnings } from "../ReduceWarnings.tsx";

interface Props {
  readonly refinement: Refinement;
  /** Whether it was made from the peaks and the data as they are now. */
  readonly isCurrent: boolean;
  readonly store: DocumentStore<Draft>;
}

/** The peaks move with the new offsets, so each is from now on sought where it has moved to. */
function withOffsets(draft: Draft, { a3, a4, peaks }: Refinement): Partial<Draft> {
  const line = REFINING.peak.item as Required<Option>;
  const moved = REFINING.peak.read(draft.tools.offsets?.peak ?? "").map((peak, i) => {
    const seen = peaks[i].after.map((index) => Number(index.toFixed(3)) + 0);
    return line.write({ ...peak, seen });
  });
  return {
    ...withEntries(draft, { a3Offset: writeOffset(a3.offset), a4Offset: writeOffset(a4.offset) }, undefined),
    ...withToolEntries(draft, "offsets", { peak: moved.join("\n") }),
  };
}

export const OffsetsResult = ({ refinement, isCurrent, store }: Props): ReactNode => (
  <>
    <div className="refinement">
      <pre aria-label="Refined offsets">{formatRefinement(refinement)}</pre>
      <button
        className="primary"
        disabled={!isCurrent}
        onClick={() => store.change((now) => withOffsets(now, refinement))}
      >
        Apply the offsets
      </button>
    </div>
    <ReduceWarnings warnings={refinement.warnings} />
  </>
);

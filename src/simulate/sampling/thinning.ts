/** Keeps a planned run about as long as a plain one, by tracing fewer source rays where the plan makes each dearer. */
import { significant } from "../../text/format.ts";
import type { Beamline } from "../engine/beamline.ts";
import type { SamplingPlan } from "../engine/plan.ts";

/** One source ray stands for no more than so many. */
export const MOST_THINNING = 16;
/** A planned run may cost so many times what a plain one does before it is thinned further. */
const TOLERATED_DEARNESS = 1.2;

/**
 * A McStas instrument is usually run with the number of rays that its owner can afford there. Other instruments trace
 * every trajectory that is asked for, as VITESS does.
 */
export const mayThin = ({ instrument }: Beamline): boolean => instrument.modules[0].mcstas !== undefined;

/** The plan for a run whose source rays would otherwise cost `dearness` times what plain ones do. */
export function thinned(plan: SamplingPlan, dearness: number): SamplingPlan {
  // A power of two keeps the Sobol points of a chunk evenly spread, and shifts all binary exponents of weights alike.
  const halvings = Math.ceil(Math.log2(Math.min(dearness / TOLERATED_DEARNESS, MOST_THINNING)));
  if (!(halvings > 0)) return plan;
  const thinning = 2 ** halvings;
  const note =
    `The plan makes a source ray about ${significant(dearness, 2)} times dearer, so only 1 in ${thinning} is traced, with ` +
    `${thinning} times the weight, and the run takes about as long as a plain one.`;
  return {
    ...plan,
    thinning,
    copies: plan.copies.map((own) =>
      own?.heaviest === undefined ? own : { ...own, heaviest: own.heaviest + halvings },
    ),
    notes: [...plan.notes, note],
  };
}

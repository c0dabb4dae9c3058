/** Which run is best, and whether that is more than chance. */
import { aSeriesResult } from "../run/arguments.ts";
import { aString, optional } from "../../text/arguments.ts";
import { counted, significant } from "../../text/format.ts";
import { findMonitor, type Estimate } from "./moments.ts";
import { monitorIn, monitorsIn, type SeriesResult } from "./outcome.ts";
import { describeRun, moduleNamesOf } from "./series.ts";
import { formatEstimate } from "./table.ts";

/** Standard deviations of a difference, which chance exceeds one time in twenty. */
const SIGNIFICANT = 2;
const MAX_NAMED = 5;

export interface BestRun {
  readonly monitor: string;
  readonly index: number;
  readonly name: string;
  readonly total: Estimate;
  /** Over the second highest total; absent if there is no other run. */
  readonly lead?: { readonly over: string; readonly difference: number; readonly sigmas: number };
  /** Whether it leads every other run by two standard deviations of their difference. */
  readonly significant: boolean;
  /** The runs that it does not. */
  readonly rivals: readonly string[];
}

/**
 * The run with the highest total, if any is done. Errors are taken as independent; runs that share a seed mostly
 * fluctuate together, which makes the verdict cautious.
 */
export function bestRun(result: SeriesResult, monitor?: string): BestRun | undefined {
  aSeriesResult(result, "result");
  optional(aString)(monitor, "monitor");
  const { series, outcomes } = result;
  const wanted = monitor ?? series.best;
  if (wanted === undefined || !outcomes.some(({ status }) => status === "done")) return undefined;
  const { key, file } = findMonitor(monitorsIn(outcomes), wanted, moduleNamesOf(series));
  const [first, ...others] = outcomes
    .flatMap((outcome, index) => {
      const total = monitorIn(outcome, key)?.total;
      return total ? { index, name: series.runs[index].name, total } : [];
    })
    .sort((a, b) => b.total.value - a.total.value);
  const leads = others.map(({ name, total }) => {
    const difference = first.total.value - total.value;
    return { over: name, difference, sigmas: difference / Math.hypot(first.total.error, total.error) || 0 };
  });
  const rivals = leads.filter(({ sigmas }) => sigmas < SIGNIFICANT).map(({ over }) => over);
  return { monitor: file, ...first, lead: leads.at(0), significant: leads.length > 0 && rivals.length === 0, rivals };
}

export function describeBest({ series, outcomes }: SeriesResult, best: BestRun): string {
  const { monitor, index, total, lead, rivals } = best;
  if (total.value === 0) return `No run has anything in ${monitor}.`;
  const missing = outcomes.filter(({ status }) => status !== "done").length;
  const proviso = missing > 0 ? ` This leaves out ${counted(missing, "run")} without a result.` : "";
  const winner = `Highest total in ${monitor}: ${describeRun(series, series.runs[index])}, with ${formatEstimate(total)}.`;
  if (!lead) return `${winner} There is no other run to compare it with.${proviso}`;
  const margin = `Its lead over ${lead.over} is ${significant(lead.sigmas, 3)} standard deviations`;
  if (best.significant) return `${winner} ${margin}, which is significant.${proviso}`;
  const named =
    rivals.slice(0, MAX_NAMED).join(", ") + (rivals.length > MAX_NAMED ? ` and ${rivals.length - MAX_NAMED} more` : "");
  return `${winner} ${margin}. It is not significantly ahead of ${named}.${proviso}`;
}

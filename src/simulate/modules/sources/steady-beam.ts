/**
 * A steady beam meets a moving part at every moment of its motion equally often. Rays do so only if their start times
 * are spread evenly over a whole number of its periods. All times here are in ms.
 */
import { significant } from "../../../text/format.ts";
import type { Cycle } from "../../engine/module.ts";

/** Serves when no moving part is known, as in a pipe of programs. It is exact for any whole number of Hz. */
const ONE_SECOND = 1000;
/** Parts with no common period within so many turns of the slowest are averaged over that time. */
const MOST_TURNS = 100_000;

/** Whether `span` is a whole number of periods, to within `tolerance` of one period. */
function holdsWholePeriods(span: number, period: number, tolerance: number): boolean {
  const turns = span / period;
  return turns > 0.5 && Math.abs(turns - Math.round(turns)) <= tolerance;
}

/** The shortest time after which all the moving parts stand as before. */
export function commonPeriod(cycles: readonly Cycle[]): number {
  if (cycles.length === 0) return ONE_SECOND;
  const longest = Math.max(...cycles.map(({ period }) => period));
  const suitsAll = (span: number): boolean => cycles.every(({ period }) => holdsWholePeriods(span, period, 1e-6));
  let turns = 1;
  while (turns < MOST_TURNS && !suitsAll(turns * longest)) turns++;
  return turns * longest;
}

/** Warns at the first moving part whose motion is sampled unevenly by rays that start within `startSpan`. */
export function warnOfUnevenTimes(startSpan: number, cycles: readonly Cycle[]): void {
  let span = startSpan;
  let isRandomised = false;
  for (const cycle of cycles) {
    const { period, randomOver } = cycle;
    span = randomOver ?? span;
    isRandomised ||= randomOver !== undefined;
    // What is left over after the whole periods skews the rate, so it may be 0.5 % of the span at most.
    if (!cycle.averaged && !holdsWholePeriods(span, period, (0.005 * span) / period)) {
      const fault =
        span === 0
          ? "all rays of the steady source start at one moment, so it passes a comb of wavelengths and a wrong rate"
          : `the rays' times are spread over ${significant(span)} ms, which is not a whole number of its periods of ` +
            `${significant(period)} ms, so it passes a wrong rate`;
      const usual = `set spreadTimes: true on the source${isRandomised ? ", in place of randomTime" : ""}`;
      return cycle.warn(`${fault}; ${cycle.remedy ?? usual}`);
    }
    // Later parts then keep step with this one's pulses, whenever the rays started.
    if (cycle.restartsClock) return;
  }
}

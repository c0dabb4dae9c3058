/** Each run's results. They take turns, so that a change in the machine's load hits all alike. */
export function inTurns(times, ...runs) {
  const rounds = Array.from({ length: times }, (_, round) => runs.map((run) => run(round)));
  return runs.map((_, i) => rounds.map((round) => round[i]));
}

/** Other work on the machine only ever adds time. */
export const quickestOf = (results) => results.reduce((best, own) => (own.seconds < best.seconds ? own : best));

export const quickest = (times, ...runs) => inTurns(times, ...runs).map(quickestOf);

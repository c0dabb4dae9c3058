/** In ms. Pictures come quickly at first, and then ever more rarely, as they change less. */
const [FIRST_PAUSE, LONGEST_PAUSE] = [40, 1000];
/** Waiting this many times as long as a glimpse took keeps large monitors from slowing the run. */
const PAUSE_PER_COST = 6;

const sleep = (milliseconds: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, milliseconds));

const warnOfLeaving = (event: Event): void => event.preventDefault();

/** Shows glimpses of a run until it has ended. Meanwhile the browser asks before it leaves the page. */
export async function watched<Result, Glimpse>(
  run: Promise<Result>,
  look: () => Promise<Glimpse | undefined>,
  show: (glimpse: Glimpse) => void,
): Promise<Result> {
  let isOver = false;
  async function watch(): Promise<void> {
    for (let pause = FIRST_PAUSE; !isOver;) {
      await sleep(pause);
      const asked = performance.now();
      // Whatever fails a glimpse fails the run too, and is reported from there.
      const glimpse = await look().catch(() => undefined);
      if (!glimpse || isOver) continue;
      show(glimpse);
      pause = Math.max(Math.min(3 * pause, LONGEST_PAUSE), PAUSE_PER_COST * (performance.now() - asked));
    }
  }
  void watch();
  addEventListener("beforeunload", warnOfLeaving);
  try {
    return await run;
  } finally {
    isOver = true;
    removeEventListener("beforeunload", warnOfLeaving);
  }
}

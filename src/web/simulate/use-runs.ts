import { useState } from "react";
import type { Instrument } from "../../simulate/engine/instrument.ts";
import type { SimulationResult } from "../../simulate/engine/result.ts";
import type { ResultInMemory } from "../../simulate/run/simulate.ts";
import { engine } from "./threads/engine.ts";
import type { RunRequest } from "./threads/engine.worker.ts";

export interface Run {
  /** As it was at the start. */
  readonly instrument: Instrument;
  readonly result: SimulationResult & Partial<ResultInMemory>;
}

interface State {
  readonly latest?: Run;
  readonly previous?: Run;
  readonly phase: "idle" | "starting" | "reference" | "tracing";
}

export interface Runs extends State {
  start(request: RunRequest): Promise<ResultInMemory>;
}

/** In ms. Pictures come quickly at first, and then ever more rarely, as they change less. */
const [FIRST_PAUSE, LONGEST_PAUSE] = [40, 1000];
/** Waiting this many times as long as a glimpse took keeps large monitors from slowing the run. */
const PAUSE_PER_COST = 6;

const sleep = (milliseconds: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, milliseconds));

export function useRuns(): Runs {
  const [state, setState] = useState<State>({ phase: "idle" });

  async function start(request: RunRequest): Promise<ResultInMemory> {
    const { instrument } = request.setup;
    let before: State | undefined;
    let isOver = false;
    const show = (result: Run["result"], phase: State["phase"]): void =>
      setState(() => ({ latest: { instrument, result }, previous: before?.latest, phase }));

    async function watch(): Promise<void> {
      for (let pause = FIRST_PAUSE; !isOver;) {
        await sleep(pause);
        const asked = performance.now();
        const glimpse = await engine.glimpse();
        if (!glimpse || isOver) continue;
        show(glimpse.result, glimpse.isWaiting ? "reference" : "tracing");
        pause = Math.max(Math.min(3 * pause, LONGEST_PAUSE), PAUSE_PER_COST * (performance.now() - asked));
      }
    }

    setState((old) => ({ ...(before = old), phase: "starting" }));
    const run = engine.run(request).finally(() => (isOver = true));
    // Whatever fails a glimpse fails the run too, and is reported from there.
    watch().catch(() => {});
    try {
      const result = await run;
      show(result, "idle");
      return result;
    } catch (error) {
      setState(() => ({ ...before, phase: "idle" }));
      throw error;
    }
  }

  return { ...state, start };
}

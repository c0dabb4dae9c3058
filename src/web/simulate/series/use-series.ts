import { useState } from "react";
import { engine } from "../threads/engine.ts";
import type { RunRequest, SeriesEnd, SeriesGlimpse } from "../threads/runs.ts";
import { watched } from "../watch.ts";

interface State {
  readonly latest?: SeriesGlimpse & Partial<SeriesEnd>;
  readonly isRunning: boolean;
}

export interface SeriesRuns extends State {
  start(request: RunRequest): Promise<void>;
}

export function useSeries(): SeriesRuns {
  const [state, setState] = useState<State>({ isRunning: false });
  async function start(request: RunRequest): Promise<void> {
    let { latest } = state;
    setState({ isRunning: true });
    try {
      latest = await watched(engine.runSeries(request), engine.glimpseSeries, (glimpse) =>
        setState({ latest: glimpse, isRunning: true }),
      );
    } finally {
      setState({ latest, isRunning: false });
    }
  }
  return { ...state, start };
}

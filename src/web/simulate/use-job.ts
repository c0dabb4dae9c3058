/** A job of many runs, such as a series or an optimisation, which the page follows as it goes. */
import { useState } from "react";
import type { RunRequest } from "./threads/runs.ts";
import type { Origin } from "./use-runs.ts";
import { watched } from "./watch.ts";

interface State<Glimpse, End> {
  /** The last glimpse of the job, or its end. A job that fails leaves the one before it. */
  readonly latest?: Origin & Glimpse & Partial<End>;
  readonly isRunning: boolean;
}

export interface Job<Glimpse, End> extends State<Glimpse, End> {
  start(request: RunRequest, origin: Origin): Promise<void>;
}

export function useJob<Glimpse extends object, End extends Glimpse>(
  run: (request: RunRequest) => Promise<End>,
  look: () => Promise<Glimpse | undefined>,
): Job<Glimpse, End> {
  const [state, setState] = useState<State<Glimpse, End>>({ isRunning: false });
  async function start(request: RunRequest, origin: Origin): Promise<void> {
    let { latest } = state;
    const show = (glimpse: Glimpse): void =>
      setState({ latest: { ...origin, ...glimpse } as Origin & Glimpse & Partial<End>, isRunning: true });
    setState({ isRunning: true });
    try {
      latest = { ...origin, ...(await watched(run(request), look, show)) };
    } finally {
      setState({ latest, isRunning: false });
    }
  }
  return { ...state, start };
}

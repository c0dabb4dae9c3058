/** Starts, follows and stops the simulation of a scan. */
import { useState } from "react";
import type { Inputs } from "../../results/OutOfDate.tsx";
import { messageOf } from "../../threads/remote.ts";
import { simulator } from "../threads.ts";
import type { SimulationRequest } from "./request.ts";
import type { SimulationScreen } from "./simulation.worker.ts";

const PROGRESS_MILLISECONDS = 250;

export interface Simulation {
  /** The last run that gave points, with the inputs that it was made from. */
  readonly last?: { readonly screen: SimulationScreen; readonly inputs: Inputs };
  /** Why the latest run failed, with the inputs that it failed on. */
  readonly failed?: { readonly message: string; readonly inputs: Inputs };
  /** The fraction of the points that are done, while a run is going. */
  readonly progress?: number;
  start(request: SimulationRequest, inputs: Inputs): Promise<void>;
  stop(): void;
}

export function useSimulation(): Simulation {
  const [last, setLast] = useState<Simulation["last"]>();
  const [failed, setFailed] = useState<Simulation["failed"]>();
  const [progress, setProgress] = useState<number>();

  async function start(request: SimulationRequest, inputs: Inputs): Promise<void> {
    setFailed(undefined);
    setProgress(0);
    // An answer that comes after the run has ended must not bring the bar back.
    const show = (fraction: number): void => setProgress((old) => (old === undefined ? old : fraction));
    const timer = setInterval(() => void simulator().progress().then(show), PROGRESS_MILLISECONDS);
    try {
      const screen = await simulator().run(request);
      if (screen) setLast({ screen, inputs });
    } catch (error) {
      setFailed({ message: messageOf(error), inputs });
    } finally {
      clearInterval(timer);
      setProgress(undefined);
    }
  }
  return { last, failed, progress, start, stop: () => void simulator().stop() };
}

import { remote, type Remote } from "../threads/remote.ts";
import type { PlanApi } from "./plan.worker.ts";
import type { SimulationApi } from "./simulation/simulation.worker.ts";
import type { StudiesApi } from "./studies.worker.ts";

const start = (): Remote<PlanApi> =>
  remote(new Worker(new URL("./plan.worker.ts", import.meta.url), { type: "module" }));

export const planner = start();
/** The search for clean scans plans hundreds of them, and must not hold up the drawing. */
export const searcher = start();

/** The other threads start when they are first asked for, since many visits never leave the single scan. */
function onDemand<Thread>(make: () => Thread): () => Thread {
  let thread: Thread | undefined;
  return () => (thread ??= make());
}

export const studies = onDemand(() =>
  remote<StudiesApi>(new Worker(new URL("./studies.worker.ts", import.meta.url), { type: "module" })),
);
export const simulator = onDemand(() =>
  remote<SimulationApi>(new Worker(new URL("./simulation/simulation.worker.ts", import.meta.url), { type: "module" })),
);

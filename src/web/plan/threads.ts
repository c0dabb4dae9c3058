import { remote, type Remote } from "../threads/remote.ts";
import type { PlanApi } from "./plan.worker.ts";

const start = (): Remote<PlanApi> =>
  remote(new Worker(new URL("./plan.worker.ts", import.meta.url), { type: "module" }));

export const planner = start();
/** The search for clean scans plans hundreds of them, and must not hold up the drawing. */
export const searcher = start();

import { remote, type Remote } from "../threads/remote.ts";
import type { PlanApi } from "./plan.worker.ts";
import type { StudiesApi } from "./studies.worker.ts";

const start = (): Remote<PlanApi> =>
  remote(new Worker(new URL("./plan.worker.ts", import.meta.url), { type: "module" }));

export const planner = start();
/** The search for clean scans plans hundreds of them, and must not hold up the drawing. */
export const searcher = start();

let studiesThread: Remote<StudiesApi> | undefined;

/** It starts when it is first asked for, since many visits never leave the single scan. */
export const studies = (): Remote<StudiesApi> =>
  (studiesThread ??= remote(new Worker(new URL("./studies.worker.ts", import.meta.url), { type: "module" })));

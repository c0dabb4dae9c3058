import { engine } from "../threads/engine.ts";
import type { OptimisationEnd, OptimisationGlimpse } from "../threads/runs.ts";
import { useJob, type Job } from "../use-job.ts";

export type OptimisationRuns = Job<OptimisationGlimpse, OptimisationEnd>;
export type OptimisationRun = NonNullable<OptimisationRuns["latest"]>;

export const useOptimisation = (): OptimisationRuns => useJob(engine.runOptimisation, engine.glimpseOptimisation);

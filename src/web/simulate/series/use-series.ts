import { engine } from "../threads/engine.ts";
import type { SeriesEnd, SeriesGlimpse } from "../threads/runs.ts";
import { useJob, type Job } from "../use-job.ts";

export type SeriesRuns = Job<SeriesGlimpse, SeriesEnd>;
export type SeriesRun = NonNullable<SeriesRuns["latest"]>;

export const useSeries = (): SeriesRuns => useJob(engine.runSeries, engine.glimpseSeries);

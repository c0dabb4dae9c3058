import { remote } from "../threads/remote.ts";
import type { AnalysisApi } from "./analysis.worker.ts";
import type { ListingApi } from "./listing.worker.ts";

export const analyser = remote<AnalysisApi>(
  new Worker(new URL("./analysis.worker.ts", import.meta.url), { type: "module" }),
);
/** The list has its own thread, so that new scans appear during a long fit. */
export const lister = remote<ListingApi>(
  new Worker(new URL("./listing.worker.ts", import.meta.url), { type: "module" }),
);

import { remote } from "../threads/remote.ts";
import type { ReduceApi } from "./reduce.worker.ts";

export const reducer = remote<ReduceApi>(
  new Worker(new URL("./reduce.worker.ts", import.meta.url), { type: "module" }),
);

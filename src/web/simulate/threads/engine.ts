import { remote } from "../../threads/remote.ts";
import type { EngineApi } from "./engine.worker.ts";

export const engine = remote<EngineApi>(new Worker(new URL("./engine.worker.ts", import.meta.url), { type: "module" }));

/** The thread of the tasks beyond the single scan. It is apart from the planner's, which so stays small and quick. */
import { serve } from "../threads/remote.ts";
import { linesScreen } from "./lines/study.ts";
import { lineForNight, nightScreen } from "./night/study.ts";
import { resolutionScreen } from "./resolution/study.ts";

const api = { resolution: resolutionScreen, night: nightScreen, lineForNight, lines: linesScreen };

export type StudiesApi = typeof api;
serve(api);

import { readIn } from "./read-in.ts";
import { writeout } from "./writeout.ts";

export const TRAJECTORIES = [readIn, writeout] as const;

import { beamstop } from "./beamstop.ts";
import { frame } from "./frame.ts";
import { slit } from "./slit.ts";
import { space } from "./space.ts";
import { spaceWindow } from "./window.ts";

export const APERTURES = [space, slit, spaceWindow, beamstop, frame] as const;

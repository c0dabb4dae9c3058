import { detector } from "./detector.ts";
import { screen } from "./screen.ts";

export const DETECTORS = [detector, screen] as const;

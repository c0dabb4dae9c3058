import { monochrAnalyser } from "./monochr-analyser.ts";
import { monochromator } from "./monochromator.ts";

export const CRYSTALS = [monochromator, monochrAnalyser] as const;

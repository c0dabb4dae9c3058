import { collimator } from "./linear.ts";
import { collimatorRadial } from "./radial.ts";
import { collimatorSoller } from "./soller.ts";

export const COLLIMATORS = [collimator, collimatorSoller, collimatorRadial] as const;

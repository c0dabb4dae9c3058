import { captureFlux } from "./capture-flux.ts";
import { evalElast } from "./eval-elast.ts";
import { evalInelast } from "./eval-inelast.ts";
import { evalElast2, evalElast2D } from "./eval-maps.ts";
import { evalSans } from "./eval-sans.ts";
import { runtime } from "./runtime.ts";

export const EVALUATION = [evalElast, evalElast2, evalElast2D, evalSans, evalInelast, captureFlux, runtime] as const;

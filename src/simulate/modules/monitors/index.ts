import { mon1Brl } from "./brilliance.ts";
import { eventList } from "./event-list.ts";
import { filter, filter2D } from "./filters.ts";
import { monitor1D, monitor2D } from "./generic.ts";
import { mon2Div, mon2Kdiv, mon2Pos, mon2Posdiv, mon2Rdiv, mon2Tofwl, mon2Wldiv, monitorpolPos } from "./maps.ts";
import { mon1Pol, monitor1 } from "./monitor1.ts";
import { visual } from "./visual.ts";

// prettier-ignore
export const MONITORS = [
  monitor1D, monitor2D, monitor1, mon1Pol, mon1Brl, mon2Pos, mon2Div, mon2Kdiv, mon2Rdiv, mon2Posdiv, mon2Wldiv,
  mon2Tofwl, monitorpolPos, filter, filter2D, visual, eventList,
] as const;

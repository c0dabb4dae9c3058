/** What the figure of a view of pooled readings can be told. */
import type { Vec2 } from "../../physics/vector.ts";
import type { EnergyMaps } from "../../reduce/energy-maps.ts";
import type { CutFit } from "../../reduce/fit-pooled.ts";
import type { MapOptions } from "./maps.ts";

export interface ViewFigureOptions extends Omit<MapOptions, "style" | "pixels"> {
  /** The fit to draw through a cut. */
  readonly fit?: CutFit;
  /** Its first map stands beside a cut or a path, and shows where that lies. */
  readonly map?: EnergyMaps;
  /** The part of a cut, or of a path of one leg, to show, in the units of its axis. */
  readonly alongRange?: Vec2;
  readonly intensityRange?: Vec2;
  /** The part of a Q–E map to show, in meV. */
  readonly energyRange?: Vec2;
}

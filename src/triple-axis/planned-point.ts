/** What the planner is asked, and what it knows of each point. The steps of planning share these types. */
import type { Crystal } from "../crystal/crystal.ts";
import type { Vec3 } from "../physics/vector.ts";
import type { Setting } from "./angles.ts";
import type { Resolution } from "./resolution/ellipsoid.ts";
import type { ScanPoint } from "./scan.ts";
import type { Powder } from "./spurions/powders.ts";
import type { Spurion, Tolerances } from "./spurions/spurion.ts";

export interface PlanOptions {
  /** Tells which reflections exist and how strong they are. Without it, every integer reflection counts. */
  readonly crystal?: Crystal;
  /** By default 0.05 Å⁻¹ and 1 meV, whatever the scan's step. */
  readonly tolerances?: Partial<Tolerances>;
  /** Takes the tolerances that are not given from the resolution at each point: one full width of each. */
  readonly tolerancesFromResolution?: boolean;
  /** In degrees; 115 by default. */
  readonly maxA4?: number;
  /** By default aluminium and copper. */
  readonly powders?: readonly Powder[];
}

/** The options with their defaults filled in. */
export type PlanSettings = PlanOptions & { readonly maxA4: number; readonly powders: readonly Powder[] };

export interface PlannedPoint extends ScanPoint, Setting {
  /** Where a rocking scan really is. */
  readonly reached?: Vec3;
  readonly resolution?: Resolution;
  readonly tolerances: Tolerances;
  /** Every match, the harmless ones too. */
  readonly spurions: readonly Spurion[];
}

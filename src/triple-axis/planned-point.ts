/** What the planner is asked, and what it knows of each point. The steps of planning share these types. */
import type { Crystal } from "../crystal/crystal.ts";
import type { Vec3 } from "../physics/vector.ts";
import type { Setting } from "./angles.ts";
import type { FullResolution, Resolution } from "./resolution/ellipsoid.ts";
import type { ScanPoint } from "./scan.ts";
import type { Blockage } from "./spectrometer/blocking.ts";
import type { SpectrometerFile } from "./spectrometer/description.ts";
import type { SampleOptions } from "./spurions/further-reflections.ts";
import type { Powder } from "./spurions/powders.ts";
import type { Spurion, Tolerances } from "./spurions/spurion.ts";

export interface PlanOptions extends SampleOptions {
  /** Tells which reflections exist and how strong they are. Without it, every integer reflection counts. */
  readonly crystal?: Crystal;
  /**
   * Gives the filters, the limits, the dark angles and the sizes for the resolution. The scan's own spacings, senses
   * and collimations count before the file's, so put the scan on the spectrometer first, with `applySpectrometer`.
   */
  readonly spectrometer?: SpectrometerFile;
  /** By default 0.05 Å⁻¹ and 1 meV, whatever the scan's step. */
  readonly tolerances?: Partial<Tolerances>;
  /** Takes the tolerances that are not given from the resolution at each point: one full width of each. */
  readonly tolerancesFromResolution?: boolean;
  /** In degrees; by default the spectrometer's limit, or else 115. */
  readonly maxA4?: number;
  /** By default aluminium and copper. */
  readonly powders?: readonly Powder[];
}

/** The options with their defaults filled in. */
export type PlanSettings = PlanOptions & { readonly maxA4: number; readonly powders: readonly Powder[] };

export interface PlannedPoint extends ScanPoint, Setting {
  /** Where a rocking scan really is. */
  readonly reached?: Vec3;
  /** With a spectrometer's file it is a whole `FullResolution`. */
  readonly resolution?: Resolution & Partial<FullResolution>;
  /** The limits and dark angles that are in the way, if there are any. */
  readonly blockages?: readonly Blockage[];
  readonly tolerances: Tolerances;
  /** Every match, the harmless ones too, but for those that filters remove. */
  readonly spurions: readonly Spurion[];
}

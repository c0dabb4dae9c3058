/** Gathers what pooling needs from a data set's recipe. */
import type { ScatteringPlane } from "../crystal/orientation.ts";
import type { Problem } from "../text/errors.ts";
import { significant } from "../text/format.ts";
import { calibrated } from "./members.ts";
import { tolerancesOf } from "./merge.ts";
import { shifted } from "./offsets.ts";
import { rangeOf } from "./pixels.ts";
import { UNFOLDED, type PixelSource } from "./pool.ts";
import type { Recipe } from "./recipe.ts";
import type { CalibratedScan } from "./scan.ts";
import { spurionMask } from "./suspects.ts";

/** A background belongs to the motors' angles, so the orientation in its own files gives way to that of the data. */
function orientedAt(background: CalibratedScan, a3Zero = 0): CalibratedScan {
  const { scan } = background;
  return { ...background, scan: shifted(scan, { a3: (scan.crystal.a3Zero ?? 0) - a3Zero, a4: 0 }) };
}

export function pixelSourceOf({ members, options, background, suspects }: Recipe, plane: ScatteringPlane): PixelSource {
  const masks = suspects?.mask ? [spurionMask(plane, suspects)] : [];
  const images = UNFOLDED;
  return {
    scans: members.map(calibrated),
    masks,
    images,
    // The background must cover the same part of each bin as the data, so it is masked and folded alike.
    background: background && {
      source: {
        ...background.data.pixelSource,
        scans: background.data.pixelSource.scans.map((scan) => orientedAt(scan, members[0].scan.crystal.a3Zero)),
        masks,
        images,
      },
      scale: background.options.scale ?? 1,
    },
    tolerances: tolerancesOf(options),
  };
}

const ENVIRONMENT = [
  { quantity: "temperature", unit: "K" },
  { quantity: "field", unit: "T" },
] as const;

/** Pooling joins all scans, which is seldom meant if the sample was not in one state. */
export function poolingWarnings({ scans, tolerances }: PixelSource): Problem[] {
  return ENVIRONMENT.flatMap(({ quantity, unit }) => {
    const [low, high] = rangeOf(scans.map(({ scan }) => scan[quantity]));
    if (high - low <= tolerances[quantity] + 1e-9) return [];
    const range = `${significant(low)} to ${significant(high)} ${unit}`;
    return { message: `scans from ${range} are pooled; give only those of one ${quantity} to keep them apart` };
  });
}

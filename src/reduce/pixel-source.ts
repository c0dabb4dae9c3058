/** Gathers what pooling needs from a data set's recipe. */
import type { ScatteringPlane } from "../crystal/orientation.ts";
import type { Problem } from "../text/errors.ts";
import { significant } from "../text/format.ts";
import { backgroundUnder, unmatchedEnergies } from "./background-source.ts";
import { foldingOf } from "./folding.ts";
import { regionMasks, withoutMaskedPixels } from "./masks.ts";
import { calibrated } from "./members.ts";
import { tolerancesOf } from "./merge.ts";
import { rangeOf } from "./pixels.ts";
import { UNFOLDED, type PixelSource } from "./pool.ts";
import type { Recipe } from "./recipe.ts";
import { spurionMask } from "./suspects.ts";

export function pixelSourceOf({ members, options, background, suspects }: Recipe, plane: ScatteringPlane): PixelSource {
  const masks = options.masks ?? [];
  const source: PixelSource = {
    scans: members.map((member) => withoutMaskedPixels(calibrated(member), masks)),
    offsets: members.map(({ offset }) => offset),
    masks: regionMasks(masks, plane),
    suspects: suspects && { find: spurionMask(plane, suspects), areMasked: suspects.mask ?? false },
    images: options.fold ? foldingOf(options.fold, plane).images : UNFOLDED,
    tolerances: tolerancesOf(options),
  };
  if (!background) return source;
  return { ...source, background: backgroundUnder(source, background.data.pixelSource, masks, background.options) };
}

const ENVIRONMENT = [
  { quantity: "temperature", unit: "K" },
  { quantity: "field", unit: "T" },
] as const;

/** Pooling joins all scans, which is seldom meant if the sample was not in one state. */
function mixedEnvironments({ scans, tolerances }: PixelSource): Problem[] {
  return ENVIRONMENT.flatMap(({ quantity, unit }) => {
    const [low, high] = rangeOf(scans.map(({ scan }) => scan[quantity]));
    if (high - low <= tolerances[quantity] + 1e-9) return [];
    const range = `${significant(low)} to ${significant(high)} ${unit}`;
    return { message: `scans from ${range} are pooled; give only those of one ${quantity} to keep them apart` };
  });
}

export const poolingWarnings = (source: PixelSource): Problem[] => [
  ...mixedEnvironments(source),
  ...unmatchedEnergies(source),
];

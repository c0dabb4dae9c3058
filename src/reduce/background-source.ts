/** Lays a background run over the data, so that both can be pooled into the same bins. */
import type { Problem } from "../text/errors.ts";
import { counted } from "../text/format.ts";
import type { SubtractOptions } from "./background.ts";
import { withoutMaskedPixels, type DataMask } from "./masks.ts";
import { shifted } from "./offsets.ts";
import { rangeOf } from "./pixels.ts";
import type { PixelSource, PlaneOperation } from "./pool.ts";
import { typicalA3Step, type MultiScan, type Setting } from "./scan.ts";

const RADIANS = Math.PI / 180;
/** In degrees. It bounds the number of places that one reading of the background is spread over. */
const FINEST_SPREAD = 0.25;

/** A scan's first A4 and its middle A3 as the motors read them, and the degrees that have been added to both since. */
interface Placement {
  readonly scan: MultiScan;
  readonly recorded: Setting;
  readonly offset: Setting;
  readonly a3Zero: number;
}

function placementsOf({ scans, offsets }: PixelSource): Placement[] {
  return scans.map(({ scan }, i) => {
    const offset = offsets[i];
    const a3Zero = scan.crystal.a3Zero ?? 0;
    const [low, high] = rangeOf(scan.steps.map(({ a3 }) => a3));
    const recorded = { a3: (low + high) / 2 - offset.a3 + a3Zero, a4: scan.steps[0].a4 - offset.a4 };
    return { scan, recorded, offset, a3Zero };
  });
}

/** The scan of the data that is most like one of the background. Ei counts most, then A4, and then A3. */
function partnerOf({ scan, recorded }: Placement, data: readonly Placement[]): Placement {
  const distance = (other: Placement): number =>
    1e4 * Math.abs(other.scan.ei - scan.ei) +
    1e2 * Math.abs(other.recorded.a4 - recorded.a4) +
    Math.abs(other.recorded.a3 - recorded.a3);
  return data.reduce((best, other) => (distance(other) < distance(best) ? other : best));
}

/**
 * A background belongs to the motors' angles, so its file's own orientation means nothing. It gets its partner's, and
 * also the partner's offsets unless it has its own. Slices pair their points by the offsets as given, so data that
 * have slices are pooled by those too.
 */
function turnedLike(partner: Placement, { scan, offset, a3Zero }: Placement): MultiScan {
  const borrowed = (motor: keyof Setting): number =>
    offset[motor] === 0 && !scan.instrument.finalEnergies ? partner.offset[motor] : 0;
  return shifted(scan, { a3: a3Zero - partner.a3Zero + borrowed("a3"), a4: borrowed("a4") });
}

/** Each image after every turn of up to `reach` degrees, in the steps of the data, so that no bin between is missed. */
function spreadInA3({ scans, images }: PixelSource, reach: number): PlaneOperation[] {
  const [finest] = rangeOf(scans.map(({ scan }) => typicalA3Step(scan)));
  const step = Math.min(Math.max(finest, FINEST_SPREAD), reach);
  const most = Math.floor(Math.min(reach, 180) / Math.max(step, FINEST_SPREAD) + 1e-3);
  return Array.from({ length: 2 * most + 1 }, (_, i) => RADIANS * step * (i - most)).flatMap((angle) => {
    const cos = Math.cos(angle);
    const sin = Math.sin(angle);
    return images.map(([xx, xy, yx, yy]): PlaneOperation => [
      xx * cos + xy * sin,
      xy * cos - xx * sin,
      yx * cos + yy * sin,
      yy * cos - yx * sin,
    ]);
  });
}

/** The background must cover the same part of each bin as the data, so it is masked and folded alike. */
export function backgroundUnder(
  data: PixelSource,
  background: PixelSource,
  masks: readonly DataMask[],
  { scale = 1, a3Reach }: SubtractOptions,
): NonNullable<PixelSource["background"]> {
  const above = placementsOf(data);
  const scans = placementsOf(background).map((placement, i) =>
    withoutMaskedPixels({ ...background.scans[i], scan: turnedLike(partnerOf(placement, above), placement) }, masks),
  );
  const source: PixelSource = {
    ...background,
    scans,
    masks: [...background.masks, ...data.masks],
    suspects: data.suspects?.areMasked ? data.suspects : undefined,
    images: a3Reach === undefined ? data.images : spreadInA3(data, a3Reach),
  };
  return { source, scale };
}

/** Bins do not know which Ei filled them, but a background at another Ei has other false peaks and another level. */
export function unmatchedEnergies({ scans, background, tolerances }: PixelSource): Problem[] {
  const energies = background?.source.scans.map(({ scan }) => scan.ei);
  if (!energies) return [];
  const lacking = scans.filter(({ scan }) => energies.every((ei) => Math.abs(ei - scan.ei) > tolerances.energy));
  if (lacking.length === 0) return [];
  const which = `${counted(lacking.length, "scan")}, first ${lacking[0].scan.name}`;
  return [{ message: `no background has the Ei of ${which}; any at the same Q and E is subtracted instead` }];
}

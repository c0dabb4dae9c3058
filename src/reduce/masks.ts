/** Leaves out the readings that the user names: by their detector, their energies, or their place in Q. */
import type { ScatteringPlane } from "../crystal/orientation.ts";
import type { Vec2, Vec3 } from "../physics/vector.ts";
import { InputError, type Problem } from "../text/errors.ts";
import { inPlane } from "./axes.ts";
import { keepOnly } from "./merge.ts";
import { rangeOf } from "./pixels.ts";
import { encloses } from "./polygons.ts";
import { isWithin, type Mask } from "./pool.ts";
import type { CalibratedScan, MultiScan } from "./scan.ts";
import type { Slice } from "./slice.ts";

/** Leaves out the readings that meet all of its conditions. The ends of a range are inside it. */
export interface DataMask {
  /** Channels or tubes, numbered as at the instrument: MultiFLEXX's from 1, and CAMEA's from 0. */
  readonly detectors?: readonly number[];
  /** The analysers of each detector, numbered from 0 in ascending order of final energy. */
  readonly analysers?: readonly number[];
  /** Ranges of the final energy and of the energy transfer, in meV. */
  readonly finalEnergy?: Vec2;
  readonly energy?: Vec2;
  /** A range of the length of Q in Å⁻¹, such as a powder ring. */
  readonly q?: Vec2;
  /** The centre of a disc in h, k, l, and its radius in Å⁻¹. */
  readonly at?: Vec3;
  readonly radius?: number;
  /** The corners of a polygon, in h, k, l. */
  readonly corners?: readonly Vec3[];
}

export interface MaskOptions {
  readonly masks?: readonly DataMask[];
}

/** Every reading is tested against every region, so their number and size bound the time. */
const MAX_MASKS = 200;
const MAX_CORNERS = 200;

export const isRegion = ({ q, at, corners }: DataMask): boolean => (q ?? at ?? corners) !== undefined;

/** Says what is wrong with a mask, whatever the data, in words that can follow "it". */
export function flawOf(mask: DataMask): string | undefined {
  const { detectors, analysers, finalEnergy, energy, at, radius, corners } = mask;
  if ((at === undefined) !== (radius === undefined)) return "needs both at and radius for a disc";
  if (!(isRegion(mask) || detectors || analysers || finalEnergy || energy)) return "needs at least one condition";
  if (isRegion(mask) && (detectors ?? analysers)) return "can name detectors or a region of Q, but not both";
  if (corners && (corners.length < 3 || corners.length > MAX_CORNERS)) return `needs 3 to ${MAX_CORNERS} corners`;
  return undefined;
}

const hasEnergies = ({ energy, finalEnergy }: DataMask, ei: number, ef: number): boolean =>
  isWithin(ei - ef, energy) && isWithin(ef, finalEnergy);

/** Whether a pixel meets those conditions of a mask that do not depend on Q. */
function meets(mask: DataMask, { ei, pixels, instrument }: MultiScan, pixel: number): boolean {
  return (
    hasEnergies(mask, ei, pixels.finalEnergy[pixel]) &&
    (mask.detectors?.includes(pixels.detector[pixel] + instrument.firstDetector) ?? true) &&
    (mask.analysers?.includes(pixels.analyser[pixel]) ?? true)
  );
}

/** Gives the test of whether a Q, in the plane's frame, lies in the mask's region. */
function regionOf({ q, at, radius = 0, corners }: DataMask, plane: ScatteringPlane): (x: number, y: number) => boolean {
  const centre = at && inPlane(plane, at, "the mask's centre");
  const polygon = corners && [corners.flatMap((corner) => inPlane(plane, corner, "the mask's corner"))];
  const [xRange, yRange] = [0, 1].map((axis) => polygon && rangeOf(polygon[0].filter((_, i) => i % 2 === axis)));
  return (x, y) =>
    (!centre || (x - centre[0]) ** 2 + (y - centre[1]) ** 2 <= radius ** 2) &&
    (!q || isWithin(Math.sqrt(x * x + y * y), q)) &&
    (!polygon || (isWithin(x, xRange) && isWithin(y, yRange) && encloses(polygon, [x, y])));
}

function checkNumbers(numbers: readonly number[], known: Vec2, what: string, instrument: string): void {
  const unknown = numbers.find((number) => !isWithin(number, known));
  if (unknown !== undefined)
    throw new InputError(`a mask names ${what} ${unknown}, but those of ${instrument} are ${known.join(" to ")}`);
}

/** Refuses masks that do not suit these scans, and warns of any whose detectors and energies no pixel has. */
export function checkMasks(masks: readonly DataMask[], scans: readonly MultiScan[], plane: ScatteringPlane): Problem[] {
  if (masks.length > MAX_MASKS) throw new InputError(`${masks.length} masks are more than the limit of ${MAX_MASKS}`);
  const [{ pixels, instrument }] = scans;
  return masks.flatMap((mask) => {
    const flaw = flawOf(mask);
    if (flaw) throw new InputError(`a mask ${flaw}`);
    const [first, last] = rangeOf(pixels.detector).map((detector) => detector + instrument.firstDetector);
    checkNumbers(mask.detectors ?? [], [first, last], "detector", instrument.name);
    checkNumbers(mask.analysers ?? [], rangeOf(pixels.analyser), "analyser", instrument.name);
    regionOf(mask, plane);
    if (scans.some((scan) => scan.pixels.angle.some((_, pixel) => meets(mask, scan, pixel)))) return [];
    const ranges = Object.entries({ E: mask.energy, Ef: mask.finalEnergy }).flatMap(([name, range]) =>
      range ? `${name} = ${range.join(" to ")} meV` : [],
    );
    return { message: `a mask has no effect, as none of its detectors measured at ${ranges.join(" and ")}` };
  });
}

/** A mask without a region takes whole pixels, which then count as dead and cost no time. */
export function withoutMaskedPixels(calibrated: CalibratedScan, masks: readonly DataMask[] = []): CalibratedScan {
  const whole = masks.filter((mask) => !isRegion(mask));
  if (whole.length === 0) return calibrated;
  const isMasked = (pixel: number): boolean => whole.some((mask) => meets(mask, calibrated.scan, pixel));
  return { ...calibrated, gains: calibrated.gains.map((gain, pixel) => (isMasked(pixel) ? 0 : gain)) };
}

/** The masks that have a region, in the form that pooling takes. */
export function regionMasks(masks: readonly DataMask[], plane: ScatteringPlane): Mask[] {
  return masks.filter(isRegion).map((mask) => {
    const holds = regionOf(mask, plane);
    return ({ ei, pixels }) =>
      (_step, pixel, qx, qy) =>
        holds(qx, qy) && hasEnergies(mask, ei, pixels.finalEnergy[pixel]);
  });
}

/** @internal Takes the points in masked regions out of a slice. Their places are kept, so that maps leave them blank. */
export function withoutRegions<Part extends Pick<Slice, "ei" | "ef" | "pointCount" | "columns" | "blanks">>(
  slice: Part,
  masks: readonly DataMask[],
  plane: ScatteringPlane,
): Part {
  const regions = masks
    .filter((mask) => isRegion(mask) && hasEnergies(mask, slice.ei, slice.ef))
    .map((mask) => regionOf(mask, plane));
  if (regions.length === 0) return slice;
  const { columns } = slice;
  const kept: number[] = [];
  const masked: number[] = [];
  columns.qx.forEach((qx, i) => (regions.some((holds) => holds(qx, columns.qy[i])) ? masked : kept).push(i));
  return { ...slice, pointCount: kept.length, columns: keepOnly(columns, kept), blanks: keepOnly(columns, masked) };
}

/** CAMEA's back end: 104 position-sensitive tubes, each of which sees eight analysers along its length. */
import type { Problem } from "../../../text/errors.ts";
import { counted } from "../../../text/format.ts";
import type { Hdf5File } from "../../../text/hdf5.ts";
import type { Instrument, Pixels } from "../../pixels.ts";
import { MAX_ANGLE, type ScanStep } from "../../scan.ts";

export const CAMEA: Instrument = { name: "CAMEA", firstDetector: 0, corrects: "monitor" };

export const TUBES = 104;
/** The places along a tube that the electronics tell apart. */
export const PLACES = 1024;
const ANALYSERS = 8;

/** The numbers of pixels into which the files' calibrations part each analyser's stretch of a tube. */
export const BINNINGS = [1, 3, 8];
export const USUAL_BINNING = 8;

/** At the finest binning the first two pixels of each tube have no sound calibration, and are full of noise. */
const isNoisy = (binning: number, pixelOfTube: number): boolean => binning === 8 && pixelOfTube < 2;

export interface TubeCalibration {
  readonly pixels: Pixels;
  /** The pixel that each value of a frame counts in, or −1. There are several tables only if pixels overlap. */
  readonly pixelTables: readonly Int16Array[];
}

const tableAt = (binning: number, column: string): string => `/entry/CAMEA/calib${binning}/${column}`;

/** `boundaries` has each pixel's first place and the place after its last. A pixel goes in the first table with room. */
function pixelTablesOf({ alive, detector }: Pixels, boundaries: Float64Array): Int16Array[] {
  const tables: Int16Array[] = [];
  alive.forEach((isAlive, pixel) => {
    if (!isAlive) return;
    const first = Math.trunc(boundaries[2 * pixel]) * TUBES + detector[pixel];
    const end = Math.trunc(boundaries[2 * pixel + 1]) * TUBES;
    let table = tables.find((candidate) => {
      for (let i = first; i < end; i += TUBES) if (candidate[i] >= 0) return false;
      return true;
    });
    if (!table) tables.push((table = new Int16Array(PLACES * TUBES).fill(-1)));
    for (let i = first; i < end; i += TUBES) table[i] = pixel;
  });
  return tables;
}

/** Reads the file's own calibration. Pixels that it does not describe soundly are left out. */
export function readTubes(file: Hdf5File, binning: number, problems: Problem[]): TubeCalibration {
  if (!file.has(tableAt(binning, "boundaries"))) {
    const others = BINNINGS.filter((other) => file.has(tableAt(other, "boundaries")));
    const advice = others.length > 0 ? `; give --binning ${others.join(" or ")}` : ", nor for any other";
    file.refuse(`the file has no calibration for a binning of ${binning}${advice}`);
  }
  const perTube = ANALYSERS * binning;
  const count = TUBES * perTube;
  function column(name: string, length = count): Float64Array {
    const values = file.numbers(tableAt(binning, name), length);
    if (values.length < length) file.refuse(`${tableAt(binning, name)} has ${values.length} values, not ${length}`);
    return values;
  }
  const boundaries = column("boundaries", 2 * count);
  const angle = column("a4offset");
  const finalEnergy = column("final_energy");
  const efficiency = column("amplitude");

  let unsound = 0;
  const alive = Uint8Array.from(angle, (_, i) => {
    // An angle that is not a number is how the instrument marks a dead tube.
    if (isNoisy(binning, i % perTube) || Number.isNaN(angle[i])) return 0;
    const hasPlaces = boundaries[2 * i] >= 0 && boundaries[2 * i] <= boundaries[2 * i + 1];
    const isOnTube = hasPlaces && boundaries[2 * i + 1] <= PLACES;
    const isCalibrated = efficiency[i] > 0 && efficiency[i] < Infinity && finalEnergy[i] > 0 && finalEnergy[i] < 1000;
    if (isOnTube && isCalibrated && Math.abs(angle[i]) <= MAX_ANGLE) return 1;
    unsound++;
    return 0;
  });
  if (!alive.includes(1)) file.refuse(`no pixel has a sound calibration for a binning of ${binning}`);
  if (unsound > 0)
    problems.push({ file: file.name, message: `${counted(unsound, "pixel")} left out for an unsound calibration` });
  const dead = new Set([...angle.keys()].filter((i) => Number.isNaN(angle[i])).map((i) => Math.floor(i / perTube)));
  if (dead.size > 0)
    problems.push({ file: file.name, message: `left out, as the file marks them dead: tubes ${[...dead].join(", ")}` });
  const pixels = {
    width: file.has(tableAt(binning, "width")) ? column("width") : undefined,
    angle,
    finalEnergy,
    efficiency,
    scale: new Float64Array(count).fill(1),
    alive,
    detector: Uint16Array.from(alive, (_, i) => Math.floor(i / perTube)),
    analyser: Uint16Array.from(alive, (_, i) => Math.floor((i % perTube) / binning)),
  };
  return { pixels, pixelTables: pixelTablesOf(pixels, boundaries) };
}

/**
 * The coarser binnings keep the noisy start of each tube in its first pixel, as MJOLNIR does. That matters if those
 * pixels hold far more than their share of the counts, which is an eighth at most.
 */
export function noisyEnds(steps: readonly ScanStep[], binning: number): string | undefined {
  if (binning === 8) return undefined;
  let first = 0;
  let all = 0;
  for (const { counts } of steps)
    for (let pixel = 0; pixel < counts.length; pixel++) {
      all += counts[pixel];
      if (pixel % (ANALYSERS * binning) === 0) first += counts[pixel];
    }
  if (!(first > all / 3)) return undefined;
  return `the tubes' first pixels hold ${Math.round((100 * first) / all)} % of the counts, likely noise at the highest energy transfer; only --binning 8 leaves it out`;
}

/** The first index from `from` on whose value is not 0, or the length. Nearly all are 0, so four are tried at once. */
function nextCount(frame: ArrayLike<number>, from: number): number {
  const { length } = frame;
  let i = from;
  while (i + 3 < length && frame[i] === 0 && frame[i + 1] === 0 && frame[i + 2] === 0 && frame[i + 3] === 0) i += 4;
  while (i < length && frame[i] === 0) i++;
  return i;
}

/** Sums one step's counts, which run through all tubes at each place, into pixels. A negative one spoils its pixel. */
export function countsByPixel(
  frame: ArrayLike<number>,
  { pixels, pixelTables }: TubeCalibration,
): Int32Array | Uint16Array {
  const counts = new Int32Array(pixels.alive.length);
  let isNarrow = true;
  for (let i = nextCount(frame, 0); i < frame.length; i = nextCount(frame, i + 1)) {
    const count = frame[i];
    for (let table = 0; table < pixelTables.length; table++) {
      const pixel = pixelTables[table][i];
      if (pixel < 0) continue;
      const sum = count >= 0 && counts[pixel] >= 0 ? counts[pixel] + count : Infinity;
      counts[pixel] = sum < 2 ** 31 ? sum : -1;
      if (sum >= 2 ** 16) isNarrow = false;
    }
  }
  return isNarrow ? new Uint16Array(counts) : counts;
}

/** CAMEA's back end: 104 position-sensitive tubes, each of which sees eight analysers along its length. */
import type { Problem } from "../../../text/errors.ts";
import { counted } from "../../../text/format.ts";
import type { Hdf5File } from "../../../text/hdf5.ts";
import type { Instrument, Pixels } from "../../pixels.ts";
import { MAX_ANGLE } from "../../scan.ts";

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
  /** For each pixel, its first place along the tube and the place after its last. */
  readonly boundaries: Int32Array;
}

const tableAt = (binning: number, column: string): string => `/entry/CAMEA/calib${binning}/${column}`;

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
  const pixels = {
    angle,
    finalEnergy,
    efficiency,
    scale: new Float64Array(count).fill(1),
    alive,
    detector: Uint16Array.from(alive, (_, i) => Math.floor(i / perTube)),
    analyser: Uint16Array.from(alive, (_, i) => Math.floor((i % perTube) / binning)),
  };
  return { pixels, boundaries: Int32Array.from(boundaries) };
}

/** Sums one step's counts, which run through all tubes at each place, into pixels. A negative one spoils its pixel. */
export function countsByPixel(
  frame: ArrayLike<number>,
  { pixels: { alive, detector }, boundaries }: TubeCalibration,
): Int32Array | Uint16Array {
  const counts = new Int32Array(alive.length);
  let isNarrow = true;
  for (let pixel = 0; pixel < alive.length; pixel++) {
    if (!alive[pixel]) continue;
    const end = boundaries[2 * pixel + 1] * TUBES;
    let sum = 0;
    for (let i = boundaries[2 * pixel] * TUBES + detector[pixel]; i < end; i += TUBES)
      sum += frame[i] >= 0 ? frame[i] : Infinity;
    counts[pixel] = sum < 2 ** 31 ? sum : -1;
    if (sum >= 2 ** 16) isNarrow = false;
  }
  return isNarrow ? new Uint16Array(counts) : counts;
}

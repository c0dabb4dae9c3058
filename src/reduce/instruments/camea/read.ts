/** Reads one CAMEA scan in either of its HDF5 layouts. The conventions are those of MJOLNIR 1.3.5. */
import { InputError, type Problem } from "../../../text/errors.ts";
import { groupDigits, significant } from "../../../text/format.ts";
import { isHdf5, prepareHdf5, withHdf5, type Hdf5File } from "../../../text/hdf5.ts";
import { rangeOf } from "../../pixels.ts";
import { EI_STEADINESS, MAX_ANGLE, MAX_MONITOR, MAX_READINGS, scanName, untriedLayout } from "../../scan.ts";
import type { MultiScan, Reader, ReaderOptions, ScanStep } from "../../scan.ts";
import { hasHdf5Name } from "../file-names.ts";
import { firstPresent, layoutOf, type Layout } from "./layouts.ts";
import { readOrientation, storedUb, ubFromReflections } from "./orientation.ts";
import {
  CAMEA,
  countsByPixel,
  noisyEnds,
  PLACES,
  readTubes,
  TUBES,
  USUAL_BINNING,
  type TubeCalibration,
} from "./tubes.ts";

const MAX_STEPS = 5000;
/** NICOS logs the environment by the clock, not by the step. */
const MAX_LOG_ENTRIES = 1e6;

/** The number of steps comes from the counts, as a stopped scan has fewer than its command announces. */
function stepCount(file: Hdf5File, { counts }: Layout): number {
  const declared = file.shapeOf(counts);
  // A single count is stored without the dimension of steps.
  const shape = declared.length === 2 ? [1, ...declared] : declared;
  const [steps, places, tubes] = shape;
  if (shape.length !== 3 || places !== PLACES || tubes !== TUBES)
    file.refuse(`the counts must be steps × ${PLACES} × ${TUBES}, not ${declared.join(" × ")}`);
  if (steps > MAX_STEPS)
    file.refuse(`the scan declares ${groupDigits(steps)} steps, more than the limit of ${groupDigits(MAX_STEPS)}`);
  if (steps === 0) file.refuse("the scan has no complete point yet");
  return steps;
}

const valuesAt = (file: Hdf5File, path: string): Float64Array => file.numbers(`/entry/${path}`, MAX_STEPS);

/** A motor that stands still is recorded once. */
const atStep = (values: Float64Array, step: number): number => values[values.length === 1 ? 0 : step];

function incidentEnergy(file: Hdf5File, anyScan?: boolean): number {
  const energies = valuesAt(file, "CAMEA/monochromator/energy");
  const [low, high] = rangeOf(energies);
  if (!anyScan && high - low > EI_STEADINESS)
    file.refuse("the scan steps the incident energy; only scans at one Ei are read");
  const [ei = NaN] = energies;
  return ei >= 0.1 && ei <= 1000 ? ei : file.refuse(`Ei must be from 0.1 to 1000 meV, not ${significant(ei)}`);
}

/** In 2018 the recorded monitor was not the one that ended each step, so the preset stands for it. */
function monitorsOf(file: Hdf5File, layout: Layout, steps: number): Float64Array {
  const recorded = valuesAt(file, firstPresent(file, layout.monitor) ?? layout.monitor[0]);
  const isOf2018 = !layout.isNicos && file.text("/entry/start_time").startsWith("2018");
  if (!isOf2018 || steps === 1 || file.text("/entry/control/mode").toLowerCase() === "t") return recorded;
  const [preset] = valuesAt(file, "control/preset");
  // A step without a monitor was never counted, and must not pass for one that found nothing.
  return recorded[0] === preset ? recorded : recorded.map((monitor) => (monitor > 0 ? preset : monitor));
}

/** An A3 scan that records one tank angle at every step has the scattering angle itself there, as MJOLNIR has it. */
function tankZerosOf(
  file: Hdf5File,
  tankAngles: Float64Array,
  rotations: Float64Array,
  problems: Problem[],
): Float64Array {
  const zeros = valuesAt(file, "CAMEA/analyzer/polar_angle_offset");
  const isSteady = (values: Float64Array): boolean => values.every((value) => Math.abs(value - values[0]) <= 0.01);
  if (tankAngles.length < 2 || !isSteady(tankAngles) || isSteady(rotations) || zeros[0] === 0) return zeros;
  const message = `polar_angle is recorded at every step, so it is taken as A4 without its offset of ${significant(zeros[0])}°`;
  problems.push({ file: file.name, message });
  return Float64Array.of(0);
}

const frameOf = (file: Hdf5File, { counts }: Layout, step: number): ArrayLike<number> =>
  file.shapeOf(counts).length === 2 ? file.numbers(counts, PLACES * TUBES) : file.row(counts, step, PLACES * TUBES);

function readSteps(
  file: Hdf5File,
  layout: Layout,
  count: number,
  tubes: TubeCalibration,
  problems: Problem[],
): ScanStep[] {
  const rotations = valuesAt(file, "sample/rotation_angle");
  const tankAngles = valuesAt(file, "CAMEA/analyzer/polar_angle");
  const tankZeros = tankZerosOf(file, tankAngles, rotations, problems);
  const energies = valuesAt(file, "CAMEA/monochromator/energy");
  const monitors = monitorsOf(file, layout, count);
  const steps: ScanStep[] = [];
  for (let i = 0; i < count; i++) {
    const report = (trouble: string): void =>
      void problems.push({ file: file.name, message: `point ${i + 1}: ${trouble}` });
    const a3 = atStep(rotations, i);
    const a4 = atStep(tankAngles, i) - atStep(tankZeros, i);
    const monitor = monitors[i];
    try {
      if (!(Math.max(Math.abs(a3), Math.abs(a4)) <= MAX_ANGLE))
        file.refuse(`A3 or A4 is missing, or not an angle within ±${MAX_ANGLE}°`);
      if (!(monitor >= 1 && monitor <= MAX_MONITOR)) file.refuse("the monitor is not a count above 0");
      const counts = countsByPixel(frameOf(file, layout, i), tubes);
      if (counts instanceof Int32Array && counts.includes(-1)) report("pixels with impossible counts are left out");
      steps.push({ a3, a4, ei: atStep(energies, i), monitor, counts });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      report(`left out, as ${error.problems[0].message}`);
    }
  }
  if (steps.length === 0) file.refuse(`no point is sound (${problems[problems.length - 1].message})`);
  return steps;
}

/** The sound readings of the sample's environment. */
function environment(file: Hdf5File, paths: readonly string[]): number[] {
  const path = firstPresent(file, paths);
  return path ? [...file.numbers(`/entry/${path}`, MAX_LOG_ENTRIES)].filter(Number.isFinite) : [];
}

/** The command reads like `sc a3 0 da3 0.5 np 121 mn 150000`. */
function unfinished(file: Hdf5File, count: number): Problem[] {
  const command = file.has("/entry/scancommand") ? file.text("/entry/scancommand") : "";
  const planned = Number(/\bnp\s+(\d+)/i.exec(command)?.[1]);
  if (!(count < planned)) return [];
  return [{ file: file.name, message: `the scan ends at point ${count} of ${planned}; what is there is used` }];
}

function readScan(file: Hdf5File, { binning = USUAL_BINNING, anyScan }: ReaderOptions, room: number): MultiScan {
  const layout = layoutOf(file);
  const count = stepCount(file, layout);
  const ei = incidentEnergy(file, anyScan);
  const problems = [...(layout.isNicos ? [untriedLayout("CAMEA")] : []), ...unfinished(file, count)];
  const tubes = readTubes(file, binning, problems);
  const { pixels } = tubes;
  if (count * pixels.alive.length > room)
    file.refuse(`with it the scans would pass the limit of ${groupDigits(MAX_READINGS)} pixels times steps`);
  const steps = readSteps(file, layout, count, tubes, problems);
  const noise = noisyEnds(steps, binning);
  if (noise) problems.push({ file: file.name, message: noise });
  const ub = layout.isNicos ? ubFromReflections(file) : storedUb(file);
  const [lowest, highest] = rangeOf(pixels.angle);
  const temperatures = environment(file, layout.temperature);
  if (temperatures.length === 0) problems.push({ file: file.name, message: "no temperature is recorded; taken as 0" });
  const [coldest, warmest] = rangeOf(temperatures);
  return {
    file: file.name,
    name: scanName(file.name),
    instrument: CAMEA,
    pixels,
    crystal: readOrientation(file, ub, Math.sign(steps[0].a4 + (lowest + highest) / 2), problems),
    ei,
    temperature: temperatures.at(-1) ?? 0,
    temperatureSpread: Math.max(0, warmest - coldest),
    field: environment(file, layout.field).at(-1) ?? 0,
    steps,
    planned: [],
    problems,
  };
}

export const cameaReader: Reader = {
  // A file that has only just been opened for writing has its name, but not yet its signature.
  recognises: (source) => isHdf5(source) || hasHdf5Name(source.name),
  prepare: prepareHdf5,
  read: (source, options, room) => withHdf5(source, (file) => readScan(file, options, room)),
};

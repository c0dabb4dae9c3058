/** Reads one CAMEA scan in the HDF5 layout of 2018. The conventions are those of MJOLNIR 1.3.5. */
import { InputError, type Problem } from "../../../text/errors.ts";
import { groupDigits, significant } from "../../../text/format.ts";
import { isHdf5, prepareHdf5, withHdf5, type Hdf5File } from "../../../text/hdf5.ts";
import { rangeOf } from "../../pixels.ts";
import { EI_STEADINESS, MAX_ANGLE, MAX_MONITOR, MAX_READINGS, scanName } from "../../scan.ts";
import type { MultiScan, Reader, ScanStep } from "../../scan.ts";
import { readOrientation } from "./orientation.ts";
import { CAMEA, countsByPixel, PLACES, readTubes, TUBES, USUAL_BINNING, type TubeCalibration } from "./tubes.ts";

const COUNTS = "/entry/CAMEA/detector/counts";
const MAX_STEPS = 5000;

/** The number of steps comes from the counts, as a stopped scan has fewer than its command announces. */
function stepCount(file: Hdf5File): number {
  if (!file.has(COUNTS)) file.refuse(`this HDF5 file is not a CAMEA scan in the layout of 2018: it has no ${COUNTS}`);
  const shape = file.shapeOf(COUNTS);
  const [steps, places, tubes] = shape;
  if (shape.length !== 3 || places !== PLACES || tubes !== TUBES)
    file.refuse(`the counts must be steps × ${PLACES} × ${TUBES}, not ${shape.join(" × ")}`);
  if (steps > MAX_STEPS)
    file.refuse(`the scan declares ${groupDigits(steps)} steps, more than the limit of ${groupDigits(MAX_STEPS)}`);
  if (steps === 0) file.refuse("the scan has no complete point yet");
  return steps;
}

const valuesAt = (file: Hdf5File, path: string): Float64Array => file.numbers(`/entry/${path}`, MAX_STEPS);

/** A motor that stands still is recorded once. */
const atStep = (values: Float64Array, step: number): number => values[values.length === 1 ? 0 : step];

function incidentEnergy(file: Hdf5File): number {
  const energies = valuesAt(file, "CAMEA/monochromator/energy");
  const [low, high] = rangeOf(energies);
  if (high - low > EI_STEADINESS) file.refuse("the scan steps the incident energy; only scans at one Ei are read");
  const [ei = NaN] = energies;
  return ei >= 0.1 && ei <= 1000 ? ei : file.refuse(`Ei must be from 0.1 to 1000 meV, not ${significant(ei)}`);
}

/** In 2018 the recorded monitor was not the one that ended each step, so the preset stands for it. */
function monitorsOf(file: Hdf5File, steps: number): Float64Array {
  const recorded = valuesAt(file, "control/data");
  const isOf2018 = file.text("/entry/start_time").startsWith("2018");
  if (!isOf2018 || steps === 1 || file.text("/entry/control/mode").toLowerCase() === "t") return recorded;
  const [preset] = valuesAt(file, "control/preset");
  return recorded[0] === preset ? recorded : new Float64Array(steps).fill(preset);
}

function readSteps(file: Hdf5File, count: number, tubes: TubeCalibration, problems: Problem[]): ScanStep[] {
  const rotations = valuesAt(file, "sample/rotation_angle");
  const tankAngles = valuesAt(file, "CAMEA/analyzer/polar_angle");
  const tankZeros = valuesAt(file, "CAMEA/analyzer/polar_angle_offset");
  const monitors = monitorsOf(file, count);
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
      const counts = countsByPixel(file.row(COUNTS, i, PLACES * TUBES), tubes);
      if (counts instanceof Int32Array && counts.includes(-1)) report("pixels with impossible counts are left out");
      steps.push({ a3, a4, monitor, counts });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      report(`left out, as ${error.problems[0].message}`);
    }
  }
  if (steps.length === 0) file.refuse(`no point is sound (${problems[problems.length - 1].message})`);
  return steps;
}

/** The sound readings of the sample's environment. */
const environment = (file: Hdf5File, name: string): number[] =>
  file.has(`/entry/sample/${name}`) ? [...valuesAt(file, `sample/${name}`)].filter(Number.isFinite) : [];

/** The command reads like `sc a3 0 da3 0.5 np 121 mn 150000`. */
function unfinished(file: Hdf5File, count: number): Problem[] {
  const command = file.has("/entry/scancommand") ? file.text("/entry/scancommand") : "";
  const planned = Number(/\bnp\s+(\d+)/i.exec(command)?.[1]);
  if (!(count < planned)) return [];
  return [{ file: file.name, message: `the scan ends at point ${count} of ${planned}; what is there is used` }];
}

function readScan(file: Hdf5File, binning: number, room: number): MultiScan {
  const count = stepCount(file);
  const ei = incidentEnergy(file);
  const problems = unfinished(file, count);
  const tubes = readTubes(file, binning, problems);
  const { pixels } = tubes;
  if (count * pixels.alive.length > room)
    file.refuse(`with it the scans would pass the limit of ${groupDigits(MAX_READINGS)} pixels times steps`);
  const steps = readSteps(file, count, tubes, problems);
  const [lowest, highest] = rangeOf(pixels.angle);
  const temperatures = environment(file, "temperature");
  if (temperatures.length === 0) problems.push({ file: file.name, message: "no temperature is recorded; taken as 0" });
  const [coldest, warmest] = rangeOf(temperatures);
  return {
    file: file.name,
    name: scanName(file.name),
    instrument: CAMEA,
    pixels,
    crystal: readOrientation(file, Math.sign(steps[0].a4 + (lowest + highest) / 2), problems),
    ei,
    temperature: temperatures.at(-1) ?? 0,
    temperatureSpread: Math.max(0, warmest - coldest),
    field: environment(file, "magnetic_field").at(-1) ?? 0,
    steps,
    planned: [],
    problems,
  };
}

export const cameaReader: Reader = {
  recognises: isHdf5,
  prepare: prepareHdf5,
  read: (source, { binning = USUAL_BINNING }, room) => withHdf5(source, (file) => readScan(file, binning, room)),
};

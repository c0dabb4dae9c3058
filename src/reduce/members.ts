/** The scans of a data set, each with the calibration and offsets that belong to it. */
import type { SourceFile } from "../text/decode.ts";
import { InputError, quote, type Problem } from "../text/errors.ts";
import { groupDigits, significant } from "../text/format.ts";
import { groupBy } from "./binning.ts";
import { scanNumber } from "./instruments/file-names.ts";
import { readerOf } from "./instruments/index.ts";
import { offsetsFor, shifted, type AngleOffset } from "./offsets.ts";
import { correctionsOf, type Calibration, type Pixels } from "./pixels.ts";
import {
  MAX_READINGS,
  scanName,
  type CalibratedScan,
  type MultiScan,
  type ReaderOptions,
  type Setting,
} from "./scan.ts";
import { withScale, type Scale } from "./scales/scale.ts";
import type { Reader } from "./scan.ts";
import { asMinor } from "./warnings.ts";

export const MAX_SCANS = 1000;

export interface ScanFile extends SourceFile {
  /** Its own tables, unless the options give some for all. */
  readonly calibration?: Calibration;
  /** @internal Stands in for the file's reader, so that the workbench need not parse an unchanged file again. */
  readonly read?: Reader["read"];
}

/** Files as they were found, and what was left out on the way. */
export interface ScanSet {
  readonly files: readonly ScanFile[];
  readonly problems: readonly Problem[];
}

export interface ExcludeOptions {
  /** The names or numbers of scans to leave out. They keep their place in a list of offsets. */
  readonly exclude?: readonly string[];
}

export interface MemberOptions {
  readonly calibration?: Calibration;
  /** Takes all pixels as equally efficient, whatever the tables or the files say. */
  readonly equalEfficiencies?: boolean;
  readonly a3Offset?: AngleOffset;
  readonly a4Offset?: AngleOffset;
}

export interface Member {
  /** As recorded. */
  readonly scan: MultiScan;
  readonly calibration?: Calibration;
  readonly equalEfficiencies?: boolean;
  readonly scale?: Scale;
  readonly offset: Setting;
  /** Those of the instrument's fixed final energies that are in use. It is empty if the instrument has none. */
  readonly finalEnergies: readonly number[];
}

export function checkScanCount(count: number): void {
  if (count > MAX_SCANS)
    throw new InputError(`${groupDigits(count)} scans are more than the limit of ${groupDigits(MAX_SCANS)}`);
}

/** The offsets of the scans called `names`, as far as the options give them. */
function givenOffsets(names: readonly string[], { a3Offset, a4Offset }: MemberOptions): Partial<Setting>[] {
  const a3 = a3Offset === undefined ? [] : offsetsFor(a3Offset, names, "A3");
  const a4 = a4Offset === undefined ? [] : offsetsFor(a4Offset, names, "A4");
  return names.map((_, i) => ({ a3: a3[i], a4: a4[i] }));
}

/** Intensities of different instruments share no scale, so only the instrument with the most scans is kept. */
function ofOneInstrument(members: readonly Member[], problems: Problem[]): Member[] {
  const names = members.map(({ scan }) => scan.instrument.name);
  const groups = groupBy(members, ({ scan }) => names.indexOf(scan.instrument.name));
  const [kept, ...others] = groups.sort((a, b) => b.length - a.length);
  for (const { scan } of others.flat())
    problems.push({
      file: scan.file,
      message: `file left out: it is from ${scan.instrument.name}, and cannot be merged with scans from ${kept[0].scan.instrument.name}`,
    });
  return kept;
}

/** Files of no use are left out and added to `problems`. They keep their place in a list of offsets. */
export function readMembers(
  files: readonly ScanFile[],
  options: MemberOptions & ReaderOptions & ExcludeOptions,
  problems: Problem[],
): Member[] {
  checkScanCount(files.length);
  const names = files.map(({ name }) => scanName(name));
  const offsets = givenOffsets(names, options);
  const { exclude = [] } = options;
  const isNamed = (name: string, among: readonly string[]): boolean =>
    among.some((other) => scanNumber(other) === scanNumber(name));
  for (const name of exclude)
    if (!isNamed(name, names)) problems.push({ message: `--exclude names scan ${quote(name)}, which is not loaded` });
  if (files.length > 0 && names.every((name) => isNamed(name, exclude)))
    throw new InputError("--exclude names every scan, so there is nothing to reduce");
  let room = MAX_READINGS;
  const members = files.flatMap((file, i) => {
    if (isNamed(names[i], exclude)) return [];
    const { a3 = 0, a4 = 0 } = offsets[i];
    try {
      const calibration = options.calibration ?? file.calibration;
      const read = file.read ?? readerOf(file).read;
      const scan = read(file, { ...options, detectors: calibration?.detectors }, room);
      room -= scan.steps.length * scan.pixels.alive.length;
      const { equalEfficiencies } = options;
      return {
        scan,
        calibration,
        equalEfficiencies,
        offset: { a3, a4 },
        finalEnergies: scan.instrument.finalEnergies ?? [],
      };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      problems.push(...error.problems.map((problem) => ({ ...problem, message: `file left out: ${problem.message}` })));
      return [];
    }
  });
  if (members.length === 0) throw new InputError([...problems, { message: "there is no scan to reduce" }]);
  const kept = ofOneInstrument(members, problems);
  const { name, finalEnergies } = kept[0].scan.instrument;
  if (options.binning !== undefined && finalEnergies)
    problems.push({ message: `--binning has no effect, as each detector of ${name} is one pixel` });
  return kept;
}

export function changeMembers(members: readonly Member[], options: MemberOptions): Member[] {
  for (const name of ["commonScale", "absolute"])
    if (name in options)
      throw new InputError(`${name} must be given when the scans are read, and cannot be changed later`);
  const offsets = givenOffsets(
    members.map(({ scan }) => scan.name),
    options,
  );
  return members.map((member, i) => ({
    ...member,
    calibration: options.calibration ?? member.calibration,
    equalEfficiencies: options.equalEfficiencies ?? (options.calibration ? false : member.equalEfficiencies),
    offset: { a3: offsets[i].a3 ?? member.offset.a3, a4: offsets[i].a4 ?? member.offset.a4 },
  }));
}

/** The scan's pixels under the member's tables and scale. */
export function correctedPixels({ scan, calibration, equalEfficiencies, scale }: Member): Pixels {
  const pixels = scan.instrument.calibrate?.(scan.pixels, calibration) ?? scan.pixels;
  const efficiency = equalEfficiencies ? pixels.efficiency.map(() => 1) : pixels.efficiency;
  return withScale({ ...pixels, efficiency }, scan.instrument, scale);
}

/** The pixels as they are used. Those at final energies that are not in use count as dead. */
export function pixelsOf(member: Member): Pixels {
  const { finalEnergies } = member;
  const pixels = correctedPixels(member);
  if (finalEnergies.length === 0) return pixels;
  const alive = pixels.alive.map((own, i) => (finalEnergies.includes(pixels.finalEnergy[i]) ? own : 0));
  return { ...pixels, alive };
}

export function calibrated(member: Member): CalibratedScan {
  const { scan, offset, finalEnergies } = member;
  const pixels = pixelsOf(member);
  const turned = shifted(scan, { a3: offset.a3 - (scan.crystal.a3Zero ?? 0), a4: offset.a4 });
  return { scan: { ...turned, pixels }, ...correctionsOf(pixels, scan.instrument), finalEnergies };
}

/** A reader begins every remark on a single step of a scan in this way. */
const ABOUT_ONE_POINT = /^point \S+: /;

export function warningsAbout(members: readonly Member[], temperatureTolerance: number): Problem[] {
  const warnings = members.flatMap(({ scan: { file, problems, temperature, temperatureSpread } }) => {
    const remarks = problems.map((problem) => (ABOUT_ONE_POINT.test(problem.message) ? asMinor(problem) : problem));
    if (temperatureSpread <= temperatureTolerance) return remarks;
    const message = `the temperature varies by ${significant(temperatureSpread, 3)} K; the scan is filed under its last, ${significant(temperature)} K`;
    return [...remarks, { file, message }];
  });
  const { name, calibrate } = members[0].scan.instrument;
  if (!calibrate && members.some(({ calibration }) => calibration))
    warnings.push({ message: `the calibration tables are not used, as the files of ${name} hold their own` });
  const unequal = members.filter(({ equalEfficiencies }) => !equalEfficiencies);
  const bare = unequal.filter(({ calibration }) => !calibration?.efficiency).length;
  if (calibrate && bare > 0 && bare < unequal.length)
    warnings.push({
      message: `no efficiency table for ${bare} of the ${members.length} scans, which get the instrument's own; --calibration gives one for all`,
    });
  // A remark that names no file is the same for every scan of its kind.
  return warnings.filter(
    ({ file, message }, i) => file ?? i === warnings.findIndex((first) => first.message === message),
  );
}

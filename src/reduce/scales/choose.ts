/** Gives the scans of a data set the scale that the options ask for. */
import { InputError, type Problem } from "../../text/errors.ts";
import { calibrated, readMembers, type Member } from "../members.ts";
import type { MultiScan, ReadOptions } from "../scan.ts";
import { overlapScale } from "./overlap.ts";
import type { AbsoluteOptions, Scale, ScaleOptions } from "./scale.ts";
import { absoluteScale } from "./vanadium.ts";

/** In meV. A pixel of this width keeps its intensity, which is about the middle of CAMEA's range. */
const REFERENCE_WIDTH = 0.1;

/**
 * The efficiency is the height of vanadium's elastic line, but a signal that is spread in energy counts in proportion to
 * the line's area. So each pixel is also divided by the width of its line.
 */
const BY_WIDTHS: Scale = {
  description: "a common scale from the calibrated widths",
  factorsOf({ width }) {
    if (!width) throw new InputError("a common scale needs the widths of the calibration, which a file lacks");
    return width.map((own) => REFERENCE_WIDTH / Math.abs(own));
  },
};

function widthScale(members: readonly Member[], problems: Problem[]): Scale {
  for (const { file, pixels } of members.map(({ scan }) => scan)) {
    const { width, alive } = pixels;
    if (!width) throw new InputError("a common scale needs the widths of the calibration, which are missing", { file });
    if (width.some((own, i) => alive[i] && !(Math.abs(own) > 0 && Math.abs(own) < Infinity)))
      problems.push({ file, message: "pixels without a calibrated width are left out of the common scale" });
  }
  return BY_WIDTHS;
}

function readVanadium(
  data: Member,
  { vanadium }: AbsoluteOptions,
  options: ReadOptions,
  problems: Problem[],
): MultiScan[] {
  const labelled = (found: readonly Problem[]): Problem[] =>
    found.map((problem) => ({ ...problem, message: `vanadium: ${problem.message}` }));
  const found: Problem[] = [];
  try {
    const { repair, binning } = options;
    const reading = { repair, binning, calibration: data.calibration, anyScan: true };
    const scans = readMembers(vanadium, reading, found).map(({ scan }) => scan);
    const [own, theirs] = [data.scan, scans[0]].map(({ instrument }) => instrument.name);
    if (own !== theirs) throw new InputError(`it is from ${theirs}, but the scans are from ${own}`);
    problems.push(...labelled([...found, ...scans.flatMap((scan) => scan.problems)]));
    return scans;
  } catch (error) {
    throw error instanceof InputError ? new InputError(labelled(error.problems)) : error;
  }
}

function scaleOf(
  members: readonly Member[],
  options: ScaleOptions & ReadOptions,
  problems: Problem[],
): Scale | undefined {
  const { absolute, commonScale } = options;
  if (absolute) return absoluteScale(readVanadium(members[0], absolute, options, problems), absolute, problems);
  if (!commonScale) return undefined;
  const { finalEnergies } = members[0].scan.instrument;
  return finalEnergies ? overlapScale(members.map(calibrated), finalEnergies, problems) : widthScale(members, problems);
}

export function scaled(members: readonly Member[], options: ScaleOptions & ReadOptions, problems: Problem[]): Member[] {
  const scale = scaleOf(members, options, problems);
  return members.map((member) => ({ ...member, scale }));
}

export function checkOneScale(members: readonly Member[]): void {
  const [one, other] = new Set(members.map(({ scale }) => scale?.description ?? "no scale"));
  if (other) throw new InputError(`scans on different scales (${one}; ${other}) cannot be added; load them together`);
}

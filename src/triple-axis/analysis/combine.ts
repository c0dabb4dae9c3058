/** Adds repeated scans, and subtracts a background scan. */
import { distinctProblems, InputError, quote, type Problem } from "../../text/errors.ts";
import { counted } from "../../text/format.ts";
import { differencesBetween, recordedByOne, type Difference } from "./conditions.ts";
import { isSameAxis } from "./curve-axis.ts";
import { QUANTITIES, withIntensity, type Curve } from "./curve.ts";
import { groupsOf, isSameX, mergePoints } from "./merge-points.ts";

export interface CombineOptions {
  /** Turns the refusal of scans that were measured under different conditions into a warning. */
  readonly force?: boolean;
}

const finestStep = (curves: readonly Curve[]): number =>
  curves.reduce((finest, { step }) => (step > 0 && (finest === 0 || step < finest) ? step : finest), 0);

/** Refuses what no force could make sense of. */
export function checkCompatible(first: Curve, other: Curve): void {
  const place = { file: other.files[0] };
  const theirs = first.files[0];
  if (!isSameAxis(first.axis, other.axis))
    throw new InputError(
      `its x is ${quote(other.axis.name)}, but that of ${theirs} is ${quote(first.axis.name)}; choose one with --x`,
      place,
    );
  if (first.normalisation.per !== other.normalisation.per || first.normalisation.to !== other.normalisation.to)
    throw new InputError(`it is not normalised as ${theirs} is; normalise both to the same monitor or time`, place);
  if ([first, other].some(({ points }) => points.some(({ background }) => background)))
    throw new InputError("a background has been subtracted already; combine the scans first, and subtract once", place);
}

const listed = (differences: readonly Difference[]): string => differences.map(({ text }) => text).join(", ");

function refuseOrWarn(
  first: Curve,
  other: Curve,
  differences: readonly Difference[],
  force?: boolean,
  advice = "",
): Problem[] {
  if (differences.length === 0) return [];
  const file = other.files[0];
  const cause = `it was not measured as ${first.files[0]} was: ${listed(differences)}`;
  if (force) return [{ file, message: cause }];
  throw new InputError(`${cause}; --force uses it all the same${advice}`, { file });
}

/** Counting one scan twice would shrink its errors by √2 for nothing. Copies are known by their content. */
function checkDistinct(curves: readonly Curve[]): void {
  const seen = new Map<string, string>();
  for (const { points, files } of curves) {
    const content = JSON.stringify(points.map(({ x, counts, monitor, time }) => [x, counts, monitor, time]));
    const earlier = seen.get(content);
    if (earlier !== undefined && (earlier === files[0] || points.reduce((sum, { counts }) => sum + counts, 0) > 100))
      throw new InputError(`it holds the same counts as ${earlier}, and a scan must be given once`, { file: files[0] });
    seen.set(content, files[0]);
  }
}

function combineChannel(curves: readonly Curve[], { force }: CombineOptions): Curve {
  if (curves.length === 1) return curves[0];
  const longest = curves.reduce((best, curve) => (curve.points.length > best.points.length ? curve : best));
  const warnings = curves.flatMap((curve) => curve.warnings);
  for (const curve of curves.filter((other) => other !== longest)) {
    checkCompatible(longest, curve);
    warnings.push(
      ...refuseOrWarn(
        longest,
        curve,
        differencesBetween(curve, longest),
        force,
        ", and --overlay keeps the scans apart",
      ),
    );
    const unknown = recordedByOne(curve, longest).map((quantity) => QUANTITIES[quantity].name);
    const message = `${unknown.join(", ")} cannot be compared with ${longest.files[0]}, as one of the two has no record`;
    if (unknown.length > 0) warnings.push({ file: curve.files[0], message });
  }
  checkDistinct(curves);
  const step = finestStep(curves);
  const points = curves.flatMap((curve) => curve.points);
  return {
    ...curves[0],
    files: curves.flatMap(({ files }) => files),
    step,
    points: groupsOf(points, step).map(mergePoints),
    warnings: distinctProblems(warnings),
  };
}

/**
 * Gives one curve for each polarisation channel. Points closer than a quarter of the finest step become one. Scans at
 * another Q, energy, fixed energy, temperature or field are an InputError.
 */
export function combineCurves(curves: readonly Curve[], options: CombineOptions = {}): Curve[] {
  const channels = [...new Set(curves.map(({ channel }) => channel))];
  return channels.map((name) =>
    combineChannel(
      curves.filter(({ channel }) => channel === name),
      options,
    ),
  );
}

/**
 * Subtracts the background point by point, and keeps its counts for the fit. A background is taken at another
 * temperature or Q on purpose, so of the conditions only another fixed energy is refused, and the rest are named.
 */
export function subtractBackground(curve: Curve, background: Curve, { force }: CombineOptions = {}): Curve {
  checkCompatible(curve, background);
  const file = background.files[0];
  if (curve.channel !== background.channel && background.channel !== "")
    throw new InputError(`the background is of channel ${quote(background.channel)}, and the scan is not`, { file });
  const differences = differencesBetween(background, curve);
  const inEnergy = differences.filter(({ quantity }) => quantity === "fixedEnergy");
  const others = differences.filter(({ quantity }) => quantity !== "fixedEnergy");
  const warnings = [...curve.warnings, ...background.warnings, ...refuseOrWarn(curve, background, inEnergy, force)];
  if (others.length > 0) warnings.push({ file, message: `in the background, ${listed(others)}` });

  // No background point serves twice, so the errors of the differences stay independent.
  const step = finestStep([curve, background]);
  let next = 0;
  const points = curve.points.flatMap((point) => {
    const isPassed = ({ x }: { x: number }): boolean => x < point.x && !isSameX(x, point.x, step);
    while (next < background.points.length && isPassed(background.points[next])) next++;
    if (next === background.points.length || !isSameX(background.points[next].x, point.x, step)) return [];
    const { counts, exposure } = background.points[next++];
    return [withIntensity({ ...point, background: { counts, exposure } })];
  });
  if (points.length === 0)
    throw new InputError(`the background has no point at the same ${curve.axis.name} as ${curve.files[0]}`, { file });
  const lost = curve.points.length - points.length;
  if (lost > 0)
    warnings.push({
      file: curve.files[0],
      message: `${counted(lost, "point")} left out: the background has none there`,
    });
  return { ...curve, points, warnings: distinctProblems(warnings) };
}

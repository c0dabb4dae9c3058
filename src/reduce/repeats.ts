/** Recognises one measurement in two files, whatever they are called. */
import type { Problem } from "../text/errors.ts";
import type { MultiScan, ScanStep } from "./scan.ts";

interface Repeatable {
  readonly scan: MultiScan;
  readonly finalEnergies: readonly number[];
}

const isSameStep = (one: ScanStep, other: ScanStep): boolean =>
  one.a3 === other.a3 && one.a4 === other.a4 && one.counts.every((count, i) => count === other.counts[i]);

/**
 * One copy may have been read while the scan was still running, so only the steps that both have are compared. Under
 * one name the first is enough. Under two, every count must agree, which two measurements only do if both are empty.
 */
function isSameScan(one: MultiScan, other: MultiScan): boolean {
  if (one.ei !== other.ei || !isSameStep(one.steps[0], other.steps[0])) return false;
  if (one.name === other.name) return true;
  const shared = one.steps.slice(0, other.steps.length);
  const drift = Math.max(one.temperatureSpread, other.temperatureSpread);
  return (
    Math.abs(one.temperature - other.temperature) <= drift &&
    (one.field === other.field || one.steps.length !== other.steps.length) &&
    shared.every((step, i) => step.monitor === other.steps[i].monitor && isSameStep(step, other.steps[i])) &&
    shared.some(({ counts }) => counts.some((count) => count > 0))
  );
}

const alias = (scan: MultiScan, twin: MultiScan): string => (scan.name === twin.name ? "" : ` (also as ${twin.file})`);

/** Counting a scan twice would shrink its errors falsely. Of two copies the longer is kept. */
export function withoutRepeats<Member extends Repeatable>(members: readonly Member[], problems: Problem[]): Member[] {
  const kept: Member[] = [];
  for (const member of members) {
    const place = kept.findIndex(({ scan }) => isSameScan(scan, member.scan));
    if (place < 0) {
      kept.push(member);
      continue;
    }
    const earlier = kept[place];
    const finalEnergies = [...new Set([...earlier.finalEnergies, ...member.finalEnergies])];
    // Two selections of different slices from one scan complete each other, and repeat nothing.
    const givenEnergies = earlier.finalEnergies.length + member.finalEnergies.length;
    if (givenEnergies === 0 || finalEnergies.length < givenEnergies)
      problems.push({
        file: member.scan.file,
        message: `this scan is given twice${alias(member.scan, earlier.scan)}, and counts once`,
      });
    kept[place] = { ...(member.scan.steps.length > earlier.scan.steps.length ? member : earlier), finalEnergies };
  }
  return kept;
}

/** Warns of each scan that is subtracted from itself. */
export function ownBackgrounds(data: readonly Repeatable[], background: readonly Repeatable[]): Problem[] {
  return data.flatMap(({ scan }) => {
    const twin = background.find((other) => isSameScan(scan, other.scan))?.scan;
    if (!twin) return [];
    const message = `this scan is its own background${alias(scan, twin)}, so its signal cancels and its errors are wrong`;
    return { file: scan.file, message };
  });
}

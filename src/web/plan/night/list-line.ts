/** Writes the form's scan as a line for the night's list. */
import { add, scale } from "../../../physics/vector.ts";
import { InputError } from "../../../text/errors.ts";
import type { ScanPlan } from "../../../triple-axis/plan.ts";
import type { Collimations, Scan } from "../../../triple-axis/scan.ts";
import { collimationWidths, type SpectrometerFile } from "../../../triple-axis/spectrometer/description.ts";
import { hasWholeGeometry } from "../../../triple-axis/withheld.ts";

const words = (...values: readonly number[]): string => values.map((value) => Number(value.toFixed(8))).join(" ");

/** The scan's horizontal collimations, unless they are the spectrometer's, whose later changes it must follow. */
export function ownCollimation({ optics }: Scan, spectrometer: SpectrometerFile | undefined): Collimations | undefined {
  const usual = spectrometer?.collimation && collimationWidths(spectrometer.collimation);
  return optics.horizontal?.join() === usual?.join() ? undefined : optics.horizontal;
}

/** The line has the cell, the plane and the energy too, so it means the same wherever it stands in a list. */
export function listLineOf({ scan, points }: ScanPlan, spectrometer: SpectrometerFile | undefined): string {
  const { qCentre, qStep, eCentre, eStep, count } = scan.steps;
  if (count === 0 || !hasWholeGeometry(scan, points) || points.some(({ rocked }) => rocked))
    throw new InputError("a line of the list cannot describe this scan; add its file to the night instead");
  const half = (count - 1) / 2;
  const range = (from: string, to: string): string => (from === to ? from : `${from} to ${to}`);
  const qAt = (steps: number): string => words(...add(qCentre, scale(qStep, steps)));
  const { a, b, c, alpha, beta, gamma } = scan.cell;
  const angles = [alpha, beta, gamma].every((angle) => angle === 90) ? [] : [alpha, beta, gamma];
  const collimation = ownCollimation(scan, spectrometer);
  const { preset } = scan;
  const total = preset ? preset.monitor * preset.prefactor : 0;
  return [
    `q ${range(qAt(-half), qAt(half))}`,
    `e ${range(words(eCentre - half * eStep), words(eCentre + half * eStep))}`,
    `points ${count}`,
    `${scan.fixed} ${words(scan.fixedEnergy)}`,
    total > 0 && `${preset?.base === "TIME" ? "time" : "monitor"} ${words(total)}`,
    collimation && `collimation ${words(...collimation)}`,
    `u ${words(...scan.u)}`,
    `v ${words(...scan.v)}`,
    `lattice ${words(a, b, c, ...angles)}`,
  ]
    .filter(Boolean)
    .join("  ");
}

import { makeCell, type Cell } from "../crystal/cell.ts";
import { scatteringPlane } from "../crystal/orientation.ts";
import type { Vec3 } from "../physics/vector.ts";
import { InputError } from "../text/errors.ts";
import type { FixedSide } from "./kinematics.ts";
import { checkPositive, pointsOf, temperatureAt } from "./scan.ts";
import type { Optics, Scan, ScanPoint, ScanSteps, Spectrometer } from "./scan.ts";

/** The values of SPURION's modify menu, and the rest of the spectrometer. What is undefined stays as it is. */
export interface ScanChanges extends Partial<ScanSteps>, Partial<Spectrometer> {
  readonly cell?: Partial<Cell>;
  readonly u?: Vec3;
  readonly v?: Vec3;
  readonly fixed?: FixedSide;
  readonly fixedEnergy?: number;
  readonly optics?: Partial<Optics>;
}

function merged<T extends object>(base: T, changes: Partial<T> = {}): T {
  return { ...base, ...Object.fromEntries(Object.entries(changes).filter(([, value]) => value !== undefined)) };
}

/** A scan with other values. Counts stay only if it still visits the same points with the same energies. */
export function modifyScan(scan: Scan, changes: ScanChanges): Scan {
  const { qCentre, qStep, eCentre, eStep, count, temperature, temperatureStep } = changes;
  const { dM, dA, senses, convention, a3Offset } = changes;
  const { u = scan.u, v = scan.v, fixed = scan.fixed, fixedEnergy = scan.fixedEnergy } = changes;
  const steps = merged(scan.steps, { qCentre, qStep, eCentre, eStep, count, temperature, temperatureStep });
  const spectrometer = merged(scan.spectrometer, { dM, dA, senses, convention, a3Offset });
  const { a, b, c, alpha, beta, gamma } = merged(scan.cell, changes.cell);
  const cell = makeCell([a, b, c, alpha, beta, gamma]);
  scatteringPlane(cell, u, v);
  checkPositive(fixedEnergy, "the fixed energy");
  checkPositive(spectrometer.dM, "the monochromator's plane spacing");
  checkPositive(spectrometer.dA, "the analyser's plane spacing");
  if (!Number.isFinite(spectrometer.a3Offset)) throw new InputError("the zero of A3 must be a number");
  if (temperatureStep && steps.temperature === undefined)
    throw new InputError("a temperature step needs a start temperature, and the scan has none");

  const moved = [qCentre, qStep, eCentre, eStep, count].some((value) => value !== undefined);
  let points: readonly ScanPoint[] = moved ? pointsOf(steps) : scan.points;
  if (fixed !== scan.fixed || fixedEnergy !== scan.fixedEnergy)
    points = points.map(({ hkl, e, temperature, field, rocked }) => ({ hkl, e, temperature, field, rocked }));
  if (temperature !== undefined || temperatureStep !== undefined)
    points = points.map((point, i) => ({ ...point, temperature: temperatureAt(steps, i) }));
  const optics = merged(scan.optics, changes.optics);
  const ordered = moved ? undefined : scan.ordered;
  return { ...scan, cell, u, v, fixed, fixedEnergy, spectrometer, optics, steps, points, ordered };
}

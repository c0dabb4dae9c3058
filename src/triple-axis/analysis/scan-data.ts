/** A data file as the analysis needs it: what was counted in each row, and where the spectrometer was. */
import type { Moments } from "../dispersion/correction.ts";
import { scatteringPlane } from "../../crystal/orientation.ts";
import type { Vec3 } from "../../physics/vector.ts";
import type { SourceFile } from "../../text/decode.ts";
import { InputError } from "../../text/errors.ts";
import { hklOf, settingAt } from "../angles.ts";
import type { FixedSide } from "../kinematics.ts";
import type { Measurement } from "../measurement.ts";
import { placePoints } from "../placing.ts";
import { readMeasurement, readScan } from "../read.ts";
import type { Reading, Scan } from "../scan.ts";

export interface ScanData {
  /** What traced rays add to the analytic resolution in a folded fit. */
  readonly traced?: Moments;
  readonly measurement: Measurement;
  /** It is absent if the header gives no usable geometry. */
  readonly scan?: Scan;
}

/** Where and how a point was measured, as far as its file says. Energies are in meV, T in K and the field in T. */
export interface Conditions {
  readonly hkl?: Vec3;
  /** Ei − Ef. */
  readonly e?: number;
  readonly fixed?: FixedSide;
  readonly fixedEnergy?: number;
  readonly temperature?: number;
  readonly field?: number;
}

export interface RowConditions {
  readonly conditions: Conditions;
  /** The row's index among the scan's points, if it could be placed. */
  readonly point?: number;
}

/** Reads an ICP, ICE, SPICE or ILL data file. Its counts can be analysed even if its geometry is unusable. */
export function readScanData(source: SourceFile): ScanData {
  let scan: Scan;
  try {
    scan = readScan(source);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const measurement = readMeasurement(source);
    const unknown = error.problems.map((problem) => ({
      ...problem,
      message: `Q and the energies are unknown, as ${problem.message}`,
    }));
    return { measurement: { ...measurement, warnings: [...measurement.warnings, ...unknown] } };
  }
  // Only a buffer has no measurement, and reading it as one says so.
  return { measurement: scan.measurement ?? readMeasurement(source), scan };
}

/** Indices that were worked out in a stand-in for the cell or the plane mean nothing, and are left out. */
function indicesOf(scan: Scan, index: number | undefined, reading: Reading): Vec3 | undefined {
  const point = index === undefined ? undefined : scan.points[index];
  if (!point || scan.missing?.cell || scan.missing?.plane) return reading.fromAngles ? undefined : reading.hkl;
  if (!point.rocked) return point.hkl;
  const plane = scatteringPlane(scan.cell, scan.u, scan.v);
  const { triangle } = settingAt(scan, plane, point);
  return triangle ? hklOf(plane, triangle) : point.hkl;
}

/** One entry for each row of the measurement. */
export function conditionsOfRows({ measurement, scan }: ScanData): RowConditions[] {
  let placed = 0;
  return measurement.lines.map((_, row) => {
    const environment = { temperature: measurement.temperature?.values[row], field: measurement.field?.values[row] };
    if (!scan) return { conditions: environment };
    // A scan has points only for the rows that can be placed, and keeps its readings if there are others.
    const reading = (scan.readings ?? scan.points)[row];
    const isPlaced = !scan.readings || placePoints(scan, [reading]).points.length > 0;
    const point = isPlaced ? placed++ : undefined;
    const fixedEnergy = reading.fixedEnergy ?? (scan.missing?.fixedEnergy ? undefined : scan.fixedEnergy);
    const hkl = indicesOf(scan, point, reading);
    return { conditions: { hkl, e: reading.e, fixed: scan.fixed, fixedEnergy, ...environment }, point };
  });
}

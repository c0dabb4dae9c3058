/** The tables of a calibration folder: efficiencies, live detectors, and the detectors of another back end. */
import { aSourceFile, optionsOf } from "../../../text/arguments.ts";
import type { SourceFile } from "../../../text/decode.ts";
import { InputError, quote, type Place } from "../../../text/errors.ts";
import { parseNumber } from "../../../text/numbers.ts";
import { readRows } from "../../../text/rows.ts";
import type { Calibration, Detector, DetectorTable, Pixels } from "../../pixels.ts";
import { CHANNELS, describeDetector, FINAL_ENERGIES } from "./detector.ts";
import { finalEnergiesOf, readDetectorTable } from "./detector-table.ts";

/** The names of the efficiency table, the table of live detectors and the detector table. */
export const CALIBRATION_FILES = ["int_corr.csv", "alive.csv", "detectors.csv"];
export const CALIBRATION_NEEDS = "a calibration folder needs int_corr.csv, alive.csv or detectors.csv";

interface Shape {
  readonly channels: number;
  readonly energies: number;
}

const describeShape = ({ channels, energies }: Shape): string =>
  `${channels} rows (channels) of ${energies} numbers (final energies)`;

const shapeOf = (detectors?: readonly Detector[]): Shape => ({
  channels: detectors ? Math.max(...detectors.map(({ channel }) => channel)) : CHANNELS,
  energies: (detectors ? finalEnergiesOf(detectors) : FINAL_ENERGIES).length,
});

function checkShape(table: DetectorTable, shape: Shape, what: string, place: Place = {}): void {
  if (table.length === shape.channels && table.every((row) => row.length === shape.energies)) return;
  const found = `${table.length} rows of ${table[0]?.length ?? 0}`;
  throw new InputError(`the ${what} needs ${describeShape(shape)}, but has ${found}`, place);
}

function readTable(
  source: SourceFile,
  shape: Shape,
  what: string,
  isValid: (value: number) => boolean,
  rule: string,
): number[][] {
  const table = readRows(source).map((row) => {
    const values = row.words.map((word) => parseNumber(word, `each entry of the ${what}`, row));
    if (values.length !== shape.energies)
      throw new InputError(`this row has ${values.length} numbers, but the ${what} needs ${describeShape(shape)}`, row);
    if (!values.every(isValid)) throw new InputError(`each entry of the ${what} must be ${rule}`, row);
    return values;
  });
  checkShape(table, shape, what, { file: source.name });
  return table;
}

/** Reads `int_corr.csv` (efficiency), `alive.csv` and `detectors.csv`. Any may be absent. */
export function readCalibration(files: {
  efficiency?: SourceFile;
  alive?: SourceFile;
  detectors?: SourceFile;
}): Calibration {
  optionsOf({ efficiency: aSourceFile, alive: aSourceFile, detectors: aSourceFile })(files, "files");
  if ("content" in files)
    throw new InputError("name the table that this file holds: readCalibration({ efficiency: file })");
  const { efficiency, alive } = files;
  // Under any other name a table would be dropped, and the built-in one used in its place.
  const stray = Object.keys(files).find((key) => !["efficiency", "alive", "detectors"].includes(key));
  if (stray && !efficiency && !alive && !files.detectors)
    throw new InputError(`files has no member ${quote(stray)}; the tables are called efficiency, alive and detectors`);
  const detectors = files.detectors && readDetectorTable(files.detectors);
  const shape = shapeOf(detectors);
  return {
    file: (efficiency ?? files.detectors)?.name,
    detectors,
    efficiency: efficiency && readTable(efficiency, shape, "efficiency table", (value) => value >= 0, "0 or more"),
    alive: alive && readTable(alive, shape, "table of live detectors", (value) => value === 0 || value === 1, "0 or 1"),
  };
}

/** Each table that is given replaces the pixels' own column. */
export function calibrate(pixels: Pixels, tables: Calibration): Pixels {
  const shape = { channels: Math.max(...pixels.detector) + 1, energies: Math.max(...pixels.analyser) + 1 };
  if (tables.efficiency) checkShape(tables.efficiency, shape, "efficiency table");
  if (tables.alive) checkShape(tables.alive, shape, "table of live detectors");
  const entry = (table: DetectorTable, pixel: number): number => table[pixels.detector[pixel]][pixels.analyser[pixel]];
  const efficiency = pixels.efficiency.map((own, i) => (tables.efficiency ? entry(tables.efficiency, i) : own));
  const alive = pixels.alive.map((own, i) => (tables.alive ? Number(Boolean(entry(tables.alive, i))) : own));
  const unsound = efficiency.findIndex((value, i) => alive[i] === 1 && !(1 / value > 0 && 1 / value < Infinity));
  if (unsound < 0) return { ...pixels, efficiency, alive };
  throw new InputError(
    `the efficiency of ${describeDetector(pixels, unsound)} must be above 0, or the detector marked dead`,
  );
}

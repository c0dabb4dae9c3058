/** MultiFLEXX's tables of efficiencies and of live detectors, which its scans do not hold. */
import { aSourceFile, optionsOf } from "../../../text/arguments.ts";
import type { SourceFile } from "../../../text/decode.ts";
import { InputError, quote, type Place } from "../../../text/errors.ts";
import { parseNumber } from "../../../text/numbers.ts";
import { readRows } from "../../../text/rows.ts";
import type { Calibration, DetectorTable, Instrument, Pixels } from "../../pixels.ts";
import { CHANNELS, describeDetector, FINAL_ENERGIES } from "./detector.ts";

export const EFFICIENCY_FILE = "int_corr.csv";
export const ALIVE_FILE = "alive.csv";

const SHAPE = `${CHANNELS} rows (channels) of ${FINAL_ENERGIES.length} numbers (final energies)`;

function checkShape(table: DetectorTable, what: string, place: Place = {}): void {
  if (table.length !== CHANNELS || table.some((row) => row.length !== FINAL_ENERGIES.length))
    throw new InputError(`the ${what} needs ${SHAPE}, but has ${table.length} rows of ${table[0]?.length ?? 0}`, place);
}

function readTable(source: SourceFile, what: string, isValid: (value: number) => boolean, rule: string): number[][] {
  const table = readRows(source).map((row) => {
    const values = row.words.map((word) => parseNumber(word, `each entry of the ${what}`, row));
    if (values.length !== FINAL_ENERGIES.length)
      throw new InputError(`this row has ${values.length} numbers, but the ${what} needs ${SHAPE}`, row);
    if (!values.every(isValid)) throw new InputError(`each entry of the ${what} must be ${rule}`, row);
    return values;
  });
  checkShape(table, what, { file: source.name });
  return table;
}

/** Reads `int_corr.csv` (efficiency) and `alive.csv`. Either may be absent. */
export function readCalibration(files: { efficiency?: SourceFile; alive?: SourceFile }): Calibration {
  optionsOf({ efficiency: aSourceFile, alive: aSourceFile })(files, "files");
  if ("content" in files)
    throw new InputError("name the table that this file holds: readCalibration({ efficiency: file })");
  const { efficiency, alive } = files;
  // Under any other name a table would be dropped, and every detector would count as perfect.
  const stray = Object.keys(files).find((key) => key !== "efficiency" && key !== "alive");
  if (stray && !efficiency && !alive)
    throw new InputError(`files has no member ${quote(stray)}; the tables are called efficiency and alive`);
  return {
    file: efficiency?.name,
    efficiency: efficiency && readTable(efficiency, "efficiency table", (value) => value >= 0, "0 or more"),
    alive: alive && readTable(alive, "table of live detectors", (value) => value === 0 || value === 1, "0 or 1"),
  };
}

/** Each table that is given replaces the pixels' own column. */
function calibrate(pixels: Pixels, tables: Calibration = {}): Pixels {
  if (tables.efficiency) checkShape(tables.efficiency, "efficiency table");
  if (tables.alive) checkShape(tables.alive, "table of live detectors");
  const entry = (table: DetectorTable, pixel: number): number => table[pixels.detector[pixel]][pixels.analyser[pixel]];
  const efficiency = pixels.efficiency.map((own, i) => (tables.efficiency ? entry(tables.efficiency, i) : own));
  const alive = pixels.alive.map((own, i) => (tables.alive ? Number(Boolean(entry(tables.alive, i))) : own));
  const unsound = efficiency.findIndex((value, i) => alive[i] === 1 && !(1 / value > 0 && 1 / value < Infinity));
  if (unsound < 0) return { ...pixels, efficiency, alive };
  throw new InputError(`the efficiency of ${describeDetector(unsound)} must be above 0, or the detector marked dead`);
}

export const MULTIFLEXX: Instrument = {
  name: "MultiFLEXX",
  firstDetector: 1,
  corrects: "counts",
  finalEnergies: FINAL_ENERGIES,
  calibrate,
};

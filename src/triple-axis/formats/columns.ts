/** From the rows of a data file to its named columns, and the meaning of those that every format has. */
import type { Vec3 } from "../../physics/vector.ts";
import { InputError, type Problem } from "../../text/errors.ts";
import { columnNamed, rangeOf, type Channel, type Column, type Measurement, type Values } from "../measurement.ts";
import { checkPointCount, JITTER, type Scan } from "../scan.ts";
import type { TableRow } from "./table.ts";

/** A data file. Its geometry is worked out only on request, as listing and plotting do not need it. */
export interface DataFile {
  readonly measurement: Measurement;
  readonly toScan: () => Scan;
}

export type Table = Pick<Measurement, "file" | "lines" | "columns">;

/** One damaged row is left out, but if none fits the column names, the fault is theirs. */
function checkSomeRowFits(rows: readonly TableRow[], problems: readonly Problem[]): void {
  if (rows.length > 0 || problems.length < 2) return;
  throw new InputError(
    problems[0].message.replace("row left out: it", "no row fits the column names: this one"),
    problems[0],
  );
}

export function tableOf(
  names: readonly string[],
  rows: readonly TableRow[],
  file: string,
  problems: readonly Problem[],
): Table {
  checkSomeRowFits(rows, problems);
  checkPointCount(rows.length, { file, line: rows.at(-1)?.line });
  const columns = names.map((name, i): Column => {
    const values = rows.map((row) => row.values[i]);
    return values.includes(undefined) ? { name, values, words: rows.map((row) => row.words[i]) } : { name, values };
  });
  return { file, lines: rows.map(({ line }) => line), columns };
}

const columnsNamed = (table: Table, names: readonly string[]): Column[] =>
  names.flatMap((name) => columnNamed(table, name) ?? []);

/** A column that repeats a value of the header in every row. */
export const constantColumn = ({ lines }: Table, name: string, value: number | undefined): Column => ({
  name,
  values: lines.map(() => value),
});

/** The values of the first of these columns that the table has, or else undefined for each row. */
export const valuesOf = (table: Table, ...names: string[]): Values =>
  (columnsNamed(table, names)[0] ?? constantColumn(table, "", undefined)).values;

/** Three columns as a vector for each row that has all three numbers. */
export function vectorsOf([h, k, l]: readonly Values[]): (Vec3 | undefined)[] {
  return h.map((first, row) => {
    const second = k[row];
    const third = l[row];
    if (first === undefined || second === undefined || third === undefined) return undefined;
    // Adding 0 removes the sign of −0.
    return [first + 0, second + 0, third + 0];
  });
}

/** The first of these columns that moves by more than a read-back jitters, or else the first that is there. */
export function steppedAmong(table: Table, names: readonly string[]): Column | undefined {
  const columns = columnsNamed(table, names);
  const jitterOf = (name: string): number => (/^en?$/i.test(name) ? JITTER.e : JITTER.q);
  return columns.find(({ name, values }) => rangeOf(values) > jitterOf(name)) ?? columns.at(0);
}

const MAX_CHANNELS = 100;

/** Splits a channel by a column that labels each row's polarisation state. */
export function channelsByLabel(table: Table, whole: Channel, label: string): Channel[] {
  const labels = columnNamed(table, label);
  const states = labels?.words ?? labels?.values.map(String) ?? [];
  const names = [...new Set(states)];
  if (names.length < 2) return [whole];
  if (names.length > MAX_CHANNELS)
    throw new InputError(`the column ${label} has more polarisation states than the limit of ${MAX_CHANNELS}`, {
      file: table.file,
    });
  return names.map((name) => {
    const own = (values: Values): Values => values.map((value, row) => (states[row] === name ? value : undefined));
    return { name, counts: own(whole.counts), monitor: own(whole.monitor), time: own(whole.time) };
  });
}

/** Sensors on the sample come first, then those of the cryostat, and last `temp`, which in SPICE is the set point. */
const THERMOMETERS = [
  ...["dr_tsample", "lt", "tsample", "sample", "sample_[b]", "t_sample", "sample_temp", "tt", "t-act"],
  ...["coldtip", "cold_tip_[a]", "tcoldtip", "temp_a", "vti", "trt", "smpl_temp", "temp", "temperature"],
];
/** Columns that give the temperature only in a scan that steps them. */
const STEPPED_THERMOMETER = /^(temp|vti_temp|dr_temp|ht$|rt$|t\d_se)/i;
const MAGNETS = ["persistent_field", "mag_i", "magfield", "mag", "h-field", "field"];

/**
 * The temperature and the field. Instruments log many sensors, and one that is not connected reads 0, so the stepped
 * column wins, and then the first that reads anything.
 */
export function environmentOf(table: Table, stepped: Column | undefined): Pick<Measurement, "temperature" | "field"> {
  const name = stepped?.name.toLowerCase() ?? "";
  const stepsTemperature = THERMOMETERS.includes(name) || STEPPED_THERMOMETER.test(name);
  const thermometer = stepsTemperature
    ? stepped
    : columnsNamed(table, THERMOMETERS).find(({ values }) => values.some((value = 0) => value > 0));
  const magnets = columnsNamed(table, MAGNETS).filter(({ values }) => values.some((value) => value !== undefined));
  const energised = magnets.find(({ values }) => values.some((value = 0) => Math.abs(value) > 0.005));
  return {
    temperature: thermometer && {
      name: thermometer.name,
      values: thermometer.values.map((value = 0) => (value > 0 ? value : undefined)),
    },
    field: MAGNETS.includes(name) ? stepped : (energised ?? magnets.at(0)),
  };
}

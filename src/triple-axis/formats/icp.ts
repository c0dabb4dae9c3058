/** Data files of NIST's ICP: their first line and their table, which all types of scan share. */
import { printable } from "../../crystal/crystal.ts";
import { InputError, quote } from "../../text/errors.ts";
import { columnNamed, type Channel, type Measurement } from "../measurement.ts";
import { checkPointCount, tidy } from "../scan.ts";
import { assembleScan } from "./assemble.ts";
import {
  constantColumn,
  environmentOf,
  steppedAmong,
  tableOf,
  valuesOf,
  type DataFile,
  type Table,
} from "./columns.ts";
import { cutOff, linesOf, namedNumbers } from "./header.ts";
import { icpGeometry, type IcpHeader } from "./icp-geometry.ts";
import { splitRows, wordsOf, type Line } from "./table.ts";

const FIRST_LINE = /^\s*'[^'\n]*'\s*'[^'\n]*'\s*'([^'\n]*)'([^'\n]*)'([^'\n]*)'([^'\n]*)/;
/** The longest header, that of a Bragg scan, has 19 lines. */
const MAX_HEADER_LINES = 40;
const STEPPABLE = ["Q(x)", "Q(y)", "Q(z)", "E", "A3", "A4", "A2", "A6", "A1", "A5", "H-Field", "T-act", "TEMP"];

export const looksLikeIcp = (head: string): boolean => /^\s*'[^'\n]*'\s*'[^'\n]*'\s*'/.test(head);

function readFirstLine({ line, text }: Line, file: string): Pick<IcpHeader, "type" | "preset" | "count"> {
  const place = { file, line };
  const fields = FIRST_LINE.exec(text);
  if (!fields) throw new InputError("the first line must give the scan's type, monitor, base and points", place);
  const type = fields[1].trim().toUpperCase();
  if (!/^[QBIT]$/.test(type)) throw new InputError(`unknown scan type ${quote(type)}; Q, B, I and T are read`, place);
  const [monitor, prefactor] = namedNumbers(wordsOf(fields[2]), ["the monitor", "the prefactor"], place);
  const [count] = namedNumbers(wordsOf(fields[4]), ["the number of points"], place);
  const base = fields[3].trim().toUpperCase() === "TIME" ? "TIME" : "NEUT";
  return { type, preset: { monitor, prefactor, base }, count: checkPointCount(count, place) };
}

/** Multi-detector runs follow each row with lines of integers between commas. */
const isDetectorLine = ({ text }: Line): boolean =>
  /^[\d\s,;]+$/.test(text) && (/,(\s|$)|,\d+,/.test(text) || wordsOf(text).length === 1);

/** Each point counts to Mon × Prf, in monitor counts or in seconds. The column `min` gives the time in minutes. */
function channelOf(table: Table, { monitor, prefactor, base }: IcpHeader["preset"]): Channel {
  const preset = constantColumn(table, "", monitor * prefactor).values;
  const seconds = valuesOf(table, "min").map((minutes) => minutes && tidy(60 * minutes));
  const recorded = columnNamed(table, "Monitor") ?? columnNamed(table, "Mon");
  return {
    name: "",
    counts: valuesOf(table, "Counts"),
    monitor: recorded?.values ?? (base === "NEUT" ? preset : valuesOf(table)),
    time: base === "TIME" ? preset : seconds,
  };
}

export function openIcp(text: string, file: string): DataFile {
  const { lines, unfinished } = linesOf(text);
  const first = readFirstLine(lines[0], file);
  // The third line is the user's comment, which may hold any word.
  const namesAt = lines.slice(0, MAX_HEADER_LINES).findIndex((entry, i) => i > 2 && /\bcounts\b/i.test(entry.text));
  if (namesAt < 0) {
    if (lines.length < 20) throw cutOff("the column names, which include Counts", file, lines);
    throw new InputError("the header has no line of column names that includes Counts", { file, line: lines[0].line });
  }
  const names = wordsOf(lines[namesAt].text);
  const body = lines.slice(namesAt + 1).filter((line) => !isDetectorLine(line));
  const { rows, problems } = splitRows(body, names.length, file, unfinished);
  const table = tableOf(names, rows, file, problems);
  const stepped = steppedAmong(table, STEPPABLE) ?? table.columns[0];
  const hasComment = !/^\s*Collimation/i.test(lines[3].text);
  const measurement: Measurement = {
    ...table,
    format: "icp",
    title: hasComment ? printable(lines[2].text) : "",
    channels: [channelOf(table, first.preset)],
    stepped,
    ...environmentOf(table, stepped),
    warnings: problems,
  };
  // A row that was left out still took a step.
  const stepOfLine = new Map(body.map(({ line }, index) => [line, index]));
  const indices = rows.map(({ line }, row) => stepOfLine.get(line) ?? row);
  const header = { ...first, file, lines: lines.slice(0, namesAt) };
  return { measurement, toScan: () => assembleScan(measurement, icpGeometry(header, measurement, indices)) };
}

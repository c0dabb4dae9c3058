/** Reads one MultiFLEXX scan: an ILL file in which a block of counts follows each row. */
import { energyFromWavenumber } from "../../../physics/conversions.ts";
import type { SourceFile } from "../../../text/decode.ts";
import { InputError, type Problem } from "../../../text/errors.ts";
import { significant } from "../../../text/format.ts";
import { isHdf5 } from "../../../text/hdf5.ts";
import { readIllFile, requireIllValue, type IllFile, type IllRow } from "../../../triple-axis/formats/ill-file.ts";
import { EI_STEADINESS, MAX_ANGLE, MAX_MONITOR, scanName } from "../../scan.ts";
import type { MultiScan, Reader, ReaderOptions, ScanStep, Setting } from "../../scan.ts";
import { backEndOf, type BackEnd } from "./back-end.ts";
import { readCountBlock } from "./count-block.ts";
import { headerCrystal, headerEnergy, plannedPoints, stepOf } from "./header.ts";

const valueIn = (file: IllFile, row: IllRow, name: string): number | undefined =>
  row.values[file.columns.indexOf(name)];

const columnOf = (file: IllFile, name: string): number[] => file.rows.flatMap((row) => valueIn(file, row, name) ?? []);

const spreadOf = (values: readonly number[]): number =>
  values.reduce((a, b) => Math.max(a, b)) - values.reduce((a, b) => Math.min(a, b));

/** The text between `flat:` and `endflat`. A second block means that a row was lost, and then neither is trusted. */
function blockAfter(row: IllRow): { text: string; line: number } | string {
  const starts = row.following.filter(({ text }) => /^\s*flat:/i.test(text));
  if (starts.length !== 1) return starts.length ? "several blocks of counts follow it" : "it has no block of counts";
  const text = row.following.map((entry) => entry.text).join(" ");
  const [start, end] = [text.search(/flat:/i) + "flat:".length, text.search(/endflat/i)];
  return end < start ? "its block of counts has no end" : { text: text.slice(start, end), line: starts[0].line };
}

/** Whether the point after this row is missing, so that the block below the row could be that point's. */
function precedesGap(file: IllFile, index: number): boolean {
  const [own, next] = [index, index + 1].map((i) => file.rows[i] && valueIn(file, file.rows[i], "PNT"));
  return own !== undefined && (next ?? (plannedPoints(file) ?? own) + 1) !== own + 1;
}

function readStep(file: IllFile, index: number, backEnd: BackEnd, repair: boolean, problems: Problem[]): ScanStep[] {
  const row = file.rows[index];
  const value = (name: string): number | undefined => valueIn(file, row, name);
  const report = (line: number, trouble: string): [] => {
    problems.push({ file: file.name, line, message: `point ${value("PNT") ?? "?"}: ${trouble}` });
    return [];
  };
  const monitor = value("M1");
  const a3 = file.columns.includes("A3") ? value("A3") : requireIllValue(file, "VARIA", "A3");
  const a4 = file.columns.includes("A4") ? value("A4") : requireIllValue(file, "VARIA", "A4");
  if (a3 === undefined || a4 === undefined || Math.max(Math.abs(a3), Math.abs(a4)) > MAX_ANGLE)
    return report(row.line, `left out, as A3 or A4 is not an angle within ±${MAX_ANGLE}°`);
  if (monitor === undefined || monitor < 1 || monitor > MAX_MONITOR)
    return report(row.line, "left out, as the monitor M1 is not a count above 0");
  const block = blockAfter(row);
  if (typeof block === "string") return report(row.line, `left out, as ${block}`);
  const { counts, trouble, unexplained } = readCountBlock(block.text, value("CNTS"), repair, backEnd);
  if (unexplained && precedesGap(file, index))
    return report(
      block.line,
      "left out, as its counts do not add up to CNTS and may be those of the missing next point",
    );
  if (trouble) report(block.line, trouble);
  const ki = value("KI");
  const ei = ki === undefined ? value("EI") : energyFromWavenumber(ki);
  return counts ? [{ a3, a4, ei, monitor, counts: new Int32Array(counts) }] : [];
}

function checkKind(file: IllFile, anyScan: boolean): void {
  const refuse = (why: string): never => {
    throw new InputError(why, { file: file.name, line: file.columnsLine });
  };
  if (file.rows.length === 0) refuse("the scan has no complete point yet");
  if (file.rows.length > 1 && !file.rows.some((row) => row.following.some(({ text }) => /^\s*flat:/i.test(text))))
    refuse('this is not a MultiFLEXX scan: it has no "flat:" blocks of counts');
  for (const name of anyScan ? ["M1"] : ["A3", "M1"])
    if (!file.columns.includes(name)) refuse(`the scan has no ${name} column`);
  if (anyScan) return;
  const a3 = columnOf(file, "A3");
  if (stepOf(file, "A3") === 0 && !(a3.length > 1 && spreadOf(a3) > 0.05)) refuse("the scan does not step A3");
  if (!file.columns.includes("A4") && stepOf(file, "A4") !== 0) refuse("the scan steps A4, but has no A4 column");
}

/** From the first KI, else the first EI, else the header. */
function incidentEnergy(file: IllFile, anyScan: boolean): number {
  const place = { file: file.name, line: file.columnsLine };
  const fromKi = columnOf(file, "KI").map(energyFromWavenumber);
  const energies = fromKi.length ? fromKi : columnOf(file, "EI");
  if (anyScan && energies.length > 0) return energies[0];
  if (
    ["EI", "KI", "EN"].some((name) => stepOf(file, name) !== 0) ||
    spreadOf([energies[0] ?? 0, ...energies]) > EI_STEADINESS
  )
    throw new InputError("the scan steps the incident energy; only A3 scans at one Ei make maps", place);
  const ei = energies[0] ?? headerEnergy(file);
  if (ei >= 0.1 && ei <= 1000) return ei;
  throw new InputError(`Ei must be from 0.1 to 1000 meV, not ${significant(ei)}`, place);
}

/** A column of the sample's environment, else the header's value, else 0. */
function environment(file: IllFile, name: string, problems: Problem[]): number[] {
  const column = columnOf(file, name);
  if (column.length) return column;
  const header = file.pairs.PARAM.get(name);
  // Scans without a magnet name no field, which needs no remark.
  if (header?.value === undefined && (header || name === "TT"))
    problems.push({
      file: file.name,
      line: header?.line ?? file.columnsLine,
      message: `no ${name} is recorded; taken as 0`,
    });
  return [header?.value ?? 0];
}

function plannedRange(file: IllFile, first: Setting, problems: Problem[]): Setting[] {
  const [count, last] = [plannedPoints(file), file.rows[file.rows.length - 1]];
  const reached = valueIn(file, last, "PNT") ?? file.rows.length;
  if (count !== undefined && reached < count)
    problems.push({
      file: file.name,
      line: last.line,
      message: `the scan ${file.finished ? "was stopped" : "is unfinished"} at point ${reached} of ${count}; what is there is used`,
    });
  const start = { a3: valueIn(file, file.rows[0], "A3") ?? first.a3, a4: first.a4 };
  const [a3, a4] = (["a3", "a4"] as const).map((m) => start[m] + stepOf(file, m.toUpperCase()) * ((count ?? 1) - 1));
  return Math.max(Math.abs(start.a3), Math.abs(a3), Math.abs(a4)) <= MAX_ANGLE ? [start, { a3, a4 }] : [];
}

/** Unsound points are left out and named in `problems`. A file with nothing to use is an InputError. */
export function readMultiScan(source: SourceFile, options: ReaderOptions = {}): MultiScan {
  const { repair = false, anyScan = false } = options;
  const backEnd = backEndOf(options.detectors);
  const file = readIllFile(source);
  checkKind(file, anyScan);
  const ei = incidentEnergy(file, anyScan);
  const problems = [...file.problems];
  const steps = file.rows.flatMap((_, index) => readStep(file, index, backEnd, repair, problems));
  if (steps.length === 0) throw new InputError(`no point is sound (${problems[0].message})`, problems[0]);
  const [temperatures, fields] = ["TT", "MAG"].map((name) => environment(file, name, problems));
  return {
    file: source.name,
    name: scanName(source.name),
    instrument: backEnd.instrument,
    pixels: backEnd.pixels,
    crystal: headerCrystal(file),
    ei,
    temperature: temperatures[temperatures.length - 1],
    temperatureSpread: spreadOf(temperatures),
    field: fields[fields.length - 1],
    steps,
    planned: plannedRange(file, steps[0], problems),
    problems: problems.sort((a, b) => (a.line ?? 0) - (b.line ?? 0)),
  };
}

/** Its files are text and declare no sizes, so the limit on their bytes also limits their readings. */
export const multiflexxReader: Reader = { recognises: (source) => !isHdf5(source), read: readMultiScan };

/**
 * Reads the later layout of MultiFLEXX: NICOS text with a column for each detector. It follows what MJOLNIR 1.3.5
 * expects of such a file, and has not been tried on a real one.
 */
import { makeCell } from "../../../crystal/cell.ts";
import type { Vec3 } from "../../../physics/vector.ts";
import { decodeText, type SourceFile } from "../../../text/decode.ts";
import { InputError, quote, type Problem } from "../../../text/errors.ts";
import { significant } from "../../../text/format.ts";
import { tryNumber } from "../../../text/numbers.ts";
import { rangeOf } from "../../pixels.ts";
import { EI_STEADINESS, MAX_ANGLE, MAX_MONITOR, scanName, untriedLayout } from "../../scan.ts";
import type { HeaderCrystal, MultiScan, Reader, ReaderOptions, ScanStep } from "../../scan.ts";
import { backEndOf } from "./back-end.ts";
import { attempt } from "./header.ts";

interface Line {
  readonly file: string;
  readonly line: number;
  readonly text: string;
}

/** Keys and names of columns are in lower case. */
interface NicosFile {
  readonly name: string;
  readonly header: ReadonlyMap<string, Line>;
  readonly columns: readonly string[];
  readonly columnsLine: Line;
  readonly rows: readonly Line[];
}

const wordsOf = (text: string): string[] => text.replace(/^#+/, "").trim().split(/\s+/);

/** Header lines read `# key : value`. After `DATA_:` come the columns' names, their units and the rows. */
function splitFile(source: SourceFile): NicosFile {
  const { name } = source;
  const lines = decodeText(source)
    .split("\n")
    .map((text, i) => ({ file: name, line: i + 1, text: text.trim() }))
    .filter(({ text }) => text !== "");
  const start = lines.findIndex(({ text }) => /DATA_:/i.test(text));
  const columnsLine = start < 0 ? undefined : lines.at(start + 1);
  if (!columnsLine)
    throw new InputError('no table follows "DATA_:", so this is no MultiFLEXX scan yet', { file: name });
  const header = new Map<string, Line>();
  for (const line of lines.slice(0, start)) {
    const [, key, text] = /^#\s+(\w+)\s*:(.*)/.exec(line.text) ?? [];
    if (key) header.set(key.toLowerCase(), { ...line, text: text.trim() });
  }
  const rows = lines.slice(start + 2).filter(({ text }) => !text.startsWith("#"));
  return { name, header, columns: wordsOf(columnsLine.text.toLowerCase()), columnsLine, rows };
}

/** The numbers of a header line such as `(5.0, 5.0, 4.0) A`. */
function headerNumbers({ name, header }: NicosFile, key: string, count: number): number[] {
  const line = header.get(key.toLowerCase());
  if (!line) throw new InputError(`the header has no ${key}`, { file: name });
  const words = line.text.split(/[\s,()[\]]+/).filter(Boolean);
  const values = words.slice(0, count).flatMap((word) => tryNumber(word) ?? []);
  if (values.length < count)
    throw new InputError(
      `${key} must hold ${count > 1 ? `${count} numbers` : "a number"}, not ${quote(line.text)}`,
      line,
    );
  return values;
}

/**
 * The first vector lies along ki at sth = psi0 + 90°, or psi0 − 90° if the scattering angle is positive. The second lies
 * clockwise from it, where the reduction's v lies anticlockwise.
 */
function crystalOf(file: NicosFile, a4: number): HeaderCrystal {
  const vector = (key: string): Vec3 => {
    const [h, k, l] = headerNumbers(file, key, 3);
    return [h, k, l];
  };
  const cell = (): number[] => ["Sample_lattice", "Sample_angles"].flatMap(vector);
  const second = attempt(() => vector("Sample_orient2"));
  return {
    lattice: attempt(() => makeCell(cell(), { file: file.name })),
    u: attempt(() => vector("Sample_orient1")),
    v: second instanceof InputError ? second : [0 - second[0], 0 - second[1], 0 - second[2]],
    plotY: second instanceof InputError ? undefined : second,
    a3Zero: headerNumbers(file, "Sample_psi0", 1)[0] + (a4 > 0 ? -90 : 90),
  };
}

/** A device's position is in its column if it has one, and else in the header. */
function positionIn(file: NicosFile, words: readonly string[], device: string): number | undefined {
  const column = file.columns.indexOf(device);
  return tryNumber(column < 0 ? wordsOf(file.header.get(`${device}_value`)?.text ?? "")[0] : words[column]);
}

interface NicosStep extends ScanStep {
  readonly ei: number;
  readonly temperature?: number;
  readonly field?: number;
}

/** A step, or why the row gives none. */
function stepOf(file: NicosFile, words: readonly string[], countColumns: readonly number[]): NicosStep | string {
  if (words.length !== file.columns.length) return `it has ${words.length} values for ${file.columns.length} columns`;
  const at = (device: string): number | undefined => positionIn(file, words, device);
  const [a3 = NaN, a4 = NaN, ei = NaN] = ["sth", "stt", "ei"].map(at);
  const monitor = file.columns.includes("mon1") ? (at("mon1") ?? NaN) : 1;
  if (!(Math.max(Math.abs(a3), Math.abs(a4)) <= MAX_ANGLE)) return `sth or stt is not an angle within ±${MAX_ANGLE}°`;
  if (!(ei >= 0.1 && ei <= 1000)) return "Ei is missing, or not from 0.1 to 1000 meV";
  if (!(monitor >= 1 && monitor <= MAX_MONITOR)) return "the monitor mon1 is not a count above 0";
  const counts = countColumns.map((column) => tryNumber(words[column]) ?? -1);
  const stranger = counts.findIndex((count) => !(Number.isInteger(count) && count >= 0 && count < 2 ** 31));
  if (stranger >= 0) return `${quote(words[countColumns[stranger]])} is not a count`;
  return { a3, a4, ei, monitor, counts: Int32Array.from(counts), temperature: at("ts") ?? at("t"), field: at("b") };
}

function readSteps(file: NicosFile, pixelCount: number, problems: Problem[]): NicosStep[] {
  const columns = Array.from({ length: pixelCount }, (_, pixel) => file.columns.indexOf(`ch${pixel}`));
  if (columns.includes(-1))
    throw new InputError(
      `the scan has no column ch${columns.indexOf(-1)}, though the back end has ${pixelCount} detectors; another one needs a detector table`,
      file.columnsLine,
    );
  const steps = file.rows.flatMap(({ line, text }, i) => {
    const step = stepOf(file, wordsOf(text), columns);
    if (typeof step !== "string") return step;
    problems.push({ file: file.name, line, message: `point ${i + 1}: left out, as ${step}` });
    return [];
  });
  if (steps.length > 0) return steps;
  if (file.rows.length === 0) throw new InputError("the scan has no complete point yet", file.columnsLine);
  throw new InputError(`no point is sound (${problems[0].message})`, problems[0]);
}

function readNicosScan(source: SourceFile, { detectors, anyScan }: ReaderOptions): MultiScan {
  const file = splitFile(source);
  const { instrument, pixels } = backEndOf(detectors);
  const problems: Problem[] = [];
  const steps = readSteps(file, pixels.alive.length, problems);
  const [lowest, highest] = rangeOf(steps.map(({ ei }) => ei));
  if (!anyScan && highest - lowest > EI_STEADINESS)
    throw new InputError(
      `the scan steps Ei from ${significant(lowest)} meV; only A3 scans make maps`,
      file.columnsLine,
    );
  if (!anyScan && !file.columns.includes("sth")) throw new InputError("the scan does not step sth", file.columnsLine);
  const remark = (message: string): void => void problems.push({ file: file.name, message });
  const temperatures = steps.flatMap(({ temperature }) => temperature ?? []);
  const [coldest, warmest] = rangeOf(temperatures);
  if (temperatures.length === 0) remark("no temperature is recorded; taken as 0");
  if (!file.columns.includes("mon1")) remark("there is no column mon1, so every step is given a monitor of 1");
  if (file.columns.includes(`ch${pixels.alive.length}`))
    remark(`the columns from ch${pixels.alive.length} on belong to no detector, and are left out`);
  return {
    file: source.name,
    name: scanName(source.name),
    instrument,
    pixels,
    crystal: crystalOf(file, steps[0].a4),
    ei: steps[0].ei,
    temperature: temperatures.at(-1) ?? 0,
    temperatureSpread: Math.max(0, warmest - coldest),
    field: steps[steps.length - 1].field ?? 0,
    steps,
    planned: [],
    problems: [untriedLayout("MultiFLEXX"), ...problems],
  };
}

/** Such a file opens with `#`, which no ILL file does. A byte-order mark and UTF-16's zeros may come first. */
function isNicosText({ content }: SourceFile): boolean {
  const start = typeof content === "string" ? content.slice(0, 64) : String.fromCharCode(...content.subarray(0, 64));
  return /^\s*#/.test(start.replace(/[^\s -~]|\ufeff/g, ""));
}

export const nicosTextReader: Reader = { recognises: isNicosText, read: readNicosScan };

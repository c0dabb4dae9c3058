/** A list of scans, with one line for each file. Only the summaries are kept, so a large folder needs little memory. */
import { formatCsv } from "../../text/csv.ts";
import type { SourceFile } from "../../text/decode.ts";
import { describeProblem, InputError, type Problem } from "../../text/errors.ts";
import { alignColumns, counted, significant } from "../../text/format.ts";
import type { Measurement, Values } from "../measurement.ts";
import { MAX_SCAN_BYTES } from "../read.ts";
import { tidy } from "../scan.ts";
import { quantityOf, type Quantity } from "./curve.ts";
import { baseName } from "./run.ts";
import { conditionsOfRows, readScanData, type ScanData } from "./scan-data.ts";

/** The least and the greatest value. */
export type Span = readonly [number, number];

export interface ScanSummary extends Partial<Record<Quantity, Span>> {
  readonly file: string;
  readonly format: Measurement["format"];
  readonly title: string;
  readonly rows: number;
  /** The name of the stepped column. */
  readonly stepped?: string;
  readonly range?: Span;
  readonly fixed?: "ei" | "ef";
  /** The polarisation channels, if there are several. */
  readonly channels: readonly string[];
  /** The sum over all rows and channels. */
  readonly counts: number;
}

export interface ScanListing {
  readonly scans: readonly ScanSummary[];
  /** The files that hold no scan, each with the reason. */
  readonly skipped: readonly Problem[];
}

const LISTED: readonly Quantity[] = ["h", "k", "l", "e", "fixedEnergy", "temperature", "field"];

function spanOf(values: Values): Span | undefined {
  let low = Infinity;
  let high = -Infinity;
  for (const value of values) {
    if (value === undefined) continue;
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  return low <= high ? [low, high] : undefined;
}

/** A piece of a string keeps the whole of it in memory, which here is the file's text. This makes a copy instead. */
const detached = (text: string): string => [...text.replace(/\p{Cc}/gu, " ")].join("");

export function summaryOf(data: ScanData): ScanSummary {
  const { file, format, title, lines, stepped, channels } = data.measurement;
  const conditions = conditionsOfRows(data).map((row) => row.conditions);
  const spans = LISTED.map(
    (quantity) => [quantity, spanOf(conditions.map((own) => quantityOf(own, quantity)))] as const,
  );
  return {
    file,
    format,
    title: detached(title),
    rows: lines.length,
    stepped: stepped && detached(stepped.name),
    range: stepped && spanOf(stepped.values),
    ...Object.fromEntries(spans),
    fixed: data.scan?.fixed,
    channels: channels.flatMap(({ name }) => (name ? [detached(name)] : [])),
    counts: channels.flatMap(({ counts }) => counts).reduce((sum: number, count = 0) => sum + Math.max(0, count), 0),
  };
}

/** Reads one file after the other through `open`. One that cannot be read is skipped, and does not stop the rest. */
export function listScans(files: readonly string[], open: (name: string, maxBytes: number) => SourceFile): ScanListing {
  const scans: ScanSummary[] = [];
  const skipped: Problem[] = [];
  for (const file of files) {
    try {
      scans.push(summaryOf(readScanData(open(file, MAX_SCAN_BYTES))));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      skipped.push({ ...error.problems[0], file });
    }
  }
  return { scans, skipped };
}

/** Ends that are closer than `jitter` are shown as one value. */
function formatSpan(span: Span | undefined, decimals: number, jitter = 0): string {
  if (!span) return "";
  const shown = (value: number): string => significant(tidy(value, decimals), 5);
  const [low, high] = span;
  return high - low <= jitter || shown(low) === shown(high) ? shown((low + high) / 2) : `${shown(low)}…${shown(high)}`;
}

/** The heading and then one row for each scan. Columns that no scan fills are left out. */
export function listingTable(scans: readonly ScanSummary[]): string[][] {
  const head = [
    "file",
    "rows",
    "steps",
    "h",
    "k",
    "l",
    "E (meV)",
    "fixed (meV)",
    "T (K)",
    "field (T)",
    "channels",
    "counts",
    "title",
  ];
  const rows = scans.map((scan) => [
    baseName(scan.file).replace(/\p{Cc}/gu, "?"),
    String(scan.rows),
    `${scan.stepped ?? ""} ${formatSpan(scan.range, 3)}`.trim(),
    ...[scan.h, scan.k, scan.l].map((span) => formatSpan(span, 3, 0.004)),
    formatSpan(scan.e, 2, 0.04),
    scan.fixedEnergy ? `${scan.fixed === "ei" ? "Ei" : "Ef"} ${formatSpan(scan.fixedEnergy, 2, 0.04)}` : "",
    formatSpan(scan.temperature, 2, 0.03 * (scan.temperature?.[1] ?? 0)),
    formatSpan(scan.field, 2, 0.02),
    scan.channels.join(" "),
    String(scan.counts),
    scan.title,
  ]);
  const isFilled = head.map((_, i) => rows.some((row) => row[i] !== ""));
  return [head, ...rows].map((row) => row.filter((_, i) => isFilled[i]));
}

export function formatListing({ scans, skipped }: ScanListing): string {
  const total = `${counted(scans.length, "scan")}${skipped.length > 0 ? `, and ${counted(skipped.length, "file")} skipped:` : ""}`;
  const table = scans.length > 0 ? [alignColumns(listingTable(scans), [1]), ""] : [];
  return [...table, total, ...skipped.map((problem) => `  ${describeProblem(problem)}`), ""].join("\n");
}

export function listingCsv({ scans }: ScanListing): string {
  const ends = ["x", ...LISTED].flatMap((name) => [`${name} min`, `${name} max`]);
  const rows = scans.map((scan) => [
    ...[scan.file, scan.format, scan.title, scan.rows, scan.counts, scan.channels.join(" "), scan.fixed, scan.stepped],
    ...[scan.range, ...LISTED.map((quantity) => scan[quantity])].flatMap((span) => [span?.[0], span?.[1]]),
  ]);
  return formatCsv([["file", "format", "title", "rows", "counts", "channels", "fixed", "x", ...ends], ...rows]);
}

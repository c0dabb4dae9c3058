import { aSourceFile } from "../text/arguments.ts";
import type { SourceFile } from "../text/decode.ts";
import { InputError } from "../text/errors.ts";
import { groupDigits } from "../text/format.ts";
import { looksLikeBuffer, readBuffer } from "./formats/buffer.ts";
import type { DataFile } from "./formats/columns.ts";
import { looksLikeIce, openIce } from "./formats/ice.ts";
import { looksLikeIcp, openIcp } from "./formats/icp.ts";
import { decodeBanneredText, looksLikeIll } from "./formats/ill-file.ts";
import { openIll } from "./formats/ill-scan.ts";
import { looksLikeSpice, openSpice } from "./formats/spice.ts";
import type { Measurement } from "./measurement.ts";
import type { Scan } from "./scan.ts";

/** Room for several thousand rows of ICE's hundred columns. */
export const MAX_SCAN_BYTES = 8 * 2 ** 20;
const MAX_LINES = 100_000;

/** Tells the formats apart by the start of the text. */
function formatOf(text: string): Scan["format"] | undefined {
  const head = text.trimStart().slice(0, 4096);
  if (looksLikeIce(head)) return "ice";
  if (looksLikeIcp(head)) return "icp";
  if (looksLikeSpice(head)) return "spice";
  if (looksLikeIll(head)) return "ill";
  return looksLikeBuffer(head) ? "buffer" : undefined;
}

/** The format that `readScan` would read the file in, if any. */
export const scanFormatOf = (source: SourceFile): Scan["format"] | undefined => formatOf(decodeBanneredText(source));

/** A buffer is only an order, so it has no measurement. */
function open(source: SourceFile): Pick<DataFile, "toScan"> & Partial<DataFile> {
  aSourceFile(source, "source");
  const file = source.name;
  if (source.content.length > MAX_SCAN_BYTES)
    throw new InputError(`the file is larger than the limit of ${MAX_SCAN_BYTES / 2 ** 20} MB for a scan`, { file });
  const text = decodeBanneredText(source);
  if (text.split("\n", MAX_LINES + 1).length > MAX_LINES)
    throw new InputError(`the file has more lines than the limit of ${groupDigits(MAX_LINES)}`, { file });
  const format = formatOf(text);
  if (format === "ice") return openIce(text, file);
  if (format === "icp") return openIcp(text, file);
  if (format === "spice") return openSpice(text, file);
  if (format === "ill") return openIll(source);
  if (format === "buffer") return { toScan: () => readBuffer(text, file) };
  const cause =
    text.trim() === ""
      ? "the file is empty"
      : "this is no triple-axis scan: not an ICP buffer, nor an ICP, ICE, SPICE or ILL file";
  throw new InputError(cause, { file, line: 1 });
}

/** A scan from an ICP buffer or an ICP, ICE, SPICE or ILL data file. Its `missing` says what the file does not give. */
export const readScan = (source: SourceFile): Scan => open(source).toScan();

/** The table of an ICP, ICE, SPICE or ILL data file, whatever the state of its cell, orientation and energies. */
export function readMeasurement(source: SourceFile): Measurement {
  const { measurement } = open(source);
  if (measurement) return measurement;
  throw new InputError("this is an ICP buffer, which orders a scan but holds no counts", {
    file: source.name,
    line: 1,
  });
}

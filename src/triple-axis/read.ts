import type { SourceFile } from "../text/decode.ts";
import { InputError } from "../text/errors.ts";
import { groupDigits } from "../text/format.ts";
import { looksLikeBuffer, readBuffer } from "./formats/buffer.ts";
import { looksLikeIce, readIce } from "./formats/ice.ts";
import { looksLikeIcp, readIcp } from "./formats/icp.ts";
import { decodeBanneredText, looksLikeIll } from "./formats/ill-file.ts";
import { readIllScan } from "./formats/ill-scan.ts";
import { looksLikeSpice, readSpice } from "./formats/spice.ts";
import type { Scan } from "./scan.ts";

/** Room for several thousand rows of ICE's hundred columns. */
export const MAX_SCAN_BYTES = 8 * 2 ** 20;
const MAX_LINES = 100_000;

/** A scan from an ICP buffer or an ICP, ICE, SPICE or ILL data file, told apart by content. */
export function readScan(source: SourceFile): Scan {
  const file = source.name;
  if (source.content.length > MAX_SCAN_BYTES)
    throw new InputError(`the file is larger than the limit of ${MAX_SCAN_BYTES / 2 ** 20} MB for a scan`, { file });
  const text = decodeBanneredText(source);
  if (text.split("\n", MAX_LINES + 1).length > MAX_LINES)
    throw new InputError(`the file has more lines than the limit of ${groupDigits(MAX_LINES)}`, { file });
  const head = text.trimStart().slice(0, 4096);
  if (looksLikeIce(head)) return readIce(text, file);
  if (looksLikeIcp(head)) return readIcp(text, file);
  if (looksLikeSpice(head)) return readSpice(text, file);
  if (looksLikeIll(head)) return readIllScan(source);
  if (looksLikeBuffer(head)) return readBuffer(text, file);
  const cause =
    head === ""
      ? "the file is empty"
      : "this is no triple-axis scan: not an ICP buffer, nor an ICP, ICE, SPICE or ILL file";
  throw new InputError(cause, { file, line: 1 });
}

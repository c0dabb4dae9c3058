import { readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { MAX_INSTRUMENT_BYTES } from "../../simulate/formats/instrument.ts";
import { MAX_INFO_BYTES, readBatchSeries, type BatchSeries } from "../../simulate/series/info-file.ts";
import { scanSeries } from "../../simulate/series/scan.ts";
import type { Series } from "../../simulate/series/series.ts";
import { InputError } from "../../text/errors.ts";
import { readSource } from "../files.ts";
import { loadInstrument } from "../simulate/run.ts";

export const isInfoFile = (path: string): boolean => /\.inf$/i.test(path);

/** `NAME.inf` and the `NAME.bat` beside it, in whatever letter case Windows left that. */
export function loadBatchSeries(path: string): BatchSeries {
  const info = readSource(path, MAX_INFO_BYTES);
  const wanted = basename(path).replace(/\.inf$/i, ".bat");
  const names = readdirSync(dirname(path)).filter((name) => name.toLowerCase() === wanted.toLowerCase());
  if (names.length === 0) throw new InputError(`its pipe must be saved beside it, as ${wanted}`, { file: path });
  const pipe = join(dirname(path), names.includes(wanted) ? wanted : names[0]);
  return readBatchSeries(info, readSource(pipe, MAX_INSTRUMENT_BYTES));
}

/** Reads a GenerBatch pair, or a native instrument that has a scan. */
export const loadSeries = (path: string): Series =>
  isInfoFile(path) ? loadBatchSeries(path) : scanSeries(loadInstrument(path));

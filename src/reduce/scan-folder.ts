/** What a folder of scans holds, wherever it is read from. */
import { InputError, quote, type Problem } from "../text/errors.ts";
import { counted } from "../text/format.ts";
import { isScanName, SCAN_NAMES } from "./instruments/file-names.ts";
import { asMinor } from "./warnings.ts";

const MAX_SCAN_BYTES = 16 * 2 ** 20;
const MAX_TOTAL_BYTES = 256 * 2 ** 20;

/** The scans among a folder's files, in numeric order. What is left out is added to `problems`. */
export function scansAmong(fileNames: readonly string[], folder: string, problems: Problem[]): string[] {
  const names = fileNames.filter((name) => !name.startsWith(".")).sort();
  const strays = names.filter((name) => !isScanName(name));
  if (strays.length > 0) {
    const shown = strays.slice(0, 5).map(quote).join(", ") + (strays.length > 5 ? ", …" : "");
    const message = `${counted(strays.length, "file")} left out, as a scan's name is ${SCAN_NAMES}: ${shown}`;
    problems.push(asMinor({ file: folder, message }));
  }
  if (strays.length === names.length) problems.push({ file: folder, message: "this folder holds no scans" });
  return names.filter((name) => isScanName(name));
}

export function checkScanSizes(paths: readonly string[], sizes: readonly number[]): void {
  const large = paths.find((_, i) => sizes[i] > MAX_SCAN_BYTES);
  if (large)
    throw new InputError(`the file is larger than the limit of ${MAX_SCAN_BYTES / 2 ** 20} MB for a scan`, {
      file: large,
    });
  if (sizes.reduce((sum, size) => sum + size, 0) > MAX_TOTAL_BYTES)
    throw new InputError(`the scans together are larger than the limit of ${MAX_TOTAL_BYTES / 2 ** 20} MB`);
}

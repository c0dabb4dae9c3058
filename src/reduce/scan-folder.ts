/** What a folder of scans holds, wherever it is read from. */
import { InputError, quote, type Problem } from "../text/errors.ts";
import { counted } from "../text/format.ts";
import { hasHdf5Name, isScanName, SCAN_NAMES } from "./instruments/file-names.ts";
import { asMinor } from "./warnings.ts";

/** In MB. Text takes many times its size to parse. A CAMEA scan of 600 steps is 244 MB if it is not compressed. */
const SIZE_LIMITS = [
  { isHdf5: false, kind: "a scan", each: 16, together: 256 },
  { isHdf5: true, kind: "an HDF5 scan", each: 256, together: 2048 },
];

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
  for (const { isHdf5, kind, each, together } of SIZE_LIMITS) {
    const megabytes = sizes.map((size, i) => (hasHdf5Name(paths[i]) === isHdf5 ? size / 2 ** 20 : 0));
    const file = paths.find((_, i) => megabytes[i] > each);
    if (file) throw new InputError(`the file is larger than the limit of ${each} MB for ${kind}`, { file });
    if (megabytes.reduce((sum, size) => sum + size, 0) > together)
      throw new InputError(`the scans together are larger than the limit of ${together} MB`);
  }
}

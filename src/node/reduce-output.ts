/** Where the results of a reduction go. */
import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { DataSet } from "../reduce/data-set.ts";
import { writeAtomically } from "./files.ts";

/** `058773-058780`: short however many scans there are. */
export function scanRange({ files }: DataSet): string {
  const ends = [files[0], files[files.length - 1]].map((file) => basename(file).slice(0, 40));
  return [...new Set(ends)].join("-");
}

/** The path itself or, if that is taken, the first free one of path-2, path-3 …, so that no earlier result is lost. */
export function unusedPath(path: string): string {
  let candidate = path;
  for (let number = 2; existsSync(candidate); number++) candidate = `${path}-${number}`;
  return candidate;
}

export const folderBesideScans = (data: DataSet): string =>
  unusedPath(join(dirname(data.files[0]), `${scanRange(data)}_out`));

/** Writes the summary, points and loci as CSV, by default in a new folder beside the scans, and returns the paths. */
export function exportCsv(data: DataSet, folder = folderBesideScans(data)): string[] {
  return Array.from(data.csvFiles(), ({ name, content }) => {
    const path = join(folder, name);
    writeAtomically(path, content);
    return path;
  });
}

/** The thread's data set. It is kept until the files or the settings change. */
import { readCrystal } from "../../crystal/read.ts";
import type { DataSet } from "../../reduce/data-set.ts";
import { reduceScans } from "../../reduce/job.ts";
import type { TextFile } from "../../reduce/tables.ts";
import { readFile } from "../files/places.ts";
import { rememberLast } from "../threads/remember.ts";
import type { DataRequest } from "./request.ts";
import { ScanCache } from "./scan-cache.ts";
import { readScans, type Sources } from "./sources.ts";

const cache = new ScanCache();

export const read = rememberLast(
  async ({ scans, calibration, background, vanadium, foldCrystal }: Sources, _stamp: string) => {
    const own = await readScans(scans, calibration, cache);
    const under = background && (await readScans(background, calibration, cache));
    const standard = vanadium && (await readScans(vanadium, calibration, cache));
    return { own, under, standard, crystal: foldCrystal && readCrystal(await readFile(foldCrystal)) };
  },
);

export const dataOf = rememberLast(async ({ sources, stamp, values }: DataRequest): Promise<DataSet> => {
  const { own, under, standard, crystal } = await read(sources, stamp);
  cache.keepOnly([own, under, standard].flatMap((set) => set?.files ?? []));
  return reduceScans(own, under, values, crystal, standard);
});

export const byName = (files: readonly TextFile[]): Record<string, string> =>
  Object.fromEntries(files.map(({ name, content }) => [name, content]));

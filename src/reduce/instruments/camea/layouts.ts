/** Where CAMEA's two control programs put things: SICS in the layout of 2018, and NICOS later. */
import type { Hdf5File } from "../../../text/hdf5.ts";

/** Each list holds paths under /entry, of which the first that the file has is used. */
export interface Layout {
  readonly isNicos: boolean;
  readonly counts: string;
  readonly monitor: readonly string[];
  readonly temperature: readonly string[];
  readonly field: readonly string[];
}

const SICS: Layout = {
  isNicos: false,
  counts: "/entry/CAMEA/detector/counts",
  monitor: ["control/data"],
  temperature: ["sample/temperature"],
  field: ["sample/magnetic_field"],
};

/** These paths, and their order, are those that MJOLNIR 1.3.5 looks for. No real file has confirmed them. */
const NICOS: Layout = {
  isNicos: true,
  counts: "/entry/CAMEA/detector/data",
  monitor: ["monitor_2/data", "control/data"],
  temperature: ["Ts", "Ts/value", "se_ts", "T", "temperature", "temperature_log/value", "T_log/value"].map(
    (name) => `sample/${name}`,
  ),
  field: ["sample/B", "sample/B/value", "sample/magnetic_field"],
};

export function layoutOf(file: Hdf5File): Layout {
  const found = [NICOS, SICS].find(({ counts }) => file.has(counts));
  if (found) return found;
  return file.refuse(`this HDF5 file is not a CAMEA scan, or has no counts yet: it has no ${SICS.counts} or data`);
}

export const firstPresent = (file: Hdf5File, paths: readonly string[]): string | undefined =>
  paths.find((path) => file.has(`/entry/${path}`));

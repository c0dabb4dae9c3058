/** The names of the files of a series. */
import type { Series } from "../../simulate/series/series.ts";

export const NEXUS_FILE = "series.nxs";
export const TABLE_FILE = "series.csv";
export const HISTORY_FILE = "history.txt";
/** Written for a run only if they are to be saved. */
export const RUN_RECORDS = ["result.txt", "instrument.inf", "simulation.inf"];

/** The spelling under which the series saves a file, if it does. Windows does not tell letter cases apart. */
export const savedAs = ({ saved }: Series, file: string): string | undefined =>
  saved ? saved.names.find((name) => name.toLowerCase() === file.toLowerCase()) : file;

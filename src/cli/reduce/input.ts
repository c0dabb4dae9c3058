/** Reads the files that a verb names, and reduces them. */
import { MAX_CRYSTAL_BYTES, readCrystal } from "../../crystal/read.ts";
import { readSource } from "../../node/files.ts";
import { loadCalibration, meansNoCalibration, readScanSet } from "../../node/scans.ts";
import type { DataSet } from "../../reduce/data-set.ts";
import { reduceScans } from "../../reduce/job.ts";
import { printWarning } from "../options.ts";
import type { Flags } from "./options.ts";

/** Loads what the flags describe, and prints the warnings. */
export async function loadInput(paths: readonly string[], flags: Flags): Promise<DataSet> {
  const isNone = meansNoCalibration(flags.calibration);
  const equalEfficiencies = isNone || flags.equalEfficiencies;
  const calibration = flags.calibration === undefined || isNone ? undefined : loadCalibration(flags.calibration);
  const crystal =
    flags.foldCrystal === undefined ? undefined : readCrystal(readSource(flags.foldCrystal, MAX_CRYSTAL_BYTES));
  const scans = await readScanSet(paths, calibration);
  const background = flags.background && (await readScanSet(flags.background, calibration));
  const vanadium = flags.vanadium && (await readScanSet(flags.vanadium, calibration));
  const data = reduceScans(scans, background, { ...flags, equalEfficiencies }, crystal, vanadium);
  data.warnings.forEach(printWarning);
  return data;
}

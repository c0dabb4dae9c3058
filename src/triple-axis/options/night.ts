/** The options of `beamtime night`, and the way from their values to the night's plan. */
import type { SourceFile } from "../../text/decode.ts";
import { InputError } from "../../text/errors.ts";
import { inGroup, numberThat, positive, type ValuesOf } from "../../text/options/index.ts";
import { modifyScan } from "../modify.ts";
import { looksLikeScanList, readScanList } from "../night/list.ts";
import { MAX_NIGHT_SCANS, planNight, type NamedScan, type NightPlan } from "../night/plan.ts";
import { MAX_SCAN_BYTES, readScan, scanFormatOf } from "../read.ts";
import { DOMAIN_OPTIONS } from "./domains.ts";
import { planOptionsFrom, readPlanInputs, scanFromOptions, type PlanInputs } from "./job.ts";
import { CRYSTAL_OPTION, MAX_A4_OPTION, SEARCH_OPTIONS, SPECTROMETER_FILE_OPTION } from "./planner.ts";
import { changesFrom, PATH_OPTIONS, SAMPLE_OPTIONS, SPECTROMETER_OPTIONS } from "./scan.ts";

const TIME_OPTIONS = inGroup("Time", {
  time: positive({
    label: "Time per point",
    unit: "s",
    argument: "<seconds>",
    help: "The counting time at each point, for scans whose time is not otherwise known.",
  }),
  monitorRate: positive({
    label: "Monitor rate",
    unit: "1/s",
    argument: "<counts>",
    help: "The monitor's counts per second, which turn a scan's monitor preset into a time.",
  }),
  moveTime: numberThat((seconds) => seconds >= 0, "at least 0", {
    label: "Time to move",
    unit: "s",
    argument: "<seconds>",
    usual: 0,
    help: "The time that the motors need to reach each point.",
  }),
});

const { lattice, latticeAngles, u, v } = SAMPLE_OPTIONS;

export const NIGHT_OPTIONS = {
  spectrometer: SPECTROMETER_FILE_OPTION,
  ...inGroup("Spectrometer", {
    fixed: PATH_OPTIONS.fixed,
    fixedEnergy: PATH_OPTIONS.fixedEnergy,
    maxA4: MAX_A4_OPTION,
  }),
  ...SPECTROMETER_OPTIONS,
  crystal: CRYSTAL_OPTION,
  lattice,
  latticeAngles,
  u,
  v,
  ...DOMAIN_OPTIONS,
  ...TIME_OPTIONS,
  ...SEARCH_OPTIONS,
};
export type NightValues = ValuesOf<typeof NIGHT_OPTIONS>;

function scansIn(source: SourceFile, { crystal, spectrometer }: PlanInputs, values: NightValues): NamedScan[] {
  if (scanFormatOf(source)) {
    const name = source.name.replace(/^.*[/\\]/s, "");
    return [{ name, scan: scanFromOptions(readScan(source), spectrometer, values) }];
  }
  if (!looksLikeScanList(source))
    throw new InputError(
      "this is neither a scan's file nor a list of scans, which has lines such as: q 1 1 0  e 2 to 10  points 17",
      { file: source.name },
    );
  const changes = changesFrom(values);
  const defaults = values.lattice ? changes : { ...changes, cell: crystal?.cell };
  return readScanList(source, defaults, spectrometer).map((own) => ({ ...own, scan: modifyScan(own.scan, changes) }));
}

/** Each file is a scan or a list of scans, and the values override them all. `open` is as for `readPlanInputs`. */
export function nightFromOptions(
  files: readonly string[],
  values: NightValues,
  open: (name: string, maxBytes: number) => SourceFile,
): { night: NightPlan; inputs: PlanInputs } {
  if (files.length > MAX_NIGHT_SCANS) throw new InputError(`a night has at most ${MAX_NIGHT_SCANS} scans`);
  const inputs = readPlanInputs(undefined, values, open);
  const scans = files.flatMap((file) => scansIn(open(file, MAX_SCAN_BYTES), inputs, values));
  const { time, monitorRate, moveTime } = values;
  return { night: planNight(scans, planOptionsFrom(inputs, values), { time, monitorRate, moveTime }), inputs };
}

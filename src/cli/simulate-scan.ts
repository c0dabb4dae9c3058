import type { Command } from "commander";
import { MAX_CRYSTAL_BYTES } from "../crystal/read.ts";
import { readSource } from "../node/files.ts";
import { MAX_THREADS, withThreads } from "../node/simulate/threads.ts";
import { MAX_TRAJECTORIES } from "../simulate/engine/instrument.ts";
import { SAMPLING_OPTION } from "../simulate/run/options.ts";
import {
  hasSizes,
  SCAN_DEFAULTS,
  simulateScan,
  SIZED_TRAJECTORIES,
  type SimulatedScan,
} from "../simulate/triple-axis/scan.ts";
import { InputError } from "../text/errors.ts";
import { alignColumns, fixed, groupDigits } from "../text/format.ts";
import { choice, inGroup, plainText, positive, toggle, whole, type ValuesOf } from "../text/options/index.ts";
import { MAX_DISPERSION_BYTES } from "../triple-axis/dispersion/read.ts";
import { formatIllScan } from "../triple-axis/formats/ill-writer.ts";
import { planFromOptions, planName, readPlanInputs } from "../triple-axis/options/job.ts";
import { CRYSTAL_OPTION, MAX_A4_OPTION, SPECTROMETER_FILE_OPTION } from "../triple-axis/options/planner.ts";
import { SCAN_OPTIONS } from "../triple-axis/options/scan.ts";
import { planScan, type ScanPlan } from "../triple-axis/plan.ts";
import { readScan } from "../triple-axis/read.ts";
import { missingFor } from "../triple-axis/resolution/methods.ts";
import { addOptions } from "./option-table.ts";
import { printJson, printWarning } from "./options.ts";
import { printNote } from "./plan/load-crystal.ts";
import { outputFolder, withOutputOptions, writeOutputs, type OutputFlags } from "./plan/output.ts";
import { interruptible, ProgressBar } from "./progress.ts";

const OPTIONS = {
  ...inGroup("Simulation", {
    dispersion: plainText({
      label: "Dispersion",
      argument: "<file>",
      help: "The sample scatters from the branches of this dispersion file, besides or instead of --crystal.",
    }),
    noise: toggle(false, { label: "Counting noise", help: "Draws Poisson counts about those that are expected." }),
    filter: choice(
      { none: "none", ki: "before the sample", kf: "after the sample", both: "in both beams" },
      { label: "Filter", argument: "<where>", help: "The beam from which an ideal filter removes the higher orders." },
    ),
    sampleSize: positive({
      label: "Sample size",
      unit: "cm",
      usual: SCAN_DEFAULTS.sampleSize,
      help: "The diameter of the spherical sample, unless the spectrometer file gives its sizes.",
    }),
    monitor: whole(1, 1e15, {
      label: "Monitor",
      argument: "<counts>",
      usual: `the scan's, or ${groupDigits(SCAN_DEFAULTS.monitor)}`,
      help: "The monitor's count at each point.",
    }),
    trajectories: whole(1, MAX_TRAJECTORIES, {
      label: "Trajectories",
      usual: `${groupDigits(SCAN_DEFAULTS.trajectories)}, or ${groupDigits(SIZED_TRAJECTORIES)} on a spectrometer with sizes`,
      help: "The number of trajectories for each point and order.",
    }),
    sampling: SAMPLING_OPTION,
    seed: whole(0, 2 ** 32, { label: "Seed", usual: 1, help: "The seed of the random numbers." }),
    threads: whole(1, MAX_THREADS, { label: "Threads", usual: "all", help: "The number of cores to use." }),
  }),
  ...SCAN_OPTIONS,
  spectrometer: SPECTROMETER_FILE_OPTION,
  crystal: CRYSTAL_OPTION,
  maxA4: MAX_A4_OPTION,
};

type Flags = ValuesOf<typeof OPTIONS> & OutputFlags;

async function trace(plan: ScanPlan, flags: Flags): Promise<SimulatedScan> {
  const [bar, start] = [new ProgressBar(), performance.now()];
  const onPoint = (done: number, total: number): void =>
    bar.update({
      fraction: done / total,
      trajectories: done * (flags.trajectories ?? (hasSizes(plan) ? SIZED_TRAJECTORIES : SCAN_DEFAULTS.trajectories)),
      seconds: (performance.now() - start) / 1000,
    });
  const crystal = flags.crystal === undefined ? undefined : readSource(flags.crystal, MAX_CRYSTAL_BYTES);
  const dispersion = flags.dispersion === undefined ? undefined : readSource(flags.dispersion, MAX_DISPERSION_BYTES);
  return interruptible((signal) =>
    withThreads(flags.threads, (pool) => simulateScan(plan, crystal, { ...flags, dispersion, signal, onPoint }, pool)),
  ).finally(() => bar.clear());
}

function tableOf({ points }: SimulatedScan): string {
  const header = ["h", "k", "l", "E (meV)", "A3", "A4", "Time (s)", "Counts", "± of rays"];
  const rows = points.map(({ hkl, e, a3 = 0, a4 = 0, seconds, counts, error }) => [
    ...[...hkl, e, a3, a4].map((value) => fixed(value, 3)),
    ...[seconds, counts, error].map((value) => fixed(value, 1)),
  ]);
  return alignColumns([header, ...rows], [...header.keys()]);
}

/** Says where the spectrometer file and the flags do not give what the user may expect. */
function checkSpectrometer(plan: ScanPlan, flags: Flags): void {
  const { spectrometer } = plan;
  if (!spectrometer) return;
  const { file } = spectrometer;
  const hasSample = !missingFor(spectrometer, "popovici").some((key) => key.startsWith("sample."));
  if (!hasSizes(plan)) {
    const lacking = missingFor(spectrometer, "eckold-sobolev").join(", ");
    printWarning({ file, message: `the crystals are traced as flat and unbounded, as the file lacks ${lacking}` });
  } else if (!hasSample) {
    const size = flags.sampleSize ?? SCAN_DEFAULTS.sampleSize;
    printWarning({ file, message: `the sample is a sphere of ${size} cm, as the file does not give all its sizes` });
  } else if (flags.sampleSize !== undefined) {
    throw new InputError("--sample-size has no effect, as this file gives the sample's sizes", { file });
  }
}

async function run(file: string, flags: Flags, command: Command): Promise<void> {
  if (flags.crystal === undefined && flags.dispersion === undefined)
    throw new InputError("a simulation needs a sample; give --crystal, --dispersion or both");
  const name = planName(file);
  const folder = outputFolder(command, `${name}_simulated`);
  const inputs = readPlanInputs(
    file,
    { spectrometer: flags.spectrometer, crystal: flags.crystal, powder: ["none"] },
    readSource,
  );
  inputs.notes.forEach(printNote);
  const plan = planFromOptions(inputs, flags);
  if (!plan.optics)
    throw new InputError("a simulation needs the horizontal collimations; give them with --collimation", { file });
  checkSpectrometer(plan, flags);
  plan.warnings.forEach(printWarning);

  const simulated = await trace(plan, flags);
  if (simulated.partial) {
    printWarning({ message: `stopped after ${simulated.points.length} points` });
    process.exitCode = 1;
  }
  let files: string[] | undefined;
  if (folder !== undefined && simulated.points.length > 0) {
    const { scanFigure } = await import("../plot/plan/scan.ts");
    const text = formatIllScan(simulated);
    const measured = planScan(readScan({ name: `${name}.dat`, content: text }), plan.options);
    const outputs = {
      command: "simulate-scan",
      name,
      inputs: [file, flags.crystal ?? [], flags.dispersion ?? [], flags.spectrometer ?? []].flat(),
      texts: { ".dat": text },
      figures: { _scan: scanFigure(measured) },
    };
    files = await writeOutputs(folder, outputs, flags);
  }
  if (!flags.json) return console.log(tableOf(simulated) + (files ? `\n\nWrote ${files.join(" and ")}` : ""));
  const points = simulated.points.map(({ hkl, e, a1, a2, a3, a4, a5, a6, monitor, seconds, counts, error }) => {
    return { hkl, e, a1, a2, a3, a4, a5, a6, monitor, seconds, counts, error };
  });
  printJson({ points, partial: simulated.partial, files });
}

export function define(command: Command): void {
  command.argument("<scan>", "An ICP buffer, or an ICP, ICE, SPICE or ILL data file, whose values the flags override");
  withOutputOptions(addOptions(command, OPTIONS), "NAME_simulated").action(run);
}

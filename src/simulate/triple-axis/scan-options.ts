/** The options of `beamtime simulate-scan`, for the command and the workbench alike. */
import { groupDigits } from "../../text/format.ts";
import { choice, inGroup, plainText, positive, toggle, whole, type ValuesOf } from "../../text/options/index.ts";
import { CRYSTAL_OPTION, MAX_A4_OPTION, SPECTROMETER_FILE_OPTION } from "../../triple-axis/options/planner.ts";
import { SCAN_OPTIONS } from "../../triple-axis/options/scan.ts";
import { MAX_TRAJECTORIES } from "../engine/instrument.ts";
import { MAX_THREADS, SAMPLING_OPTION } from "../run/options.ts";

export const SCAN_DEFAULTS = { trajectories: 40_000, sampleSize: 0.5, monitor: 100_000 } as const;

/** Over real distances few rays reach the sample, so a run must be long enough for a pilot run to aim them. */
export const SIZED_TRAJECTORIES = 150_000;

export const SIMULATION_OPTIONS = inGroup("Simulation", {
  dispersion: plainText({
    label: "Dispersion",
    argument: "<file>",
    help: "The sample scatters from the branches of this dispersion file, besides or instead of --crystal.",
  }),
  noise: toggle(false, { label: "Counting noise", help: "Draws Poisson counts about those that are expected." }),
  filter: choice(
    { none: "none", ki: "before the sample", kf: "after the sample", both: "in both beams" },
    {
      label: "Ideal filter",
      argument: "<where>",
      help: "The beam from which an ideal filter removes the higher orders.",
    },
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
});

export const SIMULATE_SCAN_OPTIONS = {
  ...SIMULATION_OPTIONS,
  ...SCAN_OPTIONS,
  spectrometer: SPECTROMETER_FILE_OPTION,
  crystal: CRYSTAL_OPTION,
  maxA4: MAX_A4_OPTION,
};
export type SimulateScanValues = ValuesOf<typeof SIMULATE_SCAN_OPTIONS>;

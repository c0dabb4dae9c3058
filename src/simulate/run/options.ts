/**
 * The options of `simulate` and `series`, for the commands and for the workbench. This file loads nothing of the
 * engine, so that a command can start its threads first.
 */
import {
  choice,
  demand,
  readFigureFormats,
  inGroup,
  plainText,
  positive,
  repeatable,
  toggle,
  whole,
} from "../../text/options/index.ts";
import type { Condition, Option } from "../../text/options/index.ts";
import { NEXUS_OPTION } from "../../text/nexus/option.ts";
import { tryNumber } from "../../text/numbers.ts";
import { MAX_TRAJECTORIES } from "../engine/instrument.ts";

export const MAX_THREADS = 1024;
/** In s. A timer cannot wait longer than 2³¹ ms, which is a little over 24 days. */
const MAX_TIME_LIMIT = 2e6;

const timeLimit = positive({
  label: "Time limit",
  unit: "s",
  usual: "none",
  argument: "<seconds>",
  help: "The run stops after this time, and keeps what it has traced as a partial result.",
  conflicts: ["slurm", "part"],
});

const precision: Option<number> = {
  label: "Precision",
  usual: "none",
  argument: "<error>",
  help: "Traces until a monitor's relative error is at most this, such as 1%, however many trajectories that takes.",
  conflicts: ["slurm", "part"],
  read(text) {
    const number = tryNumber(text.replace(/%\s*$/, "").trim()) ?? NaN;
    const share = text.includes("%") ? number / 100 : number;
    demand(share > 0 && share < 1, "It must be a share above 0 and below 100%, such as 1% or 0.01");
    return share;
  },
  write: (share) => `${Number((100 * share).toPrecision(12))}%`,
};

const WITH_PRECISION: Condition = { when: "with --precision", holds: (facts) => facts.precision !== undefined };

export const SAMPLING_OPTION = choice(
  { planned: "planned", plain: "plain" },
  {
    label: "Sampling",
    argument: "<kind>",
    help: "With plain, there is no pilot run, and all random numbers are drawn evenly and independently.",
  },
);

const formats: Option<ReturnType<typeof readFigureFormats>> = {
  label: "Figure formats",
  argument: "<list>",
  defaultText: "svg,png",
  help: "The formats in which figures are written: any of svg, png and pdf.",
  read: readFigureFormats,
};

const TRACING = inGroup("Run", {
  trajectories: whole(1, MAX_TRAJECTORIES, {
    label: "Trajectories",
    usual: "the source's",
    help: "The number of trajectories to start. Four times as many halve the error bars.",
  }),
  precision,
  precisionOf: plainText({
    label: "Precision of",
    argument: "<monitor>",
    usual: "the last monitor",
    help: "The monitor that is to reach the precision, by its file or by the name of its module.",
    applies: WITH_PRECISION,
  }),
  eachBin: toggle(false, {
    label: "In each bin",
    help: "Asks for the precision in every bin above 1 % of the peak, instead of in the total.",
    applies: WITH_PRECISION,
  }),
  threads: whole(1, MAX_THREADS, {
    label: "Threads",
    usual: "all cores",
    help: "The number of cores to use. The result does not depend on it.",
  }),
  timeLimit: {
    ...timeLimit,
    read(text: string): number {
      const seconds = timeLimit.read(text);
      demand(seconds <= MAX_TIME_LIMIT, `It must be at most ${MAX_TIME_LIMIT} s`);
      return seconds;
    },
  },
});

/** These change the instrument. The workbench edits it directly, and gives the edits as these flags in its command. */
const CHANGES = inGroup("Changes to the instrument", {
  seed: whole(0, Number.MAX_SAFE_INTEGER, {
    label: "Seed",
    usual: "the instrument's",
    help: "The seed of the random numbers.",
    isCommandOnly: true,
  }),
  sampling: { ...SAMPLING_OPTION, usual: "the instrument's, or planned", isCommandOnly: true },
  favour: plainText({
    label: "Favour",
    argument: "<monitor>",
    usual: "all monitors alike",
    help: "Plans the sampling for this monitor alone, at the cost of the others.",
    isCommandOnly: true,
  }),
  set: repeatable(
    plainText({
      label: "Set",
      argument: "<module.parameter=value>",
      help: "Changes a value, as in Ei=5 or guide.m=3.",
      isCommandOnly: true,
    }),
  ),
  sansReference: toggle(false, {
    label: "Make reference",
    help: "Also traces an isotropic scatterer, so that eval_sans gives S(Q).",
    isCommandOnly: true,
  }),
});

const OUTPUT = inGroup("Saved results", {
  out: plainText({
    label: "Folder",
    argument: "<folder>",
    usual: "NAME-results",
    help: "The folder for all results.",
    isCommandOnly: true,
  }),
  plots: toggle(true, { label: "Figures and report", help: "The data files are written in any case." }),
  formats,
  log: toggle(false, { label: "Logarithmic intensities", help: "Draws intensities on a logarithmic scale." }),
  nexus: NEXUS_OPTION,
  json: toggle(false, { label: "JSON", help: "Prints the results as JSON.", isCommandOnly: true }),
});

/** What a single run and a series share. */
export const RUN_OPTIONS = { ...TRACING, ...CHANGES, ...OUTPUT };

export const SIMULATE_OPTIONS = {
  ...RUN_OPTIONS,
  geometry: toggle(false, {
    label: "Geometry",
    group: "Saved results",
    help: "Writes geometry.json, with the modules' shapes and sample paths.",
  }),
  refresh: whole(0, Number.MAX_SAFE_INTEGER, {
    label: "Refresh",
    group: "Saved results",
    argument: "<seconds>",
    usual: 10,
    help: "The time between updates of a long run's files.",
    isCommandOnly: true,
  }),
  allowExternal: toggle(false, {
    label: "Allow external programs",
    group: "Run",
    help: "Lets the instrument start the programs that it names.",
    conflicts: ["slurm", "part"],
    isCommandOnly: true,
  }),
};

/** In the workbench the scan is part of the instrument, and has a form of its own with these labels. */
export const SCAN_OPTIONS = inGroup("Series", {
  vary: repeatable(
    plainText({
      label: "Vary a parameter",
      argument: "<module.parameter=values>",
      help: "Varies a value, as in Ei=3:8:1 or slit.width=1,2,5. Several make a grid.",
    }),
  ),
  together: toggle(false, {
    label: "Side by side",
    help: "Steps the varied parameters side by side, instead of taking every combination.",
  }),
  best: plainText({
    label: "Seek the most in",
    argument: "<monitor>",
    help: "Names the run with the highest total in this monitor.",
  }),
  column: repeatable(
    plainText({
      label: "Further column",
      argument: "<name=expression>",
      help: "Adds a column to the table, as in 'gain=total(exit) / total(entrance)'.",
    }),
  ),
});

export const SERIES_OPTIONS = {
  ...SCAN_OPTIONS,
  ...inGroup("Series", {
    restart: toggle(false, {
      label: "Restart",
      help: "Repeats all runs, even those that the output folder already holds.",
      isCommandOnly: true,
    }),
    writeBatch: toggle(false, {
      label: "Write batch files",
      help: "Writes the series as batch files, instead of running it.",
      conflicts: [
        ...Object.keys({ ...SCAN_OPTIONS, ...CHANGES }),
        ...["restart", "nexus", "trajectories", "precision", "timeLimit", "slurm", "part"],
      ],
      isCommandOnly: true,
    }),
  }),
  ...RUN_OPTIONS,
};

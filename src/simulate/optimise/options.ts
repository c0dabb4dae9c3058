/** The options of `beamtime optimise`, for the command and the workbench, and the section that they amount to. */
import { NEXUS_OPTION } from "../../text/nexus/option.ts";
import { InputError, quote } from "../../text/errors.ts";
import { inGroup, plainText, repeatable, toggle, whole, type ValuesOf } from "../../text/options/index.ts";
import type { FreeParameter, OptimiseSection } from "../engine/instrument.ts";
import { RUN_OPTIONS } from "../run/options.ts";

/** These say the same as the instrument's `optimise` section. */
export const GOAL_OPTIONS = inGroup("Optimisation", {
  maximise: plainText({
    label: "Maximise",
    argument: "<expression>",
    help: "The figure of merit to make as large as possible, such as 'transfer(exit)'.",
    conflicts: ["minimise"],
  }),
  minimise: plainText({
    label: "Minimise",
    argument: "<expression>",
    help: "The figure of merit to make as small as possible, such as 'width(exit)'.",
  }),
  free: repeatable(
    plainText({
      label: "Free parameter",
      argument: "<path=min:max>",
      help: "Lets a value change within bounds, as in guide.m=1:4. A path alone has the bounds that it declares.",
    }),
  ),
  start: repeatable(
    plainText({
      label: "Start",
      argument: "<path=value>",
      help: "Where the search begins for a free parameter, instead of at the instrument's own value.",
    }),
  ),
  constraint: repeatable(
    plainText({
      label: "Constraint",
      argument: "<condition>",
      help: "A condition on parameters or monitors, such as 'width(exit) < 1 cm'.",
    }),
  ),
  precision: {
    ...RUN_OPTIONS.precision,
    usual: "1%",
    help: "The search ends when the merits of a generation differ by less than this share.",
    conflicts: [],
  },
  maxRuns: whole(1, 100_000, {
    label: "Most runs",
    usual: 3000,
    help: "The search ends after this many runs at the latest.",
  }),
  population: whole(4, 1000, {
    label: "Population",
    usual: "6 + 4 ln n, for n free parameters",
    help: "The number of candidates that a generation draws. More of them search more widely.",
  }),
});

const { trajectories, threads, timeLimit, seed, sampling, favour, set, out, plots, formats, json } = RUN_OPTIONS;

export const OPTIMISE_OPTIONS = {
  ...GOAL_OPTIONS,
  trajectories: { ...trajectories, help: "The most trajectories that one run may have. Early runs have far fewer." },
  threads,
  timeLimit: { ...timeLimit, help: "Stops after this time. The same command goes on from there.", conflicts: [] },
  restart: toggle(false, {
    label: "Restart",
    group: "Run",
    help: "Begins anew, even if the output folder holds a part of this optimisation.",
    isCommandOnly: true,
  }),
  seed,
  sampling,
  favour,
  set,
  out,
  plots,
  formats,
  nexus: NEXUS_OPTION,
  json,
};

/** `guide.m=1:4`, or a path alone. */
function readFree(text: string): FreeParameter {
  const [, path, min, max] = /^([^=]+)(?:=([^:]+):([^:]+))?$/.exec(text) ?? [];
  if (!path) throw new InputError(`--free ${quote(text)} must be PATH=MIN:MAX, such as guide.m=1:4`);
  return { path: path.trim(), min: min?.trim(), max: max?.trim() };
}

function withStart(free: readonly FreeParameter[], text: string): FreeParameter[] {
  const [, path, start] = /^([^=]+)=(.+)$/.exec(text) ?? [];
  if (!path) throw new InputError(`--start ${quote(text)} must be PATH=VALUE, such as guide.m=2`);
  const at = free.findIndex((own) => own.path.toLowerCase() === path.trim().toLowerCase());
  if (at < 0) throw new InputError(`--start names ${quote(path)}, which is not among the free parameters`);
  return free.with(at, { ...free[at], start: start.trim() });
}

/** The instrument's section, with each part that the options give replaced as a whole. */
export function sectionWith(own: OptimiseSection | undefined, flags: ValuesOf<typeof GOAL_OPTIONS>): OptimiseSection {
  const { maximise, minimise, precision, maxRuns, population } = flags;
  const free = flags.free?.map(readFree) ?? own?.free ?? [];
  const hasMerit = (maximise ?? minimise) !== undefined;
  return {
    ...own,
    // A mistake in a flag must not be blamed on a line of the file.
    ...(hasMerit && { maximise, minimise, written: undefined }),
    free: (flags.start ?? []).reduce(withStart, free),
    constraints: flags.constraint?.map((condition) => ({ condition })) ?? own?.constraints,
    precision: precision ?? own?.precision,
    maxRuns: maxRuns ?? own?.maxRuns,
    population: population ?? own?.population,
  };
}

/** The options of a run, and the command that repeats it. */
import { MAX_TRAJECTORIES, type Instrument } from "../../simulate/engine/instrument.ts";
import { nameOf } from "../files/places.ts";
import { commandLine, whereToRun } from "../options/command.ts";
import { positive, readOptions, whole, type Entries } from "../options/options.ts";
import { essenceOf, physicsOf, stemFor, type Work } from "./work.ts";

const MAX_THREADS = 256;
export const USUAL_THREADS = navigator.hardwareConcurrency;

export const RUN = {
  trajectories: whole(1, MAX_TRAJECTORIES, { label: "Trajectories", usual: "the source's" }),
  threads: whole(1, MAX_THREADS, { label: "Threads", usual: USUAL_THREADS }),
  timeLimit: positive({
    label: "Time limit",
    unit: "s",
    usual: "none",
    help: "The run then stops, and keeps what it has traced",
  }),
};

/** The `--set` flags that make the one instrument of the other, if such flags can. */
function settingsBetween(saved: Instrument, edited: Instrument): string[] | undefined {
  const outline = (instrument: Instrument): string =>
    physicsOf({ ...instrument, modules: instrument.modules.map((use) => ({ ...use, parameters: {} })) });
  if (outline(saved) !== outline(edited)) return undefined;
  const changes = edited.modules.flatMap(({ parameters, position }, index) => {
    const before = saved.modules[index].parameters;
    return Object.keys({ ...before, ...parameters })
      .filter((name) => essenceOf(before[name]) !== essenceOf(parameters[name]))
      .map((name) => ({ target: `${position ?? index + 1}.${name}`, value: parameters[name] }));
  });
  if (changes.some(({ value }) => value === undefined || typeof value === "object")) return undefined;
  return changes.map(({ target, value }) => `--set=${target}=${String(value)}`);
}

const scanFlags = ({ scan }: Instrument): (string | false | undefined)[] => [
  ...(scan?.vary ?? []).map(({ parameter, values }) => `--vary=${parameter}=${values.join()}`),
  scan?.together && "--together",
  scan?.best && `--best=${scan.best}`,
];

export function simulateCommand(
  work: Work,
  entries: Entries,
  isSeries: boolean,
): { command: string; commandNote?: string } {
  const { file, instrument, folders, attached } = work;
  const verb = isSeries ? "series" : "simulate";
  const { flags } = readOptions(RUN, { ...entries, timeLimit: undefined });

  const settings = file && settingsBetween(file.instrument, instrument);
  if (!file || !settings)
    return {
      command: commandLine(verb, `${stemFor(work)}.yaml`, ...flags),
      commandNote: "Save the instrument under that name first.",
    };
  return {
    command: commandLine(verb, nameOf(file), ...settings, ...(isSeries ? scanFlags(instrument) : []), ...flags),
    commandNote: whereToRun([file, ...folders, ...Object.values(attached)]),
  };
}

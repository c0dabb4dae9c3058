/** Makes an optimisation of what the user wrote, and refuses all that can be seen to be wrong before the first run. */
import { describeProblem, InputError, quote, type Place } from "../../text/errors.ts";
import { parseExpression } from "../../text/expression/syntax.ts";
import type { ResolvedInstrument } from "../document/document.ts";
import { attempt } from "../document/lazy.ts";
import { OPTIMISE_SETTINGS } from "../document/settings.ts";
import { fileName, type InputFiles } from "../engine/input-files.ts";
import { fileOf, type OptimiseSection } from "../engine/instrument.ts";
import { summarise } from "../engine/summary.ts";
import { rootProblems, whyBad } from "../engine/values.ts";
import { assemble, type RunSettings } from "../run/simulate.ts";
import { measure, type Measurement } from "../series/measures.ts";
import { monitorsOf, summariseMonitor } from "../series/moments.ts";
import { constantOf } from "../series/scan.ts";
import { excessIn, measuredAt } from "./constraints.ts";
import { feasibleValues } from "./feasible.ts";
import { instrumentAt, startOf, type Constraint, type Optimisation } from "./optimisation.ts";
import { variablesOf } from "./variables.ts";

export const MAX_CONSTRAINTS = 100;

/** `trajectories` is the most that one run traces; by default the source's own number. */
export interface OptimiseSettings extends Pick<RunSettings, "seed" | "trajectories" | "sampling" | "favour"> {
  /** Instead of the instrument's own `optimise` section. */
  readonly section?: OptimiseSection;
}

const placeOf = ({ written }: OptimiseSection, key: string): Place => ({
  file: written?.file,
  line: written?.lines?.[key] ?? written?.line,
});

function settingOf(section: OptimiseSection, key: "precision" | "maxRuns" | "population"): number | undefined {
  const given = section[key];
  if (given === undefined) return undefined;
  const value = constantOf(String(given), "");
  const why = whyBad(OPTIMISE_SETTINGS[key], value ?? given);
  if (why) throw new InputError(`${quote(key)} ${why}`, placeOf(section, key));
  return value;
}

/** Tries an expression out, and says whose mistake a failure is. */
function tried(what: string, text: string, place: Place | undefined, get: () => Measurement): Measurement {
  const { value, cause } = attempt(get);
  if (!value) throw new InputError(`the ${what} ${quote(text)} cannot be worked out: ${cause}`, place);
  return value;
}

function goalOf(section: OptimiseSection): Pick<Optimisation, "goal" | "merit"> {
  const { maximise, minimise } = section;
  if (maximise !== undefined && minimise !== undefined)
    throw new InputError('give either "maximise" or "minimise", not both', placeOf(section, "minimise"));
  if (maximise !== undefined) return { goal: "maximise", merit: maximise };
  if (minimise !== undefined) return { goal: "minimise", merit: minimise };
  throw new InputError(
    "there is no figure of merit; give one to maximise or minimise, as in --maximise 'total(exit)'",
    placeOf(section, "maximise"),
  );
}

export function defineOptimisation(
  given: ResolvedInstrument,
  files: InputFiles,
  settings: OptimiseSettings = {},
): Optimisation {
  const { scan, optimise, ...plain } = given;
  const { section = optimise, sampling, favour } = settings;
  const file = fileOf(given);
  if (given.errors?.length) throw new InputError(rootProblems(given.errors));
  if (!section?.free.length)
    throw new InputError(
      'nothing is free; list parameters under "free" in an "optimise" section, or use --free guide.m=1:4',
      {
        file,
        line: section?.written?.line,
      },
    );
  const { goal, merit } = goalOf(section);
  const warnings: string[] = [];
  const instrument = { ...plain, ...(sampling && { sampling }), ...(favour !== undefined && { favour }) };
  const space = { instrument, free: variablesOf(instrument, section.free, warnings) };

  const start = startOf(space);
  const beamline = assemble(instrumentAt(space, start, files), files, {
    seed: settings.seed,
    trajectories: settings.trajectories,
  });
  const external = beamline.stations.find(({ use }) => use.module === "external");
  if (external) throw new InputError("an external program cannot be part of an optimisation", external.use.written);
  if (typeof beamline.supply !== "number")
    throw new InputError("an optimisation needs a source, as rays from a file cannot be drawn anew for its check", {
      file,
    });
  warnings.push(...beamline.warnings.map(describeProblem));
  const run = measuredAt(space, start, monitorsOf(summarise(beamline, false, 0)).map(summariseMonitor));

  const place = placeOf(section, goal);
  const { readings, unit } = tried("figure of merit", merit, place, () => measure(parseExpression(merit), run));
  if (readings.length === 0)
    throw new InputError(
      `the figure of merit ${quote(merit)} names no monitor; use total(), mean(), width() or transfer() of one`,
      place,
    );
  if ((section.constraints?.length ?? 0) > MAX_CONSTRAINTS)
    throw new InputError(`there can be at most ${MAX_CONSTRAINTS} constraints`, placeOf(section, "constraints"));
  const constraints = (section.constraints ?? []).map(({ condition, written }): Constraint => {
    const excess = tried("constraint", condition, written, () => excessIn(run, condition));
    return { condition, needsRun: excess.readings.length > 0, written };
  });
  const origin = feasibleValues(space, constraints);
  if (origin.some((value, i) => value !== start[i]))
    warnings.push("the start breaks a constraint, so the search begins at other values that meet them all");

  return {
    ...space,
    title: given.title ?? fileName(file ?? "Optimisation"),
    section,
    goal,
    merit,
    meritUnit: unit,
    constraints,
    origin,
    precision: settingOf(section, "precision") ?? Number(OPTIMISE_SETTINGS.precision.default),
    maxRuns: settingOf(section, "maxRuns") ?? Number(OPTIMISE_SETTINGS.maxRuns.default),
    // The method's usual 4 + 3 ln n is made larger, which averages more noise away.
    population: settingOf(section, "population") ?? 6 + Math.floor(4 * Math.log(space.free.length)),
    seed: beamline.seed,
    trajectories: beamline.supply,
    warnings,
  };
}

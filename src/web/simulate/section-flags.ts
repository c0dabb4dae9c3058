/** The flags that turn the saved file's `scan` or `optimise` section into the edited one. Undefined if no flags can. */
import { attempt } from "../../simulate/document/lazy.ts";
import type { OptimiseSection, ParameterScan } from "../../simulate/engine/instrument.ts";
import { GOAL_OPTIONS, sectionWith } from "../../simulate/optimise/options.ts";
import { SCAN_OPTIONS } from "../../simulate/run/options.ts";
import { readColumn } from "../../simulate/series/columns.ts";
import { readOptions } from "../../text/options/index.ts";
import { goalOf } from "./work.ts";

export function scanFlags(saved?: ParameterScan, scan?: ParameterScan): readonly string[] | undefined {
  const { vary = [], together = false, best, columns = [] } = scan ?? {};
  // No flag takes back the file's choice of a monitor, or its columns.
  if ((saved?.best !== undefined && best === undefined) || (saved?.columns?.length && columns.length === 0))
    return undefined;
  const named = columns.map(({ name, expression }) => `${name}=${expression}`);
  if (named.some((text, i) => readColumn(text).name !== columns[i].name.trim())) return undefined;
  return readOptions(SCAN_OPTIONS, {
    vary: vary.map(({ parameter, values }) => `${parameter}=${values.join()}`).join("\n"),
    together: String(together),
    best,
    column: named.join("\n"),
  }).flags;
}

/** The flags are read back as the command reads them, since none gives one bound alone or takes a part away. */
export function goalFlags(saved?: OptimiseSection, section?: OptimiseSection): readonly string[] | undefined {
  if (!section || goalOf(saved) === goalOf(section)) return [];
  const { maximise, minimise, free, constraints = [], precision, maxRuns, population } = section;
  const bounds = free.map(({ path, min, max }) =>
    min === undefined || max === undefined ? path : `${path}=${min}:${max}`,
  );
  const { flags, values, failure } = readOptions(GOAL_OPTIONS, {
    maximise,
    minimise,
    free: bounds.join("\n"),
    start: free.flatMap(({ path, start }) => (start === undefined ? [] : `${path}=${start}`)).join("\n"),
    constraint: constraints.map(({ condition }) => condition).join("\n"),
    precision: precision?.toString(),
    maxRuns: maxRuns?.toString(),
    population: population?.toString(),
  });
  const byFlags = attempt(() => sectionWith(saved, values)).value;
  return !failure && goalOf(byFlags) === goalOf(section) ? flags : undefined;
}

/** An optimisation as a NeXus file: its history, the best values, and the check on fresh seeds. */
import { claimName, field, indices, nxData, nxParameters, numbersOf } from "../../text/nexus/tree.ts";
import type { Column, Group, Members, NamedGroup } from "../../text/nexus/tree.ts";
import { encodeNexus } from "../../text/nexus/write.ts";
import { instrumentNote } from "../formats/nexus/simulation.ts";
import { anOptimisationResult } from "../run/arguments.ts";
import type { Estimate } from "../series/moments.ts";
import type { OptimisationResult, OptimisedParameter } from "./result.ts";
import { describeOptimisation } from "./tables.ts";

function historyGroup({ optimisation, parameters, history }: OptimisationResult, names: readonly string[]): Group {
  const companions: Record<string, Column> = {
    runs: { values: numbersOf(history, ({ runs }) => runs), label: "Runs so far" },
    trajectories: { values: numbersOf(history, ({ trajectories }) => trajectories), label: "Trajectories in a run" },
  };
  for (const [i, { label, unit }] of parameters.entries()) {
    const spreads = numbersOf(history, (generation) => generation.spreads[i]);
    companions[`centre_${names[i]}`] = { values: numbersOf(history, ({ centre }) => centre[i]), label, unit };
    companions[`spread_${names[i]}`] = { values: spreads, label: `Spread of ${label}`, unit };
  }
  return nxData({
    title: "The figure of merit at the centre of each generation",
    signal: {
      values: numbersOf(history, ({ merit }) => merit?.value),
      errors: numbersOf(history, ({ merit }) => merit?.error),
      label: optimisation.merit,
      unit: optimisation.meritUnit,
    },
    axes: { generation: { values: indices(history.length + 1).subarray(1), label: "Generation" } },
    companions,
  });
}

/** `low` and `high` say how far the parameter can move for a loss of 1 %, and `low_by` and `high_by` what ends that. */
function bestGroup(parameters: readonly OptimisedParameter[], names: readonly string[]): Group {
  const fields = parameters.map(({ label, unit, best = NaN, start, min, max, low, high }, i) => {
    const { value, attributes } = field(best, unit);
    const range = { low: low?.value, low_by: low?.by, high: high?.value, high_by: high?.by };
    return [
      names[i],
      { value, attributes: { ...attributes, long_name: label, initial_value: start, min, max, ...range } },
    ];
  });
  return nxParameters(Object.fromEntries(fields));
}

const withError = (name: string, estimate: Estimate | undefined, unit?: string): Members =>
  estimate ? { [name]: field(estimate.value, unit), [`${name}_errors`]: field(estimate.error, unit) } : {};

function checkGroups({ check, optimisation: { meritUnit } }: OptimisationResult): NamedGroup[] {
  if (!check) return [];
  const members = {
    ...withError("start", check.start, meritUnit),
    ...withError("best", check.best, meritUnit),
    ...withError("difference", check.difference, meritUnit),
    ...withError("ratio", check.ratio),
    seeds: field(BigInt(check.seeds)),
    trajectories: field(BigInt(check.trajectories)),
  };
  return [["check", nxParameters(members)]];
}

/** The bytes of a NeXus file with what an optimisation has found, whether or not it has ended. */
export async function optimisationNexus(result: OptimisationResult): Promise<Uint8Array> {
  anOptimisationResult(result, "result");
  const { optimisation, parameters, stage, succeeded, runs, warnings } = result;
  const { title, instrument, section, goal, merit, seed, trajectories } = optimisation;
  const taken = new Set(["__proto__"]);
  const names = parameters.map(({ label }) => claimName(label, taken));
  return encodeNexus({
    title,
    input: instrumentNote({ ...instrument, optimise: section }, "The instrument before the optimisation"),
    parameters: {
      seed: field(BigInt(seed)),
      trajectories: field(BigInt(trajectories)),
      goal: field(goal),
      merit: field(merit),
      stage: field(stage),
      succeeded: field(BigInt(succeeded)),
      runs: field(BigInt(runs)),
    },
    notes: [...describeOptimisation(result), ...warnings],
    groups: [["history", historyGroup(result, names)], ["best", bestGroup(parameters, names)], ...checkGroups(result)],
  });
}

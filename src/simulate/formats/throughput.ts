import { exponential, groupDigits, significant } from "../../text/format.ts";
import type { SimulationResult } from "../engine/result.ts";

/** Trajectories and rate after each module. `numeric` lists the columns that hold numbers. */
export function throughputTable({ stages }: SimulationResult): {
  header: string[];
  rows: string[][];
  numeric: number[];
} {
  const rows = stages.map(({ position, module, name, trajectories, rate, error }, i) => {
    const before = stages[i - 1]?.rate;
    return [
      String(position),
      name ? `${module} (${name.replace(/\p{Cc}/gu, " ")})` : module,
      groupDigits(trajectories),
      `${exponential(rate, 4)} ± ${exponential(error, 1)}`,
      before && rate !== before ? `${significant((100 * rate) / before, 3)} %` : "",
    ];
  });
  return { header: ["No", "Module", "Trajectories", "Rate (n/s)", "Passed"], rows, numeric: [0, 2, 3, 4] };
}

import { aSimulationResult } from "../../simulate/run/arguments.ts";
import type { SimulationResult } from "../../simulate/engine/result.ts";
import { partialNote } from "../../simulate/formats/vitess/monitor-writer.ts";
import { formatLog } from "../../simulate/formats/vitess/run-files.ts";
import { throughputTable } from "../../simulate/formats/throughput.ts";
import { describeProblem } from "../../text/errors.ts";
import { counted, exponential, significant } from "../../text/format.ts";
import type { Report, ReportBlock } from "../report.ts";
import { fluxFigure, monitorFigure } from "./figures.ts";
import { timeDistanceFigure } from "./time-distance.ts";

export interface SimulationReportOptions {
  readonly title?: string;
  readonly description?: string;
  /** The instrument as text, to be kept with its results. */
  readonly instrument?: string;
  readonly log?: boolean;
}

/** The report of a simulation, which `renderReport` turns into an HTML page. */
export function simulationReport(result: SimulationResult, options: SimulationReportOptions = {}): Report {
  aSimulationResult(result, "result");
  const { title = result.title ?? "Simulation", description, instrument, log } = options;
  const warnings = [...(result.partial ? [partialNote(result)] : []), ...result.warnings.map(describeProblem)];
  const monitors = result.stages.flatMap(({ outputs, position, module, name }) =>
    outputs.flatMap((output): ReportBlock[] => {
      if (output.kind === "text") return [];
      const { rate, trajectories } = output.within;
      const caught = `${exponential(rate, 3)} n/s from ${counted(trajectories, "trajectory", "trajectories")}`;
      return [
        {
          kind: "figure",
          figure: monitorFigure(output, { log }),
          caption: `Module ${position}, ${name ?? module}: ${caught}`,
        },
      ];
    }),
  );
  const choppers = timeDistanceFigure(result);
  const opening: ReportBlock[] = [
    ...(description ? [{ kind: "text" as const, text: description }] : []),
    ...warnings.map((text) => ({ kind: "warning" as const, text })),
  ];
  const record: ReportBlock[] = [
    ...(instrument ? [{ kind: "code" as const, summary: "Instrument", text: instrument }] : []),
    { kind: "code", summary: "Log", text: formatLog(result).trim() },
  ];
  return {
    title,
    subtitle: `${counted(result.trajectories, "trajectory", "trajectories")}, seed ${result.seed}, ${significant(result.seconds, 2)} s`,
    sections: [
      { blocks: opening },
      { heading: "Monitors", blocks: monitors },
      { heading: "Choppers", blocks: choppers ? [{ kind: "figure" as const, figure: choppers }] : [] },
      {
        heading: "Beam",
        blocks: [
          { kind: "table" as const, ...throughputTable(result) },
          { kind: "figure" as const, figure: fluxFigure(result) },
        ],
      },
      { heading: "Sampling", blocks: [{ kind: "text" as const, text: result.sampling.join(" ") }] },
      { heading: "Record", blocks: record },
    ].filter(({ blocks }) => blocks.length > 0),
  };
}

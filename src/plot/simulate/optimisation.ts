/** The figure and the report of an optimisation. */
import type { OptimisationResult } from "../../simulate/optimise/result.ts";
import { describeOptimisation, parameterTable } from "../../simulate/optimise/tables.ts";
import { anOptimisationResult } from "../../simulate/run/arguments.ts";
import { withUnit } from "../../simulate/series/table.ts";
import type { Axis, Figure, Mark, Panel } from "../figure.ts";
import type { Report, ReportBlock } from "../report.ts";

function meritPanel({ optimisation, history, check }: OptimisationResult, runs: number[], x: Axis): Panel {
  const marks: Mark[] = [
    {
      kind: "points",
      x: runs,
      y: history.map(({ merit }) => merit?.value ?? NaN),
      error: history.map(({ merit }) => merit?.error ?? NaN),
      size: 1.5,
      colour: 0,
      legend: "Centre of a generation",
    },
  ];
  if (check?.best) marks.push({ kind: "rule", axis: "y", at: check.best.value, colour: 1, legend: "Fresh seeds" });
  return { title: optimisation.merit, x, y: { label: withUnit("Figure of merit", optimisation.meritUnit) }, marks };
}

function parameterPanel({ parameters, history }: OptimisationResult, k: number, runs: number[], x: Axis): Panel {
  const { label, unit, min, max, low, high } = parameters[k];
  const edge = (side: number): number[] =>
    history.map(({ centre, spreads }) => Math.min(max, Math.max(min, centre[k] + side * spreads[k])));
  const marks: Mark[] = [
    {
      kind: "line",
      x: [...runs, ...runs.toReversed()],
      y: [...edge(-1), ...edge(1).reverse()],
      fill: 0,
      colour: 0,
      width: 0,
      opacity: 0.2,
    },
    { kind: "line", x: runs, y: edge(0), colour: 0 },
    ...[low, high].flatMap((limit): Mark[] =>
      limit ? [{ kind: "rule", axis: "y", at: limit.value, colour: 1, dash: "dashed" }] : [],
    ),
  ];
  const margin = 0.03 * (max - min);
  return { x, y: { label: withUnit(label, unit), range: [min - margin, max + margin] }, marks };
}

/** The merit, the number of rays and each parameter, generation by generation. */
export function optimisationFigure(result: OptimisationResult): Figure {
  anOptimisationResult(result, "result");
  const { optimisation, parameters, history } = result;
  const runs = history.map((generation) => generation.runs);
  const x = { label: "Runs" };
  const rays: Panel = {
    x,
    y: { label: "Trajectories in a run", log: true },
    marks: [{ kind: "points", x: runs, y: history.map(({ trajectories }) => trajectories), size: 1.5, colour: 0 }],
  };
  return {
    title: optimisation.title,
    panels: [meritPanel(result, runs, x), rays, ...parameters.map((_, k) => parameterPanel(result, k, runs, x))],
    columns: parameters.length > 2 ? 3 : 2,
    panelSize: [250, 200],
    notes: [{ text: "Bands show the spread of a generation. Dashed lines end the range in which 1 % is lost." }],
  };
}

/** `instrument` is the text of the best instrument, which the report then keeps. */
export function optimisationReport(result: OptimisationResult, options: { readonly instrument?: string } = {}): Report {
  anOptimisationResult(result, "result");
  const { optimisation, warnings, stage } = result;
  const { title, goal, merit, seed, instrument } = optimisation;
  const texts = [instrument.description ?? [], describeOptimisation(result).join(" ")].flat();
  const notes = [...(stage === "done" ? [] : ["The optimisation was stopped before its end."]), ...warnings];
  const record: ReportBlock[] = options.instrument
    ? [{ kind: "code", summary: "Best instrument", text: options.instrument }]
    : [];
  return {
    title,
    subtitle: `Optimisation to ${goal} ${merit}, with seed ${seed}`,
    sections: [
      {
        blocks: [
          ...texts.map((text): ReportBlock => ({ kind: "text", text })),
          ...notes.map((text): ReportBlock => ({ kind: "warning", text })),
          { kind: "table", ...parameterTable(result) },
        ],
      },
      {
        heading: "History",
        blocks: [{ kind: "figure", figure: { ...optimisationFigure(result), title: undefined } }, ...record],
      },
    ],
  };
}

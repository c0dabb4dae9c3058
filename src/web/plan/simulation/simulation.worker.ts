/** The thread that runs `beamtime simulate-scan`, one scan at a time. The page can look in on it and stop it. */
import type { Figure } from "../../../plot/figure.ts";
import { scanFigure } from "../../../plot/plan/scan.ts";
import { asMeasured, prepareSimulation, simulatedRows } from "../../../simulate/triple-axis/scan-job.ts";
import { simulateScan } from "../../../simulate/triple-axis/scan.ts";
import type { Problem } from "../../../text/errors.ts";
import { counted } from "../../../text/format.ts";
import { planName } from "../../../triple-axis/options/job.ts";
import { poolOf } from "../../simulate/threads/pool.ts";
import { serve } from "../../threads/remote.ts";
import { openerOf } from "../planning.ts";
import { scanFileOf } from "../request.ts";
import { DISPERSION, openTextFile } from "../text-file.ts";
import type { SimulationRequest } from "./request.ts";

export interface SimulationScreen {
  /** What the command's files are named after. */
  readonly stem: string;
  /** The scan file, in the ILL's format. */
  readonly text: string;
  /** A heading, and a row for each point. */
  readonly rows: readonly string[][];
  readonly figure: Figure;
  readonly warnings: readonly Problem[];
}

let stopper = new AbortController();
let fractionDone = 0;

const api = {
  /** It gives nothing if it is stopped before the first point is complete. */
  async run({ files, dispersion, values }: SimulationRequest): Promise<SimulationScreen | undefined> {
    stopper = new AbortController();
    fractionDone = 0;
    const dispersionFile = await openTextFile(dispersion, DISPERSION);
    const open = await openerOf(files, ...(dispersionFile ? [dispersionFile] : []));
    const { plan, crystal, options, warnings, notes } = prepareSimulation(scanFileOf(files), values, open);
    const onPoint = (done: number, total: number): void => void (fractionDone = done / total);
    const pool = poolOf(values.threads ?? navigator.hardwareConcurrency);
    const simulated = await simulateScan(plan, crystal, { ...options, signal: stopper.signal, onPoint }, pool);
    if (simulated.points.length === 0) return undefined;
    const stem = planName(scanFileOf(files));
    const { text, measured } = asMeasured(simulated, plan, stem);
    const stopped = simulated.partial
      ? [{ message: `stopped after ${counted(simulated.points.length, "point")}` }]
      : [];
    return {
      stem,
      text,
      rows: simulatedRows(simulated),
      figure: scanFigure(measured),
      warnings: [...stopped, ...warnings, ...notes],
    };
  },
  progress: (): number => fractionDone,
  stop: (): void => stopper.abort(),
};

export type SimulationApi = typeof api;
serve(api);

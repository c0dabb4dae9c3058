import type { MouseEvent, ReactNode } from "react";
import { counted, groupDigits, significant } from "../../text/format.ts";
import { Icon } from "../widgets/Icon.tsx";
import type { OptimisationRuns } from "./optimise/use-optimisation.ts";
import type { SeriesRuns } from "./series/use-series.ts";
import type { Runs } from "./use-runs.ts";

export interface Status {
  readonly text: string;
  /** From 0 to 1, while it runs. A search does not know how far it has to go. */
  readonly fraction?: number | "unknown";
  /** How the run was sampled, which is shown when the pointer rests on the status. */
  readonly details?: string;
}

const took = (seconds: number): string => `in ${seconds < 10 ? significant(seconds, 2) : groupDigits(seconds)} s`;

export function runStatus({ phase, latest }: Runs): Status {
  if (phase === "starting") return { text: "Starting…", fraction: 0 };
  if (!latest) return { text: "" };
  const { trajectories, seconds, fraction, partial, precision, sampling } = latest.result;
  const text = `${groupDigits(trajectories)} trajectories ${took(seconds)}`;
  if (phase === "tracing") return { text, fraction };
  const ending = partial
    ? `Stopped at ${significant(100 * fraction, 2)} %`
    : precision?.met === false
      ? "Given up"
      : "Done";
  const error = precision?.error === undefined ? "" : `, ± ${significant(100 * precision.error, 2)} %`;
  return { text: `${ending}: ${text}${error}`, details: sampling.join("\n") };
}

export function seriesStatus({ isRunning, latest }: SeriesRuns): Status {
  if (!latest?.progress) return isRunning ? { text: "Starting…", fraction: 0 } : { text: "" };
  const { runs, seconds, fraction } = latest.progress;
  const done = latest.result?.outcomes.filter(({ status }) => status === "done").length ?? 0;
  const text = `${done} of ${counted(runs, "run")} ${took(seconds)}`;
  return isRunning ? { text, fraction } : { text: `${done === runs ? "Done" : "Ended"}: ${text}` };
}

export function optimisationStatus({ isRunning, latest }: OptimisationRuns): Status {
  if (!latest) return isRunning ? { text: "Starting…", fraction: "unknown" } : { text: "" };
  const { runs, stage, succeeded } = latest.result;
  const text = `${counted(runs, "run")} ${took(latest.seconds)}`;
  if (isRunning) return { text, fraction: "unknown" };
  return { text: `${succeeded ? "Done" : stage === "done" ? "Failed" : "Stopped"}: ${text}` };
}

interface Props {
  readonly status: Status;
  readonly label: string;
  onStart(): void;
  onStop(): void;
}

export function RunControls({ status: { text, fraction, details }, label, onStart, onStop }: Props): ReactNode {
  const isRunning = fraction !== undefined;
  /** The second click of a double click would stop the run that the first has started, or start another. */
  function press({ detail: clicks }: MouseEvent): void {
    if (clicks <= 1) (isRunning ? onStop : onStart)();
  }
  return (
    <>
      <button className="primary start" onClick={press}>
        <Icon name={isRunning ? "stop" : "play"} /> {isRunning ? "Stop" : label}
      </button>
      {isRunning && <progress aria-label="Progress" value={fraction === "unknown" ? undefined : fraction} />}
      <span className="clipped muted run-status" title={details}>
        {text}
      </span>
    </>
  );
}

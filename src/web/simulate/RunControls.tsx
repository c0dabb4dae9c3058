import type { ReactNode } from "react";
import { groupDigits, significant } from "../../text/format.ts";
import { Icon } from "../widgets/Icon.tsx";
import type { Runs } from "./use-runs.ts";

function statusOf({ phase, latest }: Runs): string {
  if (phase === "reference") return "Tracing the reference first…";
  if (phase === "starting" || !latest) return phase === "idle" ? "" : "Starting…";
  const { trajectories, seconds, fraction, partial } = latest.result;
  const traced = `${groupDigits(trajectories)} trajectories in ${significant(seconds, seconds < 100 ? 2 : 4)} s`;
  if (phase === "tracing") return traced;
  return partial ? `Stopped at ${significant(100 * fraction, 2)} %: ${traced}` : `Done: ${traced}`;
}

export function RunControls({ runs, onStart, onStop }: { runs: Runs; onStart(): void; onStop(): void }): ReactNode {
  const isRunning = runs.phase !== "idle";
  return (
    <>
      <button className="primary start" onClick={isRunning ? onStop : onStart}>
        <Icon name={isRunning ? "stop" : "play"} /> {isRunning ? "Stop" : "Start"}
      </button>
      {isRunning && (
        <progress aria-label="Progress" value={runs.phase === "tracing" ? runs.latest?.result.fraction : 0} />
      )}
      <span className="clipped muted run-status">{statusOf(runs)}</span>
    </>
  );
}

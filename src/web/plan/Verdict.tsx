import type { ReactNode } from "react";
import { counted, significant } from "../../text/format.ts";
import { nameSpurion } from "../../triple-axis/spurions/wording.ts";
import type { Suggestion } from "../../triple-axis/suggest.ts";
import { useComputed } from "../threads/use-computed.ts";
import type { PlanScreen } from "./plan.worker.ts";
import type { PlanRequest } from "./request.ts";
import { searcher } from "./threads.ts";

export const Verdict = ({ screen: { headline, findings, weakerFindings } }: { screen: PlanScreen }): ReactNode => (
  <section className="verdict" aria-label="Verdict">
    <h2>{headline}</h2>
    <ol>
      {findings.map(({ level, spurion, where, cause, evidence, test }, i) => (
        <li key={i}>
          <details open={i === 0}>
            <summary>
              <span className={`level ${level}`}>
                #{i + 1} {level}
              </span>{" "}
              {nameSpurion(spurion)}
              <span className="muted where">{where}</span>
            </summary>
            <p>
              {cause} {evidence}
            </p>
            <p className="muted">Test: {test}</p>
          </details>
        </li>
      ))}
    </ol>
    {weakerFindings > 0 && <p className="muted">The .spur file lists {counted(weakerFindings, "weaker finding")}.</p>}
  </section>
);

interface Props {
  readonly request: PlanRequest | undefined;
  onApply(changes: Suggestion["changes"]): void;
}

export function Suggestions({ request, onApply }: Props): ReactNode {
  const { value, error, isBusy } = useComputed(searcher.suggest, request);
  if (!request || error || !value) return undefined;
  return (
    <section className="verdict suggestions" aria-label="Suggestions" aria-busy={isBusy}>
      <h2>{value.heading}</h2>
      <ul>
        {value.suggestions.map(({ description, changes, clean, remaining, energyWidth }) => (
          <li key={description}>
            <p>
              {description}{" "}
              <span className="muted">
                {energyWidth !== undefined && `The resolution is then ${significant(energyWidth, 2)} meV. `}
                {!clean && remaining && `That leaves ${nameSpurion(remaining.spurion)} (${remaining.level}).`}
              </span>
            </p>
            <button disabled={isBusy} onClick={() => onApply(changes)}>
              Apply
            </button>
          </li>
        ))}
      </ul>
    </section>
  );
}

import { useEffect, useState, type ReactNode } from "react";
import { counted, significant } from "../../text/format.ts";
import { nameSpurion } from "../../triple-axis/spurions/wording.ts";
import type { Suggestion } from "../../triple-axis/suggest.ts";
import { useComputed } from "../threads/use-computed.ts";
import type { PlanRequest } from "./request.ts";
import type { PlanScreen } from "./screen.ts";
import { searcher } from "./threads.ts";

/** A long scan can have hundreds of findings, and the page stays quick with this many. */
const FINDINGS_AT_ONCE = 20;

/** Every strong or moderate finding, and the weak ones on request. */
export function Verdict({ screen: { headline, findings } }: { screen: PlanScreen }): ReactNode {
  const [showsAll, setShowsAll] = useState(false);
  const serious = findings.filter(({ level }) => level !== "weak").length;
  const shown = showsAll ? findings : findings.slice(0, Math.min(Math.max(1, serious), FINDINGS_AT_ONCE));
  const rest = findings.length - shown.length;
  return (
    <section className="verdict" aria-label="Verdict">
      <h2>{headline}</h2>
      <ol>
        {shown.map(({ level, spurion, where, cause, evidence, test }, i) => (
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
      {rest > 0 && (
        <button className="link" onClick={() => setShowsAll(true)}>
          Show {counted(rest, serious > shown.length ? "more finding" : "weak finding")}
        </button>
      )}
    </section>
  );
}

interface Props {
  readonly request: PlanRequest | undefined;
  onApply(changes: Suggestion["changes"]): void;
}

/** The search takes longer than the time between two keystrokes, and would take the processor from the drawing. */
const PAUSE_MILLISECONDS = 250;

export function Suggestions({ request, onApply }: Props): ReactNode {
  const key = JSON.stringify(request);
  const [asked, setAsked] = useState({ request, key });
  useEffect(() => {
    const timer = setTimeout(() => setAsked({ request, key }), PAUSE_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [key]);
  const { value, error, isBusy: isSearching } = useComputed(searcher.suggest, asked.request);
  const isBusy = isSearching || asked.key !== key;
  if (!request || error || !value) return undefined;
  return (
    <section
      className={isBusy ? "verdict suggestions pending" : "verdict suggestions"}
      aria-label="Suggestions"
      aria-busy={isBusy}
    >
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

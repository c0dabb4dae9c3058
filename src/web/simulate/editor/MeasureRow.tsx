/** A row of a form with an expression over monitors: a column of a series, a figure of merit or a constraint. */
import { useId, useRef, type ReactNode } from "react";
import type { Measured } from "../../../simulate/series/measures.ts";
import { TextInput } from "../../widgets/Field.tsx";
import { IconButton } from "../../widgets/Icon.tsx";
import { measuresOf } from "../measures.ts";

/** What is wrong in a row, as a sentence below it. */
export const RowFault = ({ id, fault }: { id: string; fault?: string }): ReactNode =>
  fault && (
    <p id={id} className="problem">
      {fault.replace(/^(the|an?|it|write|name|put|at)\b/, (word) => word[0].toUpperCase() + word.slice(1))}
    </p>
  );

interface Props {
  readonly label: string;
  readonly value: string;
  readonly placeholder: string;
  readonly fault?: string;
  /** The instrument before any run, whose measures are offered. */
  readonly run?: Measured;
  /** The controls that stand before the expression. */
  readonly children?: ReactNode;
  /** `isTyped` is false for a measure that was chosen from the list. */
  onChange(text: string, isTyped: boolean): void;
  onRemove?(): void;
}

export function MeasureRow({ label, value, placeholder, fault, run, children, onChange, onRemove }: Props): ReactNode {
  const id = useId();
  const row = useRef<HTMLDivElement>(null);
  /** A measure takes the place of one that stands alone. In a longer expression it goes in at the caret. */
  function insert(measure: string): void {
    const input = row.current?.querySelector<HTMLInputElement>("input.wide");
    const isAlone = /^\s*\w+\([^()]*\)\s*$/.test(value);
    const start = isAlone ? 0 : (input?.selectionStart ?? value.length);
    const end = isAlone ? value.length : (input?.selectionEnd ?? value.length);
    onChange(value.slice(0, start) + measure + value.slice(end), false);
    input?.focus();
    // React moves the caret to the end as it writes the new value.
    queueMicrotask(() => input?.setSelectionRange(start + measure.length, start + measure.length));
  }
  return (
    <>
      <div className="row" ref={row}>
        {children}
        <TextInput
          className="wide"
          aria-label={label}
          aria-invalid={fault !== undefined}
          aria-describedby={id}
          placeholder={placeholder}
          value={value}
          onChange={(text) => onChange(text, true)}
        />
        <select
          className="measures"
          aria-label={`Measures for ${label.toLowerCase()}`}
          value=""
          onChange={(event) => insert(event.target.value)}
        >
          <option value="" hidden>
            Measures
          </option>
          {run?.monitors.map((monitor) => (
            <optgroup key={monitor.key} label={monitor.file}>
              {measuresOf(monitor, run).map(({ expression, meaning }) => (
                <option key={expression} value={expression}>
                  {expression}: {meaning}
                </option>
              ))}
            </optgroup>
          ))}
        </select>
        {onRemove && <IconButton icon="trash" label={`Remove ${label.toLowerCase()}`} onClick={onRemove} />}
      </div>
      <RowFault id={id} fault={fault} />
    </>
  );
}

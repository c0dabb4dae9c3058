/** A labelled control with its unit, help and error. */
import { useId, type ComponentProps, type KeyboardEvent, type ReactNode } from "react";
import { nudge } from "./nudge.ts";

/** What ties a control to its label and messages. */
export type ControlProps = Pick<ComponentProps<"input">, "id" | "aria-invalid" | "aria-describedby">;

interface Props {
  readonly label: string;
  readonly unit?: string;
  readonly help?: string;
  readonly error?: string;
  /** What the text works out to. An error takes its place. */
  readonly result?: string;
  readonly isSet?: boolean;
  readonly isWide?: boolean;
  /** Gives the control a line of its own, below the label. */
  readonly isLong?: boolean;
  children(control: ControlProps): ReactNode;
}

export function Field({ label, unit, help, error, result, isSet, isWide, isLong, children }: Props): ReactNode {
  const id = useId();
  return (
    <div
      className={["field", isSet && "set", isWide && "wide", isLong && "long"].filter(Boolean).join(" ")}
      title={help}
    >
      <label htmlFor={id}>
        {label} {unit && <span className="unit">{unit}</span>}
      </label>
      {children({ id, "aria-invalid": error !== undefined, "aria-describedby": `${id}-note` })}
      {result && !error && <p className="result">{result}</p>}
      {(error ?? help) && (
        <p id={`${id}-note`} className={error ? "problem" : "help"}>
          {error ?? help}
        </p>
      )}
    </div>
  );
}

interface TextProps extends ControlProps {
  readonly "aria-label"?: string;
  readonly className?: string;
  readonly value: string;
  readonly placeholder?: string;
  /** The identity of a list of suggestions. */
  readonly list?: string;
  /** Lets the up and down keys step the number at the caret. */
  readonly isNumeric?: boolean;
  onChange(text: string): void;
}

export function TextInput({ isNumeric, onChange, ...rest }: TextProps): ReactNode {
  function step(event: KeyboardEvent<HTMLInputElement>): void {
    const input = event.currentTarget;
    const direction = isNumeric && { ArrowUp: 1, ArrowDown: -1 }[event.key];
    if (!direction) return;
    const nudged = nudge(
      input.value || input.placeholder,
      input.selectionStart ?? 0,
      direction * (event.shiftKey ? 10 : 1),
    );
    if (!nudged) return;
    event.preventDefault();
    onChange(nudged.text);
    // React moves the caret to the end as it writes the new value.
    queueMicrotask(() => input.setSelectionRange(nudged.caret, nudged.caret));
  }
  return (
    <input
      {...rest}
      spellCheck={false}
      autoComplete="off"
      onChange={(event) => onChange(event.target.value)}
      // React reports no change when the text is replaced by the same text, but the user has entered it.
      onInput={({ currentTarget: { value } }) => value === rest.value && onChange(value)}
      onKeyDown={step}
    />
  );
}

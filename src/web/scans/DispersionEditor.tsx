/** The dispersion's YAML text, with its mistakes. */
import { useMemo, type ReactNode } from "react";
import { decodeText } from "../../text/decode.ts";
import { InputError } from "../../text/errors.ts";
import { readDispersion } from "../../triple-axis/dispersion/read.ts";
import { baseName, readFile, type Location } from "../files/places.ts";
import { saveFile } from "../files/save.tsx";
import { attempt } from "../shell/notices.tsx";
import { useComputed } from "../threads/use-computed.ts";
import { Failure } from "../widgets/Problems.tsx";
import { dispersionName, EXAMPLE_DISPERSION, type DispersionChoice } from "./dispersion.ts";
import type { ScansStore } from "./document.ts";
import { chooseDispersion, dispersionPart } from "./opening.ts";

const readText = async ({ source }: { source: Location }): Promise<string> => decodeText(await readFile(source));

function mistakesIn(name: string, text: string): string | undefined {
  try {
    readDispersion({ name, content: text });
    return undefined;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error.message;
  }
}

interface Props {
  readonly store: ScansStore;
  /** Changes when the dispersion's file does. */
  readonly stamp: string | undefined;
  /** The fit's result, which stands beside the text. */
  readonly children: ReactNode;
}

function Editor({ store, stamp, choice, children }: Props & { choice: DispersionChoice }): ReactNode {
  const isEdited = choice.text !== undefined;
  const original = useComputed(
    readText,
    isEdited || stamp === undefined ? undefined : { source: choice.source, stamp },
  );
  const text = choice.text ?? (original.isOutdated ? undefined : original.value);
  const name = dispersionName(choice);
  const mistakes = useMemo(() => (text === undefined ? undefined : mistakesIn(name, text)), [name, text]);
  const change = (parts: Partial<DispersionChoice>, gesture?: string): void =>
    store.change({ dispersion: { ...choice, ...parts } }, gesture);

  async function save(content: string): Promise<void> {
    const saved = await saveFile(baseName(name), content);
    if (saved?.version !== undefined) change({ source: { place: "folder", path: saved.path }, text: undefined });
  }
  return (
    <div className="dispersion-editor">
      <div className="row">
        <label className="switch" title="Fits the dispersion, folded with the resolution, to all ticked scans.">
          <input
            type="checkbox"
            checked={choice.isFitted}
            onChange={({ target }) => change({ isFitted: target.checked })}
          />
          Fit it
        </label>
        <span className="grow clipped muted">{name}</span>
        <button onClick={() => attempt(() => chooseDispersion(store))}>Open…</button>
        <button disabled={text === undefined} onClick={() => attempt(() => save(text ?? ""))}>
          Save as YAML
        </button>
        <button onClick={() => store.change({ dispersion: undefined })}>Remove</button>
      </div>
      <div className="text-and-result">
        {" "}
        <textarea
          aria-label="Dispersion as YAML"
          aria-invalid={mistakes !== undefined}
          spellCheck={false}
          wrap="off"
          disabled={text === undefined}
          value={text ?? ""}
          onChange={({ target }) => change({ text: target.value }, "dispersion")}
        />
        {children}
      </div>
      {/* The fit reports the mistakes of a dispersion that is in use. */}
      {!choice.isFitted && <Failure message={original.error?.message ?? mistakes} />}
    </div>
  );
}

export function DispersionEditor(props: Props): ReactNode {
  const { store } = props;
  const { dispersion } = store.snapshot().present;
  if (dispersion) return <Editor {...props} choice={dispersion} />;
  return (
    <div className="placeholder">
      <p>
        A dispersion is written as expressions in h, k and l, folded with the resolution, and fitted to all ticked
        scans.
      </p>
      <div className="row">
        <button onClick={() => store.change(dispersionPart(EXAMPLE_DISPERSION))}>Start from an example</button>
        <button onClick={() => attempt(() => chooseDispersion(store))}>Open a dispersion…</button>
      </div>
    </div>
  );
}

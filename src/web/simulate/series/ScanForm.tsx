/** What a series varies. It is part of the instrument, and so is saved and undone with it. */
import { useId, useState, type ReactNode } from "react";
import type { NamedMeasure, ParameterScan, Variation } from "../../../simulate/engine/instrument.ts";
import { SCAN_OPTIONS } from "../../../simulate/run/options.ts";
import type { Measured } from "../../../simulate/series/measures.ts";
import { splitAtCommas } from "../../../text/expression/syntax.ts";
import { TextInput } from "../../widgets/Field.tsx";
import { Icon, IconButton } from "../../widgets/Icon.tsx";
import type { Editor } from "../editor.ts";
import { nextTarget, targetsOf } from "../measures.ts";
import { withEntry } from "../work.ts";
import { ColumnRows, newColumn } from "./Columns.tsx";

function Row({
  variation,
  list,
  onChange,
  onRemove,
}: {
  variation: Variation;
  list: string;
  onChange(next: Variation): void;
  onRemove(): void;
}): ReactNode {
  const { parameter, values } = variation;
  const [typed, setTyped] = useState("");
  return (
    <div className="row">
      <input
        aria-label="Parameter"
        list={list}
        spellCheck={false}
        placeholder="Ei or guide.m"
        value={parameter}
        onChange={(event) => onChange({ parameter: event.target.value, values })}
      />
      <TextInput
        aria-label="Values"
        placeholder="1, 2, 5 or FROM:TO:STEP"
        value={splitAtCommas(typed).join() === values.join() ? typed : values.join(", ")}
        onChange={(text) => {
          setTyped(text);
          onChange({ parameter, values: splitAtCommas(text) });
        }}
      />
      <IconButton icon="trash" label={`Do not vary ${parameter}`} onClick={onRemove} />
    </div>
  );
}

export function ScanForm({ editor, run }: { editor: Editor; run?: Measured }): ReactNode {
  const { work, instrument, setScan } = editor;
  const list = useId();
  const { scan = { vary: [] } } = work.document;
  const { vary, together, best, columns = [] } = scan;
  const monitors = run?.monitors.map(({ file }) => file) ?? [];
  const targets = targetsOf(instrument);
  const set = (next: ParameterScan, gesture?: string): void =>
    setScan(next.vary.length > 0 ? next : undefined, gesture);
  const setColumns = (next: readonly NamedMeasure[], gesture?: string): void =>
    set(withEntry(scan, "columns", next.length > 0 ? next : undefined), gesture);
  function add(): void {
    const target = nextTarget(
      editor,
      vary.map(({ parameter }) => parameter),
    );
    set({ ...scan, vary: [...vary, { parameter: target?.path ?? "seed", values: [String(target?.value ?? 1)] }] });
  }
  return (
    <div className="scan-form">
      <datalist id={list}>
        {["seed", ...targets.map(({ path }) => path)].map((path) => (
          <option key={path} value={path} />
        ))}
      </datalist>
      {vary.map((variation, i) => (
        <Row
          key={i}
          list={list}
          variation={variation}
          onChange={(next) => set({ ...scan, vary: vary.with(i, next) }, `scan ${i}`)}
          onRemove={() => set({ ...scan, vary: vary.toSpliced(i, 1) })}
        />
      ))}
      <ColumnRows columns={columns} run={run} onChange={setColumns} />
      <div className="row options">
        <button className="link" onClick={add}>
          <Icon name="plus" /> {SCAN_OPTIONS.vary.label}
        </button>
        {vary.length > 0 && (
          <button
            className="link"
            title={SCAN_OPTIONS.column.help}
            onClick={() => setColumns([...columns, newColumn(columns, run)])}
          >
            <Icon name="plus" /> {SCAN_OPTIONS.column.label}
          </button>
        )}
        {vary.length > 1 && (
          <label className="switch" title={SCAN_OPTIONS.together.help}>
            <input
              type="checkbox"
              checked={together ?? false}
              onChange={() => set(withEntry(scan, "together", together ? undefined : true))}
            />{" "}
            {SCAN_OPTIONS.together.label}
          </label>
        )}
        {vary.length > 0 && (
          <label className="switch" title={SCAN_OPTIONS.best.help}>
            {SCAN_OPTIONS.best.label}
            <select
              value={best ?? ""}
              onChange={(event) => set(withEntry(scan, "best", event.target.value || undefined))}
            >
              <option value="">no monitor</option>
              {[...new Set([...monitors, ...(best ? [best] : [])])].map((name) => (
                <option key={name}>{name}</option>
              ))}
            </select>
          </label>
        )}
      </div>
    </div>
  );
}

/** What an optimisation seeks. It is part of the instrument, and so is saved and undone with it. */
import { useId, type ReactNode } from "react";
import type { FreeParameter, OptimiseSection } from "../../../simulate/engine/instrument.ts";
import { quantityText } from "../../../simulate/optimise/optimisation.ts";
import { GOAL_OPTIONS } from "../../../simulate/optimise/options.ts";
import type { Measured } from "../../../simulate/series/measures.ts";
import { Field, TextInput } from "../../widgets/Field.tsx";
import { Icon, IconButton } from "../../widgets/Icon.tsx";
import type { Editor } from "../editor.ts";
import { MeasureRow, RowFault } from "../editor/MeasureRow.tsx";
import { nextTarget, targetsOf, usualMeasure } from "../measures.ts";
import { withEntry } from "../work.ts";
import { SEARCH_SETTINGS, type FreeReview, type Review } from "./review.ts";

const BOUNDS = [
  ["min", "Min"],
  ["max", "Max"],
  ["start", "Start"],
] as const;

interface RowProps {
  readonly row: FreeParameter;
  readonly number: number;
  readonly review?: FreeReview;
  /** The identity of the list of paths. */
  readonly list: string;
  onChange(key: string, text: string | undefined): void;
  onRemove(): void;
}

/** An empty field shows in grey what it stands for: a declared bound, or the instrument's own value. */
function FreeRow({
  row,
  number,
  review: { variable, fault, field } = {},
  list,
  onChange,
  onRemove,
}: RowProps): ReactNode {
  const id = useId();
  return (
    <>
      <div className="row">
        <TextInput
          className="wide"
          aria-label={`Free parameter ${number}`}
          aria-invalid={field === "path"}
          aria-describedby={id}
          list={list}
          placeholder="Ei or guide.m"
          value={row.path}
          onChange={(text) => onChange("path", text)}
        />
        {BOUNDS.map(([key, label]) => (
          <TextInput
            key={key}
            isNumeric
            aria-label={`${label} of ${row.path}`}
            aria-invalid={field === key}
            aria-describedby={id}
            placeholder={variable && quantityText(variable[key], variable.unit, 6)}
            value={String(row[key] ?? "")}
            onChange={(text) => onChange(key, text || undefined)}
          />
        ))}
        <IconButton icon="trash" label={`Keep ${row.path} fixed`} onClick={onRemove} />
      </div>
      <RowFault id={id} fault={fault} />
    </>
  );
}

export function OptimiseForm({ editor, run, review }: { editor: Editor; run?: Measured; review: Review }): ReactNode {
  const list = useId();
  const { optimise: section = { free: [] } } = editor.work.document;
  const { free, constraints = [] } = section;
  const goal = section.minimise !== undefined && section.maximise === undefined ? "minimise" : "maximise";
  const merit = section[goal] ?? "";

  /** What has been edited no longer stands at a line of the file, so it loses its place. */
  function set(parts: Partial<OptimiseSection>, gesture?: string): void {
    editor.setOptimise(withEntry({ ...section, ...parts }, "written", undefined), gesture && `optimise ${gesture}`);
  }
  const setMerit = (key: string, text: string, gesture?: string): void =>
    set({ maximise: undefined, minimise: undefined, [key]: text }, gesture);
  function addFree(): void {
    const path =
      nextTarget(
        editor,
        free.map((own) => own.path),
      )?.path ?? "";
    set({ free: [...free, { path }], [goal]: merit || usualMeasure(run) });
  }
  /** The whole section goes with its last free parameter, as a scan does. */
  const removeFree = (i: number): void =>
    free.length > 1 ? set({ free: free.toSpliced(i, 1) }) : editor.setOptimise(undefined);

  return (
    <div className="scan-form">
      <datalist id={list}>
        {targetsOf(editor.instrument)
          .filter(({ value }) => value === undefined || typeof value === "number")
          .map(({ path }) => (
            <option key={path} value={path} />
          ))}
      </datalist>
      <MeasureRow
        label="Figure of merit"
        placeholder="total(exit) / width(exit)"
        value={merit}
        fault={review.merit}
        run={run}
        onChange={(text, isTyped) => setMerit(goal, text, isTyped ? "merit" : undefined)}
      >
        <select aria-label="Goal" value={goal} onChange={(event) => setMerit(event.target.value, merit)}>
          <option value="maximise">{GOAL_OPTIONS.maximise.label}</option>
          <option value="minimise">{GOAL_OPTIONS.minimise.label}</option>
        </select>
      </MeasureRow>
      {free.length > 0 && (
        <div className="row headings" aria-hidden>
          <span className="wide">{GOAL_OPTIONS.free.label}</span>
          {BOUNDS.map(([key, label]) => (
            <span key={key}>{label}</span>
          ))}
        </div>
      )}
      {free.map((row, i) => (
        <FreeRow
          key={i}
          row={row}
          number={i + 1}
          review={review.free[i]}
          list={list}
          onChange={(key, text) =>
            set({ free: free.with(i, withEntry({ ...row, written: undefined }, key, text)) }, `${i} ${key}`)
          }
          onRemove={() => removeFree(i)}
        />
      ))}
      {constraints.map(({ condition }, i) => (
        <MeasureRow
          key={i}
          label={`Constraint ${i + 1}`}
          placeholder="width(exit) < 1 cm"
          value={condition}
          fault={review.constraints[i]}
          run={run}
          onChange={(text, isTyped) =>
            set({ constraints: constraints.with(i, { condition: text }) }, isTyped ? `constraint ${i}` : undefined)
          }
          onRemove={() => set({ constraints: constraints.toSpliced(i, 1) })}
        >
          <span className="muted">Subject to</span>
        </MeasureRow>
      ))}
      <div className="row options">
        <button className="link" onClick={addFree}>
          <Icon name="plus" /> Free a parameter
        </button>
        <button
          className="link"
          title={GOAL_OPTIONS.constraint.help}
          onClick={() => set({ constraints: [...constraints, { condition: "" }] })}
        >
          <Icon name="plus" /> Add a constraint
        </button>
      </div>
      <div className="search-settings">
        {SEARCH_SETTINGS.map((key, i) => (
          <Field key={key} label={GOAL_OPTIONS[key].label} help={GOAL_OPTIONS[key].help} error={review.settings[i]}>
            {(control) => (
              <TextInput
                {...control}
                isNumeric
                placeholder={key === "population" ? "automatic" : String(GOAL_OPTIONS[key].usual)}
                value={String(section[key] ?? "")}
                onChange={(text) => set({ [key]: text || undefined }, key)}
              />
            )}
          </Field>
        ))}
      </div>
    </div>
  );
}

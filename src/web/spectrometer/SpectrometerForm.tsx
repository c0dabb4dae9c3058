/** A form for every key of the spectrometer file, built from the file's declaration. */
import type { ReactNode } from "react";
import type { PartEntries, SpectrometerEntries } from "../../triple-axis/spectrometer/description.ts";
import { SPECTROMETER_KEYS, SPECTROMETER_PARTS } from "../../triple-axis/spectrometer/keys.ts";
import { readSpectrometer } from "../../triple-axis/spectrometer/read.ts";
import { entriesOf } from "../../triple-axis/spectrometer/write.ts";
import { baseName, readFile, type Location } from "../files/places.ts";
import { useStamp } from "../results/use-stamp.ts";
import { attempt } from "../shell/notices.tsx";
import { useComputed } from "../threads/use-computed.ts";
import { Icon, IconButton } from "../widgets/Icon.tsx";
import { Menu } from "../widgets/Menu.tsx";
import { Section } from "../widgets/Section.tsx";
import { mistakesIn, watchedFileOf, type SpectrometerChoice } from "./choice.ts";
import { KeyFields } from "./KeyFields.tsx";
import { openingActions, saveSpectrometer } from "./opening.ts";
import { SpectrometerSlot } from "./SpectrometerSlot.tsx";
import "./spectrometer.css";

/** These parts decide the angles and the spurions, so they come first and start unfolded. */
const ESSENTIAL_PARTS = ["monochromator", "analyser", "filters"];
const PART_NAMES = [...new Set([...ESSENTIAL_PARTS, "limits", "darkAngles", ...Object.keys(SPECTROMETER_PARTS)])];

/** What one item of each list is called. */
const ITEM_NAMES: Readonly<Record<string, string>> = { filters: "filter", darkAngles: "dark angle" };

interface PartProps {
  readonly name: string;
  readonly entries: SpectrometerEntries;
  /** `field` is the path of the key that is being typed in. */
  onChange(part: SpectrometerEntries[string], field?: string): void;
}

function ListPart({ name, entries, onChange }: PartProps): ReactNode {
  const items = (entries[name] ?? []) as readonly PartEntries[];
  const itemName = ITEM_NAMES[name] ?? "item";
  const replace = (next: readonly PartEntries[], field?: string): void =>
    onChange(next.length > 0 ? next : undefined, field);
  return (
    <>
      {items.map((item, i) => (
        <fieldset key={i} aria-label={`${itemName} ${i + 1}`}>
          <KeyFields
            keys={SPECTROMETER_PARTS[name].keys}
            entries={item}
            onChange={(changed, key) => replace(items.with(i, changed), `${name}.${i}.${key}`)}
          />
          <IconButton
            icon="trash"
            label={`Remove ${itemName} ${i + 1}`}
            onClick={() => replace(items.toSpliced(i, 1))}
          />
        </fieldset>
      ))}
      <button onClick={() => replace([...items, {}])}>
        <Icon name="plus" /> Add a {itemName}
      </button>
    </>
  );
}

function PartSection({ mistakes, ...props }: PartProps & { readonly mistakes: readonly string[] }): ReactNode {
  const { name, entries, onChange } = props;
  const { label, help, keys, isList, isRequired } = SPECTROMETER_PARTS[name];
  const isAtFault = mistakes.some((mistake) => mistake.startsWith(name));
  return (
    <div role="group" aria-label={label}>
      <Section
        title={label}
        open={ESSENTIAL_PARTS.includes(name) || isAtFault}
        count={Object.values(entries[name] ?? {}).filter(Boolean).length}
      >
        <p className="muted">{help}</p>
        {isList ? (
          <ListPart {...props} />
        ) : (
          <KeyFields
            keys={keys}
            entries={(entries[name] ?? {}) as PartEntries}
            isOptional={!isRequired}
            onChange={(changed, key) => onChange(changed, `${name}.${key}`)}
          />
        )}
      </Section>
    </div>
  );
}

async function entriesInFile({ file }: { file: Location; stamp: string }): Promise<SpectrometerEntries> {
  return entriesOf(readSpectrometer(await readFile(file)));
}

interface Props {
  readonly choice: SpectrometerChoice | undefined;
  /** Pass `gesture` on to the store, so that the typing in one field is undone as one step. */
  onChange(choice: SpectrometerChoice | undefined, gesture?: string): void;
}

/** It fills a pane. The view shows `spectrometerFailure` itself, as that also holds while the form is out of sight. */
export function SpectrometerForm({ choice, onChange }: Props): ReactNode {
  const file = watchedFileOf(choice);
  const { stamp } = useStamp([file]);
  const read = useComputed(entriesInFile, file && stamp !== undefined ? { file, stamp } : undefined);
  if (!choice)
    return (
      <div className="placeholder">
        <p>A spectrometer file gives the crystals, sizes, filters, axis limits and dark angles.</p>
        <SpectrometerSlot choice={choice} onChange={onChange} />
      </div>
    );
  const entries = choice.edits ?? (read.isOutdated ? undefined : read.value);
  if (!entries) return <p className="placeholder">{read.error?.message}</p>;

  const { source, edits } = choice;
  const mistakes = mistakesIn(edits);
  const edit = (changes: SpectrometerEntries, field?: string): void =>
    onChange({ source, edits: { ...entries, ...changes } }, field && `spectrometer.${field}`);
  async function save(choice: SpectrometerChoice): Promise<void> {
    const saved = await saveSpectrometer(choice);
    if (saved) onChange(saved);
  }
  return (
    <div className="scroll spectrometer-form">
      <div className="row">
        <span className="grow clipped muted">
          {edits ? "An edited copy of " : ""}
          {baseName(source.path)}
        </span>
        <Menu label="Open another" actions={openingActions(onChange)} />
        <button disabled={!edits} onClick={() => onChange({ source })}>
          Discard the edits
        </button>
        <button disabled={mistakes.length > 0} onClick={() => attempt(() => save(choice))}>
          Save the spectrometer…
        </button>
      </div>
      <div className="parts">
        <div role="group" aria-label="Essentials">
          <Section title="Essentials" open>
            <KeyFields keys={SPECTROMETER_KEYS} entries={entries as PartEntries} onChange={edit} />
          </Section>
        </div>
        {PART_NAMES.map((name) => (
          <PartSection
            key={name}
            name={name}
            entries={entries}
            mistakes={mistakes}
            onChange={(part, field) => edit({ [name]: part }, field)}
          />
        ))}
      </div>
    </div>
  );
}

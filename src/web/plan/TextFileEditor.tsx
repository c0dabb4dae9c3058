import type { ReactNode } from "react";
import { InputError } from "../../text/errors.ts";
import { chooseFiles } from "../files/choose.tsx";
import { baseName, readFile, type Location } from "../files/places.ts";
import { saveFile } from "../files/save.tsx";
import { useStamp } from "../results/use-stamp.ts";
import { useComputed } from "../threads/use-computed.ts";
import { Menu } from "../widgets/Menu.tsx";
import { textFileName, textOf, watchedSourceOf, type TextFile, type TextKind } from "./text-file.ts";

/** Every step of the undo history holds the text, so a large file would fill the browser's storage. */
const MAX_BYTES = 200_000;

interface Props {
  readonly kind: TextKind;
  readonly file: TextFile | undefined;
  readonly placeholder: string;
  /** Further buttons for the row above the text. */
  readonly children?: ReactNode;
  onChange(file: TextFile | undefined, gesture?: string): void;
}

export function TextFileEditor({ kind, file, placeholder, children, onChange }: Props): ReactNode {
  const watched = watchedSourceOf(file);
  const { stamp } = useStamp([watched]);
  const read = useComputed(
    ({ source }: { source: Location; stamp: string }) => textOf({ source }),
    watched && stamp !== undefined ? { source: watched, stamp } : undefined,
  );
  const text = watched ? (read.isOutdated ? undefined : read.value) : (file?.edits ?? "");
  const name = textFileName(file, kind);

  async function open(): Promise<void> {
    const examples = new RegExp(`^${baseName(kind.example.path)}$`);
    const [chosen] = await chooseFiles({ title: `Open a ${kind.noun}`, examples });
    if (!chosen) return;
    const { name, content } = await readFile(chosen);
    if (content.length > MAX_BYTES)
      throw new InputError(`a ${kind.noun} may have at most ${MAX_BYTES / 1000} kB here`, { file: name });
    onChange({ source: { place: chosen.place, path: chosen.path } });
  }
  async function save(name: string, text: string): Promise<void> {
    const saved = await saveFile(baseName(name), text);
    if (saved?.version !== undefined) onChange({ source: { place: "folder", path: saved.path } });
  }
  const label = kind.noun.replace(/^./, (first) => first.toUpperCase());
  return (
    <div className="text-file">
      <div className="row">
        <Menu
          label={label}
          actions={{
            "Open…": open,
            "Use the example": () => onChange({ source: kind.example }),
            "Save as…": name !== undefined && text !== undefined && (() => save(name, text)),
            Clear: file && (() => onChange(undefined)),
          }}
        />
        <span className="grow clipped muted">{name && baseName(name)}</span>
        {children}
      </div>
      <textarea
        aria-label={label}
        spellCheck={false}
        wrap="off"
        disabled={text === undefined}
        placeholder={placeholder}
        value={text ?? ""}
        onChange={(event) => onChange({ source: file?.source, edits: event.target.value }, kind.usualName)}
      />
    </div>
  );
}

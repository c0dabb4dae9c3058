import { useState, type ReactNode } from "react";
import { decodeText } from "../../text/decode.ts";
import { baseName, readFile, type Location } from "../files/places.ts";
import { receiveFiles } from "../files/receive.ts";
import { saveFile } from "../files/save.tsx";
import { ask } from "../shell/dialogs.tsx";
import { messageOf } from "../threads/remote.ts";

const TEMPLATE = "TITLE  Silicon\nCELL   5.431\nSPCGRP F D -3 M\nATOM   SI 1  1/8  1/8  1/8\nEND\n";

interface Props {
  readonly name: string;
  readonly start: string;
  use(crystal: Location): Promise<void>;
}

function CrystalEditor({ name, start, use }: Props): ReactNode {
  const [text, setText] = useState(start);
  const [failure, setFailure] = useState<string>();
  const fail = (error: unknown): void => setFailure(messageOf(error));
  return (
    <>
      <label className="stacked">
        Lazy-Pulverix cards, or a CIF
        <textarea
          data-autofocus
          rows={14}
          cols={80}
          spellCheck={false}
          value={text}
          onChange={(event) => setText(event.target.value)}
        />
      </label>
      {failure && (
        <p className="problem" role="alert">
          {failure}
        </p>
      )}
      <footer>
        <button onClick={() => saveFile(name, text).catch(fail)}>Save as a file…</button>
        <button
          className="primary"
          onClick={() =>
            receiveFiles([new File([text], name)])
              .then(([file]) => use(file))
              .catch(fail)
          }
        >
          Use this crystal
        </button>
      </footer>
    </>
  );
}

/** Edits a copy of the crystal, or a new one. The dialog stays open until `use` accepts it. */
export async function editCrystal(crystal: Location | undefined, use: Props["use"]): Promise<void> {
  const start = crystal ? decodeText(await readFile(crystal)) : TEMPLATE;
  const name = crystal ? baseName(crystal.path).replace(/^(edited-)?/, "edited-") : "crystal.lpi";
  await ask("Crystal", (close) => <CrystalEditor name={name} start={start} use={(file) => use(file).then(close)} />);
}

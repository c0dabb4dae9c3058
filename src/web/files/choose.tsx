/** The dialog in which files are chosen. */
import { useRef, useState, type ReactNode } from "react";
import { ask } from "../shell/dialogs.tsx";
import { messageOf } from "../threads/remote.ts";
import { useComputed } from "../threads/use-computed.ts";
import { Icon } from "../widgets/Icon.tsx";
import { Tabs } from "../widgets/Tabs.tsx";
import { canFollowFolders, pickLiveFolder } from "./live.ts";
import { holdsExample, listFolder, parentOf, within, type Location } from "./places.ts";
import { receiveFiles, type Chosen } from "./receive.ts";
import { SERVED_FOLDER } from "./served.ts";

const MAX_LISTED = 500;

interface Wish {
  readonly title: string;
  /** A whole folder will do. */
  readonly folders?: boolean;
  /** Several files and folders may be ticked. */
  readonly several?: boolean;
  /** A folder of the user's own computer is followed, where the browser can, instead of being copied once. */
  readonly follows?: boolean;
  /** Which examples are of use here. */
  readonly examples?: RegExp;
}

let lastFolder = "";

function FileChooser({
  folders,
  several,
  follows,
  examples,
  close,
}: Wish & { close(chosen: Chosen[]): void }): ReactNode {
  const [at, setAt] = useState<Location>(
    SERVED_FOLDER ? { place: "folder", path: lastFolder } : { place: "examples", path: "" },
  );
  const [filter, setFilter] = useState("");
  const [ticked, setTicked] = useState<readonly Chosen[]>([]);
  const [failure, setFailure] = useState<string>();
  const [fileInput, folderInput] = [useRef<HTMLInputElement>(null), useRef<HTMLInputElement>(null)];
  const { value = [], error, isBusy } = useComputed(listFolder, at);
  const entries = (error || isBusy ? [] : value)
    .filter(({ name }) => at.place !== "examples" || !examples || holdsExample(within(at, name), examples))
    .filter(({ name }) => name.toLowerCase().includes(filter.toLowerCase()));

  function go(location: Location): void {
    if (location.place === "folder") lastFolder = location.path;
    setAt(location);
    setFilter("");
  }
  const isTicked = (name: string): boolean =>
    ticked.some(({ place, path }) => place === at.place && path === within(at, name).path);
  function tick(name: string, isFolder: boolean): void {
    const item = { ...within(at, name), isFolder };
    const others = ticked.filter(({ place, path }) => place !== item.place || path !== item.path);
    setTicked(isTicked(name) ? others : [...others, item].sort((a, b) => (a.path < b.path ? -1 : 1)));
  }
  const upload = ({ currentTarget: { files } }: { currentTarget: HTMLInputElement }): void =>
    void receiveFiles(files ?? []).then(close, (cause) => setFailure(messageOf(cause)));
  function chooseOwnFolder(): void {
    if (!follows || !canFollowFolders()) return folderInput.current?.click();
    pickLiveFolder().then(
      (folder) => folder && close([{ ...folder, isFolder: true }]),
      (cause) => setFailure(messageOf(cause)),
    );
  }

  return (
    <>
      <Tabs
        label="Where to look"
        tabs={{ ...(SERVED_FOLDER && { folder: "Workbench folder" }), examples: "Examples" }}
        current={at.place === "folder" ? "folder" : "examples"}
        onChange={(place) => go({ place, path: "" })}
      />
      <div className="row">
        <button aria-label="Up one folder" disabled={at.path === ""} onClick={() => go(parentOf(at))}>
          <Icon name="up" />
        </button>
        <span className="grow clipped muted">/{at.path}</span>
        <input
          type="search"
          placeholder="Filter"
          aria-label="Filter"
          value={filter}
          onChange={(event) => setFilter(event.target.value)}
        />
      </div>
      <ul className="listing">
        {entries.slice(0, MAX_LISTED).map(({ name, isFolder }) => (
          <li key={name} className={several ? "tickable" : undefined}>
            {several && (
              <input
                type="checkbox"
                aria-label={`Tick ${name}`}
                checked={isTicked(name)}
                onChange={() => tick(name, isFolder)}
              />
            )}
            <button onClick={() => (isFolder ? go(within(at, name)) : close([{ ...within(at, name), isFolder }]))}>
              <Icon name={isFolder ? "folder" : "file"} /> {name}
            </button>
          </li>
        ))}
        {entries.length > MAX_LISTED && (
          <li className="muted">Filter to see the other {entries.length - MAX_LISTED}.</li>
        )}
        {entries.length === 0 && !isBusy && <li className="muted">{error?.message ?? "Nothing here."}</li>}
      </ul>
      {failure && (
        <p className="problem" role="alert">
          {failure}
        </p>
      )}
      <footer>
        <input hidden type="file" multiple ref={fileInput} onChange={upload} />
        <button onClick={() => fileInput.current?.click()}>Files from this computer…</button>
        {folders && (
          <>
            <input hidden type="file" {...{ webkitdirectory: "" }} ref={folderInput} onChange={upload} />
            <button onClick={chooseOwnFolder}>Folder from this computer…</button>
            <button
              className="primary"
              onClick={() => close(ticked.length > 0 ? [...ticked] : [{ ...at, isFolder: true }])}
            >
              {ticked.length > 0 ? `Use the ${ticked.length} ticked` : "Use this folder"}
            </button>
          </>
        )}
      </footer>
    </>
  );
}

/** Empty if the user thinks better of it. */
export const chooseFiles = async (wish: Wish): Promise<Chosen[]> =>
  (await ask<Chosen[]>(wish.title, (close) => <FileChooser {...wish} close={close} />)) ?? [];

/** Notices when files in the server's folder or in a followed folder change. Examples and dropped files never do. */
import { useEffect, useState } from "react";
import { baseName, canChange, listFolder, parentOf, type Location } from "../files/places.ts";
import { messageOf } from "../threads/remote.ts";

/** Asking is the one way to see new files that also works on a facility's network disk. */
const POLL_MILLISECONDS = 1500;

/** A file, or a folder with the files that lie directly in it. It need not exist yet. */
export type Watched = Location & { readonly isFolder?: boolean };

export interface Stamped {
  /** Undefined until the first look at these files, so that nothing is computed from an unknown state. */
  readonly stamp?: string;
  /** Why the files cannot be seen at present. The last stamp stays meanwhile. */
  readonly failure?: string;
}

/** A text that differs once one of these files has appeared, changed its size or time, or gone. */
export async function stampOf(watched: readonly Watched[]): Promise<string> {
  const changeable = watched.filter(canChange);
  const folderOf = (item: Watched): Location => (item.isFolder ? item : parentOf(item));
  const keyOf = (item: Watched): string => `${item.place}/${folderOf(item).path}`;
  const folders = new Map(changeable.map((item) => [keyOf(item), folderOf(item)]));
  const keys = [...folders.keys()];
  const listings = await Promise.all([...folders.values()].map(listFolder));
  return changeable
    .flatMap((item) =>
      listings[keys.indexOf(keyOf(item))]
        .filter(({ name, isFolder }) => !isFolder && (item.isFolder || name === baseName(item.path)))
        .map(({ name, size, modified }) => `${folderOf(item).path}/${name} ${size} ${modified}`),
    )
    .join();
}

/** Follows the stamp of these files. Make it part of every request or set of inputs that reads them. */
export function useStamp(files: readonly (Watched | undefined)[]): Stamped {
  const watched = files.filter((file): file is Watched => file !== undefined && canChange(file));
  const key = JSON.stringify(watched.map(({ place, path, isFolder }) => [place, path, isFolder]));
  const [state, setState] = useState<Stamped & { key?: string }>({});
  useEffect(() => {
    if (watched.length === 0) return;
    let timer: ReturnType<typeof setTimeout> | undefined;
    let isWanted = true;
    let last: Stamped = {};
    async function look(): Promise<void> {
      const next = await stampOf(watched).then(
        (stamp): Stamped => ({ stamp }),
        (error): Stamped => ({ stamp: last.stamp ?? "", failure: messageOf(error) }),
      );
      if (!isWanted) return;
      if (next.stamp !== last.stamp || next.failure !== last.failure) setState({ ...next, key });
      last = next;
      timer = setTimeout(look, POLL_MILLISECONDS);
    }
    void look();
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [key]);
  if (watched.length === 0) return { stamp: "" };
  return state.key === key ? state : {};
}

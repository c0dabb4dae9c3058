import type { ReactNode } from "react";
import { askPermission, isLive } from "../files/live.ts";
import { canChange, type Location } from "../files/places.ts";
import { attempt } from "../shell/notices.tsx";

interface Props {
  /** The folders and files of the view's scans. */
  readonly sources: readonly Location[];
  /** Why they cannot be seen at present. */
  readonly failure: string | undefined;
}

/** Tells in a toolbar whether new scans will appear by themselves, and marks examples as synthetic. */
export function WatchState({ sources, failure }: Props): ReactNode {
  const live = sources.map(({ place }) => place).find(isLive);
  if (failure)
    return (
      <>
        <span className="clipped problem">New scans cannot be seen: {failure}</span>
        {live && <button onClick={() => attempt(() => askPermission(live))}>Allow reading</button>}
      </>
    );
  return (
    <>
      {sources.some(({ place }) => place === "examples") && (
        <span className="synthetic">Synthetic example, not measured</span>
      )}
      {sources.some(canChange) && <span className="watching">Watching for new scans</span>}
    </>
  );
}

import { useEffect, useState } from "react";
import { messageOf } from "../threads/remote.ts";
import { stampOf, type Sources } from "./sources.ts";

/** Asking is the one way to see new files that also works on a facility's network disk. */
const POLL_MILLISECONDS = 1500;

/** Follows the files of the sources. While the folder cannot be seen, the last stamp stays and `failure` says why. */
export function useStamp(sources: Sources): { stamp?: string; failure?: string } {
  const [state, setState] = useState<{ sources?: Sources; stamp?: string; failure?: string }>({});
  useEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    let isWanted = true;
    let last = { stamp: undefined as string | undefined, failure: undefined as string | undefined };
    async function look(): Promise<void> {
      const next = await stampOf(sources).then(
        (stamp) => ({ stamp, failure: undefined }),
        (error) => ({ stamp: last.stamp ?? "", failure: messageOf(error) }),
      );
      if (!isWanted) return;
      if (next.stamp !== last.stamp || next.failure !== last.failure) setState({ ...(last = next), sources });
      timer = setTimeout(look, POLL_MILLISECONDS);
    }
    void look();
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [sources]);
  return state.sources === sources ? state : {};
}

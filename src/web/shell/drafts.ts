/** What is on screen, kept in the browser so that a reload loses no edit. */
import { useEffect, useState } from "react";
import { forgetDropped } from "../files/dropped.ts";
import { SERVED_FOLDER } from "../files/served.ts";
import { complain } from "./notices.tsx";

/** A draft of another shape needs another number here, and a migration. */
const keyOf = (view: string): string => `beamtime draft 1 ${view} ${SERVED_FOLDER ?? location.pathname}`;

export const forgetDraft = (view: string): void => localStorage.removeItem(keyOf(view));

export function storedDraft<Draft>(view: string): Draft | undefined {
  try {
    return JSON.parse(localStorage.getItem(keyOf(view)) ?? "null") ?? undefined;
  } catch {
    return undefined;
  }
}

export type Change<Draft> = (changes: Partial<Draft> | ((draft: Draft) => Partial<Draft>)) => void;

export function useDraft<Draft extends object>(view: string, start: Draft): [Draft, Change<Draft>] {
  const [draft, setDraft] = useState<Draft>(() => ({ ...start, ...storedDraft<Draft>(view) }));
  useEffect(() => {
    try {
      localStorage.setItem(keyOf(view), JSON.stringify(draft));
    } catch {
      complain("The browser has no room to keep your edits, so a reload would lose them. Save your work.");
    }
  }, [view, draft]);
  return [
    draft,
    (changes) => setDraft((old) => ({ ...old, ...(typeof changes === "function" ? changes(old) : changes) })),
  ];
}

export function forgetUnusedFiles(): Promise<void> {
  const drafts = Object.values(localStorage).join();
  return forgetDropped((drop) => drafts.includes(drop));
}

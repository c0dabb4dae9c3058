import { useRef } from "react";
import type { Instrument } from "../../simulate/engine/instrument.ts";
import type { Change } from "../shell/drafts.ts";
import type { InstrumentFile, Work } from "./work.ts";

const MAX_UNDO = 200;
/** Stands for the instrument's own settings, which come before its first module. */
export const SETTINGS = -1;

export interface Selection {
  readonly work: Work;
  readonly selected: number;
}

export interface Editor extends Selection {
  select(index: number): void;
  /** Successive edits with the same `field` are undone as one, as is the typing of a number. */
  edit(
    instrument: Instrument,
    options?: { selected?: number; field?: string } & Partial<Omit<Work, "instrument">>,
  ): void;
  /** Is not undone, as the file on disk is not. */
  markSaved(file: InstrumentFile): void;
  readonly undo?: () => void;
  readonly redo?: () => void;
}

export function useEditor(present: Selection, change: Change<Selection>): Editor {
  const history = useRef({
    past: [] as Selection[],
    future: [] as Selection[],
    field: undefined as string | undefined,
  }).current;
  const { work, selected } = present;

  function travel(from: Selection[], to: Selection[]): (() => void) | undefined {
    if (from.length === 0) return undefined;
    return () => {
      to.push({ work, selected });
      history.field = undefined;
      change(from.pop() as Selection);
    };
  }

  return {
    work,
    selected,
    select: (index) => change({ selected: index }),
    edit(instrument, { selected: next = selected, field, ...rest } = {}) {
      if (field === undefined || field !== history.field)
        history.past = [...history.past.slice(-MAX_UNDO), { work, selected }];
      Object.assign(history, { future: [], field });
      change({ work: { ...work, ...rest, instrument }, selected: next });
    },
    markSaved(file) {
      const saved = (step: Selection): Selection =>
        step.work.file === work.file ? { ...step, work: { ...step.work, file } } : step;
      Object.assign(history, { past: history.past.map(saved), future: history.future.map(saved) });
      change((now) => ({ work: saved(now).work }));
    },
    undo: travel(history.past, history.future),
    redo: travel(history.future, history.past),
  };
}

/** The Plan view has a pane for each task. They share the form on the left, and each has a command of its own. */
import type { ReactNode } from "react";
import { PLAN_OPTIONS, type PlanValues } from "../../plot/plan/options.ts";
import { withControlNames, type Options } from "../../text/options/index.ts";
import type { ShownCommand } from "../command/command.ts";
import type { Form } from "../form/OptionFields.tsx";
import { useComputed } from "../threads/use-computed.ts";
import type { Actions } from "../widgets/Menu.tsx";
import type { PaneEntries, PlanDocument } from "./document.ts";
import type { PlanStore } from "./opening.ts";
import type { PlanRequest } from "./request.ts";

/** What each pane is given. All panes exist all the time, and one that is not shown computes nothing. */
export interface PaneContext {
  readonly document: PlanDocument;
  readonly store: PlanStore;
  readonly isShown: boolean;
  readonly values: PlanValues;
  /** The form's scan. It is undefined while the form has a mistake, or its files have not been looked at yet. */
  readonly request?: PlanRequest;
  /** What is wrong with the form or its files. */
  readonly failure?: string;
}

export interface Pane {
  readonly content: ReactNode;
  /** It stands in the toolbar. */
  readonly heading?: ReactNode;
  readonly command: ShownCommand;
  readonly saveActions: Actions;
  readonly isBusy: boolean;
}

/** The class that dims a result which does not follow from the form, with a space in front. */
export const fadingOf = (failure: string | undefined, isOutdated: boolean): string =>
  failure ? " outdated" : isOutdated ? " pending" : "";

/** The fields of a pane, whose entries lie in a part of the document that has its name. */
export function formOf({ document, store }: PaneContext, part: PaneEntries): Form {
  return {
    entries: document[part] ?? {},
    onChange: (changes) =>
      store.change((own) => ({ [part]: { ...own[part], ...changes } }), `${part}.${Object.keys(changes).join()}`),
  };
}

export interface PaneResult<Result> extends Pick<Pane, "command" | "isBusy"> {
  /** The last result, which stays on screen while a newer one is made. */
  readonly shown?: Result;
  /** The same, but only while it follows from the form. This is the one to save. */
  readonly current?: Result;
  readonly failure?: string;
  readonly fading: string;
}

/** Follows the form with a result that brings its own command. Messages name the form's controls and these `fields`. */
export function useResult<Request, Result extends { readonly command: ShownCommand }>(
  context: PaneContext,
  compute: (request: Request) => Promise<Result>,
  request: Request | undefined,
  fields: Options,
): PaneResult<Result> {
  const isAsked = context.isShown && !context.failure;
  const { value, error, isBusy, isOutdated } = useComputed(compute, isAsked ? request : undefined);
  const failure = context.failure ?? (error && withControlNames(error.message, { ...PLAN_OPTIONS, ...fields }));
  const current = failure || isOutdated ? undefined : value;
  const command = failure || !value ? { failure: failure ?? "There is no result yet." } : value.command;
  return { shown: value, current, failure, fading: fadingOf(failure, isOutdated), command, isBusy };
}

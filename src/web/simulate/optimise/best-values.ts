/** Takes the best values of an optimisation into the document. */
import type { InstrumentDocument } from "../../../simulate/document/document.ts";
import { attempt } from "../../../simulate/document/lazy.ts";
import { findTarget, type Target } from "../../../simulate/document/paths.ts";
import { withOverride } from "../../../simulate/optimise/best-file.ts";
import { overridesAt } from "../../../simulate/optimise/optimisation.ts";
import { variablesOf } from "../../../simulate/optimise/variables.ts";
import { InputError, quote } from "../../../text/errors.ts";
import type { Editor } from "../editor.ts";
import { goalOf, physicsOf, withIdsOf, type EditedDocument } from "../work.ts";
import type { OptimisationRun } from "./use-optimisation.ts";

type Result = OptimisationRun["result"];

const cannotTake = (path: string): InputError =>
  new InputError(
    `${quote(path)} lies within an include, a repeat or a McStas component, and has no field of its own. Nothing was changed; Save writes the best instrument as a file.`,
  );

/** The document of a McStas file lists only those parameters whose fields have been filled in. */
function withMcStasValue(document: InstrumentDocument, target: Target, path: string, text: string): InstrumentDocument {
  if (target.kind !== "parameter") throw cannotTake(path);
  const others = document.parameters.filter(({ name }) => name !== target.name);
  return { ...document, parameters: [...others, { name: target.name, default: text }] };
}

/** The starts are dropped, as in the command's best file, so that another search goes on from the best values. */
function withBestValues(document: EditedDocument, { optimisation, parameters }: Result): EditedDocument {
  const { instrument } = optimisation;
  const values = parameters.map(({ best, start }) => best ?? start);
  let edited: InstrumentDocument = document;
  for (const [path, value] of Object.entries(overridesAt(optimisation, values))) {
    edited = document.language
      ? withMcStasValue(edited, findTarget(instrument, path).target, path, String(value))
      : withOverride(edited, instrument, [path, value]);
  }
  const free = document.optimise?.free.map(({ start: _start, ...bounds }) => bounds) ?? [];
  return withIdsOf(document, { ...edited, optimise: { ...document.optimise, free } });
}

/** One step of undo. The document must be the one that was optimised. All the values are taken, or none. */
export function takeBestValues({ work, resolve, setDocument }: Editor, result: Result): void {
  const document = withBestValues(work.document, result);
  const instrument = resolve(document);
  for (const [i, { label, min, max, best = NaN }] of result.parameters.entries())
    for (const path of label.split(",")) {
      // A free parameter without a start begins at the instrument's own value.
      const [{ start }] = variablesOf(instrument, [{ ...document.optimise?.free[i], path }], []);
      if (!(Math.abs(start - best) <= 1e-9 * (max - min))) throw cannotTake(path.trim());
    }
  setDocument(document);
}

/** Whether the document is the one that was optimised, with the best values taken and nothing else changed. */
export function hasBestValues({ work: { document } }: Editor, run: OptimisationRun | undefined): boolean {
  if (!run?.best) return false;
  const taken = attempt(() => withBestValues(run.work.document, run.result)).value;
  if (!taken || physicsOf(taken) === physicsOf(run.work.document)) return false;
  return physicsOf(taken) === physicsOf(document) && goalOf(taken.optimise) === goalOf(document.optimise);
}

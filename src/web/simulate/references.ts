/** Ties the modules that the engine builds, and the names that a scan or an optimisation gives them, to the entries of the document. */
import type { Instrument, ModuleUse } from "../../simulate/engine/instrument.ts";
import { PLAIN_PATH, rewriteExpression } from "./mentions.ts";
import { withMeasures, withPaths } from "./sections.ts";
import type { EditedDocument } from "./work.ts";

/** A document together with the instrument that it works out to. */
export interface Resolved {
  readonly document: EditedDocument;
  readonly instrument: Instrument;
}

/** The index of the document's entry that a module came from. An include or a repeat gives several modules. */
export const entryIndexOf = (use: ModuleUse | undefined): number | undefined => use?.written?.entry?.[0];

/** For each module, its entry's identity and its count within that entry. It survives insertions and moves. */
export function moduleKeys({ document, instrument }: Resolved): string[] {
  const counts = new Map<string, number>();
  return instrument.modules.map((use) => {
    if (use.mcstas) return `${document.file}/${use.name}`;
    const id = document.modules[entryIndexOf(use) ?? -1]?.id;
    counts.set(id, (counts.get(id) ?? 0) + 1);
    return `${id}/${counts.get(id)}`;
  });
}

/** As on the command line, a label is a module's name, or else its number, or else its kind if only one has that. */
function indexOfLabel({ modules }: Instrument, label: string): number | undefined {
  const labels = modules.map(({ name, position, module }, index) => [name, String(position ?? index + 1), module]);
  const found = [0, 1, 2]
    .map((kind) => labels.flatMap((own, index) => (own[kind]?.toLowerCase() === label.toLowerCase() ? index : [])))
    .find(({ length }) => length > 0);
  return found?.length === 1 ? found[0] : undefined;
}

/** The most telling label that stands for this module and no other. */
export function labelOf(instrument: Instrument, index: number): string {
  const { name, module, position = index + 1 } = instrument.modules[index];
  const fits = (label: string): boolean => !/[,=]|^\s|\s$/.test(label) && indexOfLabel(instrument, label) === index;
  return [name ?? module, module].find(fits) ?? String(position);
}

/** The labels by which a measure names a monitor, in the order in which they are tried: file, stem, name and number. */
function monitorLabels({ modules }: Instrument): (string | undefined)[][] {
  return modules.map(({ parameters, name, position }, index) => {
    const file = typeof parameters.file === "string" ? parameters.file : undefined;
    return [file, file?.replace(/\.[^.]*$/, ""), name, String(position ?? index + 1)];
  });
}

/** The one module that has this label, and which of its labels it is. */
function findMonitorLabel(instrument: Instrument, label: string): { index: number; kind: number } | undefined {
  const labels = monitorLabels(instrument);
  for (const kind of [0, 1, 2, 3]) {
    const found = labels.flatMap((own, index) => (own[kind]?.toLowerCase() === label.toLowerCase() ? index : []));
    if (found.length > 0) return found.length === 1 ? { index: found[0], kind } : undefined;
  }
  return undefined;
}

/**
 * The document of `after`, with the labels in its scan and its optimisation changed where need be to stand for the
 * modules that they stood for in `before`. A removed module gets a label that fits none, so the job is refused instead
 * of moving on to a neighbour.
 */
export function withSectionsFollowed(before: Resolved, after: Resolved): EditedDocument {
  const oldKeys = moduleKeys(before);
  const newKeys = moduleKeys(after);

  function followLabel(label: string): string | undefined {
    const oldIndex = indexOfLabel(before.instrument, label);
    if (oldIndex === undefined) return undefined;
    const index = newKeys.indexOf(oldKeys[oldIndex]);
    if (index < 0) return `removed ${before.instrument.modules[oldIndex].module}`;
    return indexOfLabel(after.instrument, label) === index ? label : labelOf(after.instrument, index);
  }
  /** A name may itself have dots, so the longest label before a dot is tried first. */
  function followPath(path: string): string {
    for (let dot = path.lastIndexOf("."); dot > 0; dot = path.lastIndexOf(".", dot - 1)) {
      const label = path.slice(0, dot).trim();
      const followed = followLabel(label);
      if (followed !== undefined) return followed === label ? path : followed + path.slice(dot);
    }
    return path;
  }
  /** A monitor keeps the kind of label that it had, if it still has one of that kind. */
  function followMonitor(label: string): string {
    const found = findMonitorLabel(before.instrument, label);
    if (!found) return label;
    const index = newKeys.indexOf(oldKeys[found.index]);
    const isByFile = found.kind < 2;
    if (index < 0) return isByFile ? label : `removed ${before.instrument.modules[found.index].module}`;
    const labels = monitorLabels(after.instrument)[index];
    const fits = (own: string | undefined): boolean =>
      own ? !own.includes('"') && findMonitorLabel(after.instrument, own)?.index === index : false;
    return [label, labels[found.kind], ...labels].find(fits) ?? label;
  }
  /** An expression cannot hold a module's number or a name with spaces, and then keeps what it had. */
  function followInExpression(path: string): string {
    const followed = followPath(path);
    return PLAIN_PATH.test(followed) ? followed : path;
  }

  const rewriting = { module: followInExpression, monitor: followMonitor };
  const document = withMeasures(withPaths(after.document, followPath), (text) => rewriteExpression(text, rewriting));
  const { scan } = document;
  return scan?.best === undefined ? document : { ...document, scan: { ...scan, best: followMonitor(scan.best) } };
}

/** Writes an instrument as a native file. */
import type { ResolvedInstrument } from "../../document/document.ts";
import { documentOf } from "../../document/from-instrument.ts";
import { followsSource } from "../../document/overrides.ts";
import { writeDocument } from "../../document/write.ts";
import type { Instrument } from "../../engine/instrument.ts";
import { anInstrument } from "../../run/arguments.ts";

/** Whether the instrument's own file still says all of it, and needs no other. */
export function isAsWritten(instrument: ResolvedInstrument): boolean {
  const { source, modules } = instrument;
  if (!source || Object.keys(source.overrides).length > 0) return false;
  return !modules.some(({ written }) => written?.includedBy) && followsSource(instrument);
}

/** Whether any of these paths leads to a parameter, which a file of plain values no longer has. */
function namesParameter({ source }: ResolvedInstrument, labels: readonly string[] = []): boolean {
  const paths = labels.flatMap((label) => label.split(","));
  return paths.some((path) => source?.parameters.some(({ name }) => name.toLowerCase() === path.trim().toLowerCase()));
}

/**
 * An instrument with parameters is written as it was read, unless it has been changed or includes other files. Any
 * other is written as plain values with their units, and without defaults.
 */
export function writeYaml(instrument: Instrument): string {
  anInstrument(instrument, "instrument");
  const { source, scan, optimise } = instrument as ResolvedInstrument;
  if (source && isAsWritten(instrument)) return writeDocument({ ...source.document, scan, optimise });
  const varied = scan?.vary.map(({ parameter }) => parameter);
  const free = optimise?.free.map(({ path }) => path);
  return writeDocument(
    documentOf({
      ...instrument,
      scan: namesParameter(instrument, varied) ? undefined : scan,
      optimise: namesParameter(instrument, free) ? undefined : optimise,
    }),
  );
}

/** The text that a report keeps with its results. That of a McStas instrument is its file, and what was set in it. */
export function instrumentText(instrument: Instrument): string {
  const { source, modules } = instrument as ResolvedInstrument;
  if (!modules.some(({ mcstas }) => mcstas)) return writeYaml(instrument);
  const settings = Object.entries(source?.overrides ?? {}).map(([name, value]) => `// Run with ${name} = ${value}\n`);
  return settings.join("") + (source?.document.text ?? "");
}

/** Reads the `optimise` section of an instrument file. Values stay text; only the section's shape is checked here. */
import { quote } from "../../text/errors.ts";
import type { Entry, Tree } from "../../text/yaml-tree.ts";
import type { FreeParameter, OptimiseSection } from "../engine/instrument.ts";
import type { Texts } from "./document.ts";
import { BOUND_SETTINGS, OPTIMISE_SETTINGS, plainKey } from "./settings.ts";

/** What this needs of the file's reader. */
interface SectionReader {
  complain(line: number, message: string): [];
  settings(
    entries: readonly Entry[],
    names: readonly string[],
    others?: readonly string[],
  ): { settings: Texts; lines: Record<string, number> };
}

const EXAMPLE = "`guide.m: { min: 1, max: 4, start: 2 }`";

function freeParameter({ key: path, value, line }: Entry, file: string, reader: SectionReader): FreeParameter[] {
  const written = { file, line };
  if ("entries" in value)
    return [{ path, ...reader.settings(value.entries, Object.keys(BOUND_SETTINGS)).settings, written }];
  if ("text" in value && value.text === "") return [{ path, written }];
  const ends = "text" in value ? value.text.split(":") : value.items.map((item) => ("text" in item ? item.text : ""));
  if (ends.length === 2) return [{ path, min: ends[0].trim(), max: ends[1].trim(), written }];
  return reader.complain(line, `${quote(path)} takes its bounds as in ${EXAMPLE}`);
}

function constraintsIn(tree: Tree, file: string, reader: SectionReader): OptimiseSection["constraints"] {
  return ("items" in tree ? tree.items : [tree]).flatMap((item) => {
    if (!("text" in item))
      return reader.complain(item.line, "a constraint is a condition, such as `width(exit) < 1 cm`");
    return item.text === "" ? [] : { condition: item.text, written: { file, line: item.line } };
  });
}

export function readOptimise({ value, line }: Entry, file: string, reader: SectionReader): OptimiseSection {
  if (!("entries" in value)) reader.complain(line, '"optimise" takes `maximise` or `minimise`, and `free` parameters');
  const entries = "entries" in value ? value.entries : [];
  const list = entries.find(({ key }) => plainKey(key) === "free");
  const conditions = entries.find(({ key }) => plainKey(key) === "constraints");
  if (list && !("entries" in list.value))
    reader.complain(list.line, `free parameters are given by their paths, without dashes: ${EXAMPLE}`);
  const free = list && "entries" in list.value ? list.value.entries : [];
  const rest = entries.filter((entry) => entry !== list && entry !== conditions);
  const { settings, lines } = reader.settings(rest, Object.keys(OPTIMISE_SETTINGS), ["free", "constraints"]);
  return {
    ...settings,
    free: free.flatMap((entry) => freeParameter(entry, file, reader)),
    ...(conditions && { constraints: constraintsIn(conditions.value, file, reader) }),
    written: { file, line, lines },
  };
}

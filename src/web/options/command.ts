import { quoteForSh } from "../../text/shell.ts";
import type { Location } from "../files/places.ts";

/** For a POSIX shell. */
export const commandLine = (...words: readonly (string | undefined | false)[]): string =>
  ["beamtime", ...words].flatMap((word) => (word ? quoteForSh(word) : [])).join(" ");

const WHERE = {
  folder: "in the workbench's folder",
  examples: "in Beamtime's own folder, which holds the examples",
  dropped: "beside the files that you gave to this page",
};

/** Where a command finds its files. */
export function whereToRun(files: readonly (Location | undefined)[]): string | undefined {
  const places = new Set(
    files.flatMap((file) =>
      file ? (file.place === "folder" || file.place === "examples" ? WHERE[file.place] : WHERE.dropped) : [],
    ),
  );
  if (places.size > 1) return `Its files lie in different places (${[...places].join("; ")}), so adjust their paths.`;
  return places.size === 0 ? undefined : `Run it ${[...places][0]}.`;
}

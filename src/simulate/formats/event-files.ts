/** The text files in which detectors and event lists give a row for each event, and their way back to numbers. */
import { InputError } from "../../text/errors.ts";

export const DETECTOR_EVENTS_HEADER =
  "#   pos_x [cm]   pos_y [cm]   pos_z [cm]    time [ms] weight [n/s] colour    spin_x    spin_y    spin_z\n";
export const EVENT_LIST_FORMAT = "Format: McCode list with text headers";

const DETECTOR_COLUMNS = ["x", "y", "z", "time", "weight", "colour", "spin_x", "spin_y", "spin_z"];
const NEWLINE = 10;

/** A file that a run wrote. `blocks` goes through its bytes from the start, and its first block holds the header. */
export interface StreamedFile {
  readonly name: string;
  blocks(): Iterable<Uint8Array>;
}

export interface EventFile extends StreamedFile {
  readonly kind: "detector" | "list";
  readonly headings: readonly string[];
  readonly headerLines: number;
}

/** Tells an event file by its header. Any other file, such as one of whole rays, gives undefined. */
export function asEventFile(file: StreamedFile): EventFile | undefined {
  const [first] = file.blocks();
  const start = new TextDecoder().decode(first);
  if (start.startsWith(DETECTOR_EVENTS_HEADER))
    return { ...file, kind: "detector", headings: DETECTOR_COLUMNS, headerLines: 1 };
  const variables = start.startsWith(`# ${EVENT_LIST_FORMAT}`) && /^# variables: (.*)/m.exec(start);
  if (!variables) return undefined;
  const headerLines = start.split("\n").filter((line) => line.startsWith("#")).length;
  return { ...file, kind: "list", headings: variables[1].split(" "), headerLines };
}

/** Stops as soon as the count is known to exceed `most`, so that a huge file is not read to its end. */
export function countEvents({ blocks, headerLines }: EventFile, most: number): number {
  let count = -headerLines;
  for (const block of blocks()) {
    for (let at = block.indexOf(NEWLINE); at >= 0; at = block.indexOf(NEWLINE, at + 1)) count++;
    if (count > most) break;
  }
  return count;
}

/** One array for each heading. The text is read block by block, so only the numbers take memory. */
export function readEvents({ name, blocks, headings, headerLines }: EventFile, count: number): Float64Array[] {
  const columns = headings.map(() => new Float64Array(count));
  const decoder = new TextDecoder();
  let row = -headerLines;
  let unfinished = "";
  for (const block of blocks()) {
    const lines = (unfinished + decoder.decode(block, { stream: true })).split("\n");
    unfinished = lines.pop() ?? "";
    for (const line of lines) {
      if (row >= 0) {
        const words = line.trim().split(/ +/);
        if (words.length !== columns.length) {
          const cause = `the row has ${words.length} columns, but the header names ${columns.length}`;
          throw new InputError(cause, { file: name, line: headerLines + row + 1 });
        }
        for (let c = 0; c < words.length; c++) columns[c][row] = Number(words[c]);
      }
      row++;
    }
  }
  return columns;
}

/** The built-in functions of the C that work on texts. */
import { giving, type LibraryFunction } from "./library-function.ts";
import type { Machine } from "./machine.ts";
import { formatted } from "./printf.ts";
import { DOUBLE, INT, STRING } from "./types.ts";

const compared = (a: string, b: string): number => +(a > b) - +(a < b);
const same = (text: string): string => text;
const lower = (text: string): string => text.toLowerCase();

const comparing = (takes: number, fold: typeof same): LibraryFunction =>
  giving(INT, takes, ([a, b, most], { machine }) =>
    compared(fold(machine.readString(a)).slice(0, most), fold(machine.readString(b)).slice(0, most)),
  );

const searching = (fold: typeof same): LibraryFunction =>
  giving(STRING, 2, ([text, part], { machine }) => {
    const index = fold(machine.readString(text)).indexOf(fold(machine.readString(part)));
    return index < 0 ? 0 : text + index;
  });

/** A function that puts a text into its first argument. */
const writing = (takes: number, textOf: (args: readonly number[], machine: Machine) => string): LibraryFunction =>
  giving(STRING, takes, (args, { machine, room }) => machine.writeString(args[0], textOf(args, machine), room), [0]);

/** The same, for one that returns the length of the text. */
function counting(write: LibraryFunction): LibraryFunction {
  return { ...write, returns: INT, run: (args, site) => site.machine.readString(write.run(args, site)).length };
}

/** A function that finds a character. As in C, the 0 that ends the text can be found too. */
const finding = (method: "indexOf" | "lastIndexOf"): LibraryFunction =>
  giving(STRING, 2, ([text, code], { machine }) => {
    const index = `${machine.readString(text)}\0`[method](String.fromCharCode(code));
    return index < 0 ? 0 : text + index;
  });

/** A function that takes the 26 letters from `from` on to those from `to` on, and leaves other characters alone. */
function changingCase(from: string, to: string): LibraryFunction {
  const first = from.charCodeAt(0);
  return giving(INT, 1, ([code]) => (code >= first && code < first + 26 ? code - first + to.charCodeAt(0) : code));
}

export const STRING_FUNCTIONS: Readonly<Record<string, LibraryFunction>> = {
  sprintf: counting(writing(2, (args, machine) => formatted(machine, args.slice(1)))),
  snprintf: counting(writing(3, (args, machine) => formatted(machine, args.slice(2)).slice(0, args[1] - 1))),
  strcpy: writing(2, ([, from], machine) => machine.readString(from)),
  strncpy: writing(3, ([, from, most], machine) => machine.readString(from).slice(0, most)),
  strcat: writing(2, ([to, from], machine) => machine.readString(to) + machine.readString(from)),
  strncat: writing(3, ([to, from, most], machine) => machine.readString(to) + machine.readString(from).slice(0, most)),
  strlen: giving(INT, 1, ([text], { machine }) => machine.readString(text).length),
  strcmp: comparing(2, same),
  strncmp: comparing(3, same),
  strcasecmp: comparing(2, lower),
  strstr: searching(same),
  strcasestr: searching(lower),
  atof: giving(DOUBLE, 1, ([text], { machine }) => parseFloat(machine.readString(text)) || 0),
  atoi: giving(INT, 1, ([text], { machine }) => parseInt(machine.readString(text), 10) || 0),
  strncasecmp: comparing(3, lower),
  strchr: finding("indexOf"),
  strrchr: finding("lastIndexOf"),
  strdup: giving(STRING, 1, ([text], { machine }) => machine.newString(machine.readString(text))),
  toupper: changingCase("a", "A"),
  tolower: changingCase("A", "a"),
};

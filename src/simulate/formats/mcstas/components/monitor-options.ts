/** Reads the `options` text of Monitor_nD, such as "banana, theta limits=[10 130] bins=120, y". */
import { quote } from "../../../../text/errors.ts";
import { tryNumber } from "../../../../text/numbers.ts";
import { MONITOR_VARIABLES, type MonitorVariable } from "./monitor-variables.ts";

export const MAX_OPTIONS_LENGTH = 4096;
const DEFAULT_BINS = 20;
/** As McStas documents it for a `list` without a number. */
const DEFAULT_EVENTS = 1000;

const SHAPES = ["square", "disk", "banana", "cylinder", "sphere", "previous"] as const;
// prettier-ignore
const SWITCHES = ["borders", "capture", "cm2", "incoming", "multiple", "parallel", "slit"] as const;
type Switch = (typeof SWITCHES)[number];

const SYNONYMS = new Map(Object.entries({ "cm^2": "cm2", absorb: "slit", filename: "file", not: "no", disc: "disk" }));
/** Words that are there for the reader, or that ask for what is done anyway. */
const FILLERS = ["per", "with", "and", "neutrons", "outgoing", "verbose", "steradian", "mantid"];
/** McStas knows these, and they would change its result. */
// prettier-ignore
const UNSUPPORTED = [
  "box", "log", "signal", "source", "binary", "float", "double", "inactivate", "3he_pressure", "pressure", "no",
  "sx", "sy", "sz", "yz", "xz", "kyz", "kxz", "vxy", "vyz", "vxz", "p", "i", "intensity", "flux",
];

/** The words besides the variables, for the documentation. */
export const OPTION_WORDS = {
  shapes: SHAPES,
  switches: SWITCHES,
  settings: ["bins", "limits", "min", "max", "auto", "all", "abs", "file", "list"],
  refused: UNSUPPORTED,
};

/** A variable as the options ask for it. Limits are in McStas's unit. */
export interface WantedAxis extends MonitorVariable {
  bins: number;
  min?: number;
  max?: number;
  auto: boolean;
}

export interface MonitorOptions {
  readonly axes: WantedAxis[];
  readonly switches: Set<Switch>;
  shape: (typeof SHAPES)[number];
  file?: string;
  /** The greatest number of events in the list, if one is wanted. */
  events?: number;
  /** What cannot be honoured, and what has no effect in McStas either. */
  readonly errors: string[];
  readonly warnings: string[];
}

const isOneOf = <Word extends string>(words: readonly Word[], word: string): word is Word =>
  (words as readonly string[]).includes(word);

/**
 * `auto` and `abs` apply to the next variable, and `bins`, `limits`, `min` and `max` to the last one, or after `all` to
 * all so far. `all auto`, and an `auto` that no variable follows, apply to every variable.
 */
class OptionReader {
  readonly options: MonitorOptions = { axes: [], switches: new Set(), shape: "square", errors: [], warnings: [] };
  readonly #words: string[];
  #at = 0;
  #forAll = false;
  #auto = false;
  #allAuto = false;
  #absolute = false;

  constructor(text: string) {
    this.#words = text.split(/[\s,;=[\](){}:]+/).filter((word) => word !== "");
    while (this.#at < this.#words.length) this.#read(this.#words[this.#at++]);
    if (this.#auto || this.#allAuto) for (const axis of this.options.axes) axis.auto = true;
    // A pixel's number has no place but in a list.
    if (this.options.axes.some(({ variable }) => variable === "id")) this.options.events ??= Infinity;
    if (this.#absolute) this.options.errors.push('"abs" is supported only before "angle"');
  }

  #read(written: string): void {
    const { options } = this;
    const word = SYNONYMS.get(written.toLowerCase()) ?? written.toLowerCase();
    const variable = MONITOR_VARIABLES.get(word);
    const forAll = this.#forAll;
    this.#forAll = word === "all";
    if (variable) this.#addAxis(variable);
    else if (word === "bins" || word === "min" || word === "max") this.#set(word, [word], forAll);
    else if (word === "limits") this.#set(word, ["min", "max"], forAll);
    else if (word === "auto" && forAll) this.#allAuto = true;
    else if (word === "auto") this.#auto = true;
    else if (word === "abs") this.#absolute = true;
    else if (word === "file") this.#readFile();
    else if (word === "list") this.#readList();
    else if (isOneOf(SHAPES, word)) options.shape = word;
    else if (isOneOf(SWITCHES, word)) options.switches.add(word);
    else if (UNSUPPORTED.includes(word)) options.errors.push(`the option ${quote(written)} is not supported`);
    else if (word !== "all" && !FILLERS.includes(word))
      options.warnings.push(`the word ${quote(written)} in its options means nothing, here or in McStas`);
  }

  #addAxis(variable: MonitorVariable): void {
    const axis = { ...variable, bins: DEFAULT_BINS, auto: this.#auto };
    const isAngle = variable.quantity === "dir_signed";
    if (this.#absolute && !isAngle) this.options.errors.push('"abs" is supported only before "angle"');
    this.options.axes.push(this.#absolute ? { ...axis, quantity: "dir_theta", label: `${axis.label} (abs)` } : axis);
    this.#auto = false;
    this.#absolute = false;
  }

  #readFile(): void {
    this.options.file = this.#words.at(this.#at++);
    if (this.options.file === undefined) this.options.errors.push('"file" in its options needs a name after it');
  }

  /** `list`, `list=500` or `list all`. The `all` is left to be read, as it may also belong to a `bins` that follows. */
  #readList(): void {
    const next = this.#words.at(this.#at) ?? "";
    const count = tryNumber(next);
    if (count !== undefined) this.#at++;
    if (count !== undefined && !(count >= 1)) this.options.errors.push('"list" in its options needs 1 event or more');
    this.options.events = next.toLowerCase() === "all" ? Infinity : Math.trunc(count ?? DEFAULT_EVENTS);
  }

  #set(word: string, fields: readonly ("bins" | "min" | "max")[], forAll: boolean): void {
    const { axes, errors, warnings } = this.options;
    if (axes.length === 0) warnings.push(`"${word}" comes before any variable in its options, so it has no effect`);
    for (const field of fields) {
      const value = tryNumber(this.#words[this.#at] ?? "");
      if (value === undefined || !Number.isFinite(value))
        return void errors.push(`"${word}" in its options needs ${fields.length > 1 ? "two numbers" : "a number"}`);
      this.#at++;
      for (const axis of forAll ? axes : axes.slice(-1)) axis[field] = field === "bins" ? Math.trunc(value) : value;
    }
  }
}

export function readMonitorOptions(text: string): MonitorOptions {
  if (text.length <= MAX_OPTIONS_LENGTH) return new OptionReader(text).options;
  const { options } = new OptionReader("");
  options.errors.push(`its options are longer than the limit of ${MAX_OPTIONS_LENGTH} characters`);
  return options;
}

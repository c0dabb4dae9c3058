/** All that running C can touch: one array of numbers, a log and a stream of random numbers. */
import { Random } from "../../../../physics/random.ts";
import { groupDigits } from "../../../../text/format.ts";
import { InputError, type Place } from "../../../../text/errors.ts";
import { MAX_CELLS, MAX_LOCAL_CELLS, MAX_LOG_CHARACTERS, MAX_STEPS } from "./limits.ts";

/** The stack starts here, so that a null pointer leads nowhere. */
const FIRST_CELL = 16;

/** The global variables and the heap as plain data: the cells that are not 0, as text so that JSON keeps NaN. */
export interface Snapshot {
  readonly top: number;
  readonly cells: Readonly<Record<number, string>>;
}

export class Machine {
  /** The stack of local variables, and above MAX_LOCAL_CELLS all that lasts. A pointer is an index. */
  readonly cells: Float64Array;
  /** The first cell that is still free. */
  top = MAX_LOCAL_CELLS;
  /** Where the running function's local variables start, and how many calls are open. */
  frame = FIRST_CELL;
  depth = 0;
  steps = 0;
  maxSteps = MAX_STEPS;
  /** That of the running statement, for messages. */
  place: Place = {};
  random = new Random();
  /** What `printf` wrote. */
  log = "";
  /** What the user should know about the calls that were made, each with the place of the last one. */
  readonly warnings = new Map<string, Place>();

  constructor(size = MAX_CELLS) {
    this.cells = new Float64Array(MAX_LOCAL_CELLS + size);
  }

  error(cause: string): InputError {
    return new InputError(cause, this.place);
  }

  spend(steps: number): void {
    this.steps += steps;
    if (this.steps > this.maxSteps)
      throw this.error(
        `the C has not ended within the limit of ${groupDigits(this.maxSteps)} steps; is a loop endless?`,
      );
  }

  allocate(size: number): number {
    if (!(size >= 0 && this.top + size <= this.cells.length))
      throw this.error(
        `this takes the C's memory past the limit of ${groupDigits(this.cells.length - MAX_LOCAL_CELLS)} values`,
      );
    const address = this.top;
    this.top += Math.ceil(size);
    return address;
  }

  /** The same address, if so many cells from there on exist. */
  checked(address: number, size = 1): number {
    if (address >= FIRST_CELL && size >= 0 && address + size <= this.top && Number.isInteger(address)) return address;
    throw this.error("a pointer is null, or points outside all variables");
  }

  copy(to: number, from: number, size: number): number {
    this.spend(size);
    this.cells.copyWithin(this.checked(to, size), this.checked(from, size), from + size);
    return to;
  }

  readString(address: number): string {
    let text = "";
    for (let at = address; this.cells[this.checked(at)] !== 0; at++) text += String.fromCharCode(this.cells[at]);
    this.spend(text.length);
    return text;
  }

  /** `room` is the size of the array, if that is known. */
  writeString(address: number, text: string, room = Infinity): number {
    if (text.length >= room) throw this.error(`a text of ${text.length} characters does not fit an array of ${room}`);
    this.checked(address, text.length + 1);
    this.spend(text.length);
    for (let i = 0; i < text.length; i++) this.cells[address + i] = text.charCodeAt(i);
    this.cells[address + text.length] = 0;
    return address;
  }

  newString(text: string, room = 0): number {
    return this.writeString(this.allocate(Math.max(text.length + 1, room)), text);
  }

  print(text: string): number {
    this.spend(text.length);
    if (this.log.length > MAX_LOG_CHARACTERS) return text.length;
    this.log += text;
    if (this.log.length > MAX_LOG_CHARACTERS)
      this.log += `\n(The rest is past the limit of ${MAX_LOG_CHARACTERS} characters.)`;
    return text.length;
  }

  /** The lines that were printed since this was last called, without control characters. */
  takeLog(): string[] {
    const lines = this.log.split("\n").map((line) => line.replace(/\p{Cc}/gu, " ").trimEnd());
    this.log = "";
    return lines.filter(Boolean);
  }

  snapshot(): Snapshot {
    const cells: Record<number, string> = {};
    for (let at = MAX_LOCAL_CELLS; at < this.top; at++) if (this.cells[at] !== 0) cells[at] = String(this.cells[at]);
    return { top: this.top, cells };
  }

  restore({ top, cells }: Snapshot): void {
    this.top = top;
    for (const [at, value] of Object.entries(cells)) this.cells[Number(at)] = Number(value);
  }
}

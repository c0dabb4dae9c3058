/** The rows with which VITESS's files for SANS, powder and S(Q) samples start. */
import { DEGREE } from "../../../physics/constants.ts";
import type { Vec3 } from "../../../physics/vector.ts";
import type { SourceFile } from "../../../text/decode.ts";
import { InputError, quote } from "../../../text/errors.ts";
import { tryNumber } from "../../../text/numbers.ts";
import { numbersInRow, readAllRows, type Row } from "../../../text/rows.ts";
import { turnedAxes } from "../../engine/frame.ts";
import type { BodyValues } from "./body.ts";

const MAX_PARAMETER_ROWS = 200_000;

/** Options of the parameter that names such a file. */
export const SAMPLE_FILE = { flag: "S", gui: "samplefile", optional: true, group: "VITESS file" } as const;

/** Reads a file whose rows have fixed meanings, one after the other. */
export class RowReader {
  readonly #rows: readonly Row[];
  readonly #file: string;
  #next = 0;

  constructor(source: SourceFile, most = MAX_PARAMETER_ROWS) {
    this.#rows = readAllRows(source, most);
    this.#file = source.name;
  }

  /** The row that comes next, if any. */
  get ahead(): Row | undefined {
    return this.#rows[this.#next];
  }

  get remaining(): number {
    return this.#rows.length - this.#next;
  }

  /** How many numbers the next row starts with. */
  get numbersAhead(): number {
    return [...(this.ahead?.words ?? []), ""].findIndex((word) => tryNumber(word) === undefined);
  }

  numbers(...names: string[]): number[] {
    return numbersInRow(this.#rows, this.#next++, names, this.#file);
  }

  /** The numbers of the next row as the values of these parameters. */
  named<const Name extends string>(...names: Name[]): Record<Name, number> {
    return Object.fromEntries(this.numbers(...names).map((value, i) => [names[i], value])) as Record<Name, number>;
  }

  /** Reads the row that says whether an output frame follows. */
  hasUserFrame(): boolean {
    const row = this.ahead;
    const [code] = this.numbers("the kind of output frame");
    if (code === 0 || code === 1) return code === 1;
    throw new InputError(`the kind of output frame must be 0 (standard) or 1 (the user's), not ${code}`, row);
  }

  row(what: string): Row {
    const row = this.#rows[this.#next++];
    if (row) return row;
    throw new InputError(`the file ends before its row with ${what}`, {
      file: this.#file,
      line: this.#rows.at(-1)?.line,
    });
  }

  /** What the first word of the next row stands for, by the pattern that it matches. */
  keyword<Meaning extends string>(what: string, patterns: Readonly<Record<Meaning, RegExp>>): Meaning {
    const row = this.row(what);
    const meanings = Object.keys(patterns) as Meaning[];
    const meaning = meanings.find((name) => patterns[name].test(row.words[0]));
    if (meaning) return meaning;
    throw new InputError(`${what} must stand for one of ${meanings.join(", ")}, not ${quote(row.words[0])}`, row);
  }
}

/** The rows that `readBody` reads, or undefined for a hollow cylinder, which they cannot describe. */
export function formatBody(body: BodyValues): string[] | undefined {
  if (body.innerRadius > 0) return undefined;
  const [along, , upright] = turnedAxes(body.turn, body.tilt);
  const rows = {
    cuboid: [["cub"], [body.thickness, body.height, body.width], along],
    cylinder: [["cyl"], [body.radius, body.height], upright],
    sphere: [["bal"], [body.radius]],
  }[body.shape];
  return [[body.x, body.y, body.z], ...rows].map((row) => row.join(" "));
}

/** Position; shape; sizes; and the direction of a cuboid's thickness or a cylinder's axis. */
export function readBody(rows: RowReader): Partial<BodyValues> {
  const [x, y, z] = rows.numbers("the sample's x", "y", "z");
  const shape = rows.keyword("the shape", { cuboid: /^(cub|rect)/i, cylinder: /^cyl/i, sphere: /^(bal|sph)/i });
  const sizes = { cuboid: ["thickness", "height", "width"], cylinder: ["radius", "height"], sphere: ["radius"] }[shape];
  const body = { x, y, z, shape, ...Object.fromEntries(rows.numbers(...sizes).map((size, i) => [sizes[i], size])) };
  if (shape === "sphere") {
    if (tryNumber(rows.ahead?.words[0] ?? "") !== undefined) rows.row("a direction");
    return body;
  }
  const row = rows.ahead;
  const [dx, dy, dz] = rows.numbers("the direction's x", "y", "z");
  if (dx === 0 && dy === 0 && dz === 0) throw new InputError("the sample's direction must not be 0, 0, 0", row);
  return { ...body, ...anglesAlong(shape, [dx, dy, dz]) };
}

/** Of a body whose thickness, or whose axis if it is a cylinder, lies along this direction. */
export function anglesAlong(shape: BodyValues["shape"], [dx, dy, dz]: Vec3): { turn: number; tilt: number } {
  const elevation = Math.atan2(dz, Math.hypot(dx, dy)) / DEGREE;
  return { turn: Math.atan2(dy, dx) / DEGREE, tilt: shape === "cylinder" ? elevation - 90 : elevation };
}

/** The text of a parameter file. */
export const formatRows = (rows: readonly (string | readonly (string | number | undefined)[])[]): string =>
  rows.map((row) => `${[row].flat().join(" ")}\n`).join("");

/** Trajectories as lines of text: VITESS's 15 columns, and the 11 of McStas's event files. */
import { SPEED_TIMES_WAVELENGTH } from "../../../physics/constants.ts";
import { InputError, quote } from "../../../text/errors.ts";
import { exponential, fixed } from "../../../text/format.ts";
import { tryNumber, whyNotANumber } from "../../../text/numbers.ts";
import { VERSION } from "../../../text/version.ts";
import { PLAIN_TAG, type Rays } from "../../engine/rays.ts";
import { settle, type Decoder } from "./decoding.ts";
import { flagOf, tagBits } from "./records.ts";

export type Dialect = "vitess" | "mcstas";

const COLUMNS = { vitess: 15, mcstas: 11 };
/** McStas works in m, m/s and s, and its x, y and z are our y, z and x. */
const [CM_PER_M, MS_PER_S, SPEED_PER_SI] = [100, 1000, 0.1];

/** Ctrl-Z, with which DOS editors end a file. */
const DOS_END = "\x1a";

function storeVitess(words: readonly string[], [colour, ...n]: readonly number[], rays: Rays, i: number): void {
  const [, letters = "AA", digits = "0"] = /^([A-Z]{2})?(\d+)$/.exec(words[0].toUpperCase()) ?? [];
  rays.tag[i] = letters.charCodeAt(0) | (letters.charCodeAt(1) << 8) | tagBits(words[1].toUpperCase().charCodeAt(0));
  rays.id[i] = Number(digits);
  rays.colour[i] = colour;
  [rays.time[i], rays.wavelength[i], rays.weight[i], rays.x[i], rays.y[i], rays.z[i]] = n;
  [rays.dx[i], rays.dy[i], rays.dz[i], rays.sx[i], rays.sy[i], rays.sz[i]] = n.slice(6);
}

function storeMcstas(
  [p, y, z, x, vy, vz, vx, t, sy, sz, sx]: readonly number[],
  id: number,
  rays: Rays,
  i: number,
): void {
  [rays.x[i], rays.y[i], rays.z[i]] = [x * CM_PER_M, y * CM_PER_M, z * CM_PER_M];
  [rays.dx[i], rays.dy[i], rays.dz[i], rays.sx[i], rays.sy[i], rays.sz[i]] = [vx, vy, vz, sx, sy, sz];
  [rays.weight[i], rays.time[i], rays.id[i], rays.tag[i], rays.colour[i]] = [p, t * MS_PER_S, id, PLAIN_TAG, 0];
  rays.wavelength[i] = SPEED_TIMES_WAVELENGTH / (Math.hypot(vx, vy, vz) * SPEED_PER_SI);
}

export class TextDecoderOfRays implements Decoder {
  marks = 0;
  #line = 0;
  #read = 0;
  readonly #dialect: Dialect;
  readonly #file: string;
  /** One character for each byte, so that offsets in the text are offsets in the stream. */
  readonly #latin1 = new TextDecoder("latin1");

  constructor(dialect: Dialect, file: string) {
    this.#dialect = dialect;
    this.#file = file;
  }

  read(bytes: Uint8Array, rays: Rays, atEnd: boolean): number {
    const text = this.#latin1.decode(bytes);
    // A CR at the end of a block may be half of a CRLF.
    const lines = atEnd ? /([^\r\n]*)(?:\r*\n|\r|$)/y : /([^\r\n]*)(?:\r*\n|\r(?=[^\r]))/y;
    let used = 0;
    while (used < text.length && !rays.full && this.marks === 0) {
      const match = lines.exec(text);
      if (!match) break;
      used = lines.lastIndex;
      const line = ++this.#line === 1 ? match[1].replace("ï»¿", "") : match[1];
      const content = line.split("#", 1)[0].replaceAll("Â\xa0", " ").replace(DOS_END, "").trim();
      if (content) this.#readRow(content.split(/\s+/), rays);
    }
    return used;
  }

  finish(): void {}

  #readRow(words: readonly string[], rays: Rays): void {
    const vitess = this.#dialect === "vitess";
    const error = (cause: string): Error => new InputError(cause, { file: this.#file, line: this.#line });
    const wanted = COLUMNS[this.#dialect];
    if (words.length !== wanted)
      throw error(`a ${vitess ? "VITESS" : "McStas"} trajectory has ${wanted} columns, not ${words.length}`);
    if (vitess && words[1].toUpperCase() === "B") return void this.marks++;
    if (vitess && !/^([A-Z]{2})?\d{1,15}$/i.test(words[0])) throw error(`${quote(words[0])} is not a trajectory's ID`);
    const numbers = words.slice(vitess ? 2 : 0).map((word, c) => {
      const value = tryNumber(word);
      if (value === undefined) throw error(`column ${c + (vitess ? 3 : 1)} ${whyNotANumber(word)}`);
      return value;
    });
    const i = rays.count++;
    if (vitess) storeVitess(words, numbers, rays, i);
    else storeMcstas(numbers, ++this.#read, rays, i);
    const fault = settle(rays, i);
    if (fault && rays.weight[i] === 0) rays.count--;
    else if (fault) throw error(`the trajectory ${fault}`);
  }
}

export interface TextStyle {
  readonly exponents: boolean;
  readonly separator: string;
  /** For each of ID, flag, colour, time, wavelength, weight, position, direction and spin. */
  readonly shown: readonly boolean[];
}

// prettier-ignore
const HEADINGS = [
  "___ID____ ", "Trc", "color", "    TOF  ", " lambda ", " count_rate", "   pos_x    pos_y    pos_z ",
  "   dir_x     dir_y     dir_z  ", " spin_x spin_y spin_z",
];

export function textHeader(dialect: Dialect, title: string, { separator, shown }: TextStyle): string {
  const headings = HEADINGS.filter((_, c) => shown[c]).join(" ");
  const names = dialect === "mcstas" ? " variables: p x y z vx vy vz t sx sy sz" : headings;
  const oneLine = title.replace(/\p{Cc}/gu, " ");
  const columns = separator === " " ? names : names.trim().replace(/ +/g, separator);
  return `#Trajectories written by Beamtime ${VERSION}\n#Date: ${new Date().toISOString().slice(0, 10)}\n#${oneLine}\n#${columns}\n`;
}

export function vitessLines(rays: Rays, { exponents, separator, shown }: TextStyle): string {
  const real = (value: number, decimals: number, width: number): string =>
    exponents ? exponential(value, 5, 12) : fixed(value, decimals, width);
  const three = (x: number, y: number, z: number, decimals: number, width: number): string =>
    `  ${real(x, decimals, width)} ${real(y, decimals, width)} ${real(z, decimals, width)}`.slice(width === 9 ? 1 : 0);
  let text = "";
  for (let i = 0; i < rays.count; i++) {
    const tag = rays.tag[i];
    const cells = [
      String.fromCharCode(tag & 0xff, (tag >> 8) & 0xff) + String(rays.id[i]).padStart(10, "0"),
      String.fromCharCode(flagOf(tag)),
      String(rays.colour[i]).padStart(5),
      real(rays.time[i], 5, 10),
      real(rays.wavelength[i], 5, 8),
      exponential(rays.weight[i], exponents ? 5 : 3, 11),
      three(rays.x[i], rays.y[i], rays.z[i], 4, 8),
      three(rays.dx[i], rays.dy[i], rays.dz[i], 6, 9),
      three(rays.sx[i], rays.sy[i], rays.sz[i], 3, 6),
    ];
    const line = cells.filter((_, c) => shown[c]).join(" ");
    text += `${separator === " " ? line : line.trim().replace(/ +/g, separator)}\n`;
  }
  return text;
}

export function mcstasLines(rays: Rays, { separator }: TextStyle): string {
  let text = "";
  for (let i = 0; i < rays.count; i++) {
    const speed = SPEED_TIMES_WAVELENGTH / rays.wavelength[i] / SPEED_PER_SI;
    const position = [rays.y[i], rays.z[i], rays.x[i]].map((cm) => cm / CM_PER_M);
    const velocity = [rays.dy[i], rays.dz[i], rays.dx[i]].map((cosine) => cosine * speed);
    const row = [rays.weight[i], ...position, ...velocity, rays.time[i] / MS_PER_S, rays.sy[i], rays.sz[i], rays.sx[i]];
    text += `${row.map((value) => exponential(value, 8)).join(separator)}\n`;
  }
  return text;
}

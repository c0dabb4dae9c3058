/** VITESS's binary stream: its C structure, as each platform pads it. */
import { InputError } from "../../../text/errors.ts";
import { DETECTED, PLAIN_TAG, TRACED, type Rays } from "../../engine/rays.ts";
import { cutOff, settle, type Decoder } from "./decoding.ts";

interface Layout {
  readonly size: number;
  readonly number: number;
  readonly flag: number;
  readonly doubles: number;
}

export const RECORD_LAYOUTS = {
  unix: { size: 120, number: 8, flag: 16, doubles: 24 },
  windows: { size: 112, number: 4, flag: 8, doubles: 16 },
  unix32: { size: 108, number: 4, flag: 8, doubles: 12 },
} satisfies Record<string, Layout>;

export const [NORMAL, TRACE, END_OF_BUNCH, DETECTION] = Array.from("NTBD", (letter) => letter.charCodeAt(0));

export const flagOf = (tag: number): number => (tag & DETECTED ? DETECTION : tag & TRACED ? TRACE : NORMAL);
export const tagBits = (flag: number): number => (flag === TRACE ? TRACED : flag === DETECTION ? DETECTED : 0);
const isFlag = (byte: number): boolean => byte === NORMAL || byte === END_OF_BUNCH || tagBits(byte) !== 0;
const isCapital = (byte: number): boolean => byte >= 65 && byte <= 90;

/** The layout under which every record of `head` starts with two capitals and has a flag. */
export function layoutOf(head: Uint8Array): Layout | undefined {
  const fits = ({ size, flag }: Layout): boolean => {
    for (let at = 0; at + flag < Math.min(head.length, 16 * size); at += size)
      if (!isCapital(head[at]) || !isCapital(head[at + 1]) || !isFlag(head[at + flag])) return false;
    return head.length > flag;
  };
  const fitting = Object.values(RECORD_LAYOUTS).filter(fits);
  return fitting.find(({ size }) => head.length % size === 0) ?? fitting[0];
}

export class RecordDecoder implements Decoder {
  marks = 0;
  #records = 0;
  readonly #layout: Layout;
  readonly #file: string;

  constructor(layout: Layout, file: string) {
    this.#layout = layout;
    this.#file = file;
  }

  read(bytes: Uint8Array, rays: Rays): number {
    const { size, number, flag, doubles } = this.#layout;
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    let at = 0;
    for (; at + size <= bytes.length && !rays.full && this.marks === 0; at += size) {
      this.#records++;
      const kind = bytes[at + flag];
      if (kind === END_OF_BUNCH) {
        this.marks++;
        continue;
      }
      const i = rays.count++;
      const from = at + doubles;
      rays.tag[i] = bytes[at] | (bytes[at + 1] << 8) | tagBits(kind);
      rays.id[i] = view.getUint32(at + number, true) + (number === 8 ? view.getUint32(at + 12, true) * 2 ** 32 : 0);
      rays.colour[i] = view.getInt16(at + flag + 2, true);
      rays.time[i] = view.getFloat64(from, true);
      rays.wavelength[i] = view.getFloat64(from + 8, true);
      rays.weight[i] = view.getFloat64(from + 16, true);
      rays.x[i] = view.getFloat64(from + 24, true);
      rays.y[i] = view.getFloat64(from + 32, true);
      rays.z[i] = view.getFloat64(from + 40, true);
      rays.dx[i] = view.getFloat64(from + 48, true);
      rays.dy[i] = view.getFloat64(from + 56, true);
      rays.dz[i] = view.getFloat64(from + 64, true);
      rays.sx[i] = view.getFloat64(from + 72, true);
      rays.sy[i] = view.getFloat64(from + 80, true);
      rays.sz[i] = view.getFloat64(from + 88, true);
      const fault = isFlag(kind) ? settle(rays, i) : "is not a trajectory";
      if (fault && rays.weight[i] === 0 && isFlag(kind)) rays.count--;
      else if (fault) throw new InputError(`record ${this.#records} ${fault}`, { file: this.#file });
    }
    return at;
  }

  finish(spare: number): void {
    cutOff(spare, this.#records, this.#file);
  }
}

export function encodeRecords(rays: Rays, { size, number, flag, doubles }: Layout): Uint8Array {
  const bytes = new Uint8Array(size * rays.count);
  const view = new DataView(bytes.buffer);
  for (let i = 0, at = 0; i < rays.count; i++, at += size) {
    const from = at + doubles;
    view.setUint16(at, rays.tag[i], true);
    view.setUint32(at + number, rays.id[i], true);
    if (number === 8) view.setUint32(at + 12, rays.id[i] / 2 ** 32, true);
    bytes[at + flag] = flagOf(rays.tag[i]);
    view.setInt16(at + flag + 2, rays.colour[i], true);
    view.setFloat64(from, rays.time[i], true);
    view.setFloat64(from + 8, rays.wavelength[i], true);
    view.setFloat64(from + 16, rays.weight[i], true);
    view.setFloat64(from + 24, rays.x[i], true);
    view.setFloat64(from + 32, rays.y[i], true);
    view.setFloat64(from + 40, rays.z[i], true);
    view.setFloat64(from + 48, rays.dx[i], true);
    view.setFloat64(from + 56, rays.dy[i], true);
    view.setFloat64(from + 64, rays.dz[i], true);
    view.setFloat64(from + 72, rays.sx[i], true);
    view.setFloat64(from + 80, rays.sy[i], true);
    view.setFloat64(from + 88, rays.sz[i], true);
  }
  return bytes;
}

export function bunchMarks(count: number, { size, flag }: Layout): Uint8Array {
  const bytes = new Uint8Array(size * count);
  for (let at = 0; at < bytes.length; at += size) {
    new DataView(bytes.buffer).setUint16(at, PLAIN_TAG);
    bytes[at + flag] = END_OF_BUNCH;
  }
  return bytes;
}

/** Puts a mark between the bunches of records whose numbers ascend, as they come from a source. */
export function bunchSeparator(bunchSize: number, layout: Layout): (records: Uint8Array) => Uint8Array[] {
  let bunch = 0;
  return (records) => {
    const view = new DataView(records.buffer, records.byteOffset, records.length);
    const pieces: Uint8Array[] = [];
    let start = 0;
    for (let at = 0; at < records.length; at += layout.size) {
      const high = layout.number === 8 ? view.getUint32(at + 12, true) * 2 ** 32 : 0;
      const own = Math.floor((view.getUint32(at + layout.number, true) + high - 1) / bunchSize);
      if (own <= bunch) continue;
      pieces.push(records.subarray(start, at), bunchMarks(own - bunch, layout));
      [bunch, start] = [own, at];
    }
    return [...pieces, records.subarray(start)];
  };
}

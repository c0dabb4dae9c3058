/** VITESS's two compression modes: no IDs or padding, dz by its sign alone, and spins only where they change. */
import { InputError } from "../../../text/errors.ts";
import { PLAIN_TAG, type Rays } from "../../engine/rays.ts";
import { cutOff, settle, type Decoder } from "./decoding.ts";
import { RECORD_LAYOUTS } from "./records.ts";

/** 1 keeps doubles, and 2 makes floats of time, wavelength, weight and position. */
export type Compression = 1 | 2;

const MAGIC_SIZE = 4;
const UPWARD = 1 << 16;
const SPIN_SHIFT = 17;
/** Spin codes 1 and 2 reuse one of two slots, and these load them. */
const FIRST_LOADING_CODE = 3;

export const compressionMagic = (mode: Compression): Uint8Array => new TextEncoder().encode(`cmp${mode}`);

export function compressionOf(head: Uint8Array): Compression | undefined {
  const magic = String.fromCharCode(...head.subarray(0, MAGIC_SIZE));
  return magic === "cmp1" ? 1 : magic === "cmp2" ? 2 : undefined;
}

export class CompressedDecoder implements Decoder {
  marks = 0;
  #records = 0;
  #started = false;
  readonly #slots = new Float64Array(6);
  readonly #realSize: number;
  readonly #file: string;

  constructor(mode: Compression, file: string) {
    this.#realSize = mode === 1 ? 8 : 4;
    this.#file = file;
  }

  read(bytes: Uint8Array, rays: Rays): number {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const [slots, realSize] = [this.#slots, this.#realSize];
    const columns = [rays.time, rays.wavelength, rays.weight, rays.x, rays.y, rays.z];
    let at = this.#started ? 0 : MAGIC_SIZE;
    this.#started = true;
    while (at + 4 <= bytes.length && !rays.full && this.marks === 0) {
      const word = view.getUint32(at, true);
      const code = word >>> SPIN_SHIFT;
      if (code < 1 || code > 4) throw this.#error(this.#records + 1, "is damaged");
      const spinSize = code >= FIRST_LOADING_CODE ? 24 : 0;
      if (at + 20 + spinSize + 6 * realSize > bytes.length) break;
      const slot = 3 * ((code - 1) % 2);
      for (let c = 0; c < spinSize / 8; c++) slots[slot + c] = view.getFloat64(at + 4 + 8 * c, true);
      at += 4 + spinSize;
      const i = rays.count++;
      for (let c = 0; c < 6; c++, at += realSize)
        columns[c][i] = realSize === 8 ? view.getFloat64(at, true) : view.getFloat32(at, true);
      const dx = (rays.dx[i] = view.getFloat64(at, true));
      const dy = (rays.dy[i] = view.getFloat64(at + 8, true));
      at += 16;
      rays.dz[i] = Math.sqrt(Math.max(0, 1 - dx * dx - dy * dy)) * (word & UPWARD ? 1 : -1);
      rays.sx[i] = slots[slot];
      rays.sy[i] = slots[slot + 1];
      rays.sz[i] = slots[slot + 2];
      rays.colour[i] = (word << 16) >> 16;
      rays.tag[i] = PLAIN_TAG;
      rays.id[i] = ++this.#records;
      const fault = settle(rays, i);
      if (!fault) continue;
      if (rays.weight[i] !== 0) throw this.#error(this.#records, fault);
      // What VITESS leaves of an end-of-bunch mark.
      rays.count--;
      this.marks++;
    }
    return at;
  }

  finish(spare: number): void {
    cutOff(spare, this.#records, this.#file);
  }

  #error(record: number, fault: string): Error {
    return new InputError(`record ${record} ${fault}`, { file: this.#file });
  }
}

/** Compresses a stream of 120-byte records, piece by piece and in order. */
export function compressor(mode: Compression): (records: Uint8Array) => Uint8Array {
  const { size, flag, doubles } = RECORD_LAYOUTS.unix;
  const slots = new Float64Array(6);
  let nextSlot = 1;
  return (records) => {
    const from = new DataView(records.buffer, records.byteOffset, records.length);
    const to = new DataView(new ArrayBuffer(records.length));
    let end = 0;
    for (let at = 0; at < records.length; at += size) {
      const value = (c: number): number => from.getFloat64(at + doubles + 8 * c, true);
      const holds = (slot: number): boolean =>
        slots[3 * slot] === value(9) && slots[3 * slot + 1] === value(10) && slots[3 * slot + 2] === value(11);
      const code = holds(0) ? 1 : holds(1) ? 2 : FIRST_LOADING_CODE + nextSlot;
      to.setUint32(end, from.getUint16(at + flag + 2, true) | (value(8) > 0 ? UPWARD : 0) | (code << SPIN_SHIFT), true);
      end += 4;
      if (code >= FIRST_LOADING_CODE) {
        for (let c = 0; c < 3; c++, end += 8) to.setFloat64(end, (slots[3 * nextSlot + c] = value(9 + c)), true);
        nextSlot = 1 - nextSlot;
      }
      for (let c = 0; c < 8; c++) {
        if (mode === 2 && c < 6) to.setFloat32(end, value(c), true);
        else to.setFloat64(end, value(c), true);
        end += mode === 2 && c < 6 ? 4 : 8;
      }
    }
    return new Uint8Array(to.buffer, 0, end);
  };
}

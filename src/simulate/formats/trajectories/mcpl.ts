/** Version 3 of the Monte Carlo Particle List: T. Kittelmann et al., Comput. Phys. Commun. 218 (2017) 17. */
import { energyFromWavelength, wavelengthFromEnergy } from "../../../physics/conversions.ts";
import { InputError } from "../../../text/errors.ts";
import { VERSION } from "../../../text/version.ts";
import { PLAIN_TAG, type Rays } from "../../engine/rays.ts";
import { cutOff, settle, type Decoder } from "./decoding.ts";

const MAGIC = "MCPL003L";
const NEUTRON = 2112;
const MILLI_PER_MEGA = 1e9;
/** Offsets in the header. */
const [PARTICLES, COMMENTS, BLOBS, USER_FLAGS, POLARISED, SINGLE, PDG_CODE, RECORD_SIZE, ONE_WEIGHT, FIXED_SIZE] = [
  8, 16, 20, 24, 28, 32, 36, 40, 44, 48,
];
/** Spin, position, direction with energy, time and weight, as doubles. */
const WRITTEN_SIZE = 8 * 11;

export const isMcpl = (head: Uint8Array): boolean => String.fromCharCode(...head.subarray(0, 4)) === "MCPL";

interface Header {
  readonly size: number;
  readonly particles: number;
  readonly recordSize: number;
  readonly realSize: number;
  readonly polarised: boolean;
  /** 0 if each particle has its own. */
  readonly pdgCode: number;
  readonly weight: number;
}

/** Undefined if `view` does not hold all of it. */
function readHeader(view: DataView, file: string): Header | undefined {
  if (view.byteLength < FIXED_SIZE + 8) return undefined;
  const magic = String.fromCharCode(...new Uint8Array(view.buffer, view.byteOffset, MAGIC.length));
  if (magic !== MAGIC)
    throw new InputError("only version 3 of MCPL, little-endian, is read; convert it with mcpltool", { file });
  const word = (at: number): number => view.getUint32(at, true);
  const weight = word(ONE_WEIGHT) ? view.getFloat64(FIXED_SIZE, true) : 0;
  let size = FIXED_SIZE + (word(ONE_WEIGHT) ? 8 : 0);
  for (let strings = 1 + word(COMMENTS) + 2 * word(BLOBS); strings > 0; strings--) {
    if (size + 4 > view.byteLength) return undefined;
    size += 4 + word(size);
  }
  const [realSize, polarised, pdgCode] = [word(SINGLE) ? 4 : 8, word(POLARISED) > 0, view.getInt32(PDG_CODE, true)];
  const recordSize =
    realSize * (7 + (polarised ? 3 : 0) + (weight ? 0 : 1)) + (pdgCode ? 0 : 4) + (word(USER_FLAGS) ? 4 : 0);
  if (recordSize !== word(RECORD_SIZE)) throw new InputError("the MCPL header is damaged", { file });
  const particles = Number(view.getBigUint64(PARTICLES, true));
  return size > view.byteLength ? undefined : { size, particles, recordSize, realSize, polarised, pdgCode, weight };
}

export class McplDecoder implements Decoder {
  marks = 0;
  #header: Header | undefined;
  #records = 0;
  readonly #file: string;

  constructor(file: string) {
    this.#file = file;
  }

  read(bytes: Uint8Array, rays: Rays): number {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const header = this.#header ?? readHeader(view, this.#file);
    if (!header) return 0;
    let at = this.#header ? 0 : header.size;
    this.#header = header;
    const { recordSize, realSize, polarised, pdgCode, weight } = header;
    const real = (n: number): number =>
      realSize === 8 ? view.getFloat64(at + 8 * n, true) : view.getFloat32(at + 4 * n, true);
    const first = polarised ? 3 : 0;
    for (; at + recordSize <= bytes.length && !rays.full; at += recordSize) {
      this.#records++;
      if ((pdgCode || view.getInt32(at + realSize * (first + (weight ? 7 : 8)), true)) !== NEUTRON) continue;
      const i = rays.count++;
      rays.sx[i] = polarised ? real(0) : 0;
      rays.sy[i] = polarised ? real(1) : 0;
      rays.sz[i] = polarised ? real(2) : 0;
      rays.x[i] = real(first);
      rays.y[i] = real(first + 1);
      rays.z[i] = real(first + 2);
      unpackDirection(real(first + 3), real(first + 4), real(first + 5), rays, i);
      rays.wavelength[i] = wavelengthFromEnergy(Math.abs(real(first + 5)) * MILLI_PER_MEGA);
      rays.time[i] = real(first + 6);
      rays.weight[i] = weight || real(first + 7);
      rays.id[i] = this.#records;
      rays.tag[i] = PLAIN_TAG;
      rays.colour[i] = 0;
      const fault = settle(rays, i);
      if (fault) throw new InputError(`particle ${this.#records} ${fault}`, { file: this.#file });
    }
    return at;
  }

  finish(spare: number): void {
    const file = this.#file;
    if (!this.#header) throw new InputError("the MCPL header is cut off", { file });
    cutOff(spare, this.#records, file);
    if (this.#records < this.#header.particles)
      throw new InputError(`the file is cut off after ${this.#records} of ${this.#header.particles} particles`, {
        file,
      });
  }
}

/** The largest component is left out, its sign going to the energy; 1/dz stands in its place unless it is dz. */
function unpackDirection(a: number, b: number, energy: number, { dx, dy, dz }: Rays, i: number): void {
  const [u, v] = [Math.abs(a) > 1 ? 1 / a : a, Math.abs(b) > 1 ? 1 / b : b];
  const largest = Math.sign(energy) * Math.sqrt(Math.max(0, 1 - u * u - v * v));
  dx[i] = Math.abs(a) > 1 ? largest : u;
  dy[i] = Math.abs(b) > 1 ? largest : v;
  dz[i] = Math.abs(a) > 1 ? u : Math.abs(b) > 1 ? v : largest;
}

export function mcplHeader(particles: number): Uint8Array {
  const name = new TextEncoder().encode(`Beamtime ${VERSION}`);
  const bytes = new Uint8Array(FIXED_SIZE + 4 + name.length);
  const view = new DataView(bytes.buffer);
  bytes.set(new TextEncoder().encode(MAGIC));
  view.setBigUint64(PARTICLES, BigInt(particles), true);
  view.setUint32(POLARISED, 1, true);
  view.setInt32(PDG_CODE, NEUTRON, true);
  view.setUint32(RECORD_SIZE, WRITTEN_SIZE, true);
  view.setUint32(FIXED_SIZE, name.length, true);
  bytes.set(name, FIXED_SIZE + 4);
  return bytes;
}

export function encodeMcpl(rays: Rays): Uint8Array {
  const view = new DataView(new ArrayBuffer(WRITTEN_SIZE * rays.count));
  for (let i = 0, at = 0; i < rays.count; i++) {
    const [dx, dy, dz] = [rays.dx[i], rays.dy[i], rays.dz[i]];
    const alongZ = Math.abs(dz) >= Math.max(Math.abs(dx), Math.abs(dy));
    const [a, b, largest] = alongZ ? [dx, dy, dz] : Math.abs(dx) >= Math.abs(dy) ? [1 / dz, dy, dx] : [dx, 1 / dz, dy];
    const energy = (Math.sign(largest) * energyFromWavelength(rays.wavelength[i])) / MILLI_PER_MEGA;
    const spin = [rays.sx[i], rays.sy[i], rays.sz[i]];
    for (const value of [...spin, rays.x[i], rays.y[i], rays.z[i], a, b, energy, rays.time[i], rays.weight[i]]) {
      view.setFloat64(at, value, true);
      at += 8;
    }
  }
  return new Uint8Array(view.buffer);
}

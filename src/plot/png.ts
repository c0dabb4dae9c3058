import { rgb } from "d3-color";
import { zlibSync } from "fflate";
import { BLANK, type Raster } from "./scene.ts";

const SIGNATURE = [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a];
/** Eight bits per pixel, indexed colour, and the only compression, filtering and order that all readers know. */
const INDEXED_COLOUR = [8, 3, 0, 0, 0];

const CRC_TABLE = Uint32Array.from({ length: 256 }, (_, crc) => {
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

function crc32(bytes: Uint8Array): number {
  let crc = ~0;
  for (let i = 0; i < bytes.length; i++) crc = (crc >>> 8) ^ CRC_TABLE[(crc ^ bytes[i]) & 0xff];
  return ~crc;
}

const bigEndian = (value: number): number[] => [24, 16, 8, 0].map((shift) => (value >>> shift) & 0xff);

export function concatenate(parts: readonly ArrayLike<number>[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}

function chunk(type: string, data: ArrayLike<number>): Uint8Array {
  const body = concatenate([new TextEncoder().encode(type), data]);
  return concatenate([bigEndian(data.length), body, bigEndian(crc32(body))]);
}

/** Red, green, blue and opacity for each of the 256 values of a pixel. */
export function rgbaPalette({ palette }: Raster): number[][] {
  return Array.from({ length: BLANK + 1 }, (_, i) => {
    const { r, g, b } = rgb(palette[i] ?? "#ffffff");
    return [r, g, b, i === BLANK ? 0 : 255];
  });
}

/** A raster as a PNG in a `data:` address. */
export function pngDataUrl(raster: Raster): string {
  const { columns, rows, pixels } = raster;
  // Every row starts with its filter type, here none.
  const scanlines = new Uint8Array((columns + 1) * rows);
  for (let row = 0; row < rows; row++)
    scanlines.set(pixels.subarray(row * columns, (row + 1) * columns), row * (columns + 1) + 1);
  const colours = rgbaPalette(raster);
  const png = concatenate([
    SIGNATURE,
    chunk("IHDR", [...bigEndian(columns), ...bigEndian(rows), ...INDEXED_COLOUR]),
    chunk(
      "PLTE",
      colours.flatMap((colour) => colour.slice(0, 3)),
    ),
    pixels.includes(BLANK)
      ? chunk(
          "tRNS",
          colours.map((colour) => colour[3]),
        )
      : [],
    chunk("IDAT", zlibSync(scanlines, { level: 3 })),
    chunk("IEND", []),
  ]);
  let binary = "";
  for (let i = 0; i < png.length; i += 8192) binary += String.fromCharCode(...png.subarray(i, i + 8192));
  return `data:image/png;base64,${btoa(binary)}`;
}

/** A PNG that states its resolution, so that it is placed in a document at its true size. */
export function withResolution(png: Uint8Array, dpi: number): Uint8Array {
  const headerEnd = SIGNATURE.length + 25;
  const perMetre = bigEndian(Math.round(dpi / 0.0254));
  return concatenate([
    png.subarray(0, headerEnd),
    chunk("pHYs", [...perMetre, ...perMetre, 1]),
    png.subarray(headerEnd),
  ]);
}

// Writes src/plot/layout/font-widths.json, so that layout can measure text without loading a font.
import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import PDFDocument from "pdfkit";

/** Latin, Greek, punctuation, super- and subscripts, letter-like symbols, arrows and mathematics. */
const BLOCKS = [
  [0x20, 0x7e],
  [0xa0, 0x17f],
  [0x391, 0x3c9],
  [0x2009, 0x2044],
  [0x2070, 0x209c],
  [0x210f, 0x212b],
  [0x2190, 0x2195],
  [0x2202, 0x222b],
  [0x27e8, 0x27e9],
];

function widths(file) {
  const pdf = new PDFDocument().font(createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/${file}`), 1000);
  const width = (code) => Math.round(pdf.widthOfString(String.fromCodePoint(code)));
  const block = (first, last) => Array.from({ length: last - first + 1 }, (_, i) => width(first + i));
  return BLOCKS.map(([first, last]) => ({ first, widths: block(first, last) }));
}

const table = { regular: widths("DejaVuSansCondensed.ttf"), bold: widths("DejaVuSansCondensed-Bold.ttf") };
writeFileSync("src/plot/layout/font-widths.json", JSON.stringify(table));

/** Measuring and breaking text, with the widths of the font that PNG and PDF use. */
import type { Text } from "../scene.ts";
import WIDTHS from "./font-widths.json" with { type: "json" };

export interface Font {
  readonly size: number;
  readonly bold?: boolean;
}

export const TICK_FONT: Font = { size: 8.5 };
export const LABEL_FONT: Font = { size: 9.5 };
/** Baseline to baseline, in ems. */
export const LEADING = 1.3;
/** From the middle of a digit down to its baseline, in ems. */
export const HALF_HEIGHT = 0.36;

/** In thousandths of an em. Unlisted characters err on the wide side; combining marks take no room. */
function advance(character: string, bold: boolean): number {
  const code = character.codePointAt(0) ?? 0;
  for (const { first, widths } of bold ? WIDTHS.bold : WIDTHS.regular)
    if (code >= first && code < first + widths.length) return widths[code - first];
  if (/\p{Mn}/u.test(character)) return 0;
  return code < 0x2e80 ? 800 : 1000;
}

export function textWidth(text: string, { size, bold = false }: Font): number {
  let width = 0;
  for (const character of text) width += advance(character, bold);
  return (width * size) / 1000;
}

export const widest = (texts: readonly string[], font: Font): number =>
  texts.reduce((width, text) => Math.max(width, textWidth(text, font)), 0);

/** Without what a font cannot draw or XML cannot hold. */
export const oneLine = (text: string): string => text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ");

export function text(content: string, x: number, y: number, style: Omit<Text, "kind" | "text" | "x" | "y">): Text {
  return { kind: "text", text: oneLine(content), x, y, ...style };
}

/** Lines no wider than `width`, broken at spaces where possible. */
export function wrap(content: string, width: number, font: Font): string[] {
  if (content === "") return [];
  return content.split(/\r?\n/).flatMap((paragraph) => {
    const lines: string[] = [];
    let line = "";
    for (const word of oneLine(paragraph).split(/(?<= )/)) {
      const pieces = textWidth(word.trimEnd(), font) > width ? [...word] : [word];
      for (const piece of pieces) {
        if (line !== "" && textWidth((line + piece).trimEnd(), font) > width) {
          lines.push(line.trimEnd());
          line = "";
        }
        line += piece;
      }
    }
    return [...lines, line.trimEnd()];
  });
}

/** Lines set one under another, the first with its top at `top`. */
export function paragraph(lines: readonly string[], x: number, top: number, style: Parameters<typeof text>[3]): Text[] {
  return lines.map((line, i) => text(line, x, top + style.size * (0.95 + i * LEADING), style));
}

export const paragraphHeight = (lines: readonly string[], { size }: Font): number => lines.length * size * LEADING;

import { createRequire } from "node:module";
import PDFDocument from "pdfkit";
import { describe, expect, it } from "vitest";
import { textWidth, wrap } from "./text.ts";

describe("text", () => {
  it.each([false, true])("is measured as the font sets it, but for kerning (bold: %s)", (bold) => {
    const file = `dejavu-fonts-ttf/ttf/DejaVuSansCondensed${bold ? "-Bold" : ""}.ttf`;
    const pdf = new PDFDocument().font(createRequire(import.meta.url).resolve(file), 10);
    for (const sample of ["Q (Å⁻¹)", "ħω = −2.5 ± 0.1 meV", "×10⁶", "illicit", "MnF₂ 2θ"])
      expect(textWidth(sample, { size: 10, bold }) / pdf.widthOfString(sample)).toBeCloseTo(1, 1);
  });

  it("wraps at spaces and line ends, and inside a word only if it must", () => {
    expect(wrap("one two three\r\nfour", 40, { size: 10 })).toEqual(["one two", "three", "four"]);
    const path = "scans/".repeat(20);
    const lines = wrap(path, 80, { size: 10 });
    expect(lines.join("")).toBe(path);
    for (const line of lines) expect(textWidth(line, { size: 10 })).toBeLessThanOrEqual(80);
  });
});

import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { formatCsv } from "./csv.ts";
import { decodeText } from "./decode.ts";
import { exponential } from "./format.ts";
import { parseNumber, tryNumber } from "./numbers.ts";
import { numbersInRow, readRows } from "./rows.ts";

describe("decoding", () => {
  const clean = "λ = 4 Å\n5 6\n";
  const latin = "4 Å – 5°\n";
  it.each([
    ["a byte-order mark", Buffer.from(`\ufeff${clean}`), clean],
    ["CRLF", Buffer.from(clean.replaceAll("\n", "\r\n")), clean],
    ["CR", Buffer.from(clean.replaceAll("\n", "\r")), clean],
    ["UTF-16LE", Buffer.from(`\ufeff${clean}`, "utf16le"), clean],
    ["UTF-16BE without a mark", Buffer.from(clean, "utf16le").swap16(), clean],
    ["Windows-1252", Buffer.from("4 \xc5 \x96 5\xb0\n", "latin1"), latin],
  ])("reads %s", (_name, content, expected) => expect(decodeText({ name: "f", content })).toBe(expected));

  it("refuses binary data by name", () => {
    expect(() => decodeText({ name: "f.bin", content: Uint8Array.of(1, 0, 0, 2) })).toThrow("f.bin: this is a binary");
  });
});

describe("numbers", () => {
  it("reads back whatever JavaScript prints", () => {
    fc.assert(fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (x) => tryNumber(String(x)) === x));
  });

  it("reads Fortran exponents and plain decimal commas", () => {
    expect(["1.5D-3", "-1.e10", "1,5", "0,125", "−2"].map(tryNumber)).toEqual([1.5e-3, -1e10, 1.5, 0.125, -2]);
  });

  it("refuses what JavaScript would take for a number", () => {
    for (const word of ["", "0x10", "Infinity", "1e999", "1 2"]) expect(tryNumber(word)).toBeUndefined();
  });

  it("names an ambiguous comma as the cause", () => {
    expect(() => parseNumber("1,798", "λ", { file: "f", line: 3 })).toThrow(/^f:3: λ .*comma/);
  });

  it("writes exponents as C does", () => expect(exponential(-1234.5, 2, 10)).toBe(" -1.23e+03"));
});

it("names the row that a file lacks", () => {
  const rows = readRows({ name: "s.san", content: "# size\n\n1\t2 # cm\n" });
  expect(numbersInRow(rows, 0, ["width", "height"], "s.san")).toEqual([1, 2]);
  expect(() => numbersInRow(rows, 1, ["radius"], "s.san")).toThrow("s.san:3: the file ends before its row with radius");
});

it("keeps text in CSV from becoming a formula or a column", () => {
  expect(formatCsv([["=1+1", 'a,"b"', -2, NaN]])).toBe(`'=1+1,"a,""b""",-2,\n`);
});

it("refuses a table at the first row past its limit", () => {
  const source = { name: "a", content: Buffer.from("# two rows\r\n1\r\r\n\r\n2 # and no more\r3\r\n") };
  expect(readRows(source, 3).map(({ line, words }) => [line, ...words])).toEqual([
    [2, "1"],
    [4, "2"],
    [5, "3"],
  ]);
  expect(() => readRows(source, 2)).toThrow("a:5: the file has more than the limit of 2 rows");
});

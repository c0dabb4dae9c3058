import { describe, expect, it } from "vitest";
import { filesOf, scanFile } from "../../../../test/support/multiflexx.ts";
import { survivesMutation } from "../../../../test/support/mutate.ts";
import { cellsOf } from "../../cells.ts";
import { DataSet } from "../../data-set.ts";
import { readMultiScan } from "./read.ts";

/** Each step's counts tell its angle: 10 at −60°, 11 at −59° … */
const countsAt = ({ a3 }) => 70 + a3;
const SOUND = scanFile({ points: 5, countsAt });
const read = (content, options?) => readMultiScan({ name: "000001", content }, options);
const linesOf = (text) => text.split("\n");
/** The line, counted from 1, of a point's row; its block is the next. */
const rowLine = (point) => 12 + 3 * point;
const withoutLines = (first, count) =>
  linesOf(SOUND)
    .toSpliced(first - 1, count)
    .join("\n");
const firstCounts = (scan) => scan.steps.map(({ a3, counts }) => [a3, counts[0]]);
const withoutColumn = (text, name) => {
  const end = linesOf(text)[13].indexOf(name) + name.length;
  const cut = (line, i) => (i >= 13 && /^ +(PNT|\d)/.test(line) ? line.slice(0, end - 11) + line.slice(end) : line);
  return linesOf(text).map(cut).join("\n");
};
const bright = (count) =>
  scanFile({ points: 2, countsAt: (at) => (at.a3 === -60 && at.channel === 6 && at.analyser === 0 ? count : 11) });

describe("a scan", () => {
  it("gives its conditions, angles and counts", () => {
    const scan = read(
      scanFile({ ei: 7.5, temperature: 80, field: 3, points: 2, countsAt: (at) => 10 * at.channel + at.analyser }),
    );
    expect(scan).toMatchObject({ ei: 7.5, temperature: 80, field: 3, problems: [] });
    expect(scan.steps[1]).toMatchObject({ a3: -59, a4: 58, monitor: 1e6 });
    expect([...scan.steps[1].counts.slice(3, 7)]).toEqual([3, 4, 10, 11]);
  });

  it.each([
    ["CRLF and a BOM", (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`],
    ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
    ["Latin-1", (text) => Buffer.from(text.replace("Synthetic", "Synthétique"), "latin1")],
    ["lower case", (text) => text.toLowerCase()],
    ["tabs and blank lines", (text) => text.replace(/ {2,}/g, "\t").replaceAll("\n", "\n\n")],
    ["NUL bytes in the banner", (text) => Buffer.from(text.replace("ILL TAS", "\0\0\0\0\0\0"))],
    ["a title with commas and an equals sign", (text) => text.replace("Synthetic data", "MnF2, T=2K")],
    ["A4 in the header only", (text) => withoutColumn(text, "A4")],
    ["TT in the header only", (text) => withoutColumn(text, "TT")],
  ])("reads alike with %s", (_, change) => {
    expect(read(change(SOUND))).toEqual(read(SOUND));
  });

  it("keeps a column that equals an earlier one in every row", () => {
    expect(read(scanFile({ ei: 6, temperature: 6 }).replace(/TT= +6/, "TT= 1")).temperature).toBe(6);
  });

  it("takes Ei from the header, adding EN only when kf is fixed", () => {
    const bare = withoutColumn(scanFile({ ei: 9 }), "EI");
    expect(read(bare).ei).toBeCloseTo(9, 3);
    expect(read(bare.replace(/FX= 2., KFIX= \S+/, "FX= 1., KFIX= 2.08408")).ei).toBeCloseTo(9, 3);
  });

  it("parts counts that touch", () => {
    expect(bright(17513)).toContain("   1117513");
    const scan = read(bright(17513));
    expect([...scan.steps[0].counts.slice(29, 32), ...scan.problems]).toEqual([11, 17513, 11]);
  });

  it("names counts parted at the wrong digit, and mends them only when asked", () => {
    const damaged = bright(17513).replace("   1117513", "   111 7513");
    const [kept, mended] = [read(damaged), read(damaged, { repair: true })];
    expect(kept.problems).toMatchObject([{ line: rowLine(1) + 1, message: expect.stringMatching(/CNTS.*--repair/) }]);
    expect([...kept.steps[0].counts.slice(29, 31)]).toEqual([111, 7513]);
    expect([...mended.steps[0].counts.slice(29, 31)]).toEqual([11, 17513]);
  });

  it("leaves out an overflowed count with its monitor, or recovers it from CNTS", () => {
    const files = filesOf([bright(123456).replace("123456", "*****")]);
    const at = (options) =>
      DataSet.read(files, options)
        .points(4)
        .find(({ a3, a4 }) => a3 === -60 && a4 === 35.5);
    expect(at({})).toBeUndefined();
    expect(at({ repair: true }).counts).toBe(123456);
  });

  it.each([
    ["a block", rowLine(2) + 1, 2, [-60, -58, -57, -56], rowLine(2)],
    ["a row", rowLine(3), 1, [-60, -57, -56], rowLine(2)],
    ["a block and the next row", rowLine(2) + 1, 3, [-60, -57, -56], rowLine(2) + 1],
  ])("shifts no count to another angle when %s is missing", (_, first, count, angles, line) => {
    const scan = read(withoutLines(first, count));
    expect(firstCounts(scan)).toEqual(angles.map((a3) => [a3, 70 + a3]));
    expect(scan.problems).toMatchObject([{ file: "000001", line }]);
  });

  it("uses the whole points of a scan that is still being written, wherever it ends", () => {
    const start = SOUND.indexOf("\n   3 ") + 1;
    for (let end = start; end < SOUND.indexOf("endflat", start) + 6; end += 7) {
      const scan = read(SOUND.slice(0, end));
      expect(firstCounts(scan).flat()).toEqual([-60, 10, -59, 11]);
      expect(scan.problems.at(-1).message).toMatch(/unfinished|left out/);
      expect(scan.planned[1].a3).toBe(-56);
    }
  });

  it.each([
    ["plain text", "notes\n", /^000001:1: this is not an ILL/],
    ["an ordinary triple-axis scan", SOUND.replace(/^(flat:.*| endflat)\n/gm, ""), /:14: this is not a MultiFLEXX/],
    ["an A4 scan", scanFile({ a3Step: 0, a4Step: 1 }), /does not step A3/],
    ["an energy scan", SOUND.replace("6.0000     2.0000", "7.0000     2.0000"), /steps the incident energy/],
  ])("refuses %s", (_, content, message) => {
    expect(() => read(content)).toThrow(message);
  });

  it("survives mutation, as far as points, cells and cuts", () => {
    const valid = scanFile({ points: 3 }).replace(/ {4}(?=\d)/g, " ");
    const reduce = (text) => {
      const data = DataSet.read(filesOf([text])).select([0]);
      return [data.points(0), cellsOf(data.slice(0)), data.cut([0.5, 0, 0], [1.5, 0, 0]).cuts[0].points];
    };
    expect(reduce(valid)[0]).toHaveLength(3 * 31);
    survivesMutation(valid, reduce);
  });
});

import { describe, expect, it } from "vitest";
import { dataOf, filesOf, messagesOf, tableOf } from "../../../../test/support/multiflexx.ts";
import { survivesMutation } from "../../../../test/support/mutate.ts";
import { readCalibration } from "./calibration.ts";
import { DataSet } from "../../data-set.ts";

const TABLE = tableOf((channel, analyser) => (500 + 17 * channel + 100 * analyser) / 1000);
const TEXT = TABLE.join("\n");
const read = (content) => readCalibration({ efficiency: { name: "int_corr.csv", content } }).efficiency;

describe("calibration", () => {
  it.each([
    ["commas", TEXT],
    ["spaces and exponents", TABLE.map((row) => row.map((value) => value.toExponential()).join("  ")).join("\n")],
    ["semicolons and decimal commas", TEXT.replaceAll(",", ";").replaceAll(".", ",")],
    [
      "a separator line, headings and quotes",
      `sep=;\nEf 1;Ef 2;Ef 3;Ef 4;Ef 5\n${TEXT.replaceAll(",", ";").replace(/[\d.]+/g, '"$&"')}\n;;;;`,
    ],
    ["tabs and decimal commas", TEXT.replaceAll(",", "\t").replaceAll(".", ",")],
    ["quoted decimal commas", TEXT.replace(/[\d.]+/g, (word) => `"${word.replace(".", ",")}"`)],
    ["tabs, a comment and CRLF", `\ufeff# vanadium\r\n${TEXT.replaceAll(",", "\t").replaceAll("\n", "\r\n")}\r\n\r\n`],
  ])("reads a table with %s", (_, text) => expect(read(text)).toEqual(TABLE));

  it("names the line of a bad entry, and a missing row", () => {
    expect(() => read(TEXT.replace("0.517", "x"))).toThrow(/^int_corr.csv:2: .*"x"/);
    expect(() => read(TABLE.slice(1).join("\n"))).toThrow(/31 rows.*has 30/);
  });

  it("survives mutation", () => survivesMutation(TEXT, read));

  it.each([
    ["lists", TABLE],
    ["typed arrays", TABLE.map((row) => Float64Array.from(row))],
  ])("applies a user's table of %s and the factor of each Ef", (_, efficiency) => {
    const data = dataOf([{ countsAt: () => 100 }], { calibration: { efficiency } });
    const expected = [127 / 0.9, 130 / 0.8, 123 / 0.7, 116 / 0.6, 100 / 0.5];
    expected.forEach((corrected, slice) => expect(1e6 * data.points(slice)[0].intensity).toBeCloseTo(corrected, 9));
  });

  it("without a table leaves out the five dead detectors, and has the built-in efficiencies", () => {
    const data = DataSet.read(filesOf([{ points: 2 }]));
    const missing = (slice) =>
      [...Array(31).keys()].filter((c) => !data.points(slice).some(({ a4 }) => a4 === 20.5 + 2.5 * c));
    expect([0, 1, 2, 3, 4].map(missing)).toEqual([[], [24, 28], [5, 20], [5], []]);
    expect(messagesOf(data)).toBe("");
    // multiflexxlib gives channel 1 an efficiency of 0.949868542 at 2.5 meV, and channel 31 one of 1.352975922 at 4.5.
    expect(data.points(4)[0].corrected).toBeWithin("0.0001 %", 1 / 0.949868542);
    expect(data.points(0)[30].corrected).toBeWithin("0.0001 %", 1.27 / 1.352975922);
    expect(data.with({ equalEfficiencies: true }).points(0)[30].corrected).toBe(1.27);
    const mixed = data.add(dataOf([{ points: 2, a3: 0 }], {}, 2));
    expect(messagesOf(mixed)).toMatch(/no efficiency table for 1 of the 2 scans/);
  });
});

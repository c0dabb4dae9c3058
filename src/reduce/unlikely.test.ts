import { describe, expect, it } from "vitest";
import { ALONG_H, dataOf, filesOf, messagesOf, scanFile, tableOf, WIDE } from "../../test/support/multiflexx.ts";
import { loadScans } from "../node/scans.ts";
import { cutFigure } from "../plot/reduce/cuts.ts";
import { dispersionFigure } from "../plot/reduce/dispersion.ts";
import { mapFigure } from "../plot/reduce/maps.ts";
import { reductionReport } from "../plot/reduce/report.ts";
import { InputError } from "../text/errors.ts";
import { readCalibration } from "./instruments/multiflexx/calibration.ts";
import { DataSet } from "./data-set.ts";
import { fitPeaks } from "./fit.ts";

const SCAN = { points: 3, countsAt: () => 40 };
const REPEAT = { points: 3, countsAt: () => 41 };
const data = dataOf([SCAN]);

describe("one measurement in two files", () => {
  it("counts once under two names, also if one copy is unfinished", () => {
    for (const copy of [SCAN, { ...SCAN, points: 2 }]) {
      const both = dataOf([copy, SCAN]);
      expect(both.points(0)).toEqual(data.points(0));
      expect(messagesOf(both)).toBe("this scan is given twice (also as 000001), and counts once");
    }
  });

  it("is not a repeat with other counts, nor one without any", () => {
    const empty = { points: 3, countsAt: () => 0 };
    expect(dataOf([SCAN, REPEAT]).files).toHaveLength(2);
    expect(dataOf([empty, empty]).files).toHaveLength(2);
  });

  it("is warned of as its own background", () => {
    expect(messagesOf(data.subtract(dataOf([SCAN], {}, 7)))).toMatch(/its own background \(also as 000007\)/);
    expect(data.subtract(dataOf([REPEAT], {}, 7), { scale: 0.9 }).warnings).toEqual([]);
  });
});

describe("a reduction's warnings", () => {
  it.each([
    [/lattice constant is 0.5 Å/, () => data.with({ lattice: [0.5, 0.5, 0.4, 90, 90, 90] })],
    [/efficiency is 95.*per cent/, () => data.with({ calibration: { efficiency: tableOf(() => 95) } })],
    [/energy tolerance of merging is 50 meV/, () => data.with({ tolerances: { energy: 50 } })],
    [/angle tolerance of merging is 12 /, () => data.with({ tolerances: { angle: 12 } })],
    [/scale is 90.*per cent/, () => data.subtract(dataOf([REPEAT], {}, 7), { scale: 90 })],
    [/Q tolerance is 0.7 /, () => data.markSpurions({ qTolerance: 0.7 })],
    [/energy tolerance has no effect/, () => data.markSpurions({ kinds: ["incoherent-analyser"], eTolerance: 2 })],
  ])("say %s", (expected, make) => expect(messagesOf(make())).toMatch(expected));

  it("go when the setting is put right", () => {
    expect(data.markSpurions({ qTolerance: 0.7 }).markSpurions({ qTolerance: 0.07 }).warnings).toEqual([]);
  });
});

describe("a wrong argument", () => {
  const cuts = dataOf([WIDE]).cut(...ALONG_H, { points: 5 });

  it.each([
    ["files[0] must be", () => DataSet.read(["000001"])],
    ["options.lattice", () => DataSet.read(filesOf([SCAN]), { lattice: 5 })],
    ["changes.a3Offset", () => data.with({ a3Offset: "1.2" })],
    ["changes.tolerances.angle", () => data.with({ tolerances: { angle: "0.2" } })],
    ["index must be", () => data.points("0")],
    ["hkl must be", () => data.pointAt(0, [1, 0])],
    ["slices must be", () => data.select(0)],
    ["other must be", () => data.add(undefined)],
    ["background must be", () => data.subtract(Promise.resolve(data))],
    ["options.kinds", () => data.markSpurions({ kinds: "powder" })],
    ["to must be", () => data.cut([1, 0, 0], [NaN, 0, 0])],
    ["options must be", () => data.dispersion(...ALONG_H, null)],
    ["points must be", () => cuts.rebin("3")],
    ["cut must be", () => fitPeaks(cuts)],
    ["options.baseline", () => fitPeaks(cuts.cuts[0], { baseline: "linear" })],
    ["name the table", () => readCalibration({ name: "int_corr.csv", content: scanFile(SCAN) })],
    ["options.limits", () => mapFigure(data, { limits: 3 })],
    ["data must be", () => reductionReport(cuts)],
    ["cuts must be", () => cutFigure(data)],
    ["cuts must be", () => dispersionFigure(undefined)],
  ])("is an InputError that says %s", (message, call) => {
    expect(call).toThrow(InputError);
    expect(call).toThrow(message);
  });

  it("is an InputError of loadScans too", () => expect(loadScans(58773)).rejects.toThrow(InputError));
});

import { inspect } from "node:util";
import { describe, expect, it } from "vitest";
import {
  A_STAR,
  C_STAR,
  dataOf,
  messagesOf,
  momentum,
  scanFile,
  sum,
  wavenumber,
  WIDE,
} from "../../test/support/multiflexx.ts";
import { locusOf } from "./locus.ts";

const distinct = (data, key) => [...new Set(data.points(4).map((point) => Number(point[key].toFixed(4))))];
const rowsOf = (data, ...keys) => data.slices.map((slice) => keys.map((key) => slice[key]).join(" "));

describe("positions", () => {
  it("follow Q = ki − kf", () => {
    for (const { a3, a4, h, k, l } of dataOf([{ points: 2 }]).points(0)) {
      const [qx, qy] = momentum(wavenumber(6), wavenumber(4.5), a3, a4);
      expect(Math.hypot(h - qx / A_STAR, k, l - qy / C_STAR)).toBeLessThan(1e-6);
    }
  });

  it("have the length that a hexagonal metric gives", () => {
    const data = dataOf([{ points: 2, lattice: [4, 4, 7, 90, 90, 120], v: [0, 1, 0] }]);
    for (const { a4, h, k } of data.points(4)) {
      const [ki, kf] = [6, 2.5].map(wavenumber);
      const squared = ki ** 2 + kf ** 2 - 2 * ki * kf * Math.cos((a4 * Math.PI) / 180);
      expect((4 / 3) * (Math.PI / 2) ** 2 * (h * h + h * k + k * k)).toBeCloseTo(squared, 5);
    }
  });

  it("move with offsets, as do the loci, however the offsets are given and through every copy", () => {
    const recorded = dataOf([{ a3: -58.5, a4: 57.5 }]);
    const given = dataOf([{}], { a3Offset: 1.5, a4Offset: -0.5 });
    const later = dataOf([{}], { a3Offset: [1.5] })
      .with({ a4Offset: { 1: -0.5 } })
      .with({ plotX: [1, 0, 0] });
    for (const data of [given, later]) {
      expect(data.points(2)).toEqual(recorded.points(2));
      expect(locusOf(data.slice(2), "planned")).toEqual(locusOf(recorded.slice(2), "planned"));
    }
  });

  it("keep a list of offsets in step with the files when one is left out", () => {
    const data = dataOf([{ points: 2 }, "junk", { a3: 0, points: 2 }], { a3Offset: [1, 2, 3] });
    expect(distinct(data, "a3")).toEqual([-59, -58, 3, 4]);
    expect(data.warnings).toMatchObject([
      { file: "000002", line: 1, message: expect.stringMatching(/^file left out/) },
    ]);
    expect(() => dataOf([{}], { a3Offset: [1, 2] })).toThrow(/2 A3 offsets for 1 scan/);
    expect(() => dataOf([{}], { a4Offset: { 7: 1 } })).toThrow(/scan "7"/);
  });

  it("need one lattice for all files", () => {
    const scans = [{}, { lattice: [5.1, 5.1, 4, 90, 90, 90] }];
    expect(() => dataOf(scans)).toThrow(/^000002: the lattice is 5.1.*000001.*--lattice/);
    expect(dataOf(scans, { lattice: [6, 6, 4, 90, 90, 90] }).plane.cell.a).toBe(6);
    const blank = [{ lattice: [0, 0, 0, 0, 0, 0] }];
    expect(() => dataOf(blank)).toThrow(/^000001:9: impossible cell.*give --lattice/);
    expect(dataOf(blank, { lattice: [6, 6, 4, 90, 90, 90] }).slices).toHaveLength(5);
  });
});

describe("merging", () => {
  it("orders slices by Ei, transfer, temperature and the header's field", () => {
    const data = dataOf([{ ei: 8 }, { temperature: 80 }, { field: 5 }, {}]);
    const rows = rowsOf(data, "ei", "en", "temperature", "field");
    expect(rows).toHaveLength(20);
    expect([...rows.slice(0, 4), rows[15]]).toEqual(["6 1.5 2 0", "6 1.5 2 5", "6 1.5 80 0", "6 2 2 0", "8 3.5 2 0"]);
  });

  it("adds counts and monitor where scans overlap", () => {
    const data = dataOf([
      { points: 3, countsAt: () => 4 },
      { a3: -57.9, points: 3, monitor: 3e6, ei: 6.02, countsAt: () => 5 },
    ]);
    expect(distinct(data, "a3")).toEqual([-60, -59, -57.95, -56.9, -55.9]);
    expect(data.points(4)[62]).toMatchObject({
      counts: 9,
      monitor: 4e6,
      intensity: 9 / 4e6,
      error: expect.closeTo(3 / 4e6, 12),
    });
    expect(data.slice(4).ei).toBeCloseTo(6.01, 9);
  });

  it("keeps fine steps of A3 apart, and still joins their repeats", () => {
    const data = dataOf([{ a3Step: 0.1 }, { a3Step: 0.1, a3: -60.01 }]);
    expect(data.points(4).map(({ counts }) => counts)).toEqual(Array(11 * 31).fill(2));
  });

  it("bins A4 afresh at each A3 when it creeps", () => {
    const data = dataOf([0, 0.03].map((shift) => ({ a4: 58 + shift, a4Step: 0.07, points: 60 })));
    expect(data.points(4).map(({ counts }) => counts)).toEqual(Array(60 * 31).fill(2));
  });

  it("follows tolerances, regular bins and given edges, losing no count", () => {
    const scans = [2, 3.5, 30].map((temperature) => ({ temperature, points: 5 }));
    const temperatures = (options) => [...new Set(rowsOf(dataOf(scans, options), "temperature"))];
    expect(temperatures({})).toEqual(["2", "3.5", "30"]);
    expect(temperatures({ tolerances: { temperature: 2 } })).toEqual(["2.75", "30"]);
    expect(temperatures({ bins: { temperature: [0, 2, 100] } })).toEqual(["2", "16.75"]);
    expect(() => temperatures({ bins: { temperature: [0, 10] } })).toThrow(/must enclose/);
    const coarse = dataOf([{ points: 5 }], { bins: { a3: "regular" }, tolerances: { angle: 2 } });
    expect(distinct(coarse, "a3")).toEqual([-59.5, -57.5, -56]);
    expect(sum(coarse.points(4).map(({ counts }) => counts))).toBe(5 * 31);
  });

  it("warns of a chain of temperatures, and of a drift within a scan", () => {
    expect(messagesOf(dataOf([2, 2.9, 3.8].map((temperature) => ({ temperature }))))).toMatch(
      /000001 at 2 K to 000003 at 3.8 K/,
    );
    expect(messagesOf(dataOf([scanFile({}).replace("2.0000\nflat", "9.0000\nflat")]))).toMatch(/varies by 7 K/);
  });
});

describe("data sets", () => {
  const [first, second] = [{ countsAt: () => 2 }, { a3: -55, countsAt: () => 3 }];

  it("add up to what loading them together gives, each with its own offsets", () => {
    const added = dataOf([first]).add(dataOf([{ ...second, a3: -56 }], { a3Offset: 1 }, 2));
    expect([...added.csvFiles()]).toEqual([...dataOf([first, second]).csvFiles()]);
  });

  it("count a scan once, however often it is given", () => {
    const data = dataOf([first]);
    expect(data.add(data).points(0)).toEqual(data.points(0));
    expect(messagesOf(data.add(data))).toMatch(/given twice/);
    const growing = dataOf([{ ...first, points: 3 }]);
    expect(growing.add(data).points(0)).toEqual(data.points(0));
  });

  it("do not add across lattices", () => {
    expect(() => dataOf([first]).add(dataOf([second], { u: [1, 1, 0] }))).toThrow(
      /different lattices or scattering planes/,
    );
  });

  it("keep a selection when merged anew", () => {
    const data = dataOf([first, { ei: 8 }]);
    expect(rowsOf(data.select([7, 1]), "index", "en")).toEqual(["7 4.5", "1 2"]);
    expect(rowsOf(data.select([7, 1]).with({ a3Offset: 1 }), "index", "en")).toEqual(["0 2", "1 4.5"]);
    expect(rowsOf(data.select([0]).add(data.select(({ en }) => en === 3)), "en")).toEqual(["1.5", "3"]);
    expect(() => data.select([10])).toThrow("there is no slice 10; the slices are 0 to 9");
  });

  it("show their summary at a prompt", () => {
    expect(inspect(dataOf([first])).split("\n")[1]).toMatch(/^ +0 +6.000 +1.500 +4.5 +2.00 +0.00 +341 +000001$/);
  });

  it("tell which point stands for a place", () => {
    const data = dataOf([WIDE]);
    const { h, l, ...rest } = data.points(1)[900];
    expect(data.pointAt(1, [h + 0.001, 0, l])).toMatchObject(rest);
    expect(data.pointAt(1, [-1, 0, 0])).toBeUndefined();
  });

  it("export conditions with every point, and errors in the unit of the intensity", () => {
    const files = [
      ...dataOf([{ temperature: 80, field: 3, countsAt: () => 16 }])
        .select([4])
        .csvFiles(),
    ];
    expect(files.map(({ name }) => name)).toEqual([
      "summary.csv",
      ...["points", "measured-locus", "planned-locus"].map((name) => `slice-04/${name}.csv`),
    ]);
    const [header, row] = files[1].content.split("\n").map((line) => line.split(","));
    const point = Object.fromEntries(header.map((name, i) => [name, Number(row[i])]));
    expect(point).toMatchObject({
      ei: 6,
      en: 3.5,
      temperature: 80,
      field: 3,
      a4: 20.5,
      counts: 16,
      intensity: 16e-6,
      error: 4e-6,
    });
    expect([point.px, point.py]).toEqual([point.h, point.l]);
  });
});

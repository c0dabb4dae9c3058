import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { ROOT } from "../../../test/support/cli.ts";
import { instrumentIn, SLIT } from "../../../test/support/optimise.ts";
import { readColumn } from "./columns.ts";
import { scanSeries } from "./scan.ts";
import { simulateSeries } from "./simulate.ts";
import { formatSeriesCsv, ownColumns, seriesTable } from "./table.ts";

const scanWith = (columns: string) =>
  scanSeries(instrumentIn(`${SLIT}scan:\n  vary: { w: [2, 4] }\n  columns:\n${columns}`));

describe("the columns of a series", () => {
  it("have values, errors and units that follow from their terms", async () => {
    const columns = [
      "share: total(after) / total(2)",
      'density: total("after.dat") / slit.width',
      "shape: width(after) / w",
      "none: total(after) - total(after.dat)",
      "speed: 3956 m Å/s / mean(before)",
    ];
    const result = await simulateSeries(scanWith(columns.map((own) => `    ${own}\n`).join("")), {
      trajectories: 20_000,
    });
    const [share, density, shape, none, speed] = ownColumns(result).map(({ of, unit }) => ({
      ...of(result.outcomes[1], 1),
      unit,
    }));
    const [before, after] = result.outcomes[1].monitors;
    const relative = ({ value, error }) => error / value;
    expect(share.value).toBeWithin(3 * share.error, 4 / 16);
    expect(relative(share)).toBeWithin("0.01 %", Math.hypot(relative(before.total), relative(after.total)));
    expect(density.value).toBeWithin("1e-7 %", after.total.value / 4);
    expect(shape.value).toBeWithin("2 %", 1 / Math.sqrt(12));
    expect(none).toEqual({ value: 0, error: 0, unit: "n/s" });
    expect(relative(speed)).toBeWithin("0.01 %", relative(before.axes[0].mean));
    expect(formatSeriesCsv(result)).toContain("share,share error,density (cm^-1 s^-1),density error (cm^-1 s^-1),");
  });

  it("show a brilliance transfer by themselves", async () => {
    const instrument = instrumentIn(readFileSync(join(ROOT, "examples", "guide.yaml"), "utf8"));
    let bins;
    const onRun = (_soFar, _index, { outputs }) => (bins = outputs.find(({ file }) => file === "transfer.dat").values);
    const series = scanSeries(instrument, { vary: [{ parameter: "guide.m", values: [2] }] });
    const { header, rows } = seriesTable(await simulateSeries(series, { trajectories: 5000, onRun }));
    const shown = parseFloat(rows[0][header.indexOf("transfer.dat transfer")]);
    expect(shown).toBeWithin(0.001, bins.reduce((sum, own) => sum + own) / bins.length);
  });

  it("are refused with their line before the first run", async () => {
    await expect(simulateSeries(scanWith("    x: mean(after, y)"))).rejects.toThrow(
      /:20: .*name an axis of "after.dat"/,
    );
  });

  it("take their name from before the first = of a flag, if that is no comparison", () => {
    expect(readColumn("gain = total(a)")).toEqual({ name: "gain", expression: "total(a)" });
    for (const text of ["w == 2 cm", "if(w >= 1 cm, 1, 0)"]) expect(readColumn(text).expression).toBe(text);
  });
});

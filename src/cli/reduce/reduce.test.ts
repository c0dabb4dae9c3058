import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { beamtime, ROOT, scratch } from "../../../test/support/cli.ts";
import { filesOf, scanFile, tableOf, WIDE } from "../../../test/support/multiflexx.ts";
import { exportCsv } from "../../node/reduce-output.ts";
import { loadScans } from "../../node/scans.ts";

const EXAMPLE = join(ROOT, "examples", "multiflexx");
const SCANS = join(EXAMPLE, "scans");
const inFolder = (folder, scans) =>
  Object.fromEntries(filesOf(scans).map(({ name, content }) => [`${folder}/${name}`, content]));
const words = (line) => line.split(" ").map((word) => (word === "EXAMPLE" ? SCANS : word));

function json(line, cwd = scratch()) {
  const { status, stdout, stderr } = beamtime(["reduce", ...words(line), "--json"], cwd);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

describe("the example", () => {
  it("is what its script makes", () => {
    const folder = scratch();
    execFileSync(process.execPath, [join(EXAMPLE, "make.js"), folder]);
    for (const name of ["calibration/int_corr.csv", ...readdirSync(SCANS).map((scan) => `scans/${scan}`)])
      expect(readFileSync(join(folder, name), "utf8")).toBe(readFileSync(join(EXAMPLE, name), "utf8"));
  });

  it("gives back the magnon of its model", () => {
    const [slice] = json(
      "cut EXAMPLE --from 1,0,-0.3 --to 1,0,0.3 --points 31 --slices 6 --fit 2 --mask-spurions",
    ).slices;
    const l = Math.asin(Math.sqrt(4 ** 2 - 1.2 ** 2) / 7) / Math.PI;
    expect(slice.fit.peaks.map(({ hkl }) => hkl[2])).toEqual([expect.closeTo(-l, 2), expect.closeTo(l, 2)]);
  });
});

describe("beamtime reduce", () => {
  it("without a verb writes summary, maps and report in a new folder each time", () => {
    const cwd = scratch(inFolder("scans", [{ points: 3 }]));
    const { stdout, stderr } = beamtime(words("reduce scans --dpi 30"), cwd);
    expect(stdout).toMatch(/^Slice +Ei[^]*Wrote report-000001/);
    expect(stderr).toBe("");
    expect(readdirSync(join(cwd, "report-000001"))).toEqual([
      ".beamtime",
      "maps-settings.json",
      "maps.png",
      "report.html",
      "summary.csv",
    ]);
    expect(json("scans --format svg", cwd).files[0]).toBe(join("report-000001-2", "maps.svg"));
  });

  it("draws maps and dispersions in each format", () => {
    const cwd = scratch();
    const { files } = json("maps EXAMPLE --slices 1-2 --each --format svg,pdf --log --limits 50,99.7% --out o", cwd);
    expect(files).toEqual(
      ["maps", "slice-01", "slice-02"].flatMap((name) => [join("o", `${name}.svg`), join("o", `${name}.pdf`)]),
    );
    json("dispersion EXAMPLE --from 1,0,-0.3 --to 1,0,0.3 --dpi 30 --out o", cwd);
    expect(
      readFileSync(join(cwd, "o", "dispersion.png"))
        .subarray(1, 4)
        .toString(),
    ).toBe("PNG");
    expect(readFileSync(join(cwd, "o", "dispersion.csv"), "utf8")).toMatch(/^slice,ei,en,ef,temperature,field,x,h,k,l/);
  });

  it("passes offsets, bins and a background on to the library", () => {
    const cwd = scratch({
      ...inFolder("a", [{ countsAt: () => 9 }, { temperature: 5, a3: -59, countsAt: () => 9 }]),
      ...inFolder("b", [{ countsAt: () => 2 }]),
    });
    const options = "--a3-offset 2:-1 --a4-offset -0.5 --bins temperature=0,10 --background b --background-scale 2";
    const { slices } = json(`points a --slices 4 --calibration none ${options}`, cwd);
    expect(slices[0].points[0]).toMatchObject({ a3: -60, a4: 20, counts: 18, intensity: expect.closeTo(5e-6, 12) });
  });

  it("exports a cut with the points, and prints points as one table", () => {
    const cwd = scratch(inFolder("scans", [WIDE]));
    expect(json("export scans --slices 0 --from 0.8,0,0 --to 1.2,0,0", cwd).files.at(-1)).toBe(
      join("scans", "000001_out", "cut.csv"),
    );
    expect(beamtime(words("reduce points scans --slices 0,4"), cwd).stdout.trim().split("\n")).toHaveLength(
      1 + 2 * 61 * 31,
    );
  });

  it.each([
    ["summary nowhere", /^error: nowhere: no such file or folder\n$/],
    ["summary .", /holds no scans/],
    ["summary EXAMPLE --calibration .", /needs int_corr.csv/],
    ["cut EXAMPLE --from 1,1,0 --to 1,0,0", /outside the scattering plane/],
    ["cut EXAMPLE --from 5,0,0 --to 6,0,0", /outside the measured area/],
    ["maps EXAMPLE --limits 2,1", /must ascend/],
    ["summary EXAMPLE --background-scale 2", /need --background/],
  ])("refuses %s and writes nothing", (line, message) => {
    const cwd = scratch();
    const { status, stderr } = beamtime(["reduce", ...words(line)], cwd);
    expect([status, readdirSync(cwd)]).toEqual([2, []]);
    expect(stderr).toMatch(message);
  });
});

describe("loading from disk", () => {
  it("names stray and broken files, and uses the rest", async () => {
    const folder = scratch({
      "000001": scanFile({}),
      "000002": "",
      "notes.txt": "cold",
      ".DS_Store": "",
      "old/000003": "",
    });
    const { files, warnings } = await loadScans(folder);
    expect(files).toEqual([join(folder, "000001")]);
    expect(warnings.slice(0, 2)).toMatchObject([
      { message: expect.stringMatching(/^1 file left out.*"notes.txt"$/) },
      { file: join(folder, "000002") },
    ]);
  });

  it("finds each folder's calibration in or next to it, unless one is given", async () => {
    const table = (value) => tableOf(() => value).join("\n");
    const root = scratch({
      ...inFolder("a", [{}]),
      ...inFolder("b", [{ ei: 8 }]),
      "a/calibration/int_corr.csv": table(0.5),
      "calibration/int_corr.csv": table(0.25),
    });
    const gains = async (options) => {
      const data = await loadScans([join(root, "a"), join(root, "b")], options);
      return [4, 9].map((slice) => data.points(slice)[0].corrected);
    };
    expect(await gains({})).toEqual([2, 4]);
    expect(await gains({ calibration: join(root, "calibration") })).toEqual([4, 4]);
    expect(await gains({ calibration: "none" })).toEqual([1, 1]);
  });

  it("exports sixty scans beside them under a short name, and leaves them as they were", async () => {
    const scans = inFolder(
      ".",
      Array.from({ length: 60 }, (_, i) => ({ points: 2, countsAt: () => i + 1 })),
    );
    const folder = scratch(scans);
    expect(exportCsv(await loadScans(folder))[0]).toBe(join(folder, "000001-000060_out", "summary.csv"));
    for (const [name, content] of Object.entries(scans)) expect(readFileSync(join(folder, name), "utf8")).toBe(content);
  });

  it("refuses input past its limits", async () => {
    const path = join(scratch({ "000001": "" }), "000001");
    await expect(loadScans(Array(1001).fill(path))).rejects.toThrow(/limit of 1,000/);
    truncateSync(path, 17 * 2 ** 20);
    await expect(loadScans(path)).rejects.toThrow(/limit of 16 MB/);
  });
});

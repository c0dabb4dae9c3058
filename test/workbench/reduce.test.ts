import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { loadScans } from "../../src/node/index.ts";
import type { Vec3 } from "../../src/physics/vector.ts";
import { summaryTable } from "../../src/reduce/tables.ts";
import { exponential } from "../../src/text/format.ts";
import { beamtime } from "../support/cli.ts";
import { entryOf } from "../support/nexus.ts";
import { eventually, example, inChromium, MODES, rounded, visit } from "./support.ts";

const scans = (...names: string[]) =>
  Object.fromEntries(names.map((name) => [`run/${name}`, example(`multiflexx/scans/${name}`)]));
const CALIBRATION = { "run/calibration/int_corr.csv": example("multiflexx/calibration/int_corr.csv") };
const vectorIn = (text: string) => text.split(",").map(Number) as unknown as Vec3;

inChromium("the Reduce view", () => {
  it.each(MODES)("maps, cuts, fits and exports as the library and the command do, %s", async (mode) => {
    const user = await visit(mode, "reduce", { ...scans("000003", "000004"), ...CALIBRATION });
    const { page, folder } = user;
    if (mode === "static") await user.dropFromDisk("run");
    else for (const name of ["Open scans…", "run", "Use this folder"]) await user.press(name);
    await page.getByText("2 scans, 5 slices").waitFor();
    await user.field("A3 offset").fill("0.5");
    await user.field("Mark suspected spurions").check();
    await user.field("Mask them").check();
    await user.field("Colour limits").fill("0, 99%");

    const data = (await loadScans(join(folder, "run"), { a3Offset: 0.5 })).markSpurions({ mask: true });
    await user.tab("Summary");
    await eventually(() => user.rows("Summary")).toEqual(summaryTable(data.slices).rows);
    await user.press("1");

    const { x, y, width, height } = (await user.role("img", "Map").boundingBox())!;
    const pointAt = (across: number, down: number) =>
      page.mouse.move(x + across * width, y + down * height, { steps: 2 });
    async function drag(from: [number, number], to: [number, number]) {
      await pointAt(...from);
      await page.mouse.down();
      await pointAt(...to);
      await page.mouse.up();
      await page.evaluate(() => new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn))));
    }
    const readout = user.role("status", "Under the pointer");
    await pointAt(0.41, 0.66);
    await eventually(async () => {
      const text = (await readout.textContent())!;
      const hkl = /\((.*?)\)/.exec(text)?.[1];
      const point = hkl && data.pointAt(1, vectorIn(hkl));
      return point && text.includes(`${exponential(point.intensity, 3)} ± ${exponential(point.error, 1)}`);
    }).toBe(true);

    await drag([0.345, 0.8], [0.345, 0.5]);
    const [from, to] = [vectorIn(await user.field("From").inputValue()), vectorIn(await user.field("To").inputValue())];
    expect(from[0]).toBe(to[0]);
    expect(from[2]).toBeLessThan(to[2]);
    await user.settled();
    const voronoi = await user.saved(() => user.menu("Save", "Cut as CSV"), "cut.csv");
    expect(String(voronoi["cut.csv"])).toBe(data.select([1]).cut(from, to).toCsv());
    const nexus = await user.saved(() => user.menu("Save", "Cut as NeXus"));
    const counts = data
      .select([1])
      .cut(from, to)
      .cuts[0].points.map((point) => point.counts);
    expect([...(await entryOf(nexus["cut.nxs"])).get("slice_01_cut/counts").value]).toEqual(counts);

    await drag([0.345, 0.5], [0.345, 0.45]);
    expect(vectorIn(await user.field("To").inputValue())[2]).toBeGreaterThan(to[2]);
    await user.field("Method").selectOption("bins");
    await user.field("Bins").fill("31");
    await user.field("Fit peaks").fill("2");
    await user.role("table", "Fit").waitFor();
    await user.settled();
    const saveFit = async () => {
      await user.menu("Save", "Cut and fit as CSV");
      if (mode === "served") await user.role("dialog").getByRole("textbox").fill("fitted");
    };
    const fit = await user.saved(saveFit, "fit.csv", "cut-settings.json");
    const run = async () =>
      expect(beamtime([...(await user.command()), "--out", "cli", "--format", "svg"], folder).status).toBe(0);
    const fromCommand = (name: string) => readFileSync(join(folder, "cli", name), "utf8");
    await run();
    expect(rounded(fit["fit.csv"])).toBe(rounded(fromCommand("fit.csv")));
    expect(JSON.parse(rounded(fit["cut-settings.json"]))).toEqual(
      JSON.parse(rounded(fromCommand("cut-settings.json"))),
    );
    expect(JSON.parse(fromCommand("cut-settings.json")).flags).toContain("--a3-offset=0.5");

    await user.tab("Dispersion");
    await user.settled();
    const dispersion = await user.saved(() => user.menu("Save", "Dispersion as CSV"), "dispersion.csv");
    await run();
    expect(String(dispersion["dispersion.csv"])).toBe(fromCommand("dispersion.csv"));
    const tables = await user.saved(() => user.menu("Save", "All points and loci as CSV"), "slice-01/points.csv");
    expect(String(tables["slice-01/points.csv"])).toBe(
      [...data.csvFiles()].find(({ name }) => name === "slice-01/points.csv")!.content,
    );
  });

  it("subtracts a background that leaves slices out, and offers the command for it", async () => {
    const user = await visit("static", "reduce");
    await user.page.getByText("Background", { exact: true }).click();
    await user.field("Subtract").click();
    for (const name of ["multiflexx", "scans", "000003"])
      await user.role("dialog").getByRole("button", { name }).click();
    await user.field("Scale").fill("0.25");
    await user.page.getByText("4 scans, 5 slices").waitFor();
    await user.tab("Summary");
    await user.press("7");
    await user.settled();
    const saved = await user.saved(() => user.menu("Save", "Cut and fit as CSV"));
    const command = await user.command();
    expect(command).toEqual(expect.arrayContaining(["--slices=8:3.5:2:0", "--background-scale=0.25"]));
    expect(beamtime([...command, "--out", user.folder, "--format", "svg"]).status).toBe(0);
    expect(String(saved["cut.csv"])).toBe(readFileSync(join(user.folder, "cut.csv"), "utf8"));
  });

  it("saves each map in a file of its own, at the resolution that is typed", async () => {
    const user = await visit("served", "reduce");
    await user.field("Only slices").fill("2-3");
    await user.page.getByText("2 slices").waitFor();
    await user.page.locator("summary", { hasText: "Saved figures" }).click();
    await user.field("PNG resolution").fill("40");
    await user.settled();
    const files = await user.saved(() => user.menu("Save", "Each map as PNG"), "slice-2.png", "slice-3.png");
    const [first, second] = Object.values(files);
    expect(first.equals(second)).toBe(false);
    // A PNG records its resolution in dots per metre.
    expect(first.readUInt32BE(first.indexOf("pHYs") + 4) * 0.0254).toBeWithin(0.1, 40);
  });

  it("takes in new scans by itself, stays on its slice, and keeps its data through a bad file", async () => {
    const user = await visit("served", "reduce", { ...scans("000003"), "notes.txt": "not a scan\n" });
    await user.press("Open scans…");
    for (const name of ["run", "Use this folder"]) await user.press(name);
    await user.page.getByText("1 scan, 5 slices").waitFor();
    await user.tab("Map and cut");
    await user.press("Next slice");
    writeFileSync(join(user.folder, "run", "000001"), example("multiflexx/scans/000001"));
    await user.page.getByText("2 scans, 10 slices").waitFor();
    expect(await user.role("combobox", "Slice").inputValue()).toBe("6");

    await user.drop({ "notes.txt": "not a scan\n" });
    const complaint = (await user.role("alert").textContent())!.replace(/^/gm, "error: ");
    expect(`${complaint}\n`).toBe(beamtime(["reduce", "summary", "notes.txt"], user.folder).stderr);
    expect(await user.page.getByText("2 scans, 10 slices").count()).toBe(1);
  });
});

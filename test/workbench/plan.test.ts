import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { modifyScan, planScan, readCrystal, readScan, scanFigure } from "../../src/index.ts";
import { angleRows } from "../../src/triple-axis/reports/tables.ts";
import { flagOf } from "../../src/text/options/index.ts";
import { FORM } from "../../src/web/plan/request.ts";
import { fitter } from "../../src/web/plot/fit.ts";
import { beamtime } from "../support/cli.ts";
import { eventually, example, inChromium, MODES, rounded, visit } from "./support.ts";

const FILES = { "my scan.buf": example("strontium-titanate.buf"), "sample.lpi": example("strontium-titanate.lpi") };

const SCAN = readScan({ name: "scan", content: FILES["my scan.buf"] });
const CRYSTAL = readCrystal({ name: "sample.lpi", content: FILES["sample.lpi"] });

inChromium("the Plan view", () => {
  it.each(MODES)("plans a scan as the library and the command do, %s", async (mode) => {
    const user = await visit(mode, "plan", FILES);
    await user.press("Open scan…");
    await user.choose("my scan.buf");
    await eventually(() => user.field("Scan file").textContent()).toContain("my scan.buf");
    expect(await user.field("Crystal").textContent()).toContain("none");
    await user.field("Crystal").click();
    await user.choose("sample.lpi");
    await eventually(() => user.field("Crystal").textContent()).toContain("sample.lpi");
    await user.field("Q centre").fill("0.25 0.25 2.2");
    await user.field("E centre").press("ArrowDown");

    const plan = planScan(modifyScan(SCAN, { qCentre: [0.25, 0.25, 2.2], eCentre: SCAN.steps.eCentre - 1 }), {
      crystal: CRYSTAL,
    });
    await user.tab("Angles");
    await eventually(() => user.rows("Angles")).toEqual(angleRows(plan).slice(1));
    expect(await user.role("region", "Verdict").textContent()).toContain(plan.verdict[0].cause);

    const names = ["my scan.spur", "my scan.log", "my scan.csv", "my scan.bufout"];
    const saved = await user.saved(() => user.menu("Save", "All tables and figures"), ...names, "my scan_lattice.png");
    expect(beamtime([...(await user.command()), "--out", "cli", "--format", "svg"], user.folder).status).toBe(0);
    const fromCommand = (name: string) => readFileSync(join(user.folder, "cli", name), "utf8");
    for (const name of names) expect(rounded(saved[name]), name).toBe(rounded(fromCommand(name)));
    expect(saved["my scan_lattice.png"].toString("latin1", 1, 4)).toBe("PNG");
    const figure = await user.saved(() => user.menu("Save", "Scan page as SVG"));
    expect(String(figure["my scan_scan.svg"])).toBe(fromCommand("my scan_scan.svg"));

    await user.role("button", "Apply").first().click();
    await eventually(() => user.role("region", "Verdict").textContent()).toContain("No strong or moderate spurion");
  });

  it("tells what a mark is, saves a PDF, and takes a typed crystal", async () => {
    const user = await visit("static", "plan");
    await user.tab("Scan page");
    const canvas = user.role("img", "Scan page");
    const room = await canvas.evaluate(({ parentElement: box }) => [box!.clientWidth, box!.clientHeight] as const);
    const { panels, columns } = scanFigure(planScan(SCAN, { crystal: CRYSTAL }));
    const { scene, zoom } = fitter(room, "light")({ panels, columns });
    const { x, y } = scene.panels[0].tips.find(({ text }) => text.includes("(0 0 2)"))!;
    await canvas.hover({ position: { x: x * zoom, y: y * zoom } });
    expect(await user.role("tooltip").textContent()).toMatch(/\(0 0 2\).*incoherent monochromator/);
    const saved = await user.saved(() => user.menu("Save", "Lattice page as PDF"));
    expect(saved["strontium-titanate_lattice.pdf"].toString("latin1")).toMatch(/^%PDF[^]*DejaVuSansCondensed[^]*%%EOF/);

    await user.press("Remove crystal");
    await user.press("Type a crystal…");
    const editor = user.role("dialog").getByRole("textbox");
    const silicon = await editor.inputValue();
    await editor.fill(silicon.replace("5.431", "five"));
    await user.press("Use this crystal");
    expect(await user.role("alert").textContent()).toContain("crystal.lpi:2:");
    await editor.fill(silicon);
    await user.press("Use this crystal");
    await user.tab("Crystal");
    await user.page.getByText(/8 sites in the cell: Si8, 2\.329 g/).waitFor();
  });

  it("keeps the work through a bad file, a bad value and a reload, and text as text", async () => {
    const markup = "<img src=x onerror=alert(1)>";
    const files = { "bad.buf": FILES["my scan.buf"].replace(/EC: \S+/, "EC: eleven") };
    const user = await visit("served", "plan", files);
    await user.drop({
      [`${markup}.buf`]: FILES["my scan.buf"],
      "c.lpi": FILES["sample.lpi"].replace("SrTiO3", markup),
    });
    await eventually(() => user.field("Scan file").textContent()).toContain(markup);
    await user.field("Points").fill("7");

    await user.press("Open scan…");
    await user.choose("bad.buf");
    expect(`error: ${await user.role("alert").textContent()}\n`).toBe(
      beamtime(["spurions", "bad.buf"], user.folder).stderr,
    );
    await user.field("E step").fill("half");
    await user.page.locator(".field", { hasText: 'It must be a number, not "half".' }).waitFor();
    await user.field("E step").fill("0.5");

    await user.page.reload();
    await user.tab("Angles");
    await eventually(async () => (await user.rows("Angles")).length).toBe(7);
    await user.tab("Crystal");
    await user.page.locator("pre", { hasText: markup }).waitFor();
    expect(await user.page.locator("main img").count()).toBe(0);
    expect(await user.command()).toContain(`${markup}.buf`);
  });
});

it("the Plan view's form has every option of the command, and no other", () => {
  const offered = Object.entries(FORM).flatMap(([name, option]) => (option.isCommandOnly ? [] : flagOf(name, option)));
  const flags = beamtime(["spurions", "--help"]).stdout.match(/(?<=^ {2})--[\w-]+/gm)!;
  const [slots, tabs] = [
    ["--spectrometer", "--crystal", "--add-powder"],
    ["--suggest", "--angles", "--widths", "--counts"],
  ];
  expect([...offered, ...slots, ...tabs, "--json", "--out", "--no-files"].sort()).toEqual(flags.sort());
});

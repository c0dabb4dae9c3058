import { readFileSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { cameaFile, magnonEnergy } from "../support/camea.ts";
import { ROOT } from "../support/cli.ts";
import { entryOf } from "../support/nexus.ts";
import { eventually, inChromium, rounded, visit, type User } from "./support.ts";

/** Opens a folder with one made-up scan, whose magnon has its bottom at (1, 0, 0) and 2 meV. */
async function openScan(settings = {}) {
  const { name, content } = await cameaFile({ binnings: [8], ...settings });
  const user = await visit("served", "reduce", { [`run/${name}`]: content });
  for (const button of ["Open scans…", "run", "Use this folder"]) await user.press(button);
  await user.page.getByText("1 scan, CAMEA").waitFor();
  return user;
}

/** Gives the pixel of any (h, k, 0), from what the line under the map reads at three places. */
async function locator(user: User) {
  const box = (await user.role("img", "Map of the window").boundingBox())!;
  const [x, y] = [box.x + 0.45 * box.width, box.y + 0.45 * box.height];
  const readout = user.role("status", "Under the pointer");
  async function indicesAt(right: number, down: number) {
    const before = await readout.textContent();
    await user.page.mouse.move(x + right, y + down);
    await eventually(() => readout.textContent()).not.toBe(before);
    return /\((.*?)\)/
      .exec((await readout.textContent())!)![1]
      .split(",")
      .map(Number);
  }
  const origin = await indicesAt(0, 0);
  const [a, b] = [await indicesAt(50, 0), await indicesAt(0, 50)].map((at) => at.map((v, i) => (v - origin[i]) / 50));
  return (h: number, k: number): [number, number] => {
    const [dh, dk, determinant] = [h - origin[0], k - origin[1], a[0] * b[1] - a[1] * b[0]];
    return [x + (dh * b[1] - dk * b[0]) / determinant, y + (dk * a[0] - dh * a[1]) / determinant];
  };
}

async function drag({ page }: User, from: [number, number], to: [number, number]) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 2 });
  await page.mouse.up();
}

async function expectCommandToGive(user: User, item: string, file: string) {
  await user.settled();
  const saved = await user.saved(() => user.menu("Save", item), file);
  await user.runCommand(`--format svg --out by-command-${file}`);
  expect(rounded(saved[file])).toBe(rounded(readFileSync(join(user.folder, `by-command-${file}`, file))));
  await user.press("Command line");
}

inChromium("the Reduce view's energy window", () => {
  it("slides, cuts, fits and masks CAMEA's data as its command does", async () => {
    const user = await openScan();
    await user.tab("Energy window");
    await user.field("Window").fill("2, 2.4");
    await user.role("slider", "Energy transfer").press("End");
    const [low, high] = (await user.field("Window").inputValue()).split(",").map(Number);
    expect(low).toBeGreaterThan(3);
    expect(high - low).toBeWithin(1e-9, 0.4);
    await user.press("Undo");
    expect(await user.field("Window").inputValue()).toBe("2, 2.4");

    await user.tab("Cut in energy");
    await user.settled();
    const pixelOf = await locator(user);
    await user.page.mouse.click(...pixelOf(1, 0));
    await user.field("Radius").fill("0.03");
    await user.field("Fit peaks").fill("gaussian");
    await user.role("table", "Fit").waitFor();
    const centre = (await user.rows("Fit")).find(([name]) => name.startsWith("Centre"))!;
    expect(parseFloat(centre[1])).toBeWithin(0.05, magnonEnergy(1, 0));
    await expectCommandToGive(user, "Cut and fit as CSV", "fit.csv");
    const nexus = await user.saved(() => user.menu("Save", "Cut and fit as NeXus"));
    const fitted = (await entryOf(nexus["energy-cut.nxs"])).get("cut_parameters/centre1").value;
    expect(fitted).toBeWithin(0.05, magnonEnergy(1, 0));

    await user.tab("Cut along Q");
    await drag(user, pixelOf(0.85, 0), pixelOf(1.15, 0));
    expect(parseFloat(await user.field("To").inputValue())).toBeWithin(0.02, 1.15);
    await user.tab("Mask");
    await drag(user, pixelOf(1, 0), pixelOf(1.05, 0));
    await user.tab("Cut along Q");
    await expectCommandToGive(user, "Cut as CSV", "cut.csv");
    expect((await user.command()).filter((word) => word.startsWith("--mask=at="))).toHaveLength(1);
    await user.press("Command line");

    await user.tab("Q–E map");
    for (const corner of [pixelOf(0.85, 0), pixelOf(1, 0), pixelOf(1, 0.15)]) await user.page.mouse.click(...corner);
    await user.page.reload();
    expect((await user.field("Path").inputValue()).split(":")).toHaveLength(3);
    await expectCommandToGive(user, "Q–E map as CSV", "dispersion.csv");
  });

  it("refines the offset from a peak that is clicked, and applies it as one step", async () => {
    const user = await openScan();
    await user.field("A3 offset").fill("2");
    await user.tab("Energy window");
    await user.field("Window").fill("1.8, 2.1");
    await user.tab("Offsets");
    await user.field("Refine").selectOption("a3");
    await user.settled();
    await user.page.mouse.click(...(await locator(user))(1, 0));
    await user.press("Apply the offsets");
    expect(Number(await user.field("A3 offset").inputValue())).toBeWithin(0.2, 0);
    await user.press("Undo");
    expect(await user.field("A3 offset").inputValue()).toBe("2");
  });

  it("follows a file that is cut short and then grows, and does not read an unchanged one again", async () => {
    const user = await openScan({ steps: 2 });
    const steps = async () => (await user.rows("Summary")).map((row) => row[7]);
    const [first, second] = [1, 2].map((number) => join(user.folder, "run", `camea2018n00000${number}.hdf`));
    const grown = await cameaFile({ number: 2, a4: -19, steps: 3, binnings: [8] });
    await user.tab("Summary");
    utimesSync(first, 1e9, 1e9);
    writeFileSync(second, grown.content.subarray(0, 5000));
    await user.page.getByText(/camea2018n000002.hdf: file left out/).waitFor();
    // Only a second reading could notice this damage, as it keeps the file's size and time.
    writeFileSync(first, readFileSync(first).fill(0));
    utimesSync(first, 1e9, 1e9);
    writeFileSync(second, grown.content);
    await eventually(steps).toEqual(["2", "3"]);
  });

  it("opens a draft of version 2, which folds MultiFLEXX's data into a powder average", async () => {
    const user = await visit("served", "reduce");
    await user.settled();
    const draft = readFileSync(join(ROOT, "test/fixtures/stored/drafts/reduce-2.json"), "utf8");
    await user.page.evaluate((text) => {
      const folder = document.querySelector<HTMLMetaElement>("meta[name=beamtime-folder]")!.content;
      sessionStorage.clear();
      localStorage.clear();
      localStorage.setItem(`beamtime document reduce ${JSON.stringify(folder)} stored`, text);
    }, draft);
    await user.page.reload();
    await user.role("img", "Powder").waitFor();
    await expectCommandToGive(user, "Powder average as CSV", "powder.csv");
    expect(await user.command()).toEqual(expect.arrayContaining(["powder", "--fold=mmm", "--bin-width=0.1"]));
  });
});

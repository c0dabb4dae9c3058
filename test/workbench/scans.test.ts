import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { formatEstimate } from "../../src/triple-axis/analysis/report.ts";
import { entryOf } from "../support/nexus.ts";
import { eventually, example, inChromium, rounded, visit, type User } from "./support.ts";

const scan = (number: number) => example(`soft-mode/data/scan000${number}.dat`);
const listed = async (user: User) => (await user.rows("Scans")).map((cells) => cells[1]);
const alert = (user: User) => user.page.getByRole("alert").first().textContent();

inChromium("the Scans view", () => {
  it("follows a folder as scans arrive and grow, until a scan is clicked", async () => {
    const user = await visit("served", "scans", { "night/scan9.dat": scan(4), "night/notes.txt": "Cryostat filled." });
    await user.press("Open scans…");
    await user.choose("night");
    await user.press("Use this folder");
    await user.tab("Points");
    await eventually(() => listed(user)).toEqual(["scan9.dat"]);
    expect(await user.page.getByText("1 file skipped").isVisible()).toBe(true);

    const lines = scan(6).split(/(?<=\n)/);
    const growing = join(user.folder, "night/scan10.dat");
    writeFileSync(growing, lines.slice(0, -44).join(""));
    await eventually(async () => (await user.rows("Points")).length).toBe(3);
    expect(await listed(user)).toEqual(["scan10.dat", "scan9.dat"]);
    appendFileSync(growing, lines.slice(-44, -24).join(""));
    await eventually(async () => (await user.rows("Points")).length).toBe(23);

    await user.press("scan9.dat");
    writeFileSync(join(user.folder, "night/scan11.dat"), scan(7));
    await eventually(() => listed(user)).toContain("scan11.dat");
    expect(await user.command()).toEqual(["scans", "night/scan9.dat"]);
    await user.press("Undo");
    await eventually(() => user.command()).toEqual(["scans", "night/scan11.dat"]);
  });

  it("follows a folder of the user's own computer, without a server", async () => {
    const user = await visit("static", "scans");
    // The browser's private file system stands in for the disk, as no test can answer the system's dialog.
    const write = (name: string, text: string) =>
      user.page.evaluate(
        async ([name, text]) => {
          const folder = await (await navigator.storage.getDirectory()).getDirectoryHandle("own", { create: true });
          Object.assign(window, { showDirectoryPicker: async () => folder });
          const stream = await (await folder.getFileHandle(name, { create: true })).createWritable();
          await stream.write(text);
          await stream.close();
        },
        [name, text],
      );
    await write("first.dat", scan(1));
    await user.press("Open scans…");
    await user.press("Folder from this computer…");
    await eventually(() => user.command()).toEqual(["scans", "own/first.dat"]);
    await write("second.dat", scan(2));
    await eventually(() => user.command()).toEqual(["scans", "own/second.dat"]);
    await user.tab("Points");
    await eventually(async () => (await user.rows("Points")).at(-1)?.slice(0, 3)).toEqual([
      "second.dat",
      "21.25",
      "27",
    ]);
  });

  it("fits a run with fixed, bounded and shared parameters, and its command gives the same tables", async () => {
    const user = await visit("served", "scans");
    await user.press("scan0001.dat");
    await user.role("checkbox", "Tick scan0004.dat").click({ modifiers: ["Shift"] });
    await user.role("checkbox", "Share fwhm1").check();
    await user.field("Start of background").fill("20");
    await user.role("checkbox", "Fix background").check();
    await user.field("Minimum of area1").fill("lots");
    await eventually(() => alert(user)).toMatch(/^Minimum of area1: /);
    await user.field("Minimum of area1").fill("1");
    await user.page.reload();
    await user.tab("Run");

    const { curves, run } = await user.runCommand("--out by-command");
    expect(await user.command()).toEqual(
      expect.arrayContaining(["--fix=background=20", "--bound=area1=1:", "--share=fwhm1"]),
    );
    const rows = await user.rows("Run");
    expect(rows).toHaveLength(4);
    for (const [i, { fit }] of curves.entries()) {
      expect(rows[i]).toEqual(expect.arrayContaining(Object.values(fit.parameters).map(formatEstimate)));
      // This is the law from which the example was made.
      expect(fit.peaks[0].centre).toBeWithin("2 %", Math.sqrt(0.5 * (run.values[i] - 100)));
    }
    const saved = await user.saved(() => user.menu("Save", "Fitted parameters as CSV"));
    const written = readFileSync(join(user.folder, "by-command/scan0001_parameters.csv"));
    expect(rounded(saved["scan0001_parameters.csv"])).toBe(rounded(written));
    const nexus = await user.saved(() => user.menu("Save", "Points and fits as NeXus"));
    const centres = (await entryOf(nexus["scan0001.nxs"])).get("fitted_centre1/data").value;
    expect(centres[3]).toBeWithin(1e-6, curves[3].fit.peaks[0].centre);

    await user.role("checkbox", "Keep scans apart").uncheck();
    await eventually(() => alert(user)).toMatch(/“Combine unlike scans”/);
  });

  it("fits an edited dispersion less a background, names a mistake's line, and its command gives the same", async () => {
    const user = await visit("served", "scans");
    await user.press("scan0008.dat");
    await user.press("Take the ticked as background");
    await user.press("scan0006.dat");
    await user.tab("Dispersion");
    const text = example("soft-mode/dispersion.yaml").replace("start: 90", "start: 100, fixed: true");
    await user.role("textbox", "Dispersion as YAML").fill(text.replace("T - Tc", "T - Tx"));
    await eventually(() => alert(user)).toMatch(/^dispersion-edited\.yaml:10: .*Tx/);
    await user.role("textbox", "Dispersion as YAML").fill(text);
    await user.role("checkbox", "Fit it").check();
    const { fit } = await user.runCommand();
    expect(await user.command()).toContain("--subtract=examples/soft-mode/data/scan0008.dat");
    expect(fit).toMatchObject({ status: "converged", parameters: { Tc: { value: 100, fixed: true } } });
    expect(await user.rows("Parameters of the dispersion")).toEqual(
      Object.entries(fit.parameters).map(([name, estimate]) => [name, formatEstimate(estimate)]),
    );
  });
});

import { expect, it } from "vitest";
import { readScan } from "../../src/triple-axis/read.ts";
import { readSpectrometer } from "../../src/triple-axis/spectrometer/read.ts";
import { eventually, example, inChromium, visit, type User } from "./support.ts";

const THERMAL = example("spectrometers/thermal.yaml");

const verdict = (user: User) => user.role("region", "Verdict").textContent();
const inGroup = (user: User, group: string, label: string) =>
  user.role("group", group).getByLabel(new RegExp(`^${label}( |$)`));

inChromium("the Plan view's tasks", () => {
  it("edits a spectrometer in steps that can be undone, and plans on it as its command does", async () => {
    const user = await visit("served", "plan");
    await user.drop({ "ours.yaml": THERMAL });
    await user.tab("Spectrometer");
    await eventually(() => inGroup(user, "filter 1", "Thickness").inputValue()).toBe("5");
    const causes = async () => (await user.runCommand()).verdict.map(({ cause }) => cause);
    const filtered = await causes();
    await user.press("Remove filter 1");
    await user.page.reload();
    const unfiltered = await causes();
    expect(unfiltered).not.toEqual(filtered);
    expect(await verdict(user)).toContain(unfiltered[0]);
    await user.press("Undo");

    await user.role("group", "Dark angles").locator("summary").click();
    await user.press("Add a dark angle");
    expect(await user.role("alert").textContent()).toContain('darkAngles.1 needs the key "fixedTo"');
    await inGroup(user, "dark angle 1", "Fixed to").selectOption("beam");
    await inGroup(user, "dark angle 1", "From").fill("40");
    await inGroup(user, "dark angle 1", "To").fill("62");
    const { points } = await user.runCommand();
    const blocked = points.filter(({ a4 }) => a4 >= 40 && a4 <= 62).length;
    expect(blocked).toBeGreaterThan(0);
    expect(await verdict(user)).toContain(`${blocked} of the ${points.length} points cannot be reached`);

    const saved = await user.saved(async () => {
      await user.press("Save the spectrometer…");
      await user.role("dialog").getByRole("textbox").fill("new.yaml");
    });
    expect(readSpectrometer({ name: "new.yaml", content: saved["new.yaml"] })).toEqual({
      ...readSpectrometer({ name: "new.yaml", content: THERMAL }),
      darkAngles: [{ fixedTo: "beam", from: 40, to: 62 }],
    });
    await eventually(() => user.command()).toContain("--spectrometer=new.yaml");
  });

  it("gives the resolution at a point of the scan, with the collimations of the form", async () => {
    const user = await visit("served", "plan");
    await user.drop({ "ours.yaml": THERMAL });
    await user.page.locator(".sidebar .section > summary", { hasText: "Spectrometer" }).click();
    await eventually(() => user.field("Spectrometer").textContent()).toContain("ours.yaml");
    await user.field("Collimation").fill("20-20-20-20");
    const planned = (await user.runCommand()).points[2];
    await user.tab("Resolution at a point");
    await user.field("Point").fill("3");
    await user.field("Slope").fill("20");
    const result = await user.runCommand();
    expect(result.ei).toBeWithin(1e-8, planned.ei);
    expect(result.projected.energy).toBeWithin(1e-6, planned.resolution.projectedWidths[3]);
    const widths = await user.role("region", "Widths").textContent();
    expect(widths).toContain(result.projected.energy.toPrecision(4));
    expect(widths).toContain(`${Number(result.peaks[0].width.toPrecision(3))} meV wide`);
  });

  it("adds the form's scan to a night, opens a row in the form, and lists the powder lines", async () => {
    const user = await visit("served", "plan");
    await user.drop({
      "cold.yaml": example("spectrometers/cold.yaml"),
      "a.scans": example("strontium-titanate.scans"),
    });
    await eventually(async () => (await user.rows("Night")).length).toBe(4);
    await user.field("Q step").fill("0.01, 0.01, 0");
    await user.press("Add the form's scan");
    await user.field("Time to move").fill("5");
    await eventually(async () => (await user.rows("Night")).length).toBe(5);
    const { scans } = await user.runCommand();
    expect(scans[4].steps).toMatchObject({ qCentre: [0.2, 0.2, 2.2], eCentre: 11, eStep: 0.5, count: 41 });
    expect(scans[4].steps.qStep[0]).toBeWithin(1e-12, 0.01);
    expect((await user.rows("Night")).map((row) => row.slice(1, 4))).toEqual(
      scans.map(({ name, verdict, blocked, steps }) => [name, verdict, `${blocked} of ${steps.count}`]),
    );

    await user.role("table", "Night").getByText("R point").click();
    await eventually(() => verdict(user)).toContain(`${scans[1].blocked} of the 31 points cannot be reached`);
    await user.tab("Powder lines");
    const { energy, lines } = await user.runCommand();
    expect(energy).toBe(4.7);
    expect((await user.rows("Powder lines")).map(([angle]) => angle)).toEqual(
      lines.map((own) => own.twoTheta.toFixed(2)),
    );
    // Bragg's law for Al (1 1 1), with a = 4.05 Å, at λ = 4.172 Å.
    expect(lines[0].twoTheta).toBeWithin(0.2, 126.3);
  });

  it("simulates a typed scan with a dispersion and noise, and saves the counts that the command gives", async () => {
    const user = await visit("served", "plan");
    await user.drop({ "ours.yaml": THERMAL, "phonon.yaml": example("dispersions/soft-phonon.yaml") });
    await user.tab("Simulated scan");
    await eventually(() => user.role("textbox", "Dispersion").inputValue()).toContain("velocity");
    await user.press("Remove crystal");
    await user.press("New scan");
    const entries = { "Q centre": "0.05 0.05 2", "E centre": "5", Points: "2", Trajectories: "4000", Threads: "1" };
    for (const [label, text] of Object.entries(entries)) await user.field(label).fill(text);
    await user.role("checkbox", "Counting noise").check();
    await user.press("Start");
    const [content] = Object.values(await user.saved(() => user.press("Save the scan…")));
    const counts = readScan({ name: "saved", content }).points.map((point) => point.counts);
    expect(Math.min(...counts)).toBeGreaterThan(0);
    expect(counts).toEqual((await user.runCommand()).points.map((point) => point.counts));

    await user.field("Seed").fill("2");
    await user.page.getByText("Out of date: a setting has changed").waitFor();
    expect(await user.role("button", "Save the scan…").isDisabled()).toBe(true);
  });

  it("converts ResCal's two files as they are dropped, and takes a vector and a grain from each line", async () => {
    const user = await visit("static", "plan");
    await user.drop({
      "in8.par": "3.354 3.135 30 35 12 1 -1 1 2.662 2 30 40 50 60 120 130 140 150".replaceAll(" ", "\n"),
      "sizes.cfg": "0 4 8 0 6 9 1 0.5 2 3 1 2.5 10 0.2 20 18 0.3 16 10 220 200 120 65 0 0 0 0".replaceAll(" ", "\n"),
    });
    expect(await user.role("dialog").textContent()).toContain("round source");
    await user.press("OK");
    await user.tab("Spectrometer");
    expect(await inGroup(user, "Analyser", "Plane spacing").inputValue()).toBe("3.135");
    expect(await inGroup(user, "Essentials", "Distances").inputValue()).toBe("220, 200, 120, 65");

    await user.page.getByText("Magnetism and grains").click();
    await user.page.getByLabel("Propagation k").fill("1/2, 1/2, 0\n0.1 0.1 0.1");
    await user.page.getByLabel("Second grain").fill("3 share 20%");
    await eventually(() => verdict(user)).toContain("magnetic");
    expect(await user.command()).toEqual(
      expect.arrayContaining(["--propagation=0.5,0.5,0", "--propagation=0.1,0.1,0.1", "--grain=3 share 0.2"]),
    );
  });
});

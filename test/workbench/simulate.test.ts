import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { MODULES } from "../../src/simulate/catalogue.ts";
import type { Parameter } from "../../src/simulate/engine/parameters.ts";
import { readInstrument } from "../../src/simulate/formats/instrument.ts";
import { writeScript } from "../../src/simulate/formats/vitess/pipe-writer.ts";
import { throughputTable } from "../../src/simulate/formats/throughput.ts";
import { simulate } from "../../src/simulate/run/simulate.ts";
import { scanSeries } from "../../src/simulate/series/scan.ts";
import { simulateSeries } from "../../src/simulate/series/simulate.ts";
import { formatSeriesCsv, seriesTable } from "../../src/simulate/series/table.ts";
import { beamtime } from "../support/cli.ts";
import { entryOf } from "../support/nexus.ts";
import { FILES, modulesOf, openLine, pick } from "./simulate-support.ts";
import { eventually, inChromium, MODES, rounded, visit } from "./support.ts";

const dataRows = (text: unknown) =>
  String(text)
    .split("\n")
    .filter((line) => !line.startsWith("#"));

inChromium("the Simulate view", () => {
  it.each(MODES)("edits, checks, runs and saves an instrument as the library and the command do, %s", async (mode) => {
    const user = await visit(mode, "simulate", FILES);
    await openLine(user);
    await pick(user, /guide/);
    await user.field("Width").fill("-3");
    await user.page.locator(".field", { hasText: /^Width.*Must be (above|at least) 0 cm, not -3/ }).waitFor();
    await user.field("Width").fill("25 mm");
    const command = await user.command();
    expect(command).toEqual(["simulate", "line.yaml", "--set=2.width=25 mm"]);
    await user.press("Start");
    await user.page.getByText("Done: 20,000 trajectories").waitFor();
    await user.role("img", "lambda.dat").waitFor();
    const results = await user.saved(() => user.menu("File", "Save the results…"), "lambda.dat");
    expect(beamtime([...command, "--out", "cli", "--no-plots"], user.folder).status).toBe(0);
    expect(dataRows(results["lambda.dat"])).toEqual(dataRows(readFileSync(join(user.folder, "cli", "lambda.dat"))));
    const nexus = await user.saved(() => user.menu("File", "Save as NeXus…"));
    expect((await entryOf(nexus["line.nxs"])).get("parameters/trajectories").value).toBe(20_000n);

    await user.press("Add a module…");
    await user.role("searchbox", "Search").fill("slit");
    await user.page.keyboard.press("Enter");
    await eventually(() => modulesOf(user)).toEqual(["source", "guide", "slit", "monitor1D"]);
    await user.field("Width").fill("1");
    const yaml = await user.saved(() => user.menu("File", "Save as YAML…"));
    const instrument = readInstrument({ name: "line.yaml", content: yaml["line.yaml"] });
    await user.press("Check");
    expect(await user.role("region", "Pipe").textContent()).toBe(writeScript(instrument, "pipe").text);
    await user.page.keyboard.press("Escape");

    await user.press("Start");
    await user.tab("Flux");
    const expected = await simulate(instrument, { files: FILES });
    const rows = async () => (await user.rows("Flux after each module")).map((row) => row.slice(0, -2));
    await eventually(rows).toEqual(throughputTable(expected).rows);
    await user.tab("Log");
    expect(await user.role("log").textContent()).toContain("module slit");
    await user.tab("Monitors");
    await user.press("Enlarge lambda.dat");
    expect(String((await user.saved(() => user.menu("Save", "Figure as SVG")))["lambda.svg"])).toContain(
      "previous run",
    );
  });

  it("rearranges modules by keys, undoes it, and carries packets and commands", async () => {
    const user = await visit("served", "simulate", FILES);
    const { keyboard } = user.page;
    await openLine(user);
    await pick(user, /source/);
    for (const key of ["ArrowDown", "Alt+ArrowDown"]) await keyboard.press(key);
    expect(await modulesOf(user)).toEqual(["source", "monitor1D", "guide"]);
    await user.press("Remove");
    expect(await modulesOf(user)).toEqual(["source", "monitor1D"]);
    for (const key of ["Control+z", "Control+z", "Control+Shift+z", "Control+z"]) await keyboard.press(key);
    expect(await modulesOf(user)).toEqual(["source", "guide", "monitor1D"]);

    await user.saved(async () => {
      await user.menu("File", "Save a packet…");
      await user.press("Continue");
    });
    for (const [item, count] of [
      ["Insert a packet after this module…", 4],
      ["Add a packet at the end…", 5],
    ] as const) {
      await user.menu("File", item);
      await user.choose("packet.yaml");
      await eventually(async () => (await modulesOf(user)).length).toBe(count);
    }
    expect(await modulesOf(user)).toEqual(["source", "guide", "guide", "monitor1D", "guide"]);
    await user.field("Enabled").uncheck();
    const script = await user.saved(async () => {
      await user.menu("File", "Save as a command…");
      await user.press("Continue");
    }, "line.sh");
    expect(String(script["line.sh"]).match(/\$V\/\w+/g)).toEqual(["$V/source", "$V/guide", "$V/guide", "$V/monitor1D"]);
    await user.menu("File", "Open…");
    await user.choose("line.sh");
    await user.press("Leave it");
    await eventually(() => modulesOf(user)).toEqual(["source", "guide", "guide", "monitor1D"]);
  });

  it("asks for a missing file, fills monitors while it runs, and ends at Stop or at the time limit", async () => {
    const user = await visit("static", "simulate", FILES);
    await user.dropFromDisk("line.yaml");
    expect(await user.role("dialog").textContent()).toContain('"spectrum.txt", which was not found');
    await user.press("Open it to mend them");
    await user.role("alert").waitFor();
    await user.press("Choose spectrum file");
    await user.choose("spectrum.txt");
    await user.role("alert").waitFor({ state: "detached" });
    await pick(user, /Instrument and run/);
    await user.field("Trajectories").fill("1e13");
    await user.field("Threads").fill("2");
    await user.press("Start");
    await user.role("img", "lambda.dat").waitFor();
    await user.press("Stop");
    await user.page.getByText(/^Stopped at/).waitFor();
    const results = await user.saved(() => user.menu("File", "Save the results…"));
    expect(String(results["lambda.dat"])).toMatch(/partial/i);
    await user.field("Time limit").fill("0.3");
    await user.press("Start");
    await user.role("button", "Stop").waitFor({ state: "detached" });
    await user.page.getByText(/^Stopped at/).waitFor();

    await user.drop({ "kept.dat": String(results["lambda.dat"]) });
    await user.role("img", "kept.dat").waitFor();
  });

  it("defines and runs a series as the library does, and saves it with the instrument", async () => {
    const user = await visit("served", "simulate", FILES);
    await openLine(user);
    await user.tab("Series");
    await user.press("Vary a parameter");
    await user.field("Parameter").fill("guide.m");
    await user.field("Values").fill("1:3");
    expect(await user.role("alert").textContent()).toContain("must be a range FROM:TO:STEP");
    await user.field("Values").fill("1:3:1");
    await user.page.getByLabel("Seek the most in").selectOption("lambda.dat");
    await user.press("Start the series");
    await user.page.getByText("Done: 3 of 3 runs").waitFor();
    await user.page.getByText(/Highest total in lambda.dat: run003 \(guide.m = 3\)/).waitFor();

    const yaml = await user.saved(() => user.menu("File", "Save as YAML…"));
    const series = scanSeries(readInstrument({ name: "line.yaml", content: yaml["line.yaml"] }));
    const expected = await simulateSeries(series, { files: FILES });
    expect(await user.rows("Runs")).toEqual(seriesTable(expected).rows);
    const saved = await user.saved(
      () => user.menu("Save", "Table, report and each run's files"),
      "series.csv",
      "run002_lambda.dat",
    );
    expect(rounded(saved["series.csv"])).toBe(rounded(formatSeriesCsv(expected)));
    const nexus = await user.saved(() => user.menu("Save", "Table and spectra as NeXus"));
    expect([...(await entryOf(nexus["line-series.nxs"])).get("lambda_total/guide_m").value]).toEqual([1, 2, 3]);
    expect(beamtime([...(await user.command()), "--out", "cli", "--no-plots"], user.folder).status).toBe(0);
    expect(dataRows(saved["run002_lambda.dat"])).toEqual(
      dataRows(readFileSync(join(user.folder, "cli", "run002_lambda.dat"))),
    );
  });

  it("keeps edits through a bad file and a reload, and asks before it replaces another's change", async () => {
    const user = await visit("served", "simulate", { ...FILES, "bad.yaml": "beamtime: 1\nmodules: [\n" });
    const path = join(user.folder, "line.yaml");
    await openLine(user);
    await user.field("Name").fill("<b>cold</b>");
    await user.menu("File", "Open…");
    await user.choose("bad.yaml");
    expect(`error: ${await user.role("alert").textContent()}\n`).toBe(
      beamtime(["simulate", "bad.yaml"], user.folder).stderr,
    );
    await user.page.reload();
    await eventually(() => modulesOf(user)).toEqual(["<b>cold</b>", "guide", "monitor1D"]);

    writeFileSync(path, `${FILES["line.yaml"]}# theirs\n`);
    for (const [answer, content] of [
      ["Cancel", "# theirs"],
      ["Replace", "<b>cold</b>"],
    ]) {
      await user.menu("File", "Save as YAML…");
      await user.press("Save");
      await user.page.getByText("line.yaml has been changed by someone else").waitFor();
      await user.press(answer);
      await eventually(() => readFileSync(path, "utf8")).toContain(content);
    }
  });

  it("loads a view's code only when it is opened, draws the instrument, and has a form for every module", async () => {
    const user = await visit("static", "simulate");
    const loaded = () => user.requests.flatMap((url) => /(Simulate|Scene|Plan|Reduce)View-.*\.js/.exec(url)?.[1] ?? []);
    await user.settled();
    expect(loaded()).toEqual(["Simulate"]);
    await user.tab("3-D view");
    await user.page.getByText(/Of the lost trajectories: .*velselect/).waitFor();
    expect(loaded()).toEqual(["Simulate", "Scene"]);
    await user.press("velselect");
    await user.role("heading", "velselect").waitFor();

    await user.tab("Log");
    const everything = { beamtime: 1, modules: MODULES.map(({ name, example }) => ({ [name]: example ?? {} })) };
    await user.drop({ "all.yaml": JSON.stringify(everything) });
    await user.press("Open it to mend them");
    await pick(user, /Instrument and run/);
    for (const { name, parameters } of MODULES) {
      await user.page.keyboard.press("ArrowDown");
      const form = await user.page.evaluate(() => ({
        heading: document.querySelector(".module-heading h2")?.textContent,
        controls: document.querySelectorAll(".simulate .section > :is(.field, fieldset)").length,
      }));
      // Besides its parameters, each has six settings and a place to be measured from. Those with a condition may be hidden.
      const declared: Parameter[] = Object.values(parameters);
      expect(form.heading).toBe(name);
      expect(form.controls).toBeGreaterThanOrEqual(declared.filter(({ applies }) => !applies).length + 7);
      expect(form.controls).toBeLessThanOrEqual(declared.length + 7);
    }
  });
});

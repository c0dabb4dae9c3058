import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv";
import { describe, expect, it } from "vitest";
import { beamtime, ROOT, scratch, textOf } from "../../../test/support/cli.ts";
import { SLIT } from "../../../test/support/optimise.ts";
import { loadInstrument } from "../simulate/run.ts";
import { runOptimisation } from "./run.ts";

const QUICK = { threads: 1, figures: [], trajectories: 300 };
const sectionFor = (path: string, min = 1) => ({
  maximise: "total(after)",
  free: [{ path, min, max: 3 }],
  maxRuns: 14,
});

/** Stops after one generation, which is enough to have best values. */
function oneGeneration(file: string, out: string, options: object) {
  const stopper = new AbortController();
  return runOptimisation(file, {
    ...QUICK,
    out,
    signal: stopper.signal,
    onProgress: () => stopper.abort(),
    ...options,
  });
}

describe("an optimisation on disk", () => {
  it("goes on after a stop to the result that it has without one, but not after a change", async () => {
    const folder = scratch({ "slit.yaml": SLIT });
    const file = join(folder, "slit.yaml");
    const out = join(folder, "out");
    const section = sectionFor("w");
    const whole = await runOptimisation(file, { ...QUICK, section, out: join(folder, "whole") });
    expect(await oneGeneration(file, out, { section })).toMatchObject({ stage: "search", runs: 7, succeeded: false });
    writeFileSync(file, `# A comment changes nothing.\n${SLIT}`);
    expect(await runOptimisation(file, { ...QUICK, section, out })).toMatchObject({ resumed: 7, check: whole.check });
    expect(textOf(out, "optimisation.csv")).toBe(textOf(folder, "whole", "optimisation.csv"));

    // The start is the same instrument as before, but the other candidates are not.
    writeFileSync(file, SLIT.replace("height: 1 cm }", "height: w }"));
    const changed = await oneGeneration(file, out, { section });
    expect([changed.resumed, changed.folderWarnings[0].message]).toEqual([0, expect.stringMatching(/begins anew/)]);
    const state = join(out, ".optimise", "state.json");
    writeFileSync(state, textOf(state).replace('"runs":7', '"runs":8'));
    expect((await oneGeneration(file, out, { section })).folderWarnings[0].message).toMatch(/is damaged/);
  });

  it("goes on from a stored state of version 1", async () => {
    const stored = join(ROOT, "test", "fixtures", "stored", "optimisation");
    const out = scratch({ ".optimise/state.json": textOf(stored, "state.json") });
    const { resumed, history } = await oneGeneration(join(stored, "slit.yaml"), out, {});
    expect([resumed, history.length]).toEqual([7, 2]);
  });

  it("writes a best instrument that has its comments, what was set, and its includes", async () => {
    const part = "beamtime: 1\nparameters: { h: 1 cm }\nmodules:\n  - slit: { width: 1 cm, height: h }\n";
    const main = SLIT.replace("slit: { width: w, height: 1 cm }", "include: parts/slit.yaml\n    name: s");
    const plain = SLIT.replace(/parameters:\n.*\n/, "").replace("width: w", "width: 1");
    const folder = scratch({ "main.yaml": main, "parts/slit.yaml": part, "plain.yaml": plain });
    const cases = [
      ["main.yaml", "s.h", "height", 0],
      ["main.yaml", "slit.width", "width", 1],
      ["plain.yaml", "slit.height", "height", 0],
    ] as const;
    for (const [name, path, key, warnings] of cases) {
      const options = { section: sectionFor(path, 1.5), set: { "2.bins": 7 } };
      const { bestFile, parameters, folderWarnings } = await oneGeneration(join(folder, name), scratch(), options);
      const { modules, errors } = loadInstrument(bestFile);
      expect([errors, modules[1].parameters.bins, modules[2].parameters[key]]).toEqual([[], 7, parameters[0].best]);
      expect(textOf(bestFile)).toContain("# This is what changes.");
      expect(folderWarnings).toHaveLength(warnings);
    }
  });

  it("is printed by the command as JSON that fits the schema", () => {
    const folder = scratch({ "slit.yaml": SLIT });
    const flags = "--free w=1:3 --start w=15mm --max-runs 7 --trajectories 300 --no-plots --json".split(" ");
    const goal = ["--maximise", "total(after)", "--constraint", "width(after) < 2 cm"];
    const { status, stdout } = beamtime(["optimise", "slit.yaml", ...goal, ...flags], folder);
    const printed = JSON.parse(stdout);
    const closed = (_key, value) => (value?.properties ? { additionalProperties: false, ...value } : value);
    const schema = JSON.parse(readFileSync(join(ROOT, "schema", "results.schema.json"), "utf8"), closed);
    const validate = new Ajv().compile({ definitions: schema.definitions, $ref: "#/definitions/optimisation" });
    expect([status, validate(printed), validate.errors]).toEqual([0, true, null]);
    expect(printed.parameters[0]).toMatchObject({ start: 1.5, unit: "cm" });
    expect(beamtime(["optimise", "slit.yaml", "--free", "w=3:1", ...goal], folder).status).toBe(2);
  });
});

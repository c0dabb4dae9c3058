/** Reads NeXus files back with h5wasm. python/tests/test_nexus.py does so with independent readers. */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import * as library from "../src/index.ts";
import { loadScans, readSource, runInstrument, runSeries } from "../src/node/index.ts";
import { DETECTOR_EVENTS_HEADER } from "../src/simulate/formats/event-files.ts";
import { eventGroups } from "../src/simulate/formats/nexus/events.ts";
import { udunits } from "../src/text/nexus/units.ts";
import { beamtime, ROOT, scratch } from "./support/cli.ts";
import { entryOf } from "./support/nexus.ts";

const YAML = `beamtime: 1
seed: 12
modules:
  - source:
      moderators: [{ width: 2 cm, height: 2 cm, temperature: 40 K, flux: 1e13 n/(cm² s) }]
      trajectories: 500
      minWavelength: 2 Å
      maxWavelength: 6 Å
      distance: 2 m
      windowWidth: 4 cm
      windowHeight: 2 cm
  - slit: { width: 4, height: 2 }
  - monitor1D: { file: title.dat, quantity: lambda, min: 2, max: 6, bins: 8 }
  - monitor2D: { file: spot.dat, x: pos_y, xMin: -2, xMax: 2, xBins: 200, y: pos_z, yMin: -1, yMax: 1, yBins: 100 }
  - detector: { distance: 50, width: 8, height: 4, columns: 4, rows: 2, eventFile: hits.dat }
`;
const instrumentOf = (content = YAML) => library.readInstrument({ name: "own.yaml", content });
const sum = (values) => values.reduce((total, value) => total + value, 0);

describe("a simulation", () => {
  it("has its monitors, its input and its weighted events", async () => {
    const instrument = instrumentOf();
    const result = await library.simulate(instrument);
    const entry = await entryOf(library.simulationNexus(result, instrument));
    const [spectrum, map] = result.outputs;
    // The monitor's name is that of the entry's own title.
    expect(entry.attrs.default.value).toBe("title_2");
    expect(entry.get("title_2/data_errors").value).toEqual(spectrum.errors);
    expect(entry.get("title_2/x").attrs.units.value).toBe("angstrom");
    expect(entry.get("spot").attrs.axes.value).toEqual(["y", "x"]);
    expect(entry.get("spot/data").shape).toEqual([100, 200]);
    expect(entry.get("spot/data").value).toEqual(map.values);
    expect(entry.get("parameters/seed").value).toBe(12n);
    expect(entry.get("input/data").value).toContain("eventFile: hits.dat");
    expect(sum(entry.get("instrument/hits/events/event_weight").value)).toBeWithin("0.001 %", result.stages[4].rate);
    expect([...entry.get("instrument/hits/x_pixel_offset").value]).toEqual([-3, -1, 1, 3, -3, -1, 1, 3]);
  });

  it("may have a detector that nothing hit", async () => {
    const instrument = instrumentOf(YAML.replace("distance: 50", "distance: 50, theta: 90"));
    const entry = await entryOf(library.simulationNexus(await library.simulate(instrument), instrument));
    expect(entry.get("instrument/hits/events/event_id").shape).toEqual([0]);
  });

  it("keeps --nexus through parts that are merged", async () => {
    const folder = scratch({ "own.yaml": YAML });
    beamtime(["simulate", "own.yaml", "--part", "1/1", "--nexus", "--no-plots", "--out", "out"], folder);
    const { stages } = JSON.parse(beamtime(["merge", "out", "--json"], folder).stdout);
    const entry = await entryOf(readFileSync(join(folder, "out/results.nxs")));
    expect(entry.get("instrument/hits/events/event_id").shape).toEqual([stages[4].trajectories]);
  });

  it("refuses, before it writes, an output with the name of the NeXus file", async () => {
    const out = join(scratch(), "out");
    const clashing = instrumentOf(YAML.replace("hits.dat", "Results.nxs"));
    await expect(runInstrument(clashing, { out, nexus: true, threads: 1 })).rejects.toThrow(/called results.nxs/);
    expect(existsSync(out)).toBe(false);
  });
});

describe("events", () => {
  const encode = (text) => new TextEncoder().encode(text);
  function groupsOf(rest) {
    const warnings = [];
    function* blocks() {
      yield encode(DETECTOR_EVENTS_HEADER);
      yield* rest();
    }
    return { groups: eventGroups([{ name: "hits.dat", blocks }], (problem) => warnings.push(problem)), warnings };
  }

  it("are read across the ends of blocks, and turned to NeXus's axes", () => {
    const { groups } = groupsOf(() => ["1 2 3 4 5 6 1 0 0\n1 2 3 7", ".5 8 0 0 0 1\n"].map(encode));
    const { x_pixel_offset, z_pixel_offset, events } = groups[0][1].members.hits.members;
    expect([...x_pixel_offset.value, ...z_pixel_offset.value]).toEqual([2, 1]);
    expect([...events.members.event_time_offset.value]).toEqual([4, 7.5]);
    expect([...events.members.event_spin_z.value]).toEqual([1, 0]);
  });

  it("past the limit are left out with a warning, without reading to their end", () => {
    const block = new Uint8Array(2 ** 20).fill(10);
    const { groups, warnings } = groupsOf(function* () {
      for (;;) yield block;
    });
    expect(groups).toEqual([]);
    expect(warnings).toEqual([{ file: "hits.dat", message: expect.stringMatching(/left out.*5,000,000 events/) }]);
  });
});

describe("a series", () => {
  it("that is done gets the spectra of all its runs without tracing", async () => {
    const out = scratch();
    const values = [0.4, 0.8, 1.2, 1.6, 2, 2.4, 2.8, 3.2, 3.6];
    const lean = instrumentOf(YAML.replace(/ {2}- monitor2D[^]*/, ""));
    const series = library.scanSeries(lean, { vary: [{ parameter: "slit.width", values }] });
    const options = { out, threads: 1, figures: [], seed: 3 };
    await runSeries(series, options);
    const { resumed, outcomes } = await runSeries(series, { ...options, nexus: true });
    const entry = await entryOf(readFileSync(join(out, "series.nxs")));
    expect(resumed).toBe(9);
    expect([...entry.get("title_total/slit_width").value]).toEqual(values);
    expect([...entry.get("title_total/data").value]).toEqual(outcomes.map(({ monitors }) => monitors[0].total.value));
    expect(entry.get("title_2/data").shape).toEqual([9, 8]);
    expect(entry.get("runs/seed").value[8]).toBe(3);
  });

  it("that is no grid is a list, and keeps spectra with other bins apart", async () => {
    const vary = [
      { parameter: "monitor1D.bins", values: [4, 5] },
      { parameter: "seed", values: [8, 9] },
    ];
    const result = await library.simulateSeries(library.scanSeries(instrumentOf(), { vary, together: true }));
    const entry = await entryOf(library.seriesNexus(result));
    expect(entry.get("title_total").attrs.axes.value).toEqual(["run"]);
    expect([entry.get("title_2/data").shape, entry.get("title_3/data").shape].flat()).toEqual([1, 4, 1, 5]);
    expect([...entry.get("runs/seed").value]).toEqual([8, 9]);
  });
});

it("has an optimisation's history and best values", async () => {
  const section = { maximise: "total(title.dat)", free: [{ path: "slit.width", min: "1", max: "4" }], maxRuns: 12 };
  const lean = instrumentOf(YAML.replace(/ {2}- monitor2D[^]*/, ""));
  const result = await library.optimise(lean, { section, sampling: "plain" });
  const entry = await entryOf(library.optimisationNexus(result));
  expect([...entry.get("history/data").value]).toEqual(result.history.map(({ merit }) => merit.value));
  expect(entry.get("best/slit_width").value).toBe(result.parameters[0].best);
  expect(entry.get("check/best_errors").value).toBe(result.check.best.error);
});

it("has a scan's points and its fit", async () => {
  const scans = [library.readScanData(readSource(join(ROOT, "examples/soft-mode/data/scan0001.dat")))];
  const analysis = library.analyseScans({ scans }, { fit: ["gaussian"], spurions: "off" });
  const entry = await entryOf(library.analysisNexus(analysis));
  const [{ points, fit }] = analysis.curves;
  expect([...entry.get("curve_1/data_errors").value]).toEqual(points.map(({ error }) => error));
  expect(entry.get("curve_1/x").attrs.units.value).toBe("meV");
  expect(entry.get("curve_1_parameters/centre1").value).toBe(fit.parameters.centre1.value);
});

it("has a reduction's points, cuts or pooled view", async () => {
  const data = (await loadScans(join(ROOT, "examples/multiflexx/scans"))).select([6]);
  const points = await entryOf(library.reductionNexus(data));
  expect(points.get("slice_06/counts").value).toEqual(data.slices[0].columns.counts);
  const set = data.cut([1, 0, -0.3], [1, 0, 0.3]);
  const cuts = await entryOf(library.reductionNexus(data, set));
  expect([...cuts.get("slice_06_cut/data").value]).toEqual(set.cuts[0].points.map(({ intensity }) => intensity));
  const powder = library.powderAverage(data);
  expect((await entryOf(library.reductionNexus(data, powder))).get("powder/data").value).toEqual(powder.intensity);
});

it.each([
  ["n/(cm² s Å sr)", "counts/(cm^2 s angstrom sr)"],
  ["Å⁻¹", "angstrom^-1"],
  ["µeV", "ueV"],
  ["nm", "nm"],
  ["mbarn/sr/meV/f.u.", "mbarn/sr/meV"],
])("spells the unit %s as %s", (ours, theirs) => expect(udunits(ours)).toBe(theirs));

/** What users keep must open in every later release. Add files to fixtures/stored, and never edit them. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { digestOfFile } from "../src/node/digest.ts";
import { readRecord, unpackSpectra } from "../src/node/series/records.ts";
import { readInstrumentInf, readSimulationInf } from "../src/simulate/formats/vitess/inf-files.ts";
import { readMonitorFile } from "../src/simulate/formats/vitess/monitor-reader.ts";
import { readDispersion } from "../src/triple-axis/dispersion/read.ts";
import { readScanList } from "../src/triple-axis/night/list.ts";
import { readScan } from "../src/triple-axis/read.ts";
import { readSpectrometer } from "../src/triple-axis/spectrometer/read.ts";
import { beamtime, ROOT, scratch, textOf } from "./support/cli.ts";
import { expectWithin } from "./support/rays.ts";
import { traceRays, use } from "./support/simulate.ts";

const STORED = join(ROOT, "test", "fixtures", "stored");
const stored = (folder: string, name: string) => ({ name, content: readFileSync(join(STORED, folder, name)) });
const spectrumIn = (folder: string, name = "spectrum.dat") => readMonitorFile({ name, content: textOf(folder, name) });
const SPECTRUM = [4.80858e9, 5.99899e9, 3.26617e9, 1.52842e9];

function succeeds(...args: string[]) {
  const out = scratch();
  expect(beamtime([...args, "--out", out, "--no-plots"])).toMatchObject({ status: 0, stderr: "" });
  return out;
}

/** Within four standard deviations, as a later release may draw other random numbers. */
function expectAgreement(got, wanted) {
  expect(got.x.centres).toEqual(wanted.x.centres);
  wanted.values.forEach((value, bin) =>
    expect(Math.abs(got.values[bin] - value)).toBeLessThan(4 * Math.SQRT2 * wanted.errors[bin]),
  );
}

describe("a stored instrument", () => {
  it.each(["instrument.yaml", "instrument.pipe", "instrument.gui"])("%s gives the stored spectrum", (name) => {
    const out = succeeds("simulate", join(STORED, "instruments", name), "--threads", "1");
    expectAgreement(spectrumIn(out), spectrumIn(join(STORED, "monitors")));
  });

  it("with a scan gives its runs", () => {
    const out = succeeds("series", join(STORED, "instruments", "scan.yaml"), "--threads", "1");
    expect(textOf(out, "series.csv")).toMatch(/run,feeder.m,.*\s+run001,1,.*done\s+run002,3,.*done\s+$/);
    expectAgreement(...[out, join(STORED, "series")].map((folder) => spectrumIn(folder, "run001_spectrum.dat")));
  });
});

describe("stored results", () => {
  it("hold a spectrum", () =>
    expect(readMonitorFile(stored("monitors", "spectrum.dat"))).toMatchObject({
      kind: "spectrum",
      x: { name: "lambda", unit: "Å", edges: Float64Array.of(2, 4, 6, 8, 10) },
      values: Float64Array.from(SPECTRUM),
      errors: Float64Array.of(1.8626e8, 1.50321e8, 6.03272e7, 2.38542e7),
      counts: Float64Array.of(766, 2069, 3742, 4813),
    }));

  it.each(["matrix", "xyz", "compact-matrix", "compact-xyz", "integer-matrix"])("hold a map as %s", (format) => {
    const map = readMonitorFile(stored("monitors", `${format}.dat`));
    expect(map).toMatchObject({
      x: { name: "pos_y", edges: Float64Array.of(-1.5, -0.5, 0.5, 1.5) },
      y: { name: "pos_z", edges: Float64Array.of(-2, 0, 2) },
    });
    const seconds = format === "integer-matrix" ? 60 : 1;
    [2.69128e9, 2.54286e9, 2.5035e9, 2.60187e9, 2.60613e9, 2.65652e9].forEach((rate, bin) =>
      expectWithin(map.values[bin], rate * seconds, 3e-4),
    );
    if (format.endsWith("xyz")) expect(map.counts).toEqual(Float64Array.of(1953, 1833, 1847, 1909, 1919, 1929));
  });

  it("say where the instrument ended, and what its source was", () => {
    expect(readInstrumentInf(stored("monitors", "instrument.inf"))).toMatchObject({
      pathLength: 1200,
      exit: { origin: [1200, 0, 0] },
    });
    expect(readSimulationInf(stored("monitors", "simulation.inf"))).toEqual({
      measuringTime: 60,
      desiredWavelength: 4,
      frequency: 0,
      bunches: 1,
    });
  });

  it("hold the record from which a series goes on", () => {
    const { outcome, files, spectra } = readRecord(join(STORED, "series"), "run001")!;
    expect(outcome).toMatchObject({ status: "done", trajectories: 20_000, rate: { value: 3794238551.4551315 } });
    expect(files).toEqual([["run001_spectrum.dat", digestOfFile(join(STORED, "series", "run001_spectrum.dat"))]]);
    expect(Object.values(unpackSpectra(spectra))).toMatchObject([{ counts: Float64Array.of(214, 617, 1221, 1956) }]);
  });

  it("hold a simulated triple-axis scan", () => {
    const scan = readScan(stored("scan", "strontium-titanate.dat"));
    expect(scan).toMatchObject({ format: "ill", cell: { a: 3.905 }, u: [1, 1, 0], v: [0, 0, 1], fixed: "ef" });
    expect(scan.fixedEnergy).toBeCloseTo(14.7, 4);
    expect(scan.points).toMatchObject([
      { hkl: [0, 0, 2], e: -0.4, counts: 154 },
      { hkl: [0, 0, 2], e: 0, counts: 27784584 },
      { hkl: [0, 0, 2], e: 0.4, counts: 162 },
    ]);
  });
});

it("stored parts merge", () => {
  const { values, counts } = spectrumIn(succeeds("merge", join(STORED, "parts")));
  expect([...values]).toEqual(SPECTRUM);
  expect([...counts]).toEqual([766, 2069, 3742, 4813]);
});

it.each([
  ["vitess.dat", "vitess"],
  ["exponents.dat", "vitess"],
  ["records.bin", "vitess"],
  ["windows.bin", "vitess"],
  ["records.nodebug.bin", "vitess"],
  ["records.float.bin", "vitess"],
  ["mcstas.dat", "mcstas"],
  ["particles.mcpl", "mcpl"],
  ["particles.mcpl.gz", "mcpl"],
] as const)("stored rays in %s are read", async (file, format) => {
  const files = { [file]: stored("rays", file).content };
  const { rays } = await traceRays(use("read_in", { file, format }), [], { files });
  expect(rays.map(({ sz }) => sz)).toEqual([1, -1, -1, -1]);
  const second = { time: 2.03997, wavelength: 4.03182, weight: 3.36571e10, y: -1.10766, z: 1.81246 };
  for (const [name, value] of Object.entries({ ...second, dx: 0.999186, dy: -0.0295675, dz: 0.0274322 }))
    expectWithin(rays[1][name], value, 1e-4);
});

it("a spectrometer file of format 1 opens", () => {
  expect(readSpectrometer(stored("spectrometers", "cold.yaml"))).toMatchObject({
    senses: [1, -1, 1],
    analyser: { dSpacing: 3.354, horizontalRadius: "optimal" },
    darkAngles: [{ fixedTo: "sample", from: 165, to: 195 }],
    filters: [{ material: "Be", thickness: 12, temperature: 77, position: "after" }],
    selector: { bandwidth: 0.3 },
  });
});

it("a dispersion file of format 1 opens", () => {
  expect(readDispersion(stored("dispersions", "soft-phonon.yaml"))).toMatchObject({
    parameters: [{ name: "gap", start: 3, min: 0 }, { start: 35 }, { start: 0.3 }, { start: 1e-5 }],
    branches: [{ name: "TO", energy: { text: "sqrt(gap^2 + (velocity * q)^2)" }, width: { text: "damping" } }],
  });
});

it("a list of scans opens", () => {
  const spectrometer = readSpectrometer(stored("spectrometers", "cold.yaml"));
  const scans = readScanList(stored("lists", "night.scans"), {}, spectrometer);
  expect(scans.map(({ name, scan }) => `${name}: ${scan.points.length}`)).toEqual([
    "TA phonon: 23",
    "R point: 31",
    "Soft mode: 29",
    "Across the zone: 31",
  ]);
});

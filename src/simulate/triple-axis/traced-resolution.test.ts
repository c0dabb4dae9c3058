import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { ROOT } from "../../../test/support/cli.ts";
import { resolutionAt } from "../../triple-axis/resolution/methods.ts";
import { readSpectrometer } from "../../triple-axis/spectrometer/read.ts";
import { studyWithTracing } from "./resolution-job.ts";
import { tracedResolution } from "./traced-resolution.ts";

const THERMAL = readSpectrometer({
  name: "thermal.yaml",
  content: readFileSync(join(ROOT, "examples/spectrometers/thermal.yaml")),
});
const POINT = { ei: 19.7, ef: 14.7, q: 3 };

/** Both crystals focus both ways, and no collimator cuts their outlines, which Popovici's Gaussians would not follow. */
function focusing(senses, radius = "optimal") {
  const bent = { horizontalRadius: radius, verticalRadius: radius, mosaic: 50, width: 14, height: 10 };
  return {
    ...THERMAL,
    senses,
    distances: [200, 200, 100, 100],
    collimation: undefined,
    verticalCollimation: undefined,
    source: { width: 2, height: 2 },
    detector: { width: 1.5, height: 1.5 },
    monochromator: { ...THERMAL.monochromator, ...bent },
    analyser: { ...THERMAL.analyser, ...bent },
    sample: { mosaic: 20, shape: "cuboid", width: 1.5, depth: 0.6, height: 1 },
  };
}

describe("the traced resolution", () => {
  it.each([[[-1, 1, -1]], [[1, -1, -1]]])(
    "agrees with Popovici's for focusing crystals and the senses %j",
    async (senses) => {
      const traced = await tracedResolution(focusing(senses), POINT, { trajectories: 60_000 });
      const popovici = resolutionAt(focusing(senses), POINT, "popovici");
      const flat = resolutionAt(focusing(senses, "flat"), POINT, "popovici");
      for (const widths of ["braggWidths", "projectedWidths"])
        popovici[widths].forEach((width, axis) => expect(traced[widths][axis]).toBeWithin("8 %", width));
      expect(traced.tilt).toBeWithin(0.08, popovici.tilt);
      // A Gaussian is denser at its centre than the even distribution of the same variance, so Popovici's R0 is higher.
      expect(traced.r0).toBeWithin("30 %", popovici.r0);
      expect(traced.r0PerMonitor).toBeWithin("20 %", popovici.r0PerMonitor);
      expect(traced.projectedWidths[2]).toBeGreaterThan(2 * flat.projectedWidths[2]);
    },
  );

  it("has errors that match the scatter between seeds", async () => {
    const runs = [];
    for (let seed = 1; seed <= 8; seed++)
      runs.push(await tracedResolution(THERMAL, POINT, { trajectories: 12_000, seed }));
    const pulls = [0, 2, 3].flatMap((axis) => {
      const mean = runs.reduce((sum, run) => sum + run.projectedWidths[axis], 0) / runs.length;
      return runs.map((run) => (run.projectedWidths[axis] - mean) / run.errors.projectedWidths[axis]);
    });
    expect(Math.hypot(...pulls) / Math.sqrt(pulls.length - 3)).toBeWithin(0.4, 1);
  });

  it("names what the file lacks", async () => {
    const study = studyWithTracing({ ...THERMAL, detector: undefined }, { q: 3, method: "traced" });
    await expect(study).rejects.toThrow(/the traced method needs detector.width, detector.height/);
  });
});

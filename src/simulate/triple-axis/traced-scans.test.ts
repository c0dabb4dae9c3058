import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { ROOT } from "../../../test/support/cli.ts";
import { analyseScans, readScansInputs } from "../../triple-axis/analysis/job.ts";
import { curvesOf } from "../../triple-axis/analysis/scan-curves.ts";
import { probeCurve } from "../../triple-axis/dispersion/probe.ts";
import { rayNoiseWarnings } from "./scan-job.ts";
import { withTracedResolution } from "./traced-scans.ts";

const open = (name) => ({ name, content: readFileSync(join(ROOT, "examples", name)) });
const VALUES = { spectrometer: "spectrometers/thermal.yaml", dispersion: "soft-mode/dispersion.yaml" };
const inputs = readScansInputs(["soft-mode/data/scan0001.dat"], VALUES, open);

it("gives a scan on focusing crystals the wider resolution of traced rays", async () => {
  const traced = await withTracedResolution(inputs, 150_000);
  const [analytic, corrected] = [inputs, traced].map(
    ({ scans }) => probeCurve(curvesOf(scans[0])[0], inputs.spectrometer).probes[12],
  );
  // A crystal 18 cm high at 2 m fills its angles evenly, so collimators narrow it less than they narrow a Gaussian.
  const height = ({ axes }) => Math.hypot(...axes[2]);
  expect(height(corrected) / height(analytic)).toBeWithin(0.06, 1.08);
  expect(corrected.centre[3]).not.toBe(analytic.centre[3]);
  expect(corrected.centre[3]).toBeWithin(0.2, analytic.centre[3]);
});

it("warns of a monitor that counts higher orders, until it is corrected", () => {
  const warned = (values) =>
    analyseScans(inputs, { ...VALUES, range: [8, 12], spurions: "off", ...values }).warnings.some(({ message }) =>
      message.includes("give --harmonics"),
    );
  expect([warned({}), warned({ harmonics: 320 })]).toEqual([true, false]);
});

it("warns where the rays are noisier than the counts", () => {
  expect(rayNoiseWarnings({ points: [{ counts: 100, error: 30 }] })[0].message).toMatch(/3.0 times.* factor of 9 /);
  expect(rayNoiseWarnings({ points: [{ counts: 100, error: 9 }] })).toEqual([]);
});

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { ROOT } from "../../../test/support/cli.ts";
import { deviation, mean } from "../../../test/support/multiflexx.ts";
import { analyseScans, readScansInputs } from "../../triple-axis/analysis/job.ts";
import { formatAnalysis } from "../../triple-axis/analysis/report.ts";
import { curvesOf } from "../../triple-axis/analysis/scan-curves.ts";
import { readScanData } from "../../triple-axis/analysis/scan-data.ts";
import { fitDispersion } from "../../triple-axis/dispersion/fit.ts";
import { readDispersion } from "../../triple-axis/dispersion/read.ts";
import { formatIllScan } from "../../triple-axis/formats/ill-writer.ts";
import { modifyScan } from "../../triple-axis/modify.ts";
import { planScan } from "../../triple-axis/plan.ts";
import { readScan } from "../../triple-axis/read.ts";
import { applySpectrometer } from "../../triple-axis/spectrometer/apply.ts";
import { readSpectrometer } from "../../triple-axis/spectrometer/read.ts";
import { withCountingNoise } from "./noise.ts";
import { simulateScan } from "./scan.ts";

const example = (name) => ({ name, content: readFileSync(join(ROOT, "examples", name), "utf8") });
const phonon = (gap, velocity) => ({
  name: "phonon.yaml",
  content: `beamtime: 1
dispersion:
  parameters: { gap: ${gap}, velocity: ${velocity}, background: 2e-4 }
  branches: [{ energy: sqrt(gap^2 + (velocity * q)^2), intensity: 0.02 / energy }]`,
});
const TRUTH = { gap: 3, velocity: 30 };
/** Between collimators alone, few rays are lost on their way to the sample, so the scans are quick to trace. */
const COLLIMATED = {
  name: "collimated.yaml",
  content: `beamtime: 1
spectrometer:
  senses: "-+-"
  collimation: [40, 40, 40, 80]
  verticalCollimation: [240, 240, 240, 240]
  monochromator: { crystal: PG002, mosaic: 30 }
  sample: { mosaic: 20 }
  analyser: { crystal: PG002, mosaic: 30 }`,
};
const SPECTROMETER = readSpectrometer(COLLIMATED);
const energyAt = (h) => Math.hypot(TRUTH.gap, (TRUTH.velocity * h * Math.SQRT2 * 2 * Math.PI) / 3.905);

function planOf(changes, spectrometer = SPECTROMETER) {
  const scan = modifyScan(readScan(example("strontium-titanate.buf")), changes);
  return planScan(applySpectrometer(scan, spectrometer), { spectrometer });
}

const fileOf = (scan, i) => ({ name: `${i}.dat`, content: formatIllScan(scan) });
const noisy = (scans, seed) => scans.map((scan) => ({ ...scan, points: withCountingNoise(scan.points, seed) }));

describe("a phonon on a simulated spectrometer", () => {
  const AT = [0, -0.08];
  const expected = [];
  beforeAll(async () => {
    const options = {
      dispersion: phonon(3, 30),
      filter: "both",
      sampling: "plain",
      trajectories: 25_000,
      monitor: 2e4,
    };
    for (const h of AT) {
      const plan = planOf({ qCentre: [h, h, 2], eCentre: energyAt(h) + 0.5, eStep: 0.5, count: 8 });
      expected.push(await simulateScan(plan, undefined, options));
    }
  }, 60_000);

  function analyse(values) {
    const files = [...noisy(expected, 1).map(fileOf), COLLIMATED, phonon(3.6, 26)];
    const open = (name) => files.find((file) => file.name === name);
    return analyseScans(readScansInputs(["0.dat", "1.dat"], values, open), { ...values, spurions: "off" });
  }

  it("is fitted back within errors, where a Gaussian is shifted", () => {
    const folded = analyse({ dispersion: "phonon.yaml", spectrometer: COLLIMATED.name });
    const { whole, parameters, line } = folded.curves[0].fit;
    expect(whole).toMatchObject({ status: "converged", isPoor: false });
    for (const [name, truth] of Object.entries(TRUTH)) {
      expect(parameters[name].error).toBeLessThan(0.05 * truth);
      expect(parameters[name].value).toBeWithin(3 * parameters[name].error, truth);
    }
    expect(line.total[0]).toBeWithin("3 %", whole.sets[0].fitted[0]);
    expect(formatAnalysis(folded)).toMatch(/gap +[\d.]+ ± [\d.]+\n.*by the Cooper-Nathans method/s);

    const { curves } = analyse({ fit: ["gaussian"], overlay: true });
    const [{ centre }] = curves.find(({ files }) => files[0] === "0.dat").fit.peaks;
    expect(centre.value - TRUTH.gap).toBeGreaterThan(Math.max(0.3, 5 * centre.error));
  });

  it("has fitted errors that match the scatter of repeated scans", () => {
    const start = readDispersion(phonon(3, 30));
    const fits = Array.from({ length: 20 }, (_, seed) => {
      const curves = noisy(expected, seed).flatMap((scan, i) => curvesOf(readScanData(fileOf(scan, i))));
      return fitDispersion(curves, start, SPECTROMETER).fit.parameters;
    });
    for (const index of [0, 1]) {
      const scatter = deviation(fits.map((parameters) => parameters[index].value));
      expect(mean(fits.map((parameters) => parameters[index].error))).toBeWithin("40 %", scatter);
    }
  });

  it("is not measured where a limit blocks the spectrometer", async () => {
    const limited = { ...readSpectrometer(example("spectrometers/thermal.yaml")), limits: { a2: [35, 80] } };
    const plan = planOf({ eCentre: 5, eStep: 2, count: 2 }, limited);
    const { points } = await simulateScan(plan, undefined, {
      dispersion: phonon(3, 30),
      filter: "both",
      trajectories: 10_000,
      sampling: "plain",
      noise: true,
    });
    expect(points.map(({ e }) => e)).toEqual([4]);
    expect(Number.isInteger(points[0].counts)).toBe(true);
  });
});

it("counts with Poisson's mean and variance", () => {
  for (const counts of [0.5, 30, 1e6]) {
    const drawn = withCountingNoise(Array(2000).fill({ hkl: [1, 0, 0], e: 0, counts }), 1).map((point) => point.counts);
    expect(mean(drawn)).toBeWithin(4 * Math.sqrt(counts / 2000), counts);
    expect(deviation(drawn)).toBeWithin("8 %", Math.sqrt(counts));
  }
});

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { beamtime, ROOT, scratch } from "../../../test/support/cli.ts";
import { expectWithin, moments } from "../../../test/support/rays.ts";
import { readCrystal } from "../../crystal/read.ts";
import { FWHM_PER_SIGMA } from "../../physics/constants.ts";
import { formatIllScan } from "../../triple-axis/formats/ill-writer.ts";
import { modifyScan, type ScanChanges } from "../../triple-axis/modify.ts";
import { planScan } from "../../triple-axis/plan.ts";
import { readScan } from "../../triple-axis/read.ts";
import { simulateScan } from "./scan.ts";

const example = (ending: string) => join(ROOT, "examples", `strontium-titanate.${ending}`);
const [BUFFER, CRYSTAL] = ["buf", "lpi"].map((ending) => ({
  name: example(ending),
  content: readFileSync(example(ending)),
}));
const OPTICS = { horizontal: [40, 40, 40, 80], sampleMosaic: 20 } as const;
const scanOf = (changes: ScanChanges) => modifyScan(readScan(BUFFER), { optics: OPTICS, eStep: 0, ...changes });
const planOf = (changes: ScanChanges) => planScan(scanOf(changes), { crystal: readCrystal(CRYSTAL) });
const BRAGG = { qCentre: [0, 0, 2], eCentre: 0, count: 11 } as const;
/** Small enough to have no extinction, which would flatten the peak. */
const SPECK = { filter: "both", sampleSize: 0.005, trajectories: 10_000, sampling: "plain" } as const;
const RECIPROCAL = (2 * Math.PI) / 3.905;

describe("a simulated scan", () => {
  it("shows the analyser's second order where the planner predicts it, until it is filtered out", () => {
    const folder = scratch();
    const scan = ["--e-centre", "43", "--e-step", "2", "--collimation", "40-40-40-80"];
    const measure = (filter: string, points: string) => {
      const flags = ["--filter", filter, "--monitor", "10000000", "--trajectories", "8000", "--threads", "1"];
      const run = beamtime(
        [
          "simulate-scan",
          BUFFER.name,
          "--crystal",
          CRYSTAL.name,
          ...scan,
          ...flags,
          "--points",
          points,
          "--format",
          "svg",
          "--out",
          filter,
        ],
        folder,
      );
      expect(run.status, run.stderr).toBe(0);
      const name = join(folder, filter, "strontium-titanate.dat");
      return readScan({ name, content: readFileSync(name) });
    };
    const measured = measure("ki", "11");
    const predicted = planScan(measured).points.filter(({ spurions }) =>
      spurions.some((spurion) => spurion.kind === "energy-coincidence" && spurion.n === 1 && spurion.m === 2),
    );
    const peak = moments(
      measured.points.map(({ e, counts }) => ({ e, weight: counts! })),
      ({ e }) => e,
    );
    expect(predicted).toHaveLength(1);
    expect(Math.abs(peak.mean - predicted[0].e)).toBeLessThan(2);
    expectWithin(peak.mean, 3 * 14.7, 0.01);
    expect(predicted[0].counts).toBeGreaterThan(1000);
    expect(measure("both", "3").points.map(({ counts }) => counts)).toEqual(Array(3).fill(0));
  });

  it.each([
    ["along Q", 0, { qStep: [0, 0, 0.005] }, 0.005 * RECIPROCAL],
    ["across Q", 1, { qStep: [0.003, 0.003, 0] }, 0.003 * Math.SQRT2 * RECIPROCAL],
    ["in energy", 3, { eStep: 0.1 }, 0.1],
    ["along Q, with other senses", 0, { qStep: [0, 0, 0.012], senses: [-1, -1, 1] }, 0.012 * RECIPROCAL],
  ] as const)("has Cooper and Nathans's Bragg width %s", async (_, axis, steps, step) => {
    const plan = planOf({ ...BRAGG, ...steps });
    const { points } = await simulateScan(plan, CRYSTAL, SPECK);
    const { mean, sigma } = moments(
      points.map(({ counts }, i) => ({ i, weight: counts })),
      ({ i }) => (i - 5) * step,
    );
    expect(Math.abs(mean)).toBeLessThan(0.15 * sigma);
    expectWithin(sigma * FWHM_PER_SIGMA, plan.points[5].resolution!.braggWidths[axis], 0.15);
  });

  it("is read back from its file as it was planned", async () => {
    const plan = planOf({ count: 3, qStep: [0.01, 0.01, 0.02], eStep: 1, fixed: "ei", fixedEnergy: 30 });
    const simulated = await simulateScan(plan, CRYSTAL, { filter: "ki", trajectories: 1000 });
    const read = planScan(readScan({ name: "scan.dat", content: formatIllScan(simulated) }));
    expect(read.warnings).toEqual([]);
    expect(read.optics).toEqual(plan.optics);
    expect(read.scan).toMatchObject({ cell: plan.scan.cell, u: plan.scan.u, v: plan.scan.v, fixed: "ei" });
    read.points.forEach((point, i) => {
      expect(point).toMatchObject({ hkl: plan.points[i].hkl, e: plan.points[i].e, monitor: 200_000, temperature: 295 });
      expect(point.recorded!.a3).toBeCloseTo(point.a3!, 3);
      expect(point.recorded!.a4).toBeCloseTo(-plan.points[i].a4!, 3);
    });
  });

  it("rocks the sample as the scan's own convention says", async () => {
    const scan = scanOf({ ...BRAGG, count: 3 });
    const plan = planScan({ ...scan, points: scan.points.map((point, i) => ({ ...point, rocked: { a3: i, a4: 0 } })) });
    const simulated = await simulateScan(plan, CRYSTAL, { ...SPECK, trajectories: 3000 });
    expect(simulated.points[2].counts).toBeLessThan(1e-3 * simulated.points[0].counts);
    const [, , last] = readScan({ name: "scan.dat", content: formatIllScan(simulated) }).points;
    last.hkl.forEach((index, k) => expect(index).toBeCloseTo(plan.points[2].reached![k], 4));
  });

  it("says what it lacks", () => {
    const run = (...flags: string[]) =>
      beamtime(["simulate-scan", BUFFER.name, "--crystal", CRYSTAL.name, "--no-files", ...flags]);
    expect(run()).toMatchObject({ status: 2, stderr: expect.stringMatching(/give them with --collimation/) });
    expect(run("--collimation", "40-40-40-80", "--q-centre", "0,0,20").stderr).toMatch(/can reach no point/);
  });
});

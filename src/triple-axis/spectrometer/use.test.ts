import { describe, expect, it } from "vitest";
import { triangleFromAngles } from "../kinematics.ts";
import { modifyScan } from "../modify.ts";
import { bestMethod } from "../resolution/methods.ts";
import { DEFAULT_SCAN } from "../scan.ts";
import { applySpectrometer, spectrometerOfScan } from "./apply.ts";
import { blockagesAt, uncheckedAt } from "./blocking.ts";
import { reflectsOrder } from "./crystals.ts";
import { armTransmission } from "./transmission.ts";

const FILE = {
  file: "a.yaml",
  senses: [-1, 1, -1],
  fixed: "ef",
  fixedEnergy: 5,
  collimation: ["open", 40, 50, 60],
  monochromator: { crystal: "Si111", dSpacing: 3.1355, mosaic: 20, width: 10 },
  analyser: { dSpacing: 3.354, mosaic: 35 },
};

describe("an arm's transmission", () => {
  const through = (...filters) =>
    armTransmission({ ...FILE, filters: filters.map((own) => ({ position: "after", ...own })) }, "after");

  it("has the Bragg edge of beryllium at 5.2 meV, and is higher when that is cold", () => {
    const [cold, warm] = [77, 293].map((temperature) => through({ material: "Be", thickness: 12, temperature }));
    expect(cold(5.1)).toBeGreaterThan(0.85);
    // Just past the edge, only the six (100) planes scatter: Σ = λ²·6·d·b²/(2V²), less 4 % for thermal motion.
    const bragg = (0.96 * (81.804 / 5.3) * 6 * 1.98 * 0.779 ** 2) / (2 * 16.225 ** 2);
    expect(Math.log(cold(5.1) / cold(5.3)) / 12).toBeWithin("3 %", bragg);
    expect(cold(4.7, 2)).toBeLessThan(1e-3);
    expect(warm(4.7)).toBeLessThan(0.7 * cold(4.7));
    expect(through({ material: "Be", thickness: 12, temperature: 77, singleCrystal: true })(5.3)).toBeGreaterThan(0.85);
  });

  it("multiplies over the filters of that arm alone", () => {
    const graphite = { material: "PG", thickness: 5 };
    expect(through(graphite)(14.7)).toBeGreaterThan(0.8);
    expect(through(graphite)(14.7, 2)).toBeLessThan(0.02);
    expect(through(graphite, graphite)(14.7, 2)).toBeWithin("0.0001 %", through(graphite)(4 * 14.7) ** 2);
    expect(through({ ...graphite, position: "before" })(14.7, 2)).toBe(1);
  });

  it("is a triangle in wavelength for a selector", () => {
    const selector = { position: "before", bandwidth: 0.6, transmission: 0.9, leakage: 0.001 };
    const before = armTransmission({ ...FILE, selector }, "before");
    [0.9, 0.15, 0.001].forEach((value, i) => expect(before(8, i + 1)).toBeWithin(1e-12, value));
    expect(armTransmission({ ...FILE, selector }, "after")(8, 2)).toBe(1);
  });
});

it("knows that silicon (222) is forbidden, and (333) and (444) are not", () => {
  expect([1, 2, 3, 4].map((order) => reflectsOrder(FILE.monochromator, order))).toEqual([true, false, true, true]);
  expect(reflectsOrder(FILE.analyser, 2)).toBe(true);
});

describe("a setting", () => {
  /** ki points at the azimuth −A3, and kf at A4 − A3. */
  const at = (a3, a4, more = {}) => ({ a2: -41, a3, a4, a6: -41, triangle: triangleFromAngles(2, 2, a3, a4), ...more });
  const messages = (file, setting) => blockagesAt(file, setting).map(({ message }) => message);

  it("is held to limits by magnitude, and A3 after whole turns", () => {
    const file = { limits: { a2: [20, 41], a3: [-100, 100], a4: [5, 120] } };
    expect(messages(file, at(300, -120))).toEqual([]);
    expect(messages(file, at(150, -3))).toEqual([
      "A3 = 150.00° is outside its limits of -100° to 100°",
      "|A4| = 3.00° is outside its limits of 5° to 120°",
    ]);
  });

  it("meets a dark angle on the sample with either beam", () => {
    const file = { darkAngles: [{ name: "the pillar", fixedTo: "sample", from: 170, to: -150 }] };
    expect(messages(file, at(-20, 60))).toEqual(["the pillar blocks the incoming beam"]);
    expect(messages(file, at(20, 60))).toEqual([]);
    expect(messages(file, at(-140, 60))).toEqual(["the pillar blocks the outgoing beam"]);
    const unoriented = at(-20, 60, { unoriented: true });
    expect(messages(file, unoriented)).toEqual([]);
    expect(uncheckedAt(file, unoriented)).toMatch(/dark angles on the sample cannot be checked/);
  });

  it("meets one on the beam at the same A4, whatever A3", () => {
    const file = { darkAngles: [{ fixedTo: "beam", from: 50, to: 70 }] };
    for (const a3 of [0, 111, -250]) {
      expect(messages(file, at(a3, 60))).toEqual(["dark angle 1 blocks the outgoing beam"]);
      expect(messages(file, at(a3, -60))).toEqual([]);
    }
  });
});

describe("a scan on a spectrometer", () => {
  it("takes its geometry, energy and optics", () => {
    expect(applySpectrometer(DEFAULT_SCAN, FILE)).toMatchObject({
      fixedEnergy: 5,
      spectrometer: { dM: 3.1355, senses: [-1, 1, -1] },
      optics: { horizontal: [10_000, 40, 50, 60], monochromatorMosaic: 20 },
      warnings: [],
    });
  });

  it("keeps what was measured, with a warning", () => {
    const measured = { ...DEFAULT_SCAN, file: "scan.dat", measurement: {} };
    const scan = applySpectrometer(measured, FILE);
    expect(scan).toMatchObject({
      fixedEnergy: 14.7,
      spectrometer: measured.spectrometer,
      points: measured.points,
      measurement: {},
    });
    expect(scan.warnings.map(({ message }) => message)).toEqual([
      "the scan keeps its own dM = 3.354 Å, although a.yaml has 3.1355 Å",
      "the scan keeps its own senses +-+, although a.yaml has -+-",
      "the scan keeps its own fixed Ef = 14.7 meV, although a.yaml has Ef = 5 meV",
    ]);
  });

  it("gives the spectrometer back with later changes", () => {
    const scan = applySpectrometer(DEFAULT_SCAN, FILE);
    expect(spectrometerOfScan(scan, FILE)).toMatchObject(FILE);
    const changed = spectrometerOfScan(modifyScan(scan, { dM: 1.8, optics: { monochromatorMosaic: 9 } }), FILE);
    expect(changed.monochromator).toEqual({ dSpacing: 1.8, mosaic: 9, width: 10 });
    expect(bestMethod(spectrometerOfScan(scan))).toBe("cooper-nathans");
  });
});

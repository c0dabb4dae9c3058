import { describe, expect, it } from "vitest";
import { survivesMutation } from "../../test/support/mutate.ts";
import { BUFFER, ICE, ICP, ICP_BRAGG, ICP_MOTORS, ILL, scanFrom, SPICE, spiceWith } from "../../test/support/scans.ts";
import { InputError } from "../text/errors.ts";
import { columnNamed } from "./measurement.ts";
import { modifyScan } from "./modify.ts";
import { planScan } from "./plan.ts";
import { readMeasurement, readScan } from "./read.ts";
import { formatPlan, planFiles, planToJson } from "./reports/files.ts";
import { suggestScans } from "./suggest.ts";

const measured = (content) => readMeasurement({ name: "scan", content });
const planOf = (text, changes = {}) => planScan(modifyScan(scanFrom(text), changes));
const warningsOf = (plan) => plan.warnings.map(({ message }) => message).join("\n");
const near = (values) => values.map((value) => expect.closeTo(value, 2));
const NO_PLANE = SPICE.replace("0.000000,0.000000,2.000000", "0,0,0");
const NO_CELL = ICE.replace("4.1396 4.1396 4.1396 90 90 90", "0 0 0 0 0 0");

describe("a measurement", () => {
  it.each([
    [ICP, "E", [1e4, 1e4, 1e4]],
    [ICE, "E", [1e4, 1e4, 1e4]],
    [ILL, "EN", [1e4, 1e4, 1e4]],
    [SPICE, "e", [undefined, undefined, undefined]],
  ])("looks the same in every format (%#)", (text, name, monitor) => {
    const { stepped, channels } = measured(text);
    expect(stepped).toEqual({ name, values: [0, 5, 10] });
    expect(channels).toMatchObject([{ name: "", counts: [900, 40, 12], monitor }]);
  });

  it("keeps columns of words", () => expect(columnNamed(measured(ICE), "premonocoll").words[2]).toBe("50MIN"));

  it("gives ICP's time in seconds, and no monitor for a count against the clock", () => {
    expect(measured(ICP).channels[0].time).toEqual([60, 60, 60]);
    const [{ monitor, time }] = measured(ICP.replace("NEUT", "TIME")).channels;
    expect([monitor[0], time[0]]).toEqual([undefined, 1e4]);
  });

  it("keeps polarisation channels apart, whether they are columns or rows", () => {
    expect(measured(spiceWith("detector_1 monitor_1 detector_2 monitor_2", ["14 50 904 60"])).channels).toMatchObject([
      { name: "1", counts: [14], monitor: [50] },
      { name: "2", counts: [904], monitor: [60] },
    ]);
    const ill = ILL.replace(/ {2}PNT[^]*/, "PNT PAL EN M1 CNTS\n1 1 0 50 14\n1 2 0 60 904\n");
    expect(measured(ill).channels).toMatchObject([
      { name: "1", counts: [14, undefined] },
      { name: "2", counts: [undefined, 904], monitor: [undefined, 60] },
    ]);
    expect(scanFrom(ill).points.map(({ counts }) => counts)).toEqual([14, 904]);
  });

  it("takes temperature and field from the sensors that are connected", () => {
    const { temperature, field } = measured(spiceWith("temp sample coldtip mag_i persistent_field", ["4 0 4.3 0 0.3"]));
    expect([temperature.values, field.values]).toEqual([[4.3], [0.3]]);
  });

  it.each(["tsample", "mag_i", "slita_lf"])("counts %s as stepped if the file says so", (name) => {
    const rows = [2, 4].map((value) => `${value} 1 1 0 0 14.7 14.7 5`);
    const plan = planOf(
      spiceWith(`${name} h k l e ei ef detector`, rows).replace("# def_y", `# def_x = ${name}\n# def_y`),
    );
    expect(plan.scan.measurement.stepped).toEqual({ name, values: [2, 4] });
    expect(plan.warnings).toEqual([]);
  });

  it("is not in a buffer", () => expect(() => measured(BUFFER)).toThrow("scan:1: this is an ICP buffer"));
});

describe("a scan without a plane", () => {
  it("has A4 but no A3, and says why", () => {
    const plan = planOf(NO_PLANE);
    expect(plan.points.map(({ a4 }) => a4)).toEqual(near([-47.526, -43.096, -38.434]));
    expect(plan.points.map(({ a3 }) => a3)).toEqual([undefined, undefined, undefined]);
    expect(plan.warnings).toMatchObject([{ line: 8, message: expect.stringContaining("give --u and --v") }]);
    expect(planToJson(plan).scan).toMatchObject({ u: null, v: null });
    expect(planFiles(plan)).not.toHaveProperty([".bufout"]);
  });

  it("is whole once u and v are given", () => {
    const { points, warnings } = planOf(NO_PLANE, { u: [1, 1, 0], v: [0, 0, 1] });
    expect(points).toEqual(planOf(SPICE).points);
    expect(warnings).toEqual([]);
    expect(() => planOf(NO_PLANE, { u: [1, 1, 0] })).toThrow("both u and v");
  });
});

describe("a Q out of the plane", () => {
  // 2ki = 3kf where Ei = 9/4 Ef.
  const tilted = spiceWith("h k l e ei ef detector", ["1.3 1.1 0 18.375 33.075 14.7 5"]);

  it("was reached with tilted arcs if it was measured", () => {
    const plan = planOf(tilted);
    const q = ((2 * Math.PI) / 4.1396) * Math.hypot(1.3, 1.1);
    const kf = 2.66349;
    expect(plan.points[0].a4).toBeWithin(0.01, (-180 / Math.PI) * Math.acos((3.25 * kf ** 2 - q ** 2) / (3 * kf ** 2)));
    expect(plan.verdict.map(({ spurion }) => spurion.kind)).toContain("energy-coincidence");
    expect(warningsOf(plan)).toContain("out of the plane at point 1");
    expect(suggestScans(plan)).toEqual([]);
  });

  it("is not blamed on a reflection that only its projection meets", () => {
    const at = (hk) => planOf(spiceWith("h k l e ei ef detector", [`${hk} 0 0 14.7 14.7 5`]));
    const kinds = ({ points, verdict }) =>
      [...points[0].spurions, ...verdict.map(({ spurion }) => spurion)].map(({ kind }) => kind);
    expect(kinds(at("0.5 0.5"))).toContain("higher-order");
    expect(kinds(at("0.53 0.47"))).not.toContain("higher-order");
  });

  it("cannot be reached if it is only planned", () =>
    expect(planOf(tilted, { qCentre: [1.4, 1.1, 0] }).points[0].obstacle).toBe("out-of-plane"));
});

it("gives a two-axis run no analyser, and no spurions of one", () => {
  const plan = planOf(spiceWith("h k l e ei ef a2 detector", ["1 1 0 0 14.7 14.7 -0.002 5"]));
  expect(plan.points[0]).toMatchObject({ a4: expect.closeTo(-47.526, 2), a6: undefined, resolution: undefined });
  expect(new Set(plan.points[0].spurions.map(({ kind }) => kind))).not.toContain("incoherent-analyser");
  expect(formatPlan(plan)).toContain("no analyser");
});

it("takes |Q| from the angles while there is no cell, and the file's indices once there is one", () => {
  const [first] = planOf(NO_CELL).points;
  expect(Math.hypot(...first.hkl)).toBeWithin(0.001, (2 * Math.PI * Math.SQRT2) / 4.1396);
  expect(planOf(NO_CELL, { cell: { a: 4.1396, b: 4.1396, c: 4.1396 } }).points).toEqual(planOf(ICE).points);
});

it("takes ICE's energies from A2 and A6 if nothing else gives them", () => {
  const text = ICE.replace("Ef 14.7", "").replace(
    /#Columns[^]*/,
    "#Columns A2 A3 A4 A6 Detector\n35.368 32.031 43.096 41.177 7\n",
  );
  const [{ hkl, ei, ef }] = planOf(text).points;
  expect([...hkl, ei, ef]).toEqual(near([1, 1, 0, 19.7, 14.7]));
});

it("reads a file that has just started, and invents no energy for it", () => {
  const plan = planOf(spiceWith("h k l e ei ef detector", []));
  expect(warningsOf(plan)).toContain("no points");
  expect(formatPlan(plan)).not.toContain("14.7");
});

it("takes a blank unit for meV, and says so", () => {
  const plan = planOf(ILL.replace("meV", " "));
  expect(plan.points[1].e).toBe(5);
  expect(warningsOf(plan)).toContain("blank");
});

describe("an ICP motor scan", () => {
  const crystal = { cell: { a: 4.1396, b: 4.1396, c: 4.1396 }, u: [1, 1, 0], v: [0, 0, 1] };

  it("gets its indices from the cell and the plane that are given", () => {
    expect(planOf(ICP_MOTORS, crystal).points[1].hkl).toEqual(near([1, 1, 0]));
    const turned = modifyScan(modifyScan(scanFrom(ICP_MOTORS), crystal), { u: [0, 1, 1], v: [1, 0, 0] });
    expect(turned.points[1]).toMatchObject({ hkl: near([0, 1, 1]), counts: 900 });
  });

  it("keeps its counts when the energy is supplied", () => {
    const text = ICP_MOTORS.replace("2.3590", "0.0000");
    expect(planOf(text).points).toEqual([]);
    expect(planOf(text, { ...crystal, fixedEnergy: 14.7 }).points[1]).toMatchObject({
      hkl: near([1, 1, 0]),
      counts: 900,
    });
  });

  it("gives only its counts behind a filter analyser", () => {
    const { points, measurement } = scanFrom(ICP_MOTORS.replace("'I'", "'T'"));
    expect([points, measurement.channels[0].counts]).toEqual([[], [10, 900, 11]]);
  });

  it("follows the analyser's energy in a Bragg scan", () => {
    const { points } = planOf(ICP_BRAGG.replace("6      41.17600    0.00000", "6      41.17600   -5.80800"));
    expect(points[1].ef).toBeWithin(0.01, 19.7);
  });

  it("survives mutation", () => survivesMutation(ICP_MOTORS, (text) => planToJson(planOf(text))));
});

it("moves the zero of A3 with u and v", () =>
  expect(planOf(SPICE, { u: [0, 0, 1], v: [-1, -1, 0] }).warnings).toEqual([]));

it.each([
  () => readScan("scan.dat"),
  () => modifyScan({}, {}),
  () => modifyScan(scanFrom(BUFFER), { fixedEnergy: "14.7" }),
  () => modifyScan(scanFrom(BUFFER), { u: [1, 0] }),
  () => modifyScan(scanFrom(BUFFER), { senses: [1, 0, 1] }),
])("refuses a wrong argument (%#)", (call) => expect(call).toThrow(InputError));

it.each([
  ["a singular UB", (text) => text.replace("0.241569", "0"), "0"],
  ["an analyser that is not in the beam", (text) => text, "-461882"],
])("does not trust the h, k and l that SPICE computed with %s", (_, edit, e) => {
  const text = edit(spiceWith("h k l e ei s1 s2 a2 detector", [`259 259 -181 ${e} 14.7 10 -47.526 0.2 5`]));
  const plan = planOf(text);
  expect(Math.hypot(...plan.points[0].hkl)).toBeWithin(0.001, Math.SQRT2);
  expect(warningsOf(plan)).toContain("only its length is right");
});

it("warns when the sample's thermometer and the cold tip disagree", () => {
  expect(measured(spiceWith("sample coldtip", ["17.2 4.3"])).warnings[0].message).toContain("4.3 K");
  expect(measured(spiceWith("sample coldtip", ["4.5 4.3"])).warnings).toEqual([]);
});

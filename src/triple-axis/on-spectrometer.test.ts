/** What a spectrometer's file changes in a plan. */
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { FWHM_PER_SIGMA } from "../physics/constants.ts";
import { routeTransmission } from "./filtering.ts";
import { modifyScan } from "./modify.ts";
import { planFromOptions, readPlanInputs } from "./options/job.ts";
import { planOptics } from "./plan-optics.ts";
import { planScan } from "./plan.ts";
import { planToJson } from "./reports/files.ts";
import { resolutionAt } from "./resolution/methods.ts";
import { DEFAULT_SCAN } from "./scan.ts";
import { applySpectrometer } from "./spectrometer/apply.ts";
import { readSpectrometer } from "./spectrometer/read.ts";
import { armTransmission } from "./spectrometer/transmission.ts";
import { ROUTES } from "./spurions/widths.ts";
import { suggestScans } from "./suggest.ts";

const open = (name) => ({ name, content: readFileSync(name) });
const thermal = readSpectrometer(open("examples/spectrometers/thermal.yaml"));
const cold = readSpectrometer(open("examples/spectrometers/cold.yaml"));
const CUBE = { cell: { a: 4, b: 4, c: 4 }, u: [1, 0, 0], v: [0, 1, 0], qStep: [0, 0, 0], eCentre: 0, eStep: 0 };
const planOn = (spectrometer, changes, options = {}) =>
  planScan(modifyScan(applySpectrometer(DEFAULT_SCAN, spectrometer), { ...CUBE, ...changes }), {
    spectrometer,
    powders: [],
    ...options,
  });

describe("filters", () => {
  const halfOrder = { qCentre: [0.5, 0.5, 0], qStep: [0.01, 0, 0], count: 11 };
  const secondOrder = ({ verdict }) => verdict.find(({ spurion }) => spurion.n === 2 && spurion.m === 2);

  it("weaken a second order by their transmission relative to the first", () => {
    const passes = armTransmission(thermal, "after");
    const bare = secondOrder(planOn({ ...thermal, filters: [] }, halfOrder));
    const filtered = secondOrder(planOn(thermal, halfOrder));
    expect(bare.level).toBe("strong");
    expect(filtered.strength / bare.strength).toBeWithin("0.01 %", passes(14.7, 2) / passes(14.7));
  });

  it("leave neither a finding nor a match of an order that beryllium and a selector remove", () => {
    const bare = planOn({ ...cold, filters: [], selector: undefined }, halfOrder);
    expect(secondOrder(bare).level).toBe("strong");
    expect(bare.points[5].spurions).not.toEqual([]);
    const plan = planOn(cold, halfOrder);
    expect(plan.verdict).toEqual([]);
    expect(plan.points[5].spurions).toEqual([]);
  });

  it("act on the incoherent routes at the energy that really crosses each arm", () => {
    const beryllium = routeTransmission({ ...cold, selector: undefined });
    expect(beryllium({ kind: "incoherent-analyser" }, { ei: 7, ef: 4.7 })).toBeLessThan(0.01);
    expect(beryllium({ kind: "incoherent-monochromator" }, { ei: 7, ef: 4.7 })).toBe(1);
    // A wavelength that is 15 % too long lies halfway down the selector's triangle of 30 %.
    const selector = routeTransmission({ ...cold, filters: [] });
    expect(selector({ kind: "incoherent-monochromator" }, { ei: 4 * 1.15 ** 2, ef: 4 })).toBeWithin(1e-9, 0.5);
  });

  it("draw a warning where they stop the real signal, and suggestions return below the edge", () => {
    const plan = planOn(cold, { qCentre: [1.2, 0.1, 0], eCentre: 1, eStep: 0.1, fixedEnergy: 14.7 });
    expect(plan.warnings.map(({ message }) => message).join()).toMatch(/Be filter after the sample does not suit Ef/);
    const suggestions = suggestScans(plan);
    expect(suggestions.length).toBeGreaterThan(0);
    for (const { changes } of suggestions)
      for (const { ef } of planScan(modifyScan(plan.scan, changes), plan.options).points) expect(ef).toBeLessThan(5.2);
  });
});

describe("limits and dark angles", () => {
  // Elastic scattering by 90° at 4.7 meV, with ki along u: the incoming beam passes the pillar at 180°.
  const k = Math.sqrt(4.7 / 2.0721) / (Math.PI / 2);
  const behindPillar = { qCentre: [k, k, 0], count: 1 };

  it("mark a point by name, in the plan and in its JSON", () => {
    const plan = planOn(cold, behindPillar);
    expect(plan.points[0].obstacle).toBe("blocked");
    expect(plan.warnings[0].message).toBe("the magnet's pillar blocks the incoming beam at point 1");
    expect(planToJson(plan).points[0].blockages).toMatchObject([{ name: "the magnet's pillar", beam: "incoming" }]);
  });

  it("are avoided by suggestions", () => {
    const plan = planOn(cold, behindPillar);
    const suggestions = suggestScans(plan);
    expect(suggestions.length).toBeGreaterThan(0);
    for (const { changes } of suggestions)
      expect(planScan(modifyScan(plan.scan, changes), plan.options).points[0].obstacle).toBeUndefined();
  });

  it("take the largest A4 from the file, unless it is given", () => {
    const at125 = { qCentre: [0, 2 * k * Math.sin((62.5 * Math.PI) / 180), 0], count: 1 };
    const clear = { ...cold, darkAngles: [], limits: { a4: cold.limits.a4 } };
    expect(planOn(clear, at125).points[0].obstacle).toBeUndefined();
    expect(planOn(clear, at125, { maxA4: 120 }).points[0].blockages[0].name).toBe("A4");
  });
});

describe("the resolution", () => {
  const phonon = { qCentre: [1.2, 0, 0], eCentre: 2, count: 1 };

  it.each([
    ["popovici", cold],
    ["eckold-sobolev", { ...cold, sample: { mosaic: 30 } }],
    ["cooper-nathans", { ...thermal, source: undefined }],
  ])("is that of %s at the points, and on the direct route", (method, file) => {
    const plan = planOn(file, phonon);
    const [point] = plan.points;
    const expected = resolutionAt(file, { ei: point.ei, ef: point.ef, q: 0.6 * Math.PI }, method);
    expect(plan.resolutionMethod).toBe(method);
    expect(point.resolution.projectedWidths[3]).toBeWithin(1e-9, expected.projectedWidths[3]);
    // Q lies along u, so the plane's frame is that of the resolution.
    const { xx, xy, xe, yy, ye, zz, ee } = planOptics(plan.scan, file, 135).spreadsAt(point).moments(ROUTES.at(-1));
    const [x, y, z, e] = expected.fullCovariance;
    const wanted = [x[0], x[1], x[3], y[1], y[3], z[2], e[3]];
    [xx, xy, xe, yy, ye, zz, ee].forEach((moment, i) => expect(moment).toBeWithin(1e-10, wanted[i]));
  });

  it("makes a second order in both arms four times as wide in energy", () => {
    const plan = planOn(cold, phonon);
    const route = ROUTES.find(({ n, m }) => n === 2 && m === 2);
    const { ee } = planOptics(plan.scan, cold, 135).spreadsAt(plan.points[0]).moments(route);
    expect(FWHM_PER_SIGMA * Math.sqrt(ee)).toBeWithin(1e-9, 4 * plan.points[0].resolution.projectedWidths[3]);
  });

  it("is left out, with the missing keys, if the paths are open and the sizes unknown", () => {
    const plan = planOn({ ...cold, source: undefined }, phonon);
    expect(plan.points[0].resolution).toBeUndefined();
    expect(plan.notes.join()).toMatch(/Popovici method needs source.width, source.height, so there is no resolution/);
  });
});

it("lets flags override the spectrometer's file", () => {
  const values = {
    spectrometer: "examples/spectrometers/thermal.yaml",
    collimation: [20, 20, 20, 20],
    fixedEnergy: 13.7,
  };
  const plan = planFromOptions(readPlanInputs(undefined, values, open), values);
  expect(plan.spectrometer).toMatchObject({ collimation: [20, 20, 20, 20], fixedEnergy: 13.7, senses: [-1, 1, -1] });
});

import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { hklFromPlane } from "../../crystal/orientation.ts";
import { reachFigure } from "../../plot/plan/reach.ts";
import { renderSvg } from "../../plot/svg.ts";
import { InputError } from "../../text/errors.ts";
import { settingAt } from "../angles.ts";
import { polar } from "../kinematics.ts";
import { nightFromOptions } from "../options/night.ts";
import { formatNight, nightCsv, nightToJson } from "../reports/night.ts";
import { blockagesAt } from "../spectrometer/blocking.ts";
import { readSpectrometer } from "../spectrometer/read.ts";
import { powderAngles } from "../spurions/powder-angles.ts";
import { readScanList } from "./list.ts";
import { planNight } from "./plan.ts";
import { reachAt } from "./reach.ts";

const open = (name) => ({ name, content: readFileSync(name) });
const cold = { ...readSpectrometer(open("examples/spectrometers/cold.yaml")), filters: [] };
const HEAD = "lattice 4 4 4\nu 1 0 0 v 0 1 0\nef 4.7\n";
const read = (text, spectrometer?) => readScanList({ name: "a.txt", content: text }, {}, spectrometer);

describe("a list of scans", () => {
  it("gives each scan its range, and holds only a line without q for those below", () => {
    const [first, second] = read(
      `${HEAD}time 1 min\nLA: q 1 0 0 e 2 to 4 step 0.5 ei 8 monitor 1e4\nq 1 0 0 to 1 1/2 0 e 1 points 3`,
    );
    expect(first).toMatchObject({
      name: "LA",
      scan: { fixed: "ei", fixedEnergy: 8, preset: { monitor: 1e4, base: "NEUT" } },
    });
    expect(first.scan.points.map(({ e }) => e)).toEqual([2, 2.5, 3, 3.5, 4]);
    expect(second).toMatchObject({ name: "line 6", scan: { fixed: "ef", preset: { monitor: 60, base: "TIME" } } });
    expect(second.scan.points.map(({ hkl }) => hkl[1])).toEqual([0, 0.25, 0.5]);
  });

  it("reads the same however it is typed and saved", () => {
    const typed =
      "\ufeffLATTICE\t4, 4, 4\r\n\r\nU=(1 0 0) V=[0,1,0] # plane\r\nEf = 4.7\r\nQ=(1,0,0) E 2 TO 4 Step 0.5 time 2min collimation 40-40-40-80";
    const [{ scan }] = read(`${HEAD}q 1 0 0 e 2 to 4 points 5 time 120 collimation 40 40 40 80`);
    expect(read(Buffer.from(typed, "utf16le"))[0].scan).toEqual(scan);
  });

  it.each([
    ["q 1 0 0 e 2 to 4", /a.txt:4: a range needs points or step/],
    ["q 1 0 0 e 2 to 4 step 0.3", /no whole number of steps of 0.3/],
    ["q 1 0 0 e 2,5", /e needs one number, but has 2; decimals take a point/],
    ["q 1 0 0 e 2 pionts 3", /did you mean "points"/],
    ["q 1 0 0", /needs its energy transfer/],
    ["q 1 0 0 e 0 ei 5 ef 5", /either ei or ef/],
    ["q 1 0 0 e 0 time 0", /time must be above 0/],
    ["q 1 0 0 e 0 to 1 points 1e9", /more points than the limit/],
    ["LA: e 2 to 4", /needs q/],
    ["", /has no scan/],
    ["q 1 0 0 e 0\n".repeat(501), /a.txt:504: .*limit of 500 scans/],
  ])("refuses bad line %#", (line, message) => expect(() => read(HEAD + line)).toThrow(message));

  it("does not guess the cell, the plane or the energy", () => {
    expect(() => read("q 1 0 0 e 0")).toThrow(/needs lattice, u, v, ei or ef/);
  });

  it("gives finite points or an error with its place, for any words", () => {
    const word = fc.constantFrom(
      ..."q 1 0 0|e 2|to|1|-1|0|1/0|1e99|points 3|step 1|ef|u|time|min|:|#|\n|constructor".split("|"),
    );
    const holds = (words) => {
      try {
        return read(`${HEAD}q 1 0 0 e 1 ${words.join(" ")}`).every(({ scan }) =>
          scan.points.every(({ hkl, e }) => [...hkl, e].every(Number.isFinite)),
        );
      } catch (error) {
        return error instanceof InputError && error.problems.every(({ file, line }) => file === "a.txt" && line >= 4);
      }
    };
    fc.assert(fc.property(fc.array(word, { maxLength: 6 }), holds), { seed: 1, numRuns: 300 });
  });
});

describe("a night", () => {
  // At Q = (0.96 0.96 0) the scattering angle is 90°, and ki runs along u, through the pillar.
  const list = `${HEAD}=<b>: q 0.96 0.96 0 e 0 time 10\nq 0.2 1.2 0 e 1 to 2 points 3 monitor 500\nq 0.2 1.2 0 e 1`;
  const nightWith = (timing) => planNight(read(list, cold), { spectrometer: cold, powders: [] }, timing);

  it("counts the time of the points that can be reached, and leaves an unknown time unknown", () => {
    const night = nightWith({ monitorRate: 50, moveTime: 2 });
    expect(night.scans.map(({ seconds }) => seconds)).toEqual([0, 36, undefined]);
    expect(formatNight(night)).toMatch(/36 s, without 1 scan of unknown time/);
    expect(nightWith({ time: 5 }).seconds).toBe(20);
  });

  it("names what blocks a scan in every output, and keeps its name as text", () => {
    const night = nightWith({});
    const cause = "the magnet's pillar blocks the incoming beam";
    expect(nightToJson(night).scans[0]).toMatchObject({
      verdict: "unreachable",
      blocked: 1,
      obstacles: [{ cause, points: [0] }],
    });
    expect(formatNight(night)).toContain(`${cause} at point 1`);
    expect(nightCsv(night)).toMatch(/\n1,'=<b>,1,.*pillar/);
    expect(renderSvg(reachFigure(night))).not.toContain("<b>");
  });

  it("takes lists and scans' own files together, and lets flags override both", () => {
    const files = ["examples/strontium-titanate.scans", "examples/strontium-titanate.buf"];
    const { night } = nightFromOptions(files, { fixedEnergy: 13.7 }, open);
    expect(night.scans.map(({ plan }) => plan.scan.fixedEnergy)).toEqual(Array(5).fill(13.7));
    expect(() => nightFromOptions(["examples/corundum.cif"], {}, open)).toThrow(/neither a scan's file nor a list/);
  });
});

/** Counts the edges that a ray towards +x crosses. */
const isInside = (outline, [x, y]) =>
  outline.filter(([ax, ay], i) => {
    const [bx, by] = outline.at(i - 1);
    return ay > y !== by > y && x < ax + ((y - ay) * (bx - ax)) / (by - ay);
  }).length %
    2 ===
  1;

it.each([
  [-1, "ill"],
  [1, "nist"],
])("maps the regions in which single points are blocked, for the sense %i and %s angles", (sense, convention) => {
  const darkAngles = [
    { name: "pillar", fixedTo: "sample", from: 340, to: 25 },
    { name: "left", fixedTo: "beam", from: 50, to: 70 },
    { name: "right", fixedTo: "beam", from: -100, to: -85 },
  ];
  const file = { ...cold, senses: [1, sense, 1], convention, darkAngles, limits: { a3: [-100, 200], a4: [6, 135] } };
  const [{ plan }] = planNight(read(`${HEAD}q 1 0 0 e 2`, file), { spectrometer: file }).scans;
  const { radii, regions } = reachAt(plan, plan.points[0]);
  const seen = new Set();
  for (let i = 0; i < 150; i++) {
    const q = polar(radii[0] + ((i + 0.5) / 150) * (radii[1] - radii[0]), 137.508 * i);
    const setting = settingAt(plan.scan, plan.plane, { hkl: hklFromPlane(plan.plane, q), e: 2 });
    const names = (things) => things.map(({ name, beam }) => `${name.replace("limits of ", "")} ${beam}`).sort();
    const expected = names(blockagesAt(file, setting));
    expect(names(regions.filter(({ outline }) => isInside(outline, q)))).toEqual(expected);
    expected.forEach((name) => seen.add(name));
  }
  expect(seen.size).toBe(4);
});

it("lists the aluminium and copper lines where Bragg's law puts them", () => {
  // At 14.7 meV λ = 2.359 Å, and sin θ = λ·√(h² + k² + l²)/2a.
  const bragg = (edge, squares, wavelength = 2.359) =>
    (360 / Math.PI) * Math.asin((wavelength * Math.sqrt(squares)) / (2 * edge));
  const lines = powderAngles(14.7);
  expect(lines.map(({ material, hkl }) => material + hkl.join("")).join()).toBe(
    "Al111,Cu111,Al200,Cu200,Al220,Cu220,Al311",
  );
  expect(lines[0].twoTheta).toBeWithin(0.01, bragg(4.0495, 3));
  expect(lines[5].twoTheta).toBeWithin(0.01, bragg(3.6149, 8));
  expect(powderAngles(14.7, undefined, 2)[0].twoTheta).toBeWithin(0.01, bragg(4.0495, 3, 2.359 / 2));
});

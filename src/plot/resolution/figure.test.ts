import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { studyResolution } from "../../triple-axis/resolution/job.ts";
import { formatResolution, resolutionJson } from "../../triple-axis/resolution/report.ts";
import { readSpectrometer } from "../../triple-axis/spectrometer/read.ts";
import { resolutionFigure } from "./figure.ts";

const open = (name) => ({ name, content: readFileSync(name) });
const thermal = readSpectrometer(open("examples/spectrometers/thermal.yaml"));
const study = (values, file = thermal) => studyResolution(file, { e: 5, ...values }, open);
const cubic = { lattice: [4, 4, 4], u: [1, 0, 0], v: [0, 1, 0] };

describe("a study of the resolution", () => {
  it("finds Q and the direction across it from indices", () => {
    const { point } = study({ lattice: [4, 4, 9, 90, 90, 120], hkl: [1, 0, 0], u: [1, 0, 0], v: [0, 1, 0] });
    expect(point.q).toBeWithin(1e-9, (4 * Math.PI) / (Math.sqrt(3) * 4));
    expect(point.directions[1][0] / point.directions[1][1]).toBeWithin(1e-9, -0.5);
    expect(formatResolution(study({ ...cubic, hkl: [0, 2, 0] }))).toContain("Across Q is towards (-1, 0, 0)");
  });

  it("gives a sloping mode the width of the ellipsoid's shadow along it", () => {
    const own = study({ q: 2.5, slope: [20] });
    const [projection] = resolutionFigure(own).panels[1].marks;
    const shadow = 2 * Math.max(...projection.x.map((x, i) => projection.y[i] - 20 * x));
    expect(resolutionJson(own).peaks[0].width).toBeWithin("0.2 %", shadow);
  });

  it("takes the slope from a dispersion file, and warns of a cusp", () => {
    const content = "beamtime: 1\ndispersion:\n  branches:\n    - energy: 30 * abs(h)\n";
    const at = (hkl) => studyResolution(thermal, { ...cubic, hkl, dispersion: "own" }, (name) => ({ name, content }));
    const { energy, gradient } = at([0.2, 2, 0]).slopes[0];
    const [along, across] = [0.2, -2].map((part) => ((30 / (Math.PI / 2)) * part) / Math.hypot(0.2, 2));
    [energy, ...gradient].forEach((value, i) => expect(value).toBeWithin(1e-6, [6, along, across, 0][i]));
    expect(at([0, 2, 0]).warnings[0].message).toMatch(/cusp/);
  });

  it("swaps the focusing side with the senses", () => {
    const mirrored = { ...thermal, senses: thermal.senses.map((sense) => -sense) };
    const sides = [thermal, mirrored].map((file) => {
      const own = study({ q: 2.5, slope: [20] }, file);
      const { legend } = resolutionFigure(own).panels[1].marks[2];
      expect(legend).toBe(own.resolutions[0].tilt > 0 ? "Dispersion (focused)" : "Dispersion (defocused)");
      return legend;
    });
    expect(sides[0]).not.toBe(sides[1]);
  });

  it("compares the methods that the file allows, and names those that it does not", () => {
    const { resolutions, warnings } = study({ q: 2.5, compare: "all" }, { ...thermal, sample: undefined });
    expect(resolutions.map(({ method }) => method).slice(0, 2)).toEqual(["eckold-sobolev", "cooper-nathans"]);
    expect(warnings[0].message).toMatch(/Popovici method is left out, as it needs sample/);
  });

  it.each([
    [{}, /Q is needed/],
    [{ q: 1, hkl: [1, 0, 0] }, /either/],
    [{ hkl: [1, 0, 0] }, /needs a cell/],
    [{ q: 1, ...cubic }, /need --hkl/],
    [{ ...cubic, hkl: [1, 0, 1] }, /off the plane/],
    [{ ...cubic, v: undefined, hkl: [1, 0, 0] }, /both --u and --v/],
  ])("refuses %j", (values, message) => expect(() => study(values)).toThrow(message));
});

import { describe, expect, it } from "vitest";
import { deviation, mean, poissonCounter } from "../../test/support/multiflexx.ts";
import { fit } from "./fit.ts";
import { fitPeakModel } from "./peak-fit.ts";
import { gaussian, lorentzian, voigt } from "./peak-shapes.ts";

const X = Array.from({ length: 31 }, (_, i) => i / 3);
const countsOf = (at) => ({ counts: X.map(at), exposure: X.map(() => 1) });
const ONE = { peaks: [{ shape: "gaussian" }] };

describe("the fitter", () => {
  it("is unbiased at few counts, and its errors match the scatter", () => {
    const count = poissonCounter(5);
    const fits = Array.from({ length: 150 }, () =>
      fitPeakModel([{ x: X, observed: countsOf((x) => count(1.5 + 30 * gaussian(x - 5, 2))) }], ONE),
    );
    for (const [name, truth] of Object.entries({ area1: 30, centre1: 5, fwhm1: 2, background: 1.5 })) {
      const [values, errors] = ["value", "error"].map((key) => fits.map(({ sets }) => sets[0].parameters[name][key]));
      expect(Math.abs(mean(values) - truth) / deviation(values)).toBeLessThan(0.3);
      expect(Math.abs(mean(errors) / deviation(values) - 1)).toBeLessThan(0.2);
    }
  });

  it("gives a rate over a measured background, and no error on a bound or when undetermined", () => {
    const observed = { counts: [90], exposure: [2], background: { counts: [40], exposure: [4] } };
    const rate = (more) => fit([{ name: "s", value: 1, ...more }], [{ parameters: ["s"], model: (s) => s, observed }]);
    expect(rate({}).parameters[0].value).toBeCloseTo(35, 3);
    expect(rate({}).parameters[0].error).toBeCloseTo(5, 3);
    expect(rate({ max: 20 })).toMatchObject({ status: "bound", covariance: undefined });
    const sum = { parameters: ["a", "b"], model: ([a, b]) => X.map(() => a + b), observed: countsOf(() => 7) };
    const both = sum.parameters.map((name) => ({ name, value: 1 }));
    expect(fit(both, [sum])).toMatchObject({ status: "undetermined", covariance: undefined });
    expect(fit(both, [{ ...sum, model: () => X.map(() => NaN) }]).status).toBe("failed");
  });

  it("is unbiased over a background of mostly empty points", () => {
    const count = poissonCounter(2);
    const all = (value) => Array.from({ length: 2000 }, value);
    const background = { counts: all(() => count(0.09)), exposure: all(() => 0.3) };
    const observed = { counts: all(() => count(1.3)), exposure: all(() => 1), background };
    const data = { parameters: ["s"], model: ([s]) => all(() => s), observed };
    const [{ value, error }] = fit([{ name: "s", value: 2 }], [data]).parameters;
    expect(error).toBeCloseTo(Math.sqrt((1.3 + 1) / 2000), 2);
    expect(Math.abs(value - 1)).toBeLessThan(3 * error);
  });

  it("finds two overlapping peaks in each of two sets that share a width", () => {
    const sets = [4, 4.5].map((at) => ({
      x: X,
      observed: countsOf((x) => 9 + x + 300 * gaussian(x - at, 1.5) + 600 * gaussian(x - 6, 1.5)),
    }));
    const result = fitPeakModel(sets, { peaks: [...ONE.peaks, ...ONE.peaks], background: "sloping", shared: ["fwhm"] });
    expect(result.fit.freedom).toBe(62 - 14);
    const centres = result.sets.flatMap(({ peaks }) => peaks.map(({ centre }) => centre.value));
    expect(centres).toEqual([4, 6, 4.5, 6].map((centre) => expect.closeTo(centre, 3)));
  });

  it("recovers a damped oscillator with its Bose factor", () => {
    const x = X.map((at) => at - 4.9);
    const law = (e) => ((400 / Math.PI) * 3 * e) / ((e * e - 9) ** 2 + e * e) / (1 - Math.exp(-e / (0.08617333 * 30)));
    const observed = countsOf((_, i) => 2 + law(x[i]));
    const { area, centre, fwhm } = fitPeakModel([{ x, observed, temperature: 30 }], { peaks: [{ shape: "dho" }] })
      .sets[0].peaks[0];
    expect([area.value, centre.value, fwhm.value]).toEqual([200, 3, 1].map((value) => expect.closeTo(value, 2)));
  });

  it("has a Voigt profile that is the convolution of its parts", () => {
    for (const x of [0, 0.7, 6]) {
      let sum = 0;
      for (let t = -5; t < 5; t += 0.01) sum += 0.01 * gaussian(t, 1) * lorentzian(x - t, 0.4);
      expect(voigt(x, 1, 0.4) / sum).toBeCloseTo(1, 8);
    }
  });
});

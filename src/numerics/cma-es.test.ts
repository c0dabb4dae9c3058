import { describe, expect, it } from "vitest";
import { Random } from "../physics/random.ts";
import { fromUnitInterval, intoUnitInterval, samplerOf, startStrategy, updateStrategy } from "./cma-es.ts";

const sum = (terms: number[]) => terms.reduce((total, own) => total + own, 0);

function minimised(cost, start: number[], generations: number) {
  const random = new Random(3);
  let strategy = startStrategy(start, 0.5);
  for (let generation = 0; generation < generations; generation++) {
    const points = Array.from({ length: 10 }, samplerOf(strategy, random));
    points.sort((a, b) => cost(a) - cost(b));
    strategy = updateStrategy(strategy, points);
  }
  return strategy;
}

describe("CMA-ES", () => {
  it("finds the middle of a sphere from far beyond its first steps", () => {
    const { mean } = minimised((x) => Math.hypot(...x), [100, -100, 100, 100], 120);
    expect(Math.hypot(...mean)).toBeLessThan(1e-4);
  });

  it("follows Rosenbrock's valley to its end", () => {
    const rosenbrock = (x) => sum(x.slice(1).map((own, i) => 100 * (own - x[i] ** 2) ** 2 + (1 - x[i]) ** 2));
    for (const own of minimised(rosenbrock, [0, 0, 0, 0], 200).mean) expect(own).toBeWithin(1e-4, 1);
  });

  it("learns the shape of a turned ellipse whose axes differ a thousandfold", () => {
    const ellipse = ([x, y]) => 1e6 * (x + y) ** 2 + (x - y) ** 2;
    const { mean, covariance } = minimised(ellipse, [3, -2], 100);
    expect(ellipse(mean as [number, number])).toBeLessThan(1e-8);
    // With C proportional to the inverse Hessian, x and y have a correlation of −1 + 2·10⁻⁶.
    const correlation = covariance[0][1] / Math.sqrt(covariance[0][0] * covariance[1][1]);
    expect(Math.log10(1 + correlation)).toBeWithin(1, Math.log10(2e-6));
  });

  it("reaches an optimum on a bound", () => {
    const cost = (point) => -intoUnitInterval(point[0]) + (intoUnitInterval(point[1]) - 0.3) ** 2;
    const [x, y] = minimised(cost, [0.1, 0.9], 60).mean.map(intoUnitInterval);
    expect(x).toBeWithin(1e-6, 1);
    expect(y).toBeWithin(1e-3, 0.3);
    for (const share of [0, 0.01, 0.5, 0.97, 1])
      expect(intoUnitInterval(fromUnitInterval(share))).toBeWithin(1e-12, share);
  });
});

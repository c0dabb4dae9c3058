import { expect } from "vitest";

type Weighted = { weight: number };

export const total = (rays: readonly Weighted[]) => rays.reduce((sum, { weight }) => sum + weight, 0);

/** The mean and standard deviation of a quantity, by weight. */
export function moments<Ray extends Weighted>(rays: readonly Ray[], of: (ray: Ray) => number) {
  const mean = (f: (ray: Ray) => number) => rays.reduce((sum, ray) => sum + ray.weight * f(ray), 0) / total(rays);
  const centre = mean(of);
  return { mean: centre, sigma: Math.sqrt(mean((ray) => (of(ray) - centre) ** 2)) };
}

export function expectWithin(got: number, wanted: number, share: number) {
  expect(Math.abs(got / wanted - 1), `${got} against ${wanted}`).toBeLessThan(share);
}

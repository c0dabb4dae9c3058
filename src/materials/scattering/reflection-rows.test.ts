import { expect, it } from "vitest";
import { Random } from "../../physics/random.ts";
import { apply, dot, norm, scale } from "../../physics/vector.ts";
import { ReflectionRows } from "./reflection-rows.ts";

const random = new Random(1);
const direction = () => {
  const vector = [0, 1, 2].map(() => random.next() - 0.5);
  return scale(vector, 1 / norm(vector));
};
const TRICLINIC = [
  [0.5, 0.1, -0.2],
  [0.05, 0.4, 0.13],
  [-0.11, 0.07, 0.6],
];
const indices = Array.from({ length: 15 ** 3 }, (_, n) => [1, 15, 225].map((step) => (Math.floor(n / step) % 15) - 7));
const lattice = indices.filter((hkl) => norm(hkl) > 0 && random.next() < 0.8).map((hkl) => apply(TRICLINIC, hkl));

it.each([
  ["a lattice with gaps", lattice],
  ["scattered points", lattice.map((q) => scale(direction(), norm(q)))],
])("finds each reflection of %s that a search of all finds, once, and few others", (_, vectors) => {
  const rows = new ReflectionRows(vectors);
  const into = new Int32Array(vectors.length);
  let [wanted, listed] = [0, 0];
  for (let trial = 0; trial < 60; trial++) {
    const diameter = scale(direction(), 1 + 10 * random.next());
    const [slack, slackTimesQ] = [0.02 * random.next(), 0.05 * random.next()];
    const found = Array.from(into.subarray(0, rows.find(...diameter, slack, slackTimesQ, into)));
    const near = vectors.flatMap((q, n) =>
      Math.abs(dot(diameter, q) / dot(q, q) - 1) <= slack + slackTimesQ / norm(q) ? n : [],
    );
    expect(near.filter((n) => !found.includes(n))).toEqual([]);
    expect(new Set(found).size).toBe(found.length);
    wanted += near.length;
    listed += found.length;
  }
  expect(wanted).toBeGreaterThan(500);
  expect(listed).toBeLessThan(4 * wanted);
});

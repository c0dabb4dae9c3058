import { expect, it } from "vitest";
import { writeJson } from "./json-writer.ts";

it("writes what JSON.stringify does, with typed arrays as lists, in several pieces", () => {
  const large = Float64Array.from({ length: 600_000 }, (_, bin) => (bin % 4095 < 3 ? bin / 7 : 0));
  const odd = Float64Array.of(NaN, -0, 0, 1e-30, -Infinity, 0);
  const value = {
    absent: undefined,
    'a "name"': [undefined, { large, none: new Float64Array(), when: new Date(0) }, odd, null],
    plain: { list: [1, "two"] },
  };
  const pieces = [];
  writeJson(value, (text) => pieces.push(text));
  const expected = JSON.stringify(value, (_, item) => (item instanceof Float64Array ? Array.from(item) : item));
  expect(pieces.join("") === `${expected}\n`).toBe(true);
  expect(pieces.length).toBeGreaterThan(1);
});

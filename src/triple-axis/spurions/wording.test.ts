import { expect, it } from "vitest";
import { suggestTest } from "./wording.ts";

it("does not advise adding a filter that is already there", () => {
  const file = { filters: [{ material: "PG", thickness: 5, position: "after" }] };
  const advice = (n, m) => suggestTest({ kind: "energy-coincidence", n, m }, { dM: 3.354, dA: 3.354 }, file);
  expect(advice(1, 2)).toMatch(/^Thicken the filter after the sample/);
  expect(advice(2, 1)).toMatch(/^Add a filter .* before the sample/);
});

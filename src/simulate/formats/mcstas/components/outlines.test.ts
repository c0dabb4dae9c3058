import { expect, it } from "vitest";
import { survivesMutation } from "../../../../../test/support/mutate.ts";
import { readSegments } from "./outlines.ts";

it("a file of guide segments survives mutation", () => {
  const valid = "c A guide\nc i = 0 to 1\nc h1 h2 w1 w2\n0.05 0.04 0.03 0.025\n0.04 0.02 0.025 0.01\n";
  const read = (content: string) => readSegments({ name: "segments.txt", content });
  expect(read(valid)).toEqual({ heights: [0.05, 0.04, 0.02], widths: [0.03, 0.025, 0.01] });
  survivesMutation(valid, read);
});

import { expect, it } from "vitest";
import { nudge } from "./nudge.ts";

it.each([
  ["14.7", 4, 1, "14.8"],
  ["0.10", 0, -1, "0.09"],
  ["0, 0.1, 2", 4, -10, "0, -0.9, 2"],
  ["0, 0.1, 2", 9, 1, "0, 0.1, 3"],
  ["-0.1", 4, 1, "0.0"],
  ["2e13", 4, 1, "3e13"],
  ["30 m", 1, 1, "31 m"],
  ["auto", 0, 1, undefined],
])("steps %s at %i by %i", (text, caret, steps, expected) => expect(nudge(text, caret, steps)?.text).toBe(expected));

import { Command } from "commander";
import fc from "fast-check";
import { expect, it, vi } from "vitest";
import * as kinds from "../text/options/index.ts";
import { addOptions } from "./option-table.ts";
import { positive as readPositive, vector } from "./options.ts";

const { readOptions, readNumbers, withControlNames } = kinds;
const TABLE = {
  qCentre: kinds.numbers(3, { label: "Q centre", unit: "h, k, l", group: "Scan" }),
  plots: kinds.toggle(true, { label: "Figures" }),
  fit: kinds.whole(1, 10, { label: "Fit peaks", conflicts: ["starts"] }),
  starts: kinds.numberList({ label: "Peaks at", flag: "fit-at", implies: { marks: true } }),
  marks: kinds.toggle(false, { label: "Mark the peaks" }),
  baseline: kinds.choice(
    { flat: "flat", none: "none" },
    { label: "Baseline", applies: { when: "with --fit", holds: ({ fit }) => fit !== undefined } },
  ),
  hkl: kinds.repeatable(kinds.numbers(3, { label: "Reflections" })),
  files: kinds.repeatable(kinds.plainText({ label: "Files", argument: "<files...>", defaultText: "a" })),
  dpi: kinds.positive({ label: "Resolution", argument: "[n]", bareText: "300" }),
};

const define = () =>
  addOptions(new Command().exitOverride().configureOutput({ writeErr() {} }), TABLE).action(() => {});
const parse = (...words: string[]) => define().parse(words, { from: "user" }).opts();

it("reads fractions, brackets and a typographic minus in both front ends", () => {
  for (const text of ["(1/3, 0, −0.3)", "[1 / 3 0 -3/10]", "1/3;0;-.3"]) {
    expect(readOptions(TABLE, { qCentre: text }).values.qCentre).toEqual([1 / 3, 0, -0.3]);
    expect(parse("--q-centre", text).qCentre).toEqual([1 / 3, 0, -0.3]);
    expect(vector(text)).toEqual([1 / 3, 0, -0.3]);
  }
  expect(() => readPositive("1/0")).toThrow('It is "1/0", which divides by zero.');
  for (const text of ["(1, 0, 0", "1,,0", "1/2/3", "()"]) expect(() => readNumbers(text), text).toThrow(/^Each value/);
});

it("gives the command the form's values through the flags that the form shows", () => {
  const triple = fc.array(fc.double({ noNaN: true, min: 1e-9, max: 1e9 }), { minLength: 3, maxLength: 3 });
  const text = triple.map(([h, k, l]) => `(-${h}, ${k}/7, ${l})`);
  const forms = fc.record({
    qCentre: text,
    plots: fc.constantFrom("true", "false"),
    starts: fc.constantFrom("", "0.2 0.4"),
    baseline: fc.constantFrom("", "none"),
    hkl: fc.array(text, { maxLength: 3 }).map((lines) => lines.join("\n")),
    files: fc.constantFrom("", "b c\n-d"),
  });
  const agree = (entries: kinds.Entries) => {
    const { values, flags } = readOptions(TABLE, entries);
    expect(parse(...flags)).toEqual(values);
  };
  fc.assert(fc.property(forms, agree), { seed: 1, numRuns: 50 });
});

it("takes several words or none after a flag, and shows groups and units in the help", () => {
  expect(parse("--files", "x", "y", "--dpi")).toMatchObject({ files: ["x", "y"], dpi: 300 });
  expect(define().helpInformation()).toMatch(/Scan:\n +--q-centre <h,k,l> +Q centre/);
});

it("names the flag in the command and the control in the form", () => {
  expect(() => parse("--fit", "0")).toThrow(/--fit <n>.*It must be a whole number from 1 to 10\./);
  expect(readOptions(TABLE, { fit: "0" }).failure).toBe("Fit peaks: It must be a whole number from 1 to 10.");
  expect(() => parse("--fit=1", "--fit-at=0.5")).toThrow(/cannot be used with/);
  expect(readOptions(TABLE, { fit: "1", starts: "0.5" }).failure).toContain("together with “Peaks at”");
  expect(withControlNames("give --fit-at or --out", TABLE)).toBe("give “Peaks at” or --out");

  const warn = vi.spyOn(console, "error").mockImplementation(() => {});
  expect(parse("--baseline=none").baseline).toBeUndefined();
  expect(parse("--baseline=none", "--fit=1").baseline).toBe("none");
  expect(warn.mock.calls).toEqual([["warning: --baseline has no effect, as it applies only with --fit"]]);
  warn.mockRestore();
});

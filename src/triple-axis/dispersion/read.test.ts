import { readFileSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv";
import { describe, expect, it } from "vitest";
import { parse } from "yaml";
import { ROOT } from "../../../test/support/cli.ts";
import { makeCell } from "../../crystal/cell.ts";
import { Random } from "../../physics/random.ts";
import { InputError } from "../../text/errors.ts";
import { DispersionModel } from "./model.ts";
import { readDispersion } from "./read.ts";
import { dispersionSchema } from "./schema.ts";

const EXAMPLE = readFileSync(join(ROOT, "examples/dispersions/soft-phonon.yaml"), "utf8");
const read = (content) => readDispersion({ name: "d.yaml", content });
/** Its reciprocal vectors are 1 Å⁻¹ long. */
const CELL = makeCell([2 * Math.PI, 2 * Math.PI, 2 * Math.PI, 90, 90, 90]);

describe("a dispersion file", () => {
  it("fits its schema, and gives the modes that its expressions say", () => {
    const isValid = new Ajv().compile(dispersionSchema());
    expect(isValid(parse(EXAMPLE))).toBe(true);
    expect(isValid(parse(EXAMPLE.replace("width:", "fwhm:")))).toBe(false);
    const [mode] = new DispersionModel(read(EXAMPLE), CELL).modesAt([2, 0.1, 0]);
    expect(mode.energy).toBeCloseTo(Math.hypot(3, 3.5), 12);
    expect(mode.intensity).toBeCloseTo(4.01e-3 / mode.energy, 12);
    expect(mode.width).toBe(0.3);
  });

  it("reads the same as people really save it", () => {
    const saved = `\ufeff${EXAMPLE.replaceAll("\n", "\r\n").replace("branches", "BRANCHES").replace("start", "Start")}`;
    expect(read(Buffer.from(saved, "utf16le"))).toEqual(read(EXAMPLE));
  });

  it.each([
    ["centring: P", [1.1, 0, 0], 0.1],
    ["centring: I", [1.1, 0, 0], 0.9],
    ["centring: F", [1, 1, 0.2], 0.8],
    ["centring: R", [-1, 1, 0.9], 0.1],
    ["zoneCentre: [0.5, 0.5, 0]", [2.5, 0.5, 0], 2],
  ])("counts q as %s says", (key, hkl, q) => {
    const model = new DispersionModel(read(`beamtime: 1\ndispersion:\n  ${key}\n  branches: [{ energy: q }]`), CELL);
    expect(model.modesAt(hkl)[0].energy).toBeCloseTo(q, 12);
  });

  it.each([
    ["(velocity", "(velocty", /d.yaml.*13.*"velocty" is not known.*velocity/],
    ["width: damping", "width: 0.3", /9.*no expression uses the parameter damping/],
    ["width: damping", "width: damping + 1 meV", /15.*write numbers without units/],
    ["start: 3,", "start: -3,", /7.*gap starts at -3, outside its bounds/],
    ["start: 35,", "start: fast,", /8.*start must be a number/],
    ["  gap:", "  q:", /7.*"q" has a meaning of its own/],
    ["energy: sqrt", "enrgy: sqrt", /13.*no key "enrgy".*energy/],
    ["beamtime: 1", "beamtime: 2", /3.*only dispersions of format 1/],
  ])("refuses %s as %s, with its line", (good, bad, message) => {
    expect(() => read(EXAMPLE.replace(good, bad))).toThrow(message);
  });

  it("survives damage with an InputError at worst", () => {
    const random = new Random(1);
    const anywhere = (length) => Math.floor(length * random.next());
    for (let run = 0; run < 60; run++) {
      const at = anywhere(EXAMPLE.length);
      const damaged = EXAMPLE.slice(0, at) + ":-[{,(\n 0"[anywhere(9)] + EXAMPLE.slice(at + anywhere(12));
      try {
        expect(new DispersionModel(read(damaged), CELL).modesAt([1, 0.2, 0]).length).toBeGreaterThan(0);
      } catch (error) {
        expect(error, damaged).toBeInstanceOf(InputError);
      }
    }
  });
});

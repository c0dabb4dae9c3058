import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { HAS_SHARED, ROOT, SHARED } from "../../test/support/cli.ts";
import { survivesMutation } from "../../test/support/mutate.ts";
import { formatFormula } from "./composition.ts";
import { findScatterer } from "./elements.ts";
import { reflectionOf } from "./listing.ts";
import { readCrystal } from "./read.ts";
import { structureFactorSquared } from "./structure-factor.ts";

const read = (content) => readCrystal({ name: "x", content });
const lpi = (...cards) => read(["TITLE test", ...cards, "END", "FINISH"].join("\n"));
const example = (name) => readFileSync(join(ROOT, "examples", name), "utf8");
const [PEROVSKITE, CORUNDUM] = [example("strontium-titanate.lpi"), example("corundum.cif")];
const messages = (problems) => problems.map(({ message }) => message).join("\n");

describe.each([
  ["Lazy-Pulverix input", PEROVSKITE, "Sr Ti O3"],
  ["a CIF", CORUNDUM, "Al12 O18"],
])("%s", (_, text, formula) => {
  it("fills the cell, however it was saved", () => {
    const { atoms, sites, warnings } = read(text);
    expect([formatFormula(atoms), warnings]).toEqual([formula, []]);
    const saved = [
      text.replaceAll("\n", "\r\n\r\n"),
      text.replace(/ +/g, "\t"),
      Buffer.from(`\ufeff${text}`, "utf16le"),
    ];
    for (const content of saved) expect(read(content).sites).toEqual(sites);
    expect(formatFormula(read(text.toLowerCase()).atoms)).toBe(formula);
  });

  it("survives mutation", () => survivesMutation(text, read));
});

describe("Lazy-Pulverix input", () => {
  it("gives the structure factors of the perovskite", () => {
    const [sr, ti, o] = [0.702, -0.3438, 0.5803];
    expect(structureFactorSquared(read(PEROVSKITE), [1, 1, 1])).toBeCloseTo((sr - ti + 3 * o) ** 2, 8);
    expect(structureFactorSquared(read(PEROVSKITE), [1, 0, 0])).toBeCloseTo((sr - ti - o) ** 2, 8);
  });

  it("takes blank fields, fractions, ions and numbers that touch", () => {
    const { cell, atoms } = lpi(
      "CELL 3.2,,5.2,,,120",
      "SPCGRP P 63/M M C",
      "ATOM MG2+ 1 0.3333 0.6667-0.25",
      "atom D., , 0, 0, 1/2, , 0.5",
    );
    expect(Object.values(cell)).toEqual([3.2, 3.2, 5.2, 90, 90, 120]);
    expect(formatFormula(atoms)).toBe("Mg2 D");
  });

  it("builds the same group from LATICE and SYMTRY as from its symbol", () => {
    const cards = ["CELL 5 6 7 90 100 90", "ATOM O 1 0.1 0.2 0.3"];
    const { spaceGroup, sites } = lpi(...cards, "LATICE  C  C", "SYMTRY X, Y, Z", "SYMTRY -X, Y, 1/2-Z");
    expect([spaceGroup.number, sites.length]).toEqual([15, 8]);
    expect(spaceGroup).toEqual(lpi(...cards, "SPCGRP C 2/C").spaceGroup);
  });

  it("puts the origin at a centre of symmetry", () => {
    const silicon = (position) => lpi("CELL 5.431", "SPCGRP F D 3 M", `ATOM SI 1 ${position}`);
    expect([silicon("1/8 1/8 1/8").sites.length, silicon("0 0 0").sites.length]).toEqual([8, 16]);
    const why = (...hkl) => reflectionOf(silicon("1/8 1/8 1/8"), hkl).absent;
    expect([why(1, 1, 1), why(2, 0, 0), why(2, 2, 2)]).toEqual([undefined, "space group", "atom positions"]);
  });

  it.each([
    ["CONDIT 1.55 NE", { wavelength: 1.55, minTwoTheta: 0, maxTwoTheta: 178 }, /^$/],
    [
      "CONDIT        2.3590  5.0 70.0 A   1",
      { wavelength: 2.359, minTwoTheta: 10, maxTwoTheta: 140, lorentz: false, normalise: false },
      /^$/,
    ],
    [
      "CONDIT CUA1 1.59460 3 80.0 N 2GN N",
      { wavelength: 1.5946, minTwoTheta: 6, maxTwoTheta: 160 },
      /Guinier.*\n.*dispersion/,
    ],
    ["CONDIT    MOA1", { wavelength: 0.7093 }, /X-ray line/],
  ])("reads %s", (card, conditions, notes) => {
    const crystal = lpi(card, "CELL 4", "SPCGRP P M 3 M", "ATOM O 1 0 0 0");
    expect(crystal.powderConditions).toMatchObject(conditions);
    expect(messages(crystal.notes)).toMatch(notes);
  });

  it.each([
    ["SR 1", "XX 1", /x:5: unknown element "XX"/],
    ["P M -3 M", "P M -3 Q", /x:4: unknown space group/],
    ["3.905", "3.905 4 5", /x:3: impossible cell/],
    ["3.905", "-3", /x:3: impossible cell/],
    ["END\nFINISH", "", /x:7: .*cut off/],
    ["1/2  0 ", "1/0  0 ", /x:7: .*must be a number/],
  ])("is refused when %j becomes %j", (from, to, message) =>
    expect(() => read(PEROVSKITE.replace(from, to))).toThrow(message),
  );
});

describe("a CIF", () => {
  const cif = (symmetry, atoms, columns = "") =>
    read(`data_x\n_cell_length_a 5.431(2)\n_cell_length_b 5.431\n_cell_length_c 5.431\n${symmetry}
loop_ _atom_site_label _atom_site_fract_x _atom_site_fract_y _atom_site_fract_z ${columns}\n${atoms}\n`);

  it("prefers its operators to its symbol, and says when they differ", () => {
    const { sites, warnings } = cif(
      "_symmetry_space_group_name_H-M 'P 1'\nloop_ _symmetry_equiv_pos_as_xyz x,y,z '-x, -y, -z'",
      "O1 .1 .2 .3",
    );
    expect(sites).toHaveLength(2);
    expect(messages(warnings)).toContain("not that of the file's operators");
  });

  it("takes the origin that gives its own formula, and says so", () => {
    const { sites, warnings } = cif(
      "_space_group_name_H-M_alt 'F d -3 m'\n_chemical_formula_sum Si\n_cell_formula_units_Z 8",
      "Si1 0 0 0",
    );
    expect(sites).toHaveLength(8);
    expect(messages(warnings)).toContain("F d -3 m:1");
  });

  it("converts U to B, and reads a Hall symbol", () => {
    const { atoms } = cif("_space_group_name_Hall '-I 4 2 3'", "Fe1 0 0 0 0.005(1)", "_atom_site_U_iso_or_equiv");
    expect(atoms[0]).toMatchObject({ element: "Fe", multiplicity: 2, bFactor: expect.closeTo(0.3948, 4) });
  });

  it("reads rhombohedral axes as the same structure", () => {
    const onRhombohedral = read(
      CORUNDUM.replace(/4\.759|12\.992/g, "5.1287")
        .replace(/ (90|120)\n/g, " 55.286\n")
        .replace(":H", ":R")
        .replace("Z      6", "Z 2")
        .replace("0      0 0.3522", "0.3522 0.3522 0.3522")
        .replace("0.3063 0 0.25", "0.5563 -0.0563 0.25"),
    );
    const [small, large] = [reflectionOf(onRhombohedral, [2, 1, 0]), reflectionOf(read(CORUNDUM), [1, 1, 3])];
    expect([small.d, 9 * small.f2]).toEqual([expect.closeTo(large.d, 3), expect.closeTo(large.f2, 6)]);
  });

  it("is refused when its last loop is cut off", () => {
    expect(() => read(CORUNDUM.replace(/0\.25 +0\.27/, ""))).toThrow(/x:23: the loop/);
  });
});

it("refuses a file of another kind", () => expect(() => read("1 2 3\n")).toThrow("x:1: this is neither"));

it.skipIf(!HAS_SHARED)("holds the published scattering lengths and cross sections", () => {
  const table = JSON.parse(readFileSync(join(SHARED, "data/crystal/neutron-cross-sections.json"), "utf8"));
  expect(table.length).toBeGreaterThan(80);
  for (const { symbol, coherentLengthFm, incoherentBarn, absorptionBarn } of table)
    expect(findScatterer(symbol)).toMatchObject({
      coherentLength: coherentLengthFm,
      incoherentCrossSection: incoherentBarn,
      absorptionCrossSection: absorptionBarn,
    });
});

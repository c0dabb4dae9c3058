import { describe, expect, it } from "vitest";
import { survivesMutation } from "../../../test/support/mutate.ts";
import { gapInCoverage } from "../coverage.ts";
import { crossSectionsOf } from "../cross-sections.ts";
import { parseFormula } from "../formula.ts";
import { loadMaterial } from "../load.ts";
import type { MaterialOptions } from "../options.ts";
import { readNcmat } from "./ncmat.ts";
import { readNxs } from "./nxs.ts";
import { materialOfStructureFactor } from "./structure-factor.ts";

const load = (name: string, content: string, options?: MaterialOptions) => loadMaterial({ name, content }, options);

const CELL = "NCMAT v5\n@CELL\n lengths 3.024 !! !!\n angles 90 90 90\n@ATOMPOSITIONS\n V 0 0 0\n V 1/2 1/2 1/2\n";
const DYNAMICS = "@DYNINFO\n element V\n fraction 1\n";
const NCMAT = `${CELL}${DYNAMICS} type vdos\n vdos_egrid 0.0062 0.031\n vdos_density 1 2.25 4 6.25 9\n 12.25 16 20.25 25r1\n`;
const NXS = "space_group=229\nlattice_a=3.024\ndebye_temp=360\n[atoms]\nadd_atom=V -0.3824 5.08 5.08 50.94 0 0 0\n";
const LAZ = `# sigma_coh 0.0184\n# sigma_inc 5.08\n# sigma_abs 5.08\n# weight 50.94\n# multiplicity 2\n# lattice_a 3.024
# column_j 1\n# column_d 2\n# column_F2 3 in [barn]\n12 2.13829 0.005849\n6 1.512 0.005849\n24 1.23454 0.005849\n`;

const row = (count: number, of: (n: number) => number) =>
  Array.from({ length: count }, (_, n) => of(n).toPrecision(5)).join(" ");
const HEADER = "# V_rho 0.02\n# sigma_abs 0\n# sigma_coh 0\n# sigma_inc 2\n# Temperature 300\n";
/** A free gas of mass 4 u at 300 K, on any scale: 0.5222 meV·Å² is its ħ²/2M. */
function gasTable() {
  const shape = (q: number, energy: number, variance = 2 * 0.5222 * q * q * 25.852) =>
    Math.exp(-((energy - 0.5222 * q * q) ** 2) / (2 * variance)) / Math.sqrt(variance);
  const rows = Array.from({ length: 60 }, (_, n) => row(400, (j) => shape(0.15 * (n + 1), j / 2)));
  return `${HEADER}# classical 0\n${row(60, (n) => 0.15 * (n + 1))}\n${row(400, (j) => j / 2)}\n${rows.join("\n")}\n`;
}
const SQW = `${HEADER}# classical 1\n0 2 4\n0 10 20\n1 1 1\n1 1 1\n1 1 1\n`;

describe("files of materials", () => {
  const [vanadium] = crossSectionsOf(loadMaterial("V"), [2.8]);

  it.each([
    ["a.ncmat", NCMAT],
    ["b.ncmat", `${CELL}@DEBYETEMPERATURE\n V 360\n`],
    ["c.nxs", NXS],
    ["D.NXS", `\uFEFF${NXS.toUpperCase().replaceAll("\n", "\r\n\r\n").replaceAll("=", "\t= ")}`],
    ["hall.nxs", NXS.replace("229", "-I 4 2 3 # bcc")],
    ["symbol.nxs", NXS.replace("229", "I_m_-3_m")],
    ["older.nxs", "# space_group 229\n# lattice_a 3.024\n# column_x 7\n1 -0.3824 5.08 5.08 50.94 360 0 0 0\n"],
    ["e.laz", LAZ],
    ["damped.laz", LAZ.replace("0.005849", "0.005365").replace("0.005849", "0.004921").replace("0.005849", "0.004514")],
  ])("%s gives the built-in vanadium", (name, text) => {
    const [point] = crossSectionsOf(load(name, text), [2.8]);
    for (const kind of ["absorption", "bragg", "incoherent", "inelastic", "attenuation"] as const)
      expect(point[kind]).toBeWithin("1 %", vanadium[kind]);
  });

  it("reads a gas with its density and temperature", () => {
    const text =
      "NCMAT v7\n@DENSITY\n 0.1786 kg_per_m3\n@TEMPERATURE\n default 273\n@DYNINFO\n element He\n fraction 1\n type freegas\n";
    const { numberDensity, temperature, incoherent } = load("he.ncmat", text);
    expect(numberDensity).toBeWithin("0.1 %", 2.687e-5);
    expect([temperature, incoherent]).toEqual([273, []]);
  });

  it.each([
    ["a.ncmat", `${CELL}${DYNAMICS} type scatknl\n`, /a.ncmat:11: dynamics of type "scatknl" are not supported/],
    ["a.ncmat", `${NCMAT}@OTHERPHASES\n`, /a.ncmat:15: the section "@OTHERPHASES"/],
    ["a.ncmat", NCMAT.replace("25r1", "25r999999999"), /limit/],
    ["a.ncmat", CELL, /V has neither a Debye temperature/],
    ["a.nxs", NXS.replace(" 50.94", ""), /a.nxs:5: an atom needs/],
    ["a.sqw", SQW.replace(/1 1 1\n$/, "1 1\n"), /a.sqw:11: the row has 2 values, but there are 3 energies/],
    ["a.sqw", SQW.replace(/1 1 1\n$/, ""), /a.sqw:10: the file ends early/],
  ])("refuses a bad %s", (name, text, message) => expect(() => load(name, text)).toThrow(message));

  it("doubts a table of reflections that breaks the sum rule", () => {
    const doubts = (text: string) =>
      load("a.laz", text).warnings.some(({ message }) => message.includes("sigma_coh implies"));
    expect([doubts(LAZ), doubts(LAZ.replaceAll("0.005849", "0.02"))]).toEqual([false, true]);
  });

  it("a table of S(Q) survives mutation", () => {
    const table = "# V_rho 0.02\n# sigma_abs 1\n# sigma_coh 3\n# sigma_inc 2\n# column_sq 2\n0 0.1\n2 2.5\n4 0.9\n";
    // Only the sum of its 23,000 shells is searched for NaN, which is much quicker.
    const read = (content: string) => {
      const { bragg, ...rest } = materialOfStructureFactor({ name: "a.qSq", content }, {});
      return { ...rest, sum: bragg.lines.reduce((sum, { strength }) => sum + strength, 0) };
    };
    expect(read(table).sum).toBeGreaterThan(0);
    survivesMutation(table, read);
  });

  it("survives mutation", () => {
    survivesMutation(NCMAT, (content) => readNcmat({ name: "a.ncmat", content }).constituents);
    survivesMutation(NXS, (content) => readNxs({ name: "a.nxs", content }).constituents);
    survivesMutation(SQW, (content) => crossSectionsOf(load("a_inc.sqw", content), [4]));
    survivesMutation("Ca([2H]O)2 Ti0.5", parseFormula);
  });
});

describe("a table of S(Q,ω)", () => {
  it("of a gas gives the closed form, with gain from detailed balance", () => {
    const massRatio = 4.0026 / 1.008665;
    const wavelength = Math.sqrt((81.8042 * massRatio) / 25.852);
    const [{ inelastic }] = crossSectionsOf(load("gas_inc.sqw", gasTable()), [wavelength]);
    const free = 2 / (1 + 1 / massRatio) ** 2;
    expect(inelastic).toBeWithin("1.5 %", free * (1.5 * 0.8427 + Math.exp(-1) / Math.sqrt(Math.PI)));
  });

  it("that is classical gets the Bose factor and keeps its area", () => {
    const { values } = load("a_inc.sqw", SQW).inelastic!;
    const [gain, loss] = [values[3], values[12]];
    expect(gain / loss).toBeWithin(1e-4, Math.exp(-10 / 25.852));
    expect(gain + loss).toBeWithin(1e-9, 2 / 20);
  });

  it("is the same with either sign of ω", () => {
    const table = (row: string) =>
      load("a_inc.sqw", `${HEADER}0 4\n-20 -10 0 10 20\n${row}\n${row}\n`).inelastic!.values;
    expect(table("2 3 4 2 1")).toEqual(table("1 2 4 3 2"));
  });

  it("says what it lacks for a band", () => {
    const gas = load("gas_inc.sqw", gasTable());
    expect(gapInCoverage(gas, [2, 6])).toBeUndefined();
    expect(gapInCoverage(gas, [1, 6])).toMatch(/ends at Q = 9 Å⁻¹.*above 1.4 Å/);
    expect(gapInCoverage(gas, [2, 30])).toMatch(/starts at Q = 0.15/);
    expect(gapInCoverage(load("a_inc.sqw", SQW.replace("0 10 20", "0 1 2")), [4, 6])).toMatch(/ends at 2 meV/);
    expect(gapInCoverage(loadMaterial("H2O"), [0.01, 100])).toBeUndefined();
  });
});

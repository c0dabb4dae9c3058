import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { HAS_SHARED, SHARED } from "../../../test/support/cli.ts";
import { apply } from "../../physics/vector.ts";
import { makeCell } from "../cell.ts";
import { formatOperator, operatorKey, parseOperator } from "./operator.ts";
import { SETTINGS, settingsNamed } from "./settings.ts";
import { findSpaceGroup, isForbidden, laueRotations, spaceGroupOf } from "./space-group.ts";

const group = (name) => spaceGroupOf(settingsNamed(name)[0]);

describe("space groups", () => {
  it.skipIf(!HAS_SHARED)("have the operators that gemmi, cctbx and spglib agree on, under every name", () => {
    const groups = JSON.parse(readFileSync(join(SHARED, "data/crystal/space-groups.json"), "utf8"));
    expect(groups).toHaveLength(230);
    for (const { number, symbol, specSymbol, hermannMauguin, operators } of groups) {
      const [setting] = settingsNamed(String(number));
      const expected = operators.map((text) => operatorKey(parseOperator(text)));
      expect(spaceGroupOf(setting).operators.map(operatorKey).sort(), symbol).toEqual(expected.sort());
      // The manual of SPURION misprints these three.
      const names = [115, 119, 121].includes(number) ? [symbol, hermannMauguin] : [symbol, hermannMauguin, specSymbol];
      for (const name of names) expect(settingsNamed(name)[0], name).toBe(setting);
    }
  });

  it("have an order that divides 192, the same in every setting with the same lattice", () => {
    const orders = new Map();
    for (const setting of SETTINGS) {
      const order = spaceGroupOf(setting).operators.length;
      const key = `${setting.number}${setting.choice === "R" ? "R" : ""}`;
      expect((setting.choice === "H" ? 3 * 192 : 192) % order, setting.symbol).toBe(0);
      expect(orders.get(key) ?? order, setting.symbol).toBe(order);
      orders.set(key, order);
    }
  });

  it.each([
    ["P M 3 M", 221],
    ["p m -3 m", 221],
    ["Fd-3m", 227],
    ["F 41/d -3 2/m", 227],
    ["P2_1/c", 14],
    ["P 1 21/n 1", 14],
    ["Pbnm", 62],
    ["Cmce", 64],
    ["C M C A", 64],
    ["P 63/m 2/m 2/c", 194],
    ["R -3 c :H", 167],
  ])("reads %s as number %i", (name, number) => expect(settingsNamed(name)[0].number).toBe(number));

  it("takes rhombohedral axes when the cell has them, and says so", () => {
    const { group, warnings } = findSpaceGroup("R -3 c", makeCell([5.13, 5.13, 5.13, 55.3, 55.3, 55.3]));
    expect(group.operators).toHaveLength(12);
    expect(warnings[0].message).toContain("R -3 c:R");
  });

  it("knows the reflection conditions of Pnma", () => {
    const forbidden = (...hkl) => isForbidden(group("Pnma"), hkl);
    expect([forbidden(0, 1, 2), forbidden(1, 2, 0), forbidden(0, 0, 1)]).toEqual([true, true, true]);
    expect([forbidden(0, 1, 1), forbidden(2, 1, 0), forbidden(1, 0, 1)]).toEqual([false, false, false]);
  });

  it("lists equivalent points on hexagonal axes", () => {
    const star = [...new Set(laueRotations(group("P 6/m m m")).map((matrix) => String(apply(matrix, [0.5, 0, 0]))))];
    expect(star.sort()).toEqual(["-0.5,0,0", "-0.5,0.5,0", "0,-0.5,0", "0,0.5,0", "0.5,-0.5,0", "0.5,0,0"]);
  });

  it("writes operators as it reads them", () => {
    expect(formatOperator(parseOperator("1/2-Y, x-y , z+0.3333"))).toBe("-y+1/2,x-y,z+1/3");
    expect(() => parseOperator("x,x,z")).toThrow("does not keep the volume");
  });
});

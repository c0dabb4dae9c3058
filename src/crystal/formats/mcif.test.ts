import { describe, expect, it } from "vitest";
import { Random } from "../../physics/random.ts";
import { InputError } from "../../text/errors.ts";
import { readCrystal } from "../read.ts";
import { structureFactorSquared } from "../structure-factor.ts";

/** An invented antiferromagnet of the CsCl type, with a = 3 Å, whose cell doubles along the parent's c. */
const DOUBLED = `#\\#CIF_2.0
data_doubled
_parent_space_group.name_H-M_alt 'P m -3 m'
_parent_space_group.child_transform_Pp_abc '2c,a,b;0,0,1/2'
loop_
_parent_propagation_vector.id
_parent_propagation_vector.kxkykz
k1 [0 0 1/2]
_cell_length_a 6
_cell_length_b 3
_cell_length_c 3
loop_
_space_group_symop_magn_operation.id
_space_group_symop_magn_operation.xyz
1 x,y,z,+1
2 -x,-y,-z,-1
loop_
_space_group_symop_magn_centering.id
_space_group_symop_magn_centering.xyz
1 x,y,z,+1
2 x+1/2,y,z,-1
loop_
_atom_site_label
_atom_site_type_symbol
_atom_site_fract_x
_atom_site_fract_y
_atom_site_fract_z
Fe1 Fe 0.25 0 0
Rh1 Rh 0 0.5 0.5
`;
const read = (content) => readCrystal({ name: "own.mcif", content });
const WITHOUT_PARENT = DOUBLED.replace(/_parent[^]*?(?=_cell)/, "");

describe("a magnetic CIF", () => {
  it.each([DOUBLED, DOUBLED.replace(/^.*\n/, "")])("is folded into its parent's cell, whatever its version", (text) => {
    const crystal = read(text);
    expect(Object.values(crystal.cell)).toEqual([3, 3, 3, 90, 90, 90]);
    expect(crystal.spaceGroup.number).toBe(221);
    expect(crystal.propagationVectors).toEqual([[0, 0, 0.5]]);
    expect(crystal.warnings).toEqual([]);
    const [iron, rhodium] = crystal.atoms.map(({ coherentLength }) => coherentLength);
    expect(structureFactorSquared(crystal, [1, 0, 0])).toBeWithin(1e-9, (iron - rhodium) ** 2 / 100);
  });

  it("keeps its own operators when the cell lacks the parent's symmetry", () => {
    const { cell, spaceGroup } = read(DOUBLED.replace("_cell_length_a 6", "_cell_length_a 6.2"));
    expect([cell.c, spaceGroup.operators.length]).toEqual([3.1, 2]);
  });

  it("keeps the magnetic cell when the nuclei double it too", () => {
    const crystal = read(DOUBLED.replace("2 x+1/2,y,z,-1\n", ""));
    expect(crystal.cell.a).toBe(6);
    expect(crystal.propagationVectors).toEqual([[1, 0, 0]]);
    expect(crystal.warnings[0].message).toMatch(/magnetic cell is kept/);
  });

  it("takes the vector from an anti-centring, or from a wave vector in superspace", () => {
    expect(read(WITHOUT_PARENT).propagationVectors).toEqual([[1, 0, 0]]);
    const modulated = WITHOUT_PARENT.replace(/magn_(\w+)\.xyz/g, "magn_ssg_$1.algebraic")
      .replaceAll("x,y,z,+1", "x1,x2,x3,x4,+1")
      .replace("-x,-y,-z,-1", "-x1,-x2,-x3,-x4,+1")
      .replace("x+1/2,y,z,-1", "x1+1/2,x2,x3,x4+1/2,-1");
    expect(read(`${modulated}_cell_wave_vector_z 0.31\n`).propagationVectors).toEqual([[0, 0, 0.31]]);
  });

  it.each([
    ["[0 0 1/2]", "[0 0 g]", /own.mcif:8: cannot read the propagation vector/],
    ["2c,a,b", "2c,a,a", /own.mcif:4: cannot read the transform/],
    ["-x,-y,-z,-1", "-x,-y,-z", /own.mcif:16: cannot read the magnetic operator/],
  ])("refuses a slip in %s", (good, bad, message) => expect(() => read(DOUBLED.replace(good, bad))).toThrow(message));

  it("is read or refused with a cause, whichever character is changed", () => {
    const random = new Random(5);
    const pick = (length) => Math.floor(random.next() * length);
    for (let i = 0; i < 12; i++) {
      const at = pick(DOUBLED.length);
      let outcome;
      try {
        outcome = read(DOUBLED.slice(0, at) + "0/,;[]-a "[pick(9)] + DOUBLED.slice(at + 1)).propagationVectors ?? [];
      } catch (error) {
        outcome = error;
      }
      expect(outcome instanceof InputError || outcome.flat().every(Number.isFinite)).toBe(true);
    }
  });
});

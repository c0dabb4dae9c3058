import { makeCell, type Cell } from "../../crystal/cell.ts";
import type { Vec3 } from "../../physics/vector.ts";
import { requireIllValue, type IllFile } from "./ill-file.ts";

/** AS, BS, CS and AA, BB, CC. */
export function illCell(file: IllFile): Cell {
  const values = ["AS", "BS", "CS", "AA", "BB", "CC"].map((name) => requireIllValue(file, "PARAM", name));
  return makeCell(values, { file: file.name, line: file.pairs.PARAM.get("AS")?.line });
}

/** u is AX, AY, AZ and v is BX, BY, BZ. */
export function illPlaneVector(file: IllFile, letter: "A" | "B"): Vec3 {
  const [h, k, l] = ["X", "Y", "Z"].map((axis) => requireIllValue(file, "PARAM", letter + axis));
  return [h, k, l];
}

import { makeCell, type Cell } from "../crystal/cell.ts";
import { scatteringPlane, type ScatteringPlane } from "../crystal/orientation.ts";
import type { Vec3 } from "../physics/vector.ts";
import { InputError } from "../text/errors.ts";
import type { MultiScan } from "./scan.ts";

/** What replaces the files' own description of the crystal. */
export interface PlaneOptions {
  /** a, b, c in Å and α, β, γ in degrees. */
  readonly lattice?: Cell | readonly number[];
  /** The vectors that span the scattering plane; u lies along ki at A3 = 0. */
  readonly u?: Vec3;
  readonly v?: Vec3;
}

const numbersOf = (part: Cell | readonly number[]): readonly number[] =>
  "alpha" in part ? [part.a, part.b, part.c, part.alpha, part.beta, part.gamma] : part;

const PART_NAMES = { lattice: "lattice", u: "first plane vector", v: "second plane vector" };

/** What all headers say. One set of h, k, l cannot serve files that disagree, so that is an InputError. */
function agreed(scans: readonly MultiScan[], part: keyof PlaneOptions): readonly number[] {
  const [first, ...rest] = scans.map(({ file, crystal: { [part]: stated } }) => {
    if (!(stated instanceof InputError)) return { file, values: numbersOf(stated) };
    throw new InputError(`${stated.problems[0].message}; give --${part}`, stated.problems[0]);
  });
  const other = rest.find(({ values }) => values.some((value, i) => Math.abs(value - first.values[i]) > 1e-4));
  if (!other) return first.values;
  throw new InputError(
    `the ${PART_NAMES[part]} is ${other.values.join(", ")}, but ${first.values.join(", ")} in ${first.file}; ` +
      `such files are merged only if --${part} gives one for all`,
    { file: other.file },
  );
}

export function commonPlane(scans: readonly MultiScan[], options: PlaneOptions): ScatteringPlane {
  const valuesOf = (part: keyof PlaneOptions): readonly number[] => numbersOf(options[part] ?? agreed(scans, part));
  const cell = makeCell(valuesOf("lattice"));
  const [u, v] = [valuesOf("u"), valuesOf("v")].map(([h, k, l]): Vec3 => [h, k, l]);
  return scatteringPlane(cell, u, v, (options.u ?? options.v) ? {} : { file: scans[0].file });
}

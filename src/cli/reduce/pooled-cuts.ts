/** The cuts that pool the readings of all scans: `cut --energy-range` and `energy-cut`. */
import type { Vec2, Vec3 } from "../../physics/vector.ts";
import type { DataSet } from "../../reduce/data-set.ts";
import { CUT_WINDOW, MAP, RESOLUTION } from "../../reduce/options.ts";
import { energyCut, qCut, type EnergyCut, type EnergyCutOptions, type QCut } from "../../reduce/pooled-cuts.ts";
import { pooledCutCsv, pooledCutTable } from "../../reduce/pooled-tables.ts";
import { settingsFile } from "../../reduce/settings.ts";
import { InputError } from "../../text/errors.ts";
import { alignColumns } from "../../text/format.ts";
import { flagsOf } from "../../text/options/index.ts";
import { printWarning } from "../options.ts";
import { loadInput } from "./input.ts";
import type { Flags } from "./options.ts";
import { printResult, printWritten, writeResults } from "./output.ts";

/** These shape a figure, which a pooled cut does not have. */
const WITHOUT_EFFECT = { ...MAP, ...CUT_WINDOW, ...RESOLUTION };

/** Prints the cut, and with `--out` also writes it. */
function deliver(data: DataSet, cut: QCut | EnergyCut, flags: Flags): void {
  const warnings = [...cut.warnings];
  if (flags.spurions && !flags.maskSpurions)
    warnings.push({ message: "a pooled cut does not mark spurions; --mask-spurions leaves them out" });
  for (const flag of flagsOf(WITHOUT_EFFECT, flags))
    warnings.push({ message: `${flag} has no effect on a pooled cut` });
  warnings.forEach(printWarning);
  const verb = "line" in cut ? "cut" : "energy-cut";
  const settings = settingsFile(data, verb, flags, "line" in cut ? cut.line : undefined);
  const table = { name: `${verb}.csv`, content: pooledCutCsv(cut) };
  const files = flags.out === undefined ? [] : writeResults(flags.out, verb, [table], settings);
  if (flags.json) {
    const points = cut.points.map(({ perCount, ...point }) => point);
    const result =
      "line" in cut
        ? { slices: [{ index: 0, energyRange: cut.energyRange, points }] }
        : { slices: [], at: cut.at, radius: cut.radius, points };
    return printResult(data, { ...result, warnings, files });
  }
  const { header, rows, numeric } = pooledCutTable(cut);
  console.log(alignColumns([header, ...rows], numeric));
  if (flags.out !== undefined) printWritten(files, flags.out);
}

export async function cutAlongQ(
  paths: string[],
  flags: Flags & { readonly from: Vec3; readonly to: Vec3; readonly energyRange: Vec2 },
): Promise<void> {
  const { from, to, points } = flags;
  if (flags.method === "voronoi") throw new InputError("a cut with --energy-range is made with --method bins");
  if (points === "auto") throw new InputError("a cut with --energy-range needs a number of --points, or --bin-width");
  if (flags.fit ?? flags.fitAt ?? flags.baseline) throw new InputError("a cut with --energy-range cannot be fitted");
  const data = await loadInput(paths, flags);
  deliver(data, qCut(data, from, to, { ...flags, points }), flags);
}

export async function cutAlongEnergy(
  paths: string[],
  flags: Flags & EnergyCutOptions & { readonly at: Vec3 },
): Promise<void> {
  const data = await loadInput(paths, flags);
  deliver(data, energyCut(data, flags.at, flags), flags);
}

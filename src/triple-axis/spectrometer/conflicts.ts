/** What can be wrong between the keys of a spectrometer file, when each is sound by itself. */
import { CRYSTALS } from "./crystals.ts";
import type { CrystalRole, SpectrometerFile } from "./description.ts";

export interface Conflict {
  /** The key at fault, such as `filters.2.temperature`. Lists count from 1. */
  readonly path: string;
  /** It completes a sentence that starts with the path. */
  readonly cause: string;
}

/** A refined spacing differs from the named crystal's by less than this fraction. */
const SPACING_TOLERANCE = 0.01;

function* crystalConflicts(spectrometer: SpectrometerFile, role: CrystalRole): Generator<Conflict> {
  const { crystal, dSpacing } = spectrometer[role];
  if (dSpacing === undefined) yield { path: role, cause: "needs a crystal, such as PG002, or a dSpacing" };
  const named = crystal === undefined ? dSpacing : CRYSTALS[crystal].dSpacing;
  if (Math.abs(dSpacing / named - 1) > SPACING_TOLERANCE)
    yield { path: `${role}.dSpacing`, cause: `is ${dSpacing} Å, but that of ${crystal} is ${named} Å` };
  for (const key of ["horizontalRadius", "verticalRadius"] as const)
    if (spectrometer[role][key] === "optimal" && !spectrometer.distances)
      yield { path: `${role}.${key}`, cause: "is optimal, which needs the distances" };
}

export function* conflictsIn(spectrometer: SpectrometerFile): Generator<Conflict> {
  const { fixed, fixedEnergy, sample = {}, darkAngles = [], filters = [], selector } = spectrometer;
  if (fixedEnergy !== undefined && !fixed)
    yield { path: "fixedEnergy", cause: 'needs "fixed: ei" or "fixed: ef" beside it' };
  if (fixed && fixedEnergy === undefined) yield { path: "fixed", cause: "needs a fixedEnergy beside it" };
  yield* crystalConflicts(spectrometer, "monochromator");
  yield* crystalConflicts(spectrometer, "analyser");

  const shape = sample.shape ?? "cuboid";
  for (const key of shape === "cuboid" ? (["diameter"] as const) : (["width", "depth"] as const))
    if (sample[key] !== undefined) yield { path: `sample.${key}`, cause: `does not apply, as the shape is a ${shape}` };

  for (const [i, { from, to }] of darkAngles.entries())
    if (from === to || Math.abs(to - from) >= 360)
      yield { path: `darkAngles.${i + 1}.to`, cause: "must leave a sector of more than 0° and less than 360°" };

  for (const [i, filter] of filters.entries())
    for (const key of ["temperature", "singleCrystal"] as const)
      if (filter.material === "PG" && filter[key])
        yield { path: `filters.${i + 1}.${key}`, cause: "does not apply to PG, whose transmission is a measured one" };

  if (selector && (selector.leakage ?? 0) >= (selector.transmission ?? 1))
    yield { path: "selector.leakage", cause: "must be less than the transmission" };
}

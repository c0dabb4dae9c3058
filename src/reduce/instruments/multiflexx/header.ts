/** What a scan's header says about how it was run, for where the columns are silent. */
import { energyFromWavenumber } from "../../../physics/conversions.ts";
import { InputError } from "../../../text/errors.ts";
import { tryNumber } from "../../../text/numbers.ts";
import { requireIllValue, type IllFile } from "../../../triple-axis/formats/ill-file.ts";
import { illCell, illPlaneVector } from "../../../triple-axis/formats/ill-lattice.ts";
import type { HeaderCrystal } from "../../scan.ts";

/** The value, or the InputError that stands for it until it is needed. */
export function attempt<Value>(read: () => Value): Value | InputError {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

export const headerCrystal = (file: IllFile): HeaderCrystal => ({
  lattice: attempt(() => illCell(file)),
  u: attempt(() => illPlaneVector(file, "A")),
  v: attempt(() => illPlaneVector(file, "B")),
});

/** The numbers after a word of the command, as in `SC A3 -52 DA3 0.5 NP 181`. */
function commanded(file: IllFile, word: string): number | undefined {
  const words = (file.tags.get("COMND")?.text ?? "").toUpperCase().split(/[\s=,]+/);
  return words.includes(word) ? tryNumber(words[words.indexOf(word) + 1] ?? "") : undefined;
}

/** The step of a motor, or 0 if it stands still. */
export const stepOf = (file: IllFile, motor: string): number =>
  file.pairs.STEPS.get(motor)?.value ?? file.pairs.STEPS.get(`D${motor}`)?.value ?? commanded(file, `D${motor}`) ?? 0;

export function plannedPoints(file: IllFile): number | undefined {
  const count = commanded(file, "NP");
  return count !== undefined && Number.isInteger(count) && count > 0 ? count : undefined;
}

/** KFIX is ki if FX = 1. If FX = 2 it is kf, and Ei = Ef + EN. */
export function headerEnergy(file: IllFile): number {
  const fixed = energyFromWavenumber(requireIllValue(file, "PARAM", "KFIX"));
  const side = requireIllValue(file, "PARAM", "FX");
  if (side === 1) return fixed;
  if (side !== 2)
    throw new InputError(`FX must be 1 or 2, not ${side}`, { file: file.name, line: file.pairs.PARAM.get("FX")?.line });
  const unit = file.pairs.POSQE.get("UN");
  if (unit && unit.text.toLowerCase() !== "mev")
    throw new InputError("EN must be in meV, as there is no KI or EI column", { file: file.name, line: unit.line });
  return fixed + requireIllValue(file, "POSQE", "EN");
}

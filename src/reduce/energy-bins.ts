/** Equal bins of energy transfer. */
import { aNumber, aPositiveNumber, expecting, objectWith } from "../text/arguments.ts";
import { InputError, type Problem } from "../text/errors.ts";
import { groupDigits, significant } from "../text/format.ts";
import { MAX_BINS } from "./cut.ts";

/** The edges of bins, in meV. A bin includes its lower edge. */
export interface EnergyBins {
  readonly from: number;
  readonly to: number;
  readonly step: number;
}

/** In bins: a value that is at an edge on paper must not miss it by rounding. */
const ROUNDING = 1e-6;

export const anAscendingPair = expecting(
  "two ascending numbers",
  (value) => Array.isArray(value) && value.length === 2 && value.every(Number.isFinite) && value[0] < value[1],
);
export const energyBins = objectWith({ from: aNumber, to: aNumber, step: aPositiveNumber });

/** The number of whole bins. If they do not reach the upper end, `warnings` says so. */
export function countEnergyBins({ from, to, step }: EnergyBins, warnings: Problem[]): number {
  const count = Math.floor((to - from) / step + ROUNDING);
  if (count < 1) throw new InputError("the energies must ascend by at least one step");
  if (count > MAX_BINS) throw new InputError(`the energies make more than the limit of ${groupDigits(MAX_BINS)} bins`);
  const end = from + count * step;
  if (to - end > ROUNDING * step)
    warnings.push({ message: `the last whole bin ends at ${significant(end)} meV, short of ${significant(to)} meV` });
  return count;
}

/** The bin that holds an energy, counted from 0. It is negative, or past the last, for an energy outside them. */
export const energyBinAt = ({ from, step }: EnergyBins, e: number): number => Math.floor((e - from) / step + ROUNDING);

/** The energy that lies this many bins above the lowest edge, without the noise of rounding. */
export const energyAt = ({ from, step }: EnergyBins, bins: number): number => Number((from + bins * step).toFixed(9));

/** The edges of all whole bins. */
export const energyEdges = (bins: EnergyBins, warnings: Problem[]): Float64Array =>
  Float64Array.from({ length: countEnergyBins(bins, warnings) + 1 }, (_, edge) => energyAt(bins, edge));

/**
 * A common scale of fixed final energies, from the data. Scans at two Ei can measure one energy transfer with two final
 * energies, and where they overlap in Q a signal has the same area in both, whatever their resolutions.
 */
import { InputError, type Problem } from "../../text/errors.ts";
import { significant } from "../../text/format.ts";
import { meanOf } from "../binning.ts";
import { DEFAULT_TOLERANCES } from "../merge.ts";
import { rangeOf } from "../pixels.ts";
import { pool, pooledSignal, UNFOLDED } from "../pool.ts";
import type { CalibratedScan } from "../scan.ts";
import type { Signal } from "../slice.ts";
import type { Scale } from "./scale.ts";

/** In Å⁻¹: cells of Q are wider than the resolution, and reach beyond any cold spectrometer's range. */
const CELL = 0.1;
const CELLS_ACROSS = 160;
/** A cell holds a signal if it lies this many standard deviations above the background in both maps. */
const SIGNIFICANCE = 3;
/** A cell is used if it has this part of the usual number of readings. */
const FULL = 0.7;
const LEAST_CELLS = 3;
/** A cell that outshines both its partner and a typical signal by this factor holds a false peak. */
const OUTLIER = 2.5;
/** Rounds in which the factors relax towards their least-squares values. */
const ROUNDS = 2000;

/** All scans at one Ei, temperature and field, seen at one final energy. */
interface Plane {
  readonly ef: number;
  readonly scans: readonly CalibratedScan[];
}

/** The plane at `ef` is brighter than that at `otherEf` by the factor exp(`logRatio`), as `cells` cells show. */
interface Link {
  readonly ef: number;
  readonly otherEf: number;
  readonly logRatio: number;
  readonly cells: number;
}

const median = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

function isAlike({ scan: one }: CalibratedScan, { scan: other }: CalibratedScan, eiApart: number): boolean {
  return (
    Math.abs(one.ei - other.ei - eiApart) <= DEFAULT_TOLERANCES.energy &&
    Math.abs(one.temperature - other.temperature) <= DEFAULT_TOLERANCES.temperature &&
    Math.abs(one.field - other.field) <= DEFAULT_TOLERANCES.field
  );
}

function planesOf(scans: readonly CalibratedScan[], energies: readonly number[]): Plane[] {
  const groups: CalibratedScan[][] = [];
  for (const scan of scans) {
    const group = groups.find(([first]) => isAlike(first, scan, 0));
    if (group) group.push(scan);
    else groups.push([scan]);
  }
  return groups.flatMap((group) => energies.map((ef) => ({ ef, scans: group })));
}

function cellOf(qx: number, qy: number): number {
  const column = Math.floor(qx / CELL) + CELLS_ACROSS / 2;
  const row = Math.floor(qy / CELL) + CELLS_ACROSS / 2;
  return Math.min(column, row) >= 0 && Math.max(column, row) < CELLS_ACROSS ? row * CELLS_ACROSS + column : -1;
}

/** What each cell measured. */
function signalsOf({ ef, scans }: Plane): Map<number, Signal> {
  const atEf = scans.map((one) => ({
    ...one,
    gains: one.gains.map((gain, pixel) => (one.scan.pixels.finalEnergy[pixel] === ef ? gain : 0)),
  }));
  const source = { scans: atEf, offsets: [], masks: [], images: UNFOLDED, tolerances: DEFAULT_TOLERANCES };
  const pooled = pool(source, { count: CELLS_ACROSS ** 2, binOf: cellOf });
  // A cell on the rim of the measured area holds only part of a signal.
  const leastReadings = FULL * median([...pooled.readings].filter((count) => count > 0));
  const signals = new Map<number, Signal>();
  pooled.readings.forEach((readings, cell) => {
    const signal = readings >= leastReadings && pooledSignal(pooled, cell);
    if (signal) signals.set(cell, signal);
  });
  return signals;
}

/** The cells that both planes measured, each less its plane's median there, which stands for the background. */
function commonCells(plane: Plane, other: Plane): { own: Signal; their: Signal }[] {
  const theirs = signalsOf(other);
  const pairs = [...signalsOf(plane)].flatMap(([cell, own]) => {
    const their = theirs.get(cell);
    return their ? { own, their } : [];
  });
  const ownLevel = median(pairs.map(({ own }) => own.intensity));
  const theirLevel = median(pairs.map(({ their }) => their.intensity));
  return pairs.map(({ own, their }) => ({
    own: { ...own, intensity: own.intensity - ownLevel },
    their: { ...their, intensity: their.intensity - theirLevel },
  }));
}

/** Compares the areas over all common cells, so that the tails of the wider resolution count too. */
function linkBetween(plane: Plane, other: Plane): Link[] {
  const pairs = commonCells(plane, other);
  const bright = pairs.filter(({ own, their }) =>
    [own, their].every((one) => one.intensity > SIGNIFICANCE * one.error),
  );
  if (bright.length < LEAST_CELLS) return [];
  const usual = median(bright.map(({ own, their }) => own.intensity / their.intensity));
  const typical = median(bright.map(({ own }) => own.intensity));
  const sound = pairs.filter(({ own, their }) => {
    const [low, high] = rangeOf([own.intensity, usual * their.intensity]);
    return high < OUTLIER * Math.max(low, typical);
  });
  const ratio = meanOf(sound, ({ own }) => own.intensity) / meanOf(sound, ({ their }) => their.intensity);
  return ratio > 0 && ratio < Infinity
    ? [{ ef: plane.ef, otherEf: other.ef, logRatio: Math.log(ratio), cells: bright.length }]
    : [];
}

/** The logarithms of the brightnesses that fit the links best, for the energies that links join to `reference`. */
function brightnesses(links: readonly Link[], reference: number): Map<number, number> {
  const bothWays = links.flatMap((link) => [
    link,
    { ...link, ef: link.otherEf, otherEf: link.ef, logRatio: -link.logRatio },
  ]);
  const found = new Map([[reference, 0]]);
  const others = [...new Set(bothWays.map(({ ef }) => ef))].filter((ef) => ef !== reference);
  for (let round = 0; round < ROUNDS; round++)
    for (const ef of others) {
      let sum = 0;
      let weight = 0;
      for (const link of bothWays) {
        const known = link.ef === ef ? found.get(link.otherEf) : undefined;
        if (known === undefined) continue;
        sum += link.cells * (known + link.logRatio);
        weight += link.cells;
      }
      if (weight > 0) found.set(ef, sum / weight);
    }
  return found;
}

/** The lowest final energy that overlaps another keeps its scale. The factors are reported in `problems`. */
export function overlapScale(
  scans: readonly CalibratedScan[],
  energies: readonly number[],
  problems: Problem[],
): Scale {
  const planes = planesOf(scans, energies);
  const links = planes.flatMap((plane) =>
    planes
      .filter((other) => other.ef < plane.ef && isAlike(plane.scans[0], other.scans[0], plane.ef - other.ef))
      .flatMap((other) => linkBetween(plane, other)),
  );
  if (links.length === 0)
    throw new InputError(
      "a common scale needs a signal that two final energies measured at the same Q and E, so two Ei that differ as two Ef do; or else give --vanadium",
    );
  const found = brightnesses(links, Math.min(...links.map(({ otherEf }) => otherEf)));
  const factorAt = (ef: number): number => Math.exp(-(found.get(ef) ?? 0));
  const joined = energies.filter((ef) => found.has(ef));
  const description = `a common scale that multiplies Ef = ${joined.join(", ")} meV by ${joined.map((ef) => significant(factorAt(ef), 3)).join(", ")}`;
  const apart = energies.filter((ef) => !found.has(ef));
  const rest =
    apart.length > 0 ? `; no overlap joins Ef = ${apart.join(", ")} meV to these, so that is not scaled` : "";
  problems.push({ message: `the overlaps give ${description}${rest}` });
  return { description, factorsOf: ({ finalEnergy }) => finalEnergy.map(factorAt) };
}

/**
 * Absolute units. Behind a monitor whose efficiency goes as 1/ki, a pixel counts N/M = C·n·s, where n is the number of
 * formula units, s = (ki/kf) d²σ/dΩdE that of one, and C belongs to the pixel. For vanadium s = σ/4π δ(E), so the area
 * of its elastic line is A = C·nV·σ/4π. Hence s = (N/M) / A · (nV/n) · σ/4π.
 */
import { molarMass } from "../../materials/formula.ts";
import { InputError, type Problem } from "../../text/errors.ts";
import { counted, significant } from "../../text/format.ts";
import { groupBy, meanOf } from "../binning.ts";
import { ABSOLUTE_UNIT } from "../intensity-unit.ts";
import { correctionsOf, rangeOf, type Pixels } from "../pixels.ts";
import type { MultiScan, ScanStep } from "../scan.ts";
import type { AbsoluteOptions, Scale } from "./scale.ts";

/** Vanadium's incoherent cross section in mbarn (Sears, 1992). */
const VANADIUM_CROSS_SECTION = 5080;
/** In meV: the elastic line is looked for this far to each side of a final energy. */
const REACH = 0.6;
/** A scan covers a line if it falls below TAIL of the peak on both sides, and has enough points above BODY of it. */
const TAIL = 0.05;
const BODY = 0.2;
const LEAST_POINTS = 3;
/** What lies this many widths of that body from the peak is background. */
const BACKGROUND_WIDTHS = 1.25;

/** All steps at one incident energy. */
interface EnergyPoint {
  readonly ei: number;
  readonly steps: readonly ScanStep[];
}

function energyPoints(scans: readonly MultiScan[]): EnergyPoint[] {
  const all = scans.flatMap((scan) => scan.steps.map((step) => ({ ei: step.ei ?? scan.ei, step })));
  const known = all.filter(({ ei }) => Number.isFinite(ei));
  return groupBy(known, ({ ei }) => Math.round(ei * 1000))
    .map((group) => ({ ei: group[0].ei, steps: group.map(({ step }) => step) }))
    .sort((a, b) => a.ei - b.ei);
}

/** The counts per monitor count of some pixels together. It is NaN if all their counts are unknown. */
function rateOf({ steps }: EnergyPoint, pixels: readonly number[]): number {
  let counts = 0;
  let monitor = 0;
  for (const step of steps)
    for (const pixel of pixels) {
      if (step.counts[pixel] < 0) continue;
      counts += step.counts[pixel];
      monitor += step.monitor;
    }
  return counts / monitor;
}

/** Pixels in the same place of each detector share a final energy and a resolution, so their vanadium is averaged. */
function likePixels({ detector, analyser, alive }: Pixels): number[][] {
  const places = new Int32Array(alive.length);
  for (let i = 1; i < places.length; i++)
    if (detector[i] === detector[i - 1] && analyser[i] === analyser[i - 1]) places[i] = places[i - 1] + 1;
  return groupBy(alive.keys(), (i) => analyser[i] * alive.length + places[i]);
}

/** The area ∫ N/M dEi of each pixel's line over a flat background, or undefined if the scan does not cover the line. */
function lineAreas(all: readonly EnergyPoint[], group: readonly number[], ef: number): number[] | undefined {
  const points = all.filter(({ ei }) => Math.abs(ei - ef) <= REACH);
  const rates = points.map((point) => rateOf(point, group));
  const [, peak] = rangeOf(rates);
  const bright = points.filter((_, i) => rates[i] >= BODY * peak);
  const isCovered = rates[0] < TAIL * peak && rates[rates.length - 1] < TAIL * peak;
  if (!isCovered || bright.length < LEAST_POINTS) return undefined;
  const [low, high] = rangeOf(bright.map(({ ei }) => ei));
  const fullWidth = ((high - low) * bright.length) / (bright.length - 1);
  const far = points.filter(({ ei }) => Math.abs(ei - (low + high) / 2) > BACKGROUND_WIDTHS * fullWidth);
  return group.map((pixel) => {
    const background = far.length > 0 ? meanOf(far, (point) => rateOf(point, [pixel])) : 0;
    const net = points.map((point) => rateOf(point, [pixel]) - background);
    let area = 0;
    for (let i = 1; i < points.length; i++) area += ((net[i - 1] + net[i]) / 2) * (points[i].ei - points[i - 1].ei);
    return area;
  });
}

/** For each pixel, the area of its elastic line, or NaN where that is not known. */
function pixelAreas(scans: readonly MultiScan[], problems: Problem[]): Float64Array {
  const [{ pixels, file }] = scans;
  const points = energyPoints(scans);
  const areas = new Float64Array(pixels.alive.length).fill(NaN);
  const missed: number[] = [];
  for (const like of likePixels(pixels)) {
    const group = like.filter((pixel) => scans.every((scan) => scan.pixels.alive[pixel]));
    if (group.length === 0) continue;
    const ef = meanOf(group, (pixel) => pixels.finalEnergy[pixel]);
    const found = lineAreas(points, group, ef);
    if (found) group.forEach((pixel, i) => (areas[pixel] = found[i]));
    else missed.push(ef);
  }
  const rule = `Ei must step through the line, with ${LEAST_POINTS} points above ${100 * BODY} % of its height and down to ${100 * TAIL} % on both sides`;
  if (!areas.some((area) => area > 0)) throw new InputError(`the vanadium shows no elastic line: ${rule}`, { file });
  if (missed.length > 0) {
    const energies = missed.map((ef) => significant(ef, 3)).join(", ");
    problems.push({
      file,
      message: `pixels at Ef = ${energies} meV are left out, as the vanadium misses them: ${rule}`,
    });
  }
  return areas;
}

export function absoluteScale(vanadium: readonly MultiScan[], options: AbsoluteOptions, problems: Problem[]): Scale {
  const { vanadiumMass, sampleMass, formula } = options;
  const atomsPerFormulaUnit = vanadiumMass / molarMass("V") / (sampleMass / molarMass(formula));
  const expectedArea = (atomsPerFormulaUnit * VANADIUM_CROSS_SECTION) / (4 * Math.PI);
  const areas = pixelAreas(vanadium, problems);
  const ends = new Set([vanadium[0].name, vanadium[vanadium.length - 1].name]);
  return {
    description: `${sampleMass} g of ${formula} against ${vanadiumMass} g of vanadium in ${[...ends].join(" to ")}`,
    unit: ABSOLUTE_UNIT,
    factorsOf(pixels, instrument) {
      if (pixels.alive.length !== areas.length)
        throw new InputError(
          `the vanadium has ${counted(areas.length, "pixel")}, but the scans ${pixels.alive.length}`,
        );
      // The vanadium is corrected just as the sample is, so the calibration's own overall scale cancels.
      const { gains, weights } = correctionsOf(pixels, instrument);
      const factors = new Float64Array(areas.length);
      for (const like of likePixels(pixels)) {
        const known = like.filter((pixel) => gains[pixel] > 0 && !Number.isNaN(areas[pixel]));
        const area = meanOf(known, (pixel) => gains[pixel] * areas[pixel]) / meanOf(known, (pixel) => weights[pixel]);
        for (const pixel of like) factors[pixel] = expectedArea / area;
      }
      return factors;
    },
  };
}

/** Whether points, or whole scans, were measured under the same conditions. */
import { lowerMedian } from "../../numerics/spacing.ts";
import { significant } from "../../text/format.ts";
import { rangeOf } from "../measurement.ts";
import { tidy } from "../scan.ts";
import { QUANTITIES, quantityOf, type Curve, type CurvePoint, type Quantity } from "./curve.ts";

export interface Difference {
  readonly quantity: Quantity;
  /** Such as `T is 80 K against 5 K`. */
  readonly text: string;
}

/** How far a quantity of this size may be off and still count as the same. Each is well above a read-back's jitter. */
const TOLERANCES: Readonly<Record<Quantity, (size: number) => number>> = {
  h: () => 0.008,
  k: () => 0.008,
  l: () => 0.008,
  e: (size) => 0.04 + 0.005 * size,
  fixedEnergy: (size) => 0.005 * size,
  temperature: (size) => Math.max(0.03 * size, Math.min(0.5, 0.25 * size)),
  field: (size) => 0.02 + 0.01 * size,
};
const COMPARED = Object.keys(TOLERANCES) as Quantity[];
/** A scan's path may bend, so a value that is extrapolated may be off by this share of its change. */
const EXTRAPOLATION_ERROR = 0.1;

interface Sample {
  readonly x: number;
  readonly value: number;
}

const samplesOf = ({ points }: Curve, quantity: Quantity): Sample[] =>
  points.flatMap((point) => {
    const value = quantityOf(point, quantity);
    return value === undefined ? [] : [{ x: point.x, value }];
  });

const toleranceFor = (quantity: Quantity, a: number, b: number): number =>
  TOLERANCES[quantity](Math.max(Math.abs(a), Math.abs(b)));

function describe(quantity: Quantity, a: number, b: number): Difference {
  const { name, unit } = QUANTITIES[quantity];
  const shown = (value: number): string => `${significant(tidy(value, 3))}${unit === "r.l.u." ? "" : ` ${unit}`}`;
  return { quantity, text: `${name} is ${shown(a)} against ${shown(b)}` };
}

/** The value that a scan has at x, or would have had if it had gone on, and what it may be off by for going on. */
function valueAt(samples: readonly Sample[], x: number, quantity: Quantity): { value: number; slack: number } {
  const along = (from: Sample, to: Sample): number =>
    from.value + ((to.value - from.value) * (x - from.x)) / (to.x - from.x);
  const next = samples.findIndex((sample) => sample.x >= x);
  if (next > 0) return { value: along(samples[next - 1], samples[next]), slack: 0 };
  const first = samples[0];
  const last = samples[samples.length - 1];
  const end = next === 0 ? first : last;
  const isSteady = Math.abs(last.value - first.value) <= toleranceFor(quantity, first.value, last.value) / 2;
  const value = isSteady ? end.value : along(first, last);
  return { value, slack: EXTRAPOLATION_ERROR * Math.abs(value - end.value) };
}

/** Compares at equal x: by the median point where the scans overlap, and otherwise by the nearest. */
function differenceIn(quantity: Quantity, a: Curve, b: Curve): Difference[] {
  const ofA = samplesOf(a, quantity);
  const ofB = samplesOf(b, quantity);
  if (ofA.length === 0 || ofB.length === 0) return [];
  const isALonger = ofA.length >= ofB.length;
  const longer = isALonger ? ofA : ofB;
  const shorter = isALonger ? ofB : ofA;
  const distance = ({ x }: Sample): number => Math.max(0, longer[0].x - x, x - longer[longer.length - 1].x);
  const nearest = Math.min(...shorter.map(distance));
  const pairs = shorter
    .filter((sample) => distance(sample) === nearest)
    .map(({ x, value }) => {
      const expected = valueAt(longer, x, quantity);
      const allowed = toleranceFor(quantity, value, expected.value) + expected.slack;
      return { value, expected: expected.value, excess: Math.abs(value - expected.value) / allowed };
    });
  const median = lowerMedian(pairs.map(({ excess }) => excess));
  const typical = pairs.find(({ excess }) => excess === median);
  if (!typical || median <= 1) return [];
  const { value, expected } = typical;
  return [isALonger ? describe(quantity, expected, value) : describe(quantity, value, expected)];
}

/** The side that is fixed, if the scan is inelastic. In an elastic one, fixing Ei or Ef is the same thing. */
const fixedSideOf = ({ points }: Curve): string | undefined =>
  points.find(({ e = 0 }) => Math.abs(e) > TOLERANCES.e(0))?.fixed?.replace("e", "E");

/** What differs between two curves with the same axis. A quantity that one of them does not record is not compared. */
export function differencesBetween(a: Curve, b: Curve): Difference[] {
  const others = COMPARED.filter((quantity) => quantity !== a.axis.quantity);
  const differences = others.flatMap((quantity) => differenceIn(quantity, a, b));
  const sideOfA = fixedSideOf(a);
  const sideOfB = fixedSideOf(b);
  if (sideOfA && sideOfB && sideOfA !== sideOfB)
    differences.push({ quantity: "fixedEnergy", text: `the fixed energy is ${sideOfA} against ${sideOfB}` });
  return differences;
}

/** The quantities that only one of two curves records. */
export const recordedByOne = (a: Curve, b: Curve): Quantity[] =>
  COMPARED.filter((quantity) => samplesOf(a, quantity).length > 0 !== samplesOf(b, quantity).length > 0);

/** The quantities, other than x itself, that vary among points which are about to be added. */
export const varyingAmong = (group: readonly CurvePoint[], stepped: Quantity | undefined): Quantity[] =>
  COMPARED.filter((quantity) => {
    const values = group.map((point) => quantityOf(point, quantity));
    return quantity !== stepped && rangeOf(values) > 2 * TOLERANCES[quantity](Math.abs(values[0] ?? 0));
  });

/** The mean of values that all count as the same. There is none if they vary, or if one is not recorded. */
export function steadyValue(quantity: Quantity, values: readonly (number | undefined)[]): number | undefined {
  const mean = values.reduce((sum: number, value = NaN) => sum + value, 0) / values.length;
  return rangeOf(values) <= 2 * TOLERANCES[quantity](Math.abs(mean)) ? mean : undefined;
}

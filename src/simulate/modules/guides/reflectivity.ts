/** Reflectivity of mirror coatings, from an m value or from a file. */
import { DEGREE, NICKEL_CRITICAL_Q } from "../../../physics/constants.ts";
import { decodeText, type SourceFile } from "../../../text/decode.ts";
import { InputError } from "../../../text/errors.ts";
import { groupDigits } from "../../../text/format.ts";
import { parseNumber } from "../../../text/numbers.ts";
import { numbersOf, readRows, type Row } from "../../../text/rows.ts";

/** R at glancing angles of 0, 0.001°, 0.002° … for 1 Å. It is linear between entries, and 0 from the last one on. */
export type Reflectivity = Float64Array;

export const MAX_M = 100;
/** Up to 100° per Å. */
export const MAX_REFLECTIVITY_VALUES = 100_000;
export const ABSORBING: Reflectivity = new Float64Array(1);

const STEPS_PER_SINE = 1000 / DEGREE;
const Q_PER_STEP = (4 * Math.PI) / STEPS_PER_SINE;
const VALUES_PER_ROW = 10;

/** R for the glancing angle θ, given sin θ/λ = Q/4π in Å⁻¹, which must not be negative. */
export function reflectivityAt(table: Reflectivity, sinePerWavelength: number): number {
  const steps = sinePerWavelength * STEPS_PER_SINE;
  if (!(steps < table.length - 1)) return 0;
  const below = steps | 0;
  return table[below] + (steps - below) * (table[below + 1] - table[below]);
}

/** The m value up to which a coating reflects at all. */
export const greatestM = (table: Reflectivity): number =>
  (Math.min(table.findLastIndex((value) => value > 0) + 1, table.length - 1) * Q_PER_STEP) / NICKEL_CRITICAL_Q;

const tabulate = (lastStep: number, ofQ: (q: number) => number): Reflectivity =>
  Float64Array.from({ length: lastStep + 1 }, (_, step) => ofQ(step * Q_PER_STEP));

/**
 * A typical commercial coating, with the figures that VITESS 3.4 and later use: 0.995 up to nickel's edge, then a
 * straight decline to 1.096 − 0.0758 m at an edge 0.00157 Å⁻¹ wide, and nothing beyond 0.1° (m + 0.2) per Å.
 * Supermirrors (m > 1.25) have their edge 0.14 above the nominal m. m = 0 absorbs.
 */
export function reflectivityOfM(m: number): Reflectivity {
  if (m <= 0) return ABSORBING;
  const plateau = 0.995;
  const edgeWidth = 0.00157;
  const edge = (m > 1.25 ? m + 0.14 : m) * NICKEL_CRITICAL_Q;
  const drop = Math.max(0, plateau - (1.096 - 0.0758 * m));
  const table = tabulate(Math.round(100 * (m + 0.2)), (q) => {
    const decline =
      drop > 0 && q > NICKEL_CRITICAL_Q ? (drop * (q - NICKEL_CRITICAL_Q)) / (edge - NICKEL_CRITICAL_Q) : 0;
    return (plateau * Math.max(0, 1 - decline)) / (1 + Math.exp((2 * (q - edge)) / edgeWidth));
  });
  return table.fill(0, -1);
}

function checked(value: number, row: Row): number {
  // Measured curves scatter a little about 1; percentages and misplaced columns go far beyond.
  if (value >= 0 && value <= 1.1) return value;
  throw new InputError(`a reflectivity must lie between 0 and 1, not ${value}`, row);
}

function readByAngle(rows: readonly Row[]): Reflectivity {
  const values: number[] = [];
  for (const row of rows) {
    const { length } = row.words;
    if (rows.length > 1 && (row === rows.at(-1) ? length > VALUES_PER_ROW : length !== VALUES_PER_ROW))
      throw new InputError(`a row must hold ${VALUES_PER_ROW} reflectivities, or Q and R, not ${length} values`, row);
    if (values.length + length > MAX_REFLECTIVITY_VALUES)
      throw new InputError(`more than ${groupDigits(MAX_REFLECTIVITY_VALUES)} reflectivities`, row);
    for (const word of row.words) values.push(checked(parseNumber(word, "a reflectivity", row), row));
  }
  return Float64Array.from(values);
}

function readByQ(rows: readonly Row[]): Reflectivity {
  const greatestQ = MAX_REFLECTIVITY_VALUES * Q_PER_STEP;
  const points: { q: number; r: number }[] = [];
  for (const row of rows) {
    const [q, r] = numbersOf(row, ["Q", "the reflectivity"]);
    if (q < (points.at(-1)?.q ?? 0)) throw new InputError("Q must start at 0 or above, and ascend", row);
    if (q > greatestQ) throw new InputError(`Q must be in Å⁻¹ and below ${Math.floor(greatestQ)}, not ${q}`, row);
    points.push({ q, r: checked(r, row) });
  }
  let above = 0;
  return tabulate(Math.ceil(points[points.length - 1].q / Q_PER_STEP), (q) => {
    while (above < points.length && points[above].q <= q) above++;
    if (above === points.length) return 0;
    if (above === 0) return points[0].r;
    const [low, high] = [points[above - 1], points[above]];
    return low.r + ((high.r - low.r) * (q - low.q)) / (high.q - low.q);
  });
}

/** By their text. Every run of a series reads the same few, and parsing one can take longer than a short run. */
const recent = new Map<string, Reflectivity>();
const MAX_RECENT = 16;

/** A VITESS reflectivity file: ten values to a row in steps of 0.001° for 1 Å, or two columns, Q in Å⁻¹ and R. */
export function readReflectivity(source: SourceFile): Reflectivity {
  const content = decodeText(source);
  const known = recent.get(content);
  if (known) return known.slice();
  const rows = readRows({ ...source, content }, MAX_REFLECTIVITY_VALUES);
  if (rows.length === 0) throw new InputError("the file holds no reflectivities", { file: source.name });
  const table = rows.length > 1 && rows[0].words.length === 2 ? readByQ(rows) : readByAngle(rows);
  if (recent.size >= MAX_RECENT) recent.clear();
  recent.set(content, table);
  return table.slice();
}

/** For the descriptions of modules that have coatings. */
export const COATING_DESCRIPTION =
  "A coating is an m value or a reflectivity file, which overrides it. An m value gives a typical commercial " +
  "mirror: 0.995 up to nickel's critical angle, falling in a straight line to about 1.096 − 0.0758 m at the edge; " +
  "m = 0 absorbs. A file holds R for 1 Å at 0°, 0.001°, 0.002° …, ten values to a row, or two columns: Q in Å⁻¹ " +
  "and R. Values are interpolated in Q = 4π sin θ/λ, and R is 0 past the last.";

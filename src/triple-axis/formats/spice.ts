/** Data files of SPICE, which runs the triple-axis spectrometers of HFIR. */
import { makeCell } from "../../crystal/cell.ts";
import { printable } from "../../crystal/crystal.ts";
import { wavenumberFromEnergy } from "../../physics/conversions.ts";
import { InputError, quote } from "../../text/errors.ts";
import { significant } from "../../text/format.ts";
import { tryNumber } from "../../text/numbers.ts";
import { wavenumberFromTakeOff, type FixedSide, type Sense } from "../kinematics.ts";
import { checkPositive, stepsThrough, tidy, type Scan } from "../scan.ts";
import { CELL_NAMES, collimations, ifEntered, namedNumbers, readPoints, rowValues, rowVector } from "./columns.ts";
import { vectorAt, withRecordedA3Zero, type RowValue } from "./columns.ts";
import { numberIn, readCommentedFile, type CommentedFile } from "./commented.ts";
import { planeVectors } from "./spice-plane.ts";

export const looksLikeSpice = (head: string): boolean =>
  /^[ \t]*#[ \t]*(scan|experiment_number|latticeconstants|ubmatrix|def_x)[ \t]*=/im.test(head);

/** SPICE's own value, which its recorded angles imply. */
const PG002 = 3.355;

/** The file names its crystals. The spacing of any but the usual graphite follows from the first take-off angle. */
function spacing(spice: CommentedFile, first: RowValue, key: string, angle: string, side: FixedSide): number {
  const entry = spice.required(key);
  const [takeOff, energy] = [first(angle), first(side)];
  // k·d is fixed by the angle, so the same formula gives d from k.
  const implied = takeOff && energy && energy > 0 && wavenumberFromTakeOff(wavenumberFromEnergy(energy), takeOff);
  const graphite = /^pg[\s(_]*002/i.test(entry.text);
  if (graphite && !(implied && Math.abs(implied / PG002 - 1) > 0.005)) return PG002;
  if (!implied)
    throw new InputError(
      `the spacing of ${quote(entry.text)} is unknown, and there is no ${angle} to tell`,
      entry.place,
    );
  spice.problems.push({
    ...entry.place,
    message: `the ${key} ${quote(entry.text)} is taken to have d = ${significant(implied, 5)} Å, as the recorded ${angle} implies`,
  });
  return checkPositive(tidy(implied, 4), `the ${key}'s spacing`, entry.place);
}

function readSenses(spice: CommentedFile): [Sense, Sense, Sense] {
  const { text, place } = spice.required("sense");
  const signs = text.replace(/\s/g, "").replace(/[−–]/g, "-");
  if (!/^[+-]{3}$/.test(signs))
    throw new InputError(`sense must be three signs such as -+-, not ${quote(text)}`, place);
  const [monochromator, sample, analyser] = [...signs].map((sign): Sense => (sign === "+" ? 1 : -1));
  return [monochromator, sample, analyser];
}

/** The side whose energy moves less. If neither moves, either gives the same angles, and Ef is the usual one. */
function fixedSide(rows: readonly RowValue[]): FixedSide {
  const [ei, ef] = ["ei", "ef"].map((side) => {
    const energies = rows.flatMap((value) => value(side) ?? []);
    return Math.max(...energies) - Math.min(...energies);
  });
  return ef > ei + 0.02 ? "ei" : "ef";
}

export function readSpice(text: string, file: string): Scan {
  const spice = readCommentedFile(text, file, { entry: /^\s*#([^=]*)=(.*)/, columnsKey: "col_headers" });
  const numbers = (key: string, names: readonly string[]): number[] => {
    const { text: list, place } = spice.required(key);
    const words = list.split(/[\s,;]+/);
    if (words.filter(Boolean).length > names.length)
      throw new InputError(`${key} takes ${names.length} numbers with decimal points, between commas`, place);
    return namedNumbers(words, names, place);
  };
  const elements = (key: string, count: number): number[] => numbers(key, Array(count).fill(`an element of ${key}`));
  const cell = makeCell(numbers("latticeconstants", CELL_NAMES), spice.required("latticeconstants").place);
  const ub = elements("ubmatrix", 9);
  const normal = vectorAt(elements("plane_normal", 3));
  const { place: ubPlace } = spice.required("ubmatrix");
  const { u, v } = planeVectors([vectorAt(ub), vectorAt(ub, 3), vectorAt(ub, 6)], normal, ubPlace);

  const rows = spice.rows.map(rowValues(spice.columns));
  const fixed = fixedSide(rows);
  const fixedEnergy = rows[0]?.(fixed);
  if (fixedEnergy === undefined)
    throw new InputError(
      `there is no row with ${fixed}, and SPICE gives the energies nowhere else`,
      spice.columnsPlace,
    );
  const dM = spacing(spice, rows[0], "monochromator", "m2", "ei");
  const dA = spacing(spice, rows[0], "analyzer", "a2", "ef");

  const signal = spice.optional("def_y")?.text ?? "detector";
  const scanned = spice.optional("def_x")?.text ?? "";
  const thermometer = /^(temp|sample|vti|cold)/i.test(scanned) ? scanned : "sample";
  const warnings = spice.problems;
  const points = readPoints(spice, file, warnings, (value) => {
    const [hkl, e] = [rowVector(value, "h", "k", "l"), value("e")];
    if (!hkl || e === undefined) return undefined;
    return {
      hkl,
      e,
      fixedEnergy: value(fixed),
      // A sensor that is not connected reads 0.
      temperature: value(thermometer) || undefined,
      counts: value(signal, "detector"),
      monitor: value("monitor"),
      recorded: { a3: value("s1"), a4: value("s2") },
    };
  });
  const footer = spice.optional("Sum of Counts");
  const [stated, total] = [numberIn(footer), points.reduce((sum, { counts = 0 }) => sum + counts, 0)];
  if (stated !== undefined && Math.abs(stated - total) > 0.5 + 1e-5 * total)
    warnings.push({ ...footer?.place, message: `the rows hold ${total} counts, but the file's own sum is ${stated}` });

  const widths = (spice.optional("collimation")?.text ?? "").split("-").map((word) => tryNumber(word.replace("'", "")));
  const scan: Scan = {
    file,
    format: "spice",
    title: printable(spice.optional("scan_title")?.text ?? ""),
    cell,
    u,
    v,
    fixed,
    fixedEnergy: checkPositive(fixedEnergy, "the fixed energy", { file, line: spice.rows[0].line }),
    spectrometer: { dM, dA, senses: readSenses(spice), convention: "ill", a3Offset: 0 },
    optics: { horizontal: collimations(widths), sampleMosaic: ifEntered(numberIn(spice.optional("samplemosaic"))) },
    steps: stepsThrough(points),
    points,
    warnings,
  };
  return withRecordedA3Zero(scan, (offset) => tidy(offset, 3));
}

/** Data files of SPICE, which runs the triple-axis spectrometers of HFIR. ANSTO's Taipan exports the same layout. */
import { makeCell } from "../../crystal/cell.ts";
import { printable } from "../../crystal/crystal.ts";
import type { Mat3 } from "../../physics/vector.ts";
import { InputError, quote, type Problem } from "../../text/errors.ts";
import { significant } from "../../text/format.ts";
import { tryNumber } from "../../text/numbers.ts";
import type { Sense } from "../kinematics.ts";
import { columnNamed, rangeOf, type Channel, type Column, type Measurement, type Values } from "../measurement.ts";
import { checkPositive, tidy, type Scan, type Spectrometer } from "../scan.ts";
import { assembleScan, type PlaneVectors } from "./assemble.ts";
import { environmentOf, steppedAmong, valuesOf, vectorsOf, type DataFile } from "./columns.ts";
import { numberIn, readCommentedFile, type CommentedFile } from "./commented.ts";
import { CELL_NAMES, collimations, given, ifEntered, namedNumbers, vectorAt } from "./header.ts";
import { isSingular, planeVectors } from "./spice-plane.ts";
import { hasNoAnalyser, spacingAtTakeOff } from "./take-off.ts";

export const looksLikeSpice = (head: string): boolean =>
  /^[ \t]*#[ \t]*(scan|experiment_number|latticeconstants|ubmatrix|def_x)[ \t]*=/im.test(head);

/** SPICE's own value, which its recorded angles imply. */
const PG002 = 3.355;
/** In meV. A two-axis run that records more has taken Ef from an analyser angle near zero. */
const MAX_TWO_AXIS_TRANSFER = 0.5;
/** Thermometers that differ by more than this fraction, and by more than 1 K, cannot both give the sample's temperature. */
const SAME_TEMPERATURE = 0.2;

/** A polarised scan has `detector_1`, `monitor_1` and `time_1`, and so on for each state. */
function channelsOf({ table, optional }: CommentedFile): Channel[] {
  const states = table.columns.flatMap(({ name }) => /^detector_(\d+)$/i.exec(name)?.[1] ?? []);
  if (states.length > 0 && !columnNamed(table, "detector"))
    return states.map((name) => ({
      name: states.length > 1 ? name : "",
      counts: valuesOf(table, `detector_${name}`),
      monitor: valuesOf(table, `monitor_${name}`, "monitor"),
      time: valuesOf(table, `time_${name}`, "time"),
    }));
  const counts = valuesOf(table, optional("def_y")?.text ?? "detector", "detector");
  return [{ name: "", counts, monitor: valuesOf(table, "monitor"), time: valuesOf(table, "time") }];
}

/** The footer's sum is that of the column which `def_y` names. */
function checkSum({ table, optional }: CommentedFile): Problem[] {
  const footer = optional("Sum of Counts");
  const stated = numberIn(footer);
  const counts = valuesOf(table, optional("def_y")?.text ?? "detector", "detector");
  const total = counts.reduce((sum: number, count = 0) => sum + count, 0);
  if (stated === undefined || Math.abs(stated - total) <= 0.5 + 1e-5 * total) return [];
  return [{ ...footer?.place, message: `the rows hold ${total} counts, but the file's own sum is ${stated}` }];
}

/** A sensor that is logged as the sample's need not be on it, which shows when the cold tip reads otherwise. */
function checkThermometer({ table }: CommentedFile, thermometer: Column | undefined): Problem[] {
  const own = thermometer?.values[0];
  const [tip] = valuesOf(table, "coldtip", "cold_tip_[a]", "tcoldtip");
  if (!thermometer || !own || !tip || Math.abs(own - tip) <= Math.max(1, SAME_TEMPERATURE * own)) return [];
  const message = `the temperature is taken from ${quote(thermometer.name)}, which reads ${own} K, but the cold tip reads ${tip} K`;
  return [{ file: table.file, line: table.lines[0], message }];
}

function numbersOf(spice: CommentedFile, key: string, names: readonly string[]): number[] {
  const { text, place } = spice.required(key);
  const words = text.split(/[\s,;]+/);
  if (words.filter(Boolean).length > names.length)
    throw new InputError(`${key} takes ${names.length} numbers with decimal points, between commas`, place);
  return namedNumbers(words, names, place);
}

const elementsOf = (spice: CommentedFile, key: string, count: number): number[] =>
  numbersOf(spice, key, Array(count).fill(`an element of ${key}`));

function readUb(spice: CommentedFile): Mat3 {
  const elements = elementsOf(spice, "ubmatrix", 9);
  return [vectorAt(elements), vectorAt(elements, 3), vectorAt(elements, 6)];
}

const readPlane = (spice: CommentedFile): PlaneVectors =>
  planeVectors(readUb(spice), vectorAt(elementsOf(spice, "plane_normal", 3)), spice.required("ubmatrix").place);

/** The file names its crystals. The spacing of any but the usual graphite follows from the first take-off angle. */
function spacing(spice: CommentedFile, key: string, angle: string, energies: Values, warnings: Problem[]): number {
  const { text, place } = spice.optional(key) ?? { text: "", place: spice.columnsPlace };
  const implied = spacingAtTakeOff(energies[0], valuesOf(spice.table, angle)[0]);
  const isGraphite = /^pg[\s(_]*002/i.test(text);
  if (isGraphite && !(implied && Math.abs(implied / PG002 - 1) > 0.005)) return PG002;
  if (!implied)
    throw new InputError(`the ${key} is ${quote(text)}, and there is no ${angle} to tell its spacing`, place);
  const d = checkPositive(tidy(implied, 4), `the ${key}'s spacing`, place);
  const message = `the ${key} ${quote(text)} is taken to have d = ${significant(d, 5)} Å, as the recorded ${angle} implies`;
  warnings.push({ ...place, message });
  return d;
}

/** From the header, or else from the signs of the three scattering angles. */
function readSenses(spice: CommentedFile, warnings: Problem[]): Spectrometer["senses"] {
  const { text, place } = spice.optional("sense") ?? { text: "", place: spice.columnsPlace };
  let signs = text.replace(/\s/g, "").replace(/[−–]/g, "-");
  if (!/^[+-]{3}$/.test(signs)) {
    const angles = [["m2"], ["s2", "2theta"], ["a2"]].map((names) => valuesOf(spice.table, ...names)[0]);
    signs = angles.map((angle, i) => (angle === undefined ? "+-+"[i] : angle < 0 ? "-" : "+")).join("");
    const basis = angles.includes(undefined) ? "which is a guess; give --senses" : "by the signs of m2, s2 and a2";
    warnings.push({
      ...place,
      message: `sense is ${quote(text)} and not three signs; it is taken as ${signs}, ${basis}`,
    });
  }
  const [monochromator, sample, analyser] = [...signs].map((sign): Sense => (sign === "+" ? 1 : -1));
  return [monochromator, sample, analyser];
}

/** Each of Ei, Ef and E = Ei − Ef follows from the other two. A four-circle run has no `ef`. */
function energiesOf({ table }: CommentedFile, twoAxis: boolean): Record<"ei" | "ef" | "e", Values> {
  const [ei, ef, e] = ["ei", "ef", "e"].map((name) => valuesOf(table, name));
  if (twoAxis) return { ei, ef: ei, e: ei.map(() => 0) };
  const sum = (a: number | undefined, sign: number, b: number | undefined): number | undefined =>
    a === undefined || b === undefined ? undefined : tidy(a + sign * b);
  return {
    ei: ei.map((value, row) => value ?? sum(ef[row], 1, e[row])),
    ef: ef.map((value, row) => value ?? sum(ei[row], -1, e[row])),
    e: e.map((value, row) => value ?? sum(ei[row], -1, ef[row])),
  };
}

/**
 * Why the columns h, k and l cannot be trusted, if so. SPICE computes them from the angles even when the UB matrix is
 * singular, and from the analyser's energy even when that points straight through.
 */
function whyIndicesAreVoid(spice: CommentedFile, twoAxis: boolean): Problem | undefined {
  const { table } = spice;
  if (!columnNamed(table, "s1") || !columnNamed(table, "s2")) return undefined;
  if (twoAxis && valuesOf(table, "e").some((e = 0) => Math.abs(e) > MAX_TWO_AXIS_TRANSFER))
    return { ...spice.columnsPlace, message: "h, k and l were computed for an analyser that was not in the beam" };
  const ub = given(() => readUb(spice)).value;
  return ub && isSingular(ub) ? { ...spice.required("ubmatrix").place, message: "ubmatrix is singular" } : undefined;
}

function scanOf(spice: CommentedFile, measurement: Measurement): Scan {
  const { table } = spice;
  const twoAxis = hasNoAnalyser(valuesOf(table, "a2"));
  const energies = energiesOf(spice, twoAxis);
  // The fixed side is the one that moves less. If neither moves, either gives the same angles, and Ef is the usual one.
  const fixed = twoAxis || rangeOf(energies.ef) > rangeOf(energies.ei) + 0.02 ? "ei" : "ef";
  const fixedEnergy = given(() => {
    const [first] = energies[fixed];
    if (first === undefined)
      throw new InputError(`no row has ${fixed}, and SPICE gives the energies nowhere else`, spice.columnsPlace);
    return checkPositive(first, fixed, { file: table.file, line: table.lines[0] });
  });
  const hkl = vectorsOf([..."hkl"].map((name) => valuesOf(table, name)));
  const whyVoid = whyIndicesAreVoid(spice, twoAxis);
  const a3 = valuesOf(table, "s1");
  const a4 = valuesOf(table, "s2", "2theta");
  const widths = (spice.optional("collimation")?.text ?? "").split("-").map((word) => tryNumber(word.replace("'", "")));
  const warnings: Problem[] = [];
  return assembleScan(measurement, {
    cell: given(() =>
      makeCell(numbersOf(spice, "latticeconstants", CELL_NAMES), spice.required("latticeconstants").place),
    ),
    plane: whyVoid ? { why: whyVoid } : given(() => readPlane(spice)),
    fixed,
    fixedEnergy,
    dM: given(() => spacing(spice, "monochromator", "m2", energies.ei, warnings)),
    dA: given(() => spacing(spice, "analyzer", "a2", energies.ef, warnings)),
    spectrometer: { senses: readSenses(spice, warnings), convention: "ill", a3Offset: 0, ...(twoAxis && { twoAxis }) },
    optics: { horizontal: collimations(widths), sampleMosaic: ifEntered(numberIn(spice.optional("samplemosaic"))) },
    positions: hkl.map((_, row) => ({
      hkl: whyVoid ? undefined : hkl[row],
      e: energies.e[row],
      fixedEnergy: fixedEnergy.why ? undefined : energies[fixed][row],
      recorded: { a3: a3[row], a4: a4[row] },
    })),
    warnings,
  });
}

export function openSpice(text: string, file: string): DataFile {
  const spice = readCommentedFile(text, file, { entry: /^\s*#([^=]*)=(.*)/, columnsKey: "col_headers" });
  const stepped = steppedAmong(spice.table, [spice.optional("def_x")?.text ?? "", "h", "k", "l", "e", "s1", "s2"]);
  const environment = environmentOf(spice.table, stepped);
  const measurement: Measurement = {
    ...spice.table,
    format: "spice",
    title: printable(spice.optional("scan_title")?.text ?? ""),
    channels: channelsOf(spice),
    stepped,
    ...environment,
    warnings: [...spice.problems, ...checkSum(spice), ...checkThermometer(spice, environment.temperature)],
  };
  return { measurement, toScan: () => scanOf(spice, measurement) };
}

/**
 * A list of scans as a spectroscopist types it. A line with `q` is a scan, and its other values hold for it alone. The
 * values of a line without `q` hold for all the scans below it.
 */
import { add, scale, subtract, type Vec3 } from "../../physics/vector.ts";
import { aSourceFile, optional } from "../../text/arguments.ts";
import { decodeText, type SourceFile } from "../../text/decode.ts";
import { InputError, type Problem } from "../../text/errors.ts";
import { groupDigits, significant } from "../../text/format.ts";
import { demand } from "../../text/options/index.ts";
import { decodeBanneredText } from "../formats/ill-file.ts";
import { modifyScan, type ScanChanges } from "../modify.ts";
import { DEFAULT_SCAN, tidy, tidyVector, type Scan } from "../scan.ts";
import { applySpectrometer } from "../spectrometer/apply.ts";
import { aSpectrometer } from "../spectrometer/arguments.ts";
import type { SpectrometerFile } from "../spectrometer/description.ts";
import { readListLine, type Keyword, type ListLine } from "./list-line.ts";
import { MAX_NIGHT_POINTS, MAX_NIGHT_SCANS, type NamedScan } from "./plan.ts";

export const MAX_LIST_BYTES = 200_000;
/** A file that is no list at all would otherwise draw an error for each of its lines. */
const MAX_PROBLEMS = 10;

type Values = ListLine["values"];

/** A value of one of these pairs replaces the other that was set above it. */
const RIVALS: readonly (readonly [Keyword, Keyword])[] = [
  ["ei", "ef"],
  ["points", "step"],
  ["time", "monitor"],
];
const POSITIVE: readonly Keyword[] = ["points", "step", "ei", "ef", "time", "monitor", "temperature", "collimation"];

/** Whether some line has `q` and a number, at its start or after a name or other values. No scan's own file has that. */
export const looksLikeScanList = (source: SourceFile): boolean =>
  /^[^#\n]{0,500}?(?<![\w-])q[ \t=([]+[-+−.\d]/im.test(decodeBanneredText(source).slice(0, MAX_LIST_BYTES));

function withValues(above: Values, own: Values): Values {
  const merged = { ...above, ...own };
  for (const [one, other] of RIVALS) {
    demand(!(own[one] && own[other]), `give either ${one} or ${other}, not both`);
    if (own[one]) merged[other] = undefined;
    if (own[other]) merged[one] = undefined;
  }
  for (const keyword of POSITIVE) demand(!own[keyword]?.some((value) => value <= 0), `${keyword} must be above 0`);
  return merged;
}

const vectorOf = ([h, k, l]: readonly number[]): Vec3 => [h, k, l];

/** The step counts in meV if the energy has a range, and otherwise in the index that changes most. */
function pointCount({ points, step }: Values, qSpan: Vec3, eSpan: number): number {
  const span = Math.abs(eSpan) || Math.max(...qSpan.map(Math.abs));
  if (points) {
    demand(span === 0 || points[0] > 1, "a range needs at least 2 points");
    return points[0];
  }
  if (span === 0) return 1;
  if (!step) throw new InputError("a range needs points or step");
  const steps = span / step[0];
  const fits = Math.round(steps) > 0 && Math.abs(steps - Math.round(steps)) < 0.01;
  demand(fits, `the range of ${significant(span)} is no whole number of steps of ${step[0]}`);
  return Math.round(steps) + 1;
}

function pathOf(q: readonly number[], values: Values, to: ListLine["to"]): ScanChanges {
  if (!values.e) throw new InputError("the scan needs its energy transfer, such as e 0 or e 2 to 10");
  const [e] = values.e;
  const qSpan = subtract(vectorOf(to.q ?? q), vectorOf(q));
  const eSpan = (to.e?.[0] ?? e) - e;
  const count = pointCount(values, qSpan, eSpan);
  const steps = Math.max(1, count - 1);
  return {
    qCentre: tidyVector(add(vectorOf(q), scale(qSpan, 0.5))),
    qStep: scale(qSpan, 1 / steps),
    eCentre: tidy(e + eSpan / 2),
    eStep: eSpan / steps,
    count,
  };
}

function setupOf({ lattice, u, v, ei, ef, temperature, collimation }: Values): ScanChanges {
  const [a, b, c, alpha = 90, beta = 90, gamma = 90] = lattice ?? [];
  return {
    cell: lattice && { a, b, c, alpha, beta, gamma },
    u: u && vectorOf(u),
    v: v && vectorOf(v),
    fixed: ei ? "ei" : ef && "ef",
    fixedEnergy: (ei ?? ef)?.[0],
    temperature: temperature?.[0],
    optics: collimation && { horizontal: [collimation[0], collimation[1], collimation[2], collimation[3]] },
  };
}

/** SPURION's default cell, plane and energy would be guesses, so each must come from the list or from outside it. */
function checkComplete(values: Values, defaults: ScanChanges, spectrometer?: SpectrometerFile): void {
  const lacking = [
    !(values.lattice ?? defaults.cell?.a) && "lattice",
    !(values.u ?? defaults.u) && "u",
    !(values.v ?? defaults.v) && "v",
    !(values.ei ?? values.ef ?? defaults.fixedEnergy ?? spectrometer?.fixedEnergy) && "ei or ef",
  ].filter(Boolean);
  demand(lacking.length === 0, `the scan needs ${lacking.join(", ")}, on this line or on one above it`);
}

/** The count ends as in ICP, whose monitor counts seconds if its base is TIME. */
function presetOf({ time, monitor }: Values): Scan["preset"] {
  if (time) return { monitor: time[0], prefactor: 1, base: "TIME" };
  return monitor && { monitor: monitor[0], prefactor: 1, base: "NEUT" };
}

/** The scans of a list, already on the spectrometer. `defaults` give what the list leaves out, such as the cell. */
export function readScanList(
  source: SourceFile,
  defaults: ScanChanges = {},
  spectrometer?: SpectrometerFile,
): NamedScan[] {
  aSourceFile(source, "source");
  optional(aSpectrometer)(spectrometer, "spectrometer");
  const file = source.name;
  if (source.content.length > MAX_LIST_BYTES)
    throw new InputError(`the file is larger than the limit of ${MAX_LIST_BYTES / 1000} kB for a list of scans`, {
      file,
    });
  const blank = { ...DEFAULT_SCAN, steps: { ...DEFAULT_SCAN.steps, temperature: undefined } };
  // The plane is left for later, as a u from the defaults may be parallel to the blank scan's v.
  const base = modifyScan(spectrometer ? applySpectrometer(blank, spectrometer) : blank, {
    ...defaults,
    u: undefined,
    v: undefined,
  });

  const scans: NamedScan[] = [];
  let standing: Values = {};
  let pointsLeft = MAX_NIGHT_POINTS;
  function take(text: string, line: number): void {
    const { name, values: own, to } = readListLine(text);
    const values = withValues(standing, own);
    if (!own.q) {
      demand(name === undefined && !to.e, "a line with a name or a range is a scan, and needs q");
      standing = values;
      return;
    }
    checkComplete(values, defaults, spectrometer);
    const setup = setupOf(values);
    const scan = modifyScan(base, {
      ...setup,
      u: setup.u ?? defaults.u,
      v: setup.v ?? defaults.v,
      ...pathOf(own.q, values, to),
    });
    pointsLeft -= scan.points.length;
    scans.push({
      name: name ?? `line ${line}`,
      line,
      scan: { ...scan, file, title: name ?? "", preset: presetOf(values) },
    });
  }

  const problems: Problem[] = [];
  for (const [index, text] of decodeText(source).split("\n").entries()) {
    const line = index + 1;
    try {
      take(text.split("#", 1)[0], line);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      problems.push(...error.problems.map(({ message }) => ({ file, line, message })));
      // Unless a scan's own line is at fault, a setting is lost, and the errors below would only follow from that.
      if (problems.length >= MAX_PROBLEMS || !looksLikeScanList({ name: file, content: text })) break;
    }
    if (scans.length > MAX_NIGHT_SCANS || pointsLeft < 0) {
      const limits = `${MAX_NIGHT_SCANS} scans or ${groupDigits(MAX_NIGHT_POINTS)} points`;
      throw new InputError(`the list has more than the limit of ${limits}`, { file, line });
    }
  }
  if (problems.length > 0) throw new InputError(problems);
  if (scans.length === 0) throw new InputError("the list has no scan; a scan is a line with q", { file });
  return scans;
}

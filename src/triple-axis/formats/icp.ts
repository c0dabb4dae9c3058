/** Data files of NIST's ICP: Q scans and Bragg scans. Each line of labels follows the values that it names. */
import { makeCell } from "../../crystal/cell.ts";
import { printable } from "../../crystal/crystal.ts";
import { scatteringPlane } from "../../crystal/orientation.ts";
import { InputError, quote, type Place, type Problem } from "../../text/errors.ts";
import { checkPointCount, checkPositive, NIST_GEOMETRY, pointAt, temperatureAt } from "../scan.ts";
import type { SampleAngles, Scan, ScanSteps } from "../scan.ts";
import { CELL_NAMES, collimations, cutOff, ifEntered, linesOf, namedNumbers, readPoints } from "./columns.ts";
import { rowVector, vectorAt, wholeTurns, withRecordedA3Zero } from "./columns.ts";
import { partAtSigns, splitRows, wordsOf, type Line } from "./table.ts";

const FIRST_LINE = /^\s*'[^'\n]*'\s*'[^'\n]*'\s*'([^'\n]*)'([^'\n]*)'([^'\n]*)'([^'\n]*)/;

export const looksLikeIcp = (head: string): boolean => /^\s*'[^'\n]*'\s*'[^'\n]*'\s*'/.test(head);

const WITHOUT_LATTICE: Readonly<Record<string, string>> = { I: "a motor scan", T: "a filter-analyser scan" };

const times = (count: number, name: string): string[] => Array<string>(count).fill(name);
const SETUP = [
  ...times(4, "a collimation"),
  ...times(3, "a mosaic"),
  ...times(3, "an index of u"),
  "the orientation angle",
  ...times(3, "an index of v"),
];
const ENERGIES = ["E center", "Delta E", "the fixed energy", "M-dsp", "A-dsp", "Tmp strt", "Tmp inc"];
const POSITION = [...times(3, "the scan's centre"), ...times(3, "the scan's step")];

/** How the six motor lines of a Bragg scan move A3 and A4 about the centre. */
function rocking(
  lines: readonly Line[],
  count: number,
  file: string,
): (index: number) => { rocked: SampleAngles; recorded: SampleAngles } {
  const [, , a3, a4] = lines.map(({ line, text }, motor) => {
    const place = { file, line };
    const [, start, step] = namedNumbers(partAtSigns(text), ["the motor", "its start", "its step"], place);
    if (step !== 0 && motor !== 2 && motor !== 3)
      throw new InputError(`this Bragg scan moves A${motor + 1}; only scans of A3 and A4 can be read`, place);
    return { start, step };
  });
  return (index) => {
    const fromCentre = index - (count - 1) / 2;
    return {
      rocked: { a3: fromCentre * a3.step, a4: fromCentre * a4.step },
      recorded: { a3: a3.start + index * a3.step, a4: a4.start + index * a4.step },
    };
  };
}

export function readIcp(text: string, file: string): Scan {
  const { lines, unfinished } = linesOf(text);
  const first = { file, line: lines[0].line };
  const heading = FIRST_LINE.exec(lines[0].text);
  if (!heading) throw new InputError("the first line must give the scan's type, monitor, base and points", first);
  const type = heading[1].trim().toUpperCase();
  if (WITHOUT_LATTICE[type])
    throw new InputError(`this is ${WITHOUT_LATTICE[type]} (type ${type}), which has no lattice to plan with`, first);
  if (type !== "Q" && type !== "B") throw new InputError(`unknown scan type ${quote(type)}; Q and B are read`, first);
  const [monitor, prefactor] = namedNumbers(wordsOf(heading[2]), ["the monitor", "the prefactor"], first);
  const count = checkPointCount(namedNumbers(wordsOf(heading[4]), ["the number of points"], first)[0], first);

  function above(label: RegExp, what: string, names: string[]): { values: number[]; place: Place; at: number } {
    const at = lines.findIndex((entry, i) => i > 1 && i < 20 && label.test(entry.text));
    if (at < 0 && lines.length < 12) throw cutOff(`the line that names ${what}`, file, lines);
    if (at < 0) throw new InputError(`the header has no line that names ${what}`, first);
    const place = { file, line: lines[at - 1].line };
    return { values: namedNumbers(partAtSigns(lines[at - 1].text), names, place), place, at };
  }
  const setup = above(/^\s*Collimation\s+Mosaic/i, "collimation and orientation", SETUP);
  const lattice = above(/^\s*Lattice\s+Parameters\s+in/i, "the lattice parameters", CELL_NAMES);
  const energy = above(/^\s*E\s+center.*E[AM]\s+fixed/i, "the energies, with EA fixed or EM fixed", ENERGIES);
  const position = above(/^\s*Q\s+\(hkl/i, "the centre and step of Q", POSITION);
  const cell = makeCell(lattice.values, lattice.place);
  const [u, v] = [vectorAt(setup.values, 7), vectorAt(setup.values, 11)];
  scatteringPlane(cell, u, v, setup.place);
  const [eCentre, eStep, , , , temperature, temperatureStep] = energy.values;
  const [fixedEnergy, dM, dA] = [2, 3, 4].map((i) => checkPositive(energy.values[i], ENERGIES[i], energy.place));
  const steps: ScanSteps = {
    qCentre: vectorAt(position.values),
    qStep: vectorAt(position.values, 3),
    eCentre,
    eStep,
    // 0 means that the temperature was not under control.
    temperature: temperature || undefined,
    temperatureStep,
    count,
  };

  const namesAt = position.at + (type === "B" ? 8 : 1);
  if (namesAt >= lines.length) throw cutOff("the column names", file, lines);
  const motorsAt = type === "B" ? rocking(lines.slice(position.at + 1, position.at + 7), count, file) : undefined;
  const columns = wordsOf(lines[namesAt].text);
  if (!columns.some((name) => /^counts$/i.test(name)))
    throw new InputError("the column names must end with Counts", { file, line: lines[namesAt].line });
  // Multi-detector runs follow each row with lines of integers between commas.
  const isDetectorLine = (line: Line): boolean =>
    /^[\d\s,;]+$/.test(line.text) && (/,(\s|$)|,\d+,/.test(line.text) || wordsOf(line.text).length === 1);
  const body = lines.slice(namesAt + 1).filter((line) => !isDetectorLine(line));
  const { rows, problems } = splitRows(body, columns.length, file, unfinished);
  const indexOfLine = new Map(body.map(({ line }, index) => [line, index]));
  const warnings: Problem[] = problems;
  const points = readPoints({ columns, rows }, file, warnings, (value, row) => {
    const index = indexOfLine.get(rows[row].line) ?? row;
    const planned = pointAt(steps, index);
    return {
      hkl: rowVector(value, "Q(x)", "Q(y)", "Q(z)") ?? planned.hkl,
      e: value("E") ?? planned.e,
      temperature: value("T-act", "TEMP") ?? temperatureAt(steps, index),
      field: value("H-Field"),
      counts: value("Counts"),
      ...motorsAt?.(index),
    };
  });

  const [monochromatorMosaic, sampleMosaic, analyserMosaic] = setup.values.slice(4, 7).map(ifEntered);
  const base = heading[3].trim().toUpperCase() === "TIME" ? "TIME" : "NEUT";
  const scan: Scan = {
    file,
    format: "icp",
    title: setup.at > 3 ? printable(lines[2].text) : "",
    cell,
    u,
    v,
    fixed: /EA\s+fixed/i.test(lines[energy.at].text) ? "ef" : "ei",
    fixedEnergy,
    spectrometer: { dM, dA, ...NIST_GEOMETRY },
    optics: { horizontal: collimations(setup.values), monochromatorMosaic, sampleMosaic, analyserMosaic },
    steps,
    points,
    ordered: count,
    preset: { monitor, prefactor, base },
    warnings,
  };
  const negated = (points[0]?.recorded?.a4 ?? 0) < 0;
  const spectrometer = negated ? ({ ...scan.spectrometer, convention: "spins" } as const) : scan.spectrometer;
  return withRecordedA3Zero({ ...scan, spectrometer }, wholeTurns);
}

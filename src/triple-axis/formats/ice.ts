/** Data files of NIST's ICE, as BT-7 writes them. */
import { makeCell } from "../../crystal/cell.ts";
import { printable } from "../../crystal/crystal.ts";
import { scatteringPlane } from "../../crystal/orientation.ts";
import { InputError } from "../../text/errors.ts";
import { parseNumber, tryNumber } from "../../text/numbers.ts";
import { hklOf, triangleAt } from "../angles.ts";
import { energiesAt, type FixedSide } from "../kinematics.ts";
import { checkPositive, NIST_GEOMETRY, stepsThrough, tidy, tidyVector, type Scan } from "../scan.ts";
import { CELL_NAMES, collimations, namedNumbers, readPoints, rowValues, rowVector } from "./columns.ts";
import { vectorAt, wholeTurns, withRecordedA3Zero } from "./columns.ts";
import { numberIn, readCommentedFile, type CommentedFile } from "./commented.ts";
import { wordsOf } from "./table.ts";

export const looksLikeIce = (head: string): boolean => /^\s*#\s*ICE\b/i.test(head);

const COLLIMATORS = ["PreMonoColl", "PostMonoColl", "PreAnaColl", "PostAnaColl"];
const ORIENTATION = [..."uuuvvv"].map((name) => `an index of ${name}`);

/** Alignment scans leave #FixedE empty or at the placeholder `Ei 1`; their columns give the energy. */
function fixedSide(ice: CommentedFile, diffracts: boolean): { fixed: FixedSide; fixedEnergy: number; stated: boolean } {
  const entry = ice.optional("FixedE");
  const [side = "", word = ""] = wordsOf(entry?.text.toLowerCase() ?? "");
  const fixed = side === "ef" && !diffracts ? "ef" : "ei";
  const stated = side === fixed && word !== "" && !(side === "ei" && tryNumber(word) === 1);
  const place = entry?.place ?? ice.columnsPlace;
  const energy = stated
    ? parseNumber(word, "#FixedE", place)
    : ice.rows[0] && rowValues(ice.columns)(ice.rows[0])(fixed);
  if (energy === undefined) throw new InputError("neither #FixedE nor the rows give an energy", place);
  return { fixed, fixedEnergy: checkPositive(energy, "the fixed energy", place), stated };
}

export function readIce(text: string, file: string): Scan {
  const ice = readCommentedFile(text, file, { entry: /^\s*#\s*(\w+):?(.*)/, columnsKey: "Columns" });
  const numbers = (key: string, names: readonly string[]): number[] =>
    namedNumbers(wordsOf(ice.required(key).text), names, ice.required(key).place);
  const spacing = (key: string): number => checkPositive(numbers(key, [key])[0], key, ice.required(key).place);
  const cell = makeCell(numbers("Lattice", CELL_NAMES), ice.required("Lattice").place);
  const orientation = numbers("Orient", ORIENTATION);
  const plane = scatteringPlane(cell, vectorAt(orientation), vectorAt(orientation, 3), ice.required("Orient").place);
  const spectrometer = { dM: spacing("MonoSpacing"), dA: spacing("AnaSpacing"), ...NIST_GEOMETRY };

  const mode = ice.optional("AnalyzerDetectorMode");
  const diffracts = /DiffDet/i.test(mode?.text ?? "");
  const warnings = ice.problems;
  if (diffracts)
    warnings.push({
      ...mode?.place,
      message:
        "no analyser was in the beam: the scan is taken as elastic, and A5, A6 and the analyser's spurions do not apply",
    });
  const { fixed, fixedEnergy, stated } = fixedSide(ice, diffracts);
  const signal = wordsOf(ice.optional("Signal")?.text ?? "").at(-1) ?? "Detector";
  const movesMotor = /\bA[1-6]\b/i.test(ice.optional("Scan")?.text ?? "");

  const points = readPoints(ice, file, warnings, (value) => {
    const [ei, ef, a3, a4] = ["Ei", "Ef", "A3", "A4"].map((name) => value(name));
    const readBack = ei === undefined || ef === undefined ? undefined : tidy(ei - ef);
    const e = diffracts ? 0 : movesMotor ? (readBack ?? value("E")) : (value("E") ?? readBack);
    if (e === undefined) return undefined;
    const own = stated && !movesMotor ? undefined : value(fixed);
    const energies = energiesAt(fixed, own ?? fixedEnergy, e);
    const requested = movesMotor ? undefined : rowVector(value, "QX", "QY", "QZ");
    const hkl =
      requested ??
      (a3 === undefined || a4 === undefined
        ? rowVector(value, "H", "K", "L")
        : tidyVector(hklOf(plane, triangleAt(spectrometer, energies.ei, energies.ef, { a3, a4 })), 6));
    const readings = { temperature: value("Temp"), field: value("MagField"), counts: value(signal) };
    return hkl && { hkl, e, fixedEnergy: own, ...readings, monitor: value("Monitor"), recorded: { a3, a4 } };
  });

  const widths = COLLIMATORS.map((name) => tryNumber(/^\d+/.exec(ice.firstWord(name) ?? "")?.[0] ?? ""));
  const anticlockwise = points.length > 0 && points.every(({ recorded }) => (recorded?.a4 ?? 0) < 0);
  const scan: Scan = {
    file,
    format: "ice",
    title: printable(/:Title=([^:]*)/i.exec(ice.optional("ScanDescr")?.text ?? "")?.[1] ?? ""),
    cell,
    u: plane.u,
    v: plane.v,
    fixed,
    fixedEnergy,
    spectrometer: anticlockwise ? { ...spectrometer, senses: [1, 1, 1] } : spectrometer,
    optics: { horizontal: collimations(widths) },
    steps: stepsThrough(points),
    points,
    ordered: numberIn(ice.optional("Npoints")),
    warnings,
  };
  return withRecordedA3Zero(scan, wholeTurns);
}

/** A scan with a single detector from an ILL triple-axis ASCII file. */
import { printable } from "../../crystal/crystal.ts";
import { planeFromHkl, scatteringPlane, type ScatteringPlane } from "../../crystal/orientation.ts";
import { energyFromWavenumber } from "../../physics/conversions.ts";
import type { SourceFile } from "../../text/decode.ts";
import { InputError, quote, type Place } from "../../text/errors.ts";
import { hklOf, triangleAt } from "../angles.ts";
import { nearestTurn, transferOf, wavenumberFromTakeOff, type Sense } from "../kinematics.ts";
import { checkPositive, stepsThrough, tidy, tidyVector } from "../scan.ts";
import type { Optics, Scan, ScanPoint, Spectrometer } from "../scan.ts";
import { collimations, ifEntered, readPoints, rowVector, withRecordedA3Zero, type RowValue } from "./columns.ts";
import { readIllFile, requireIllValue, type IllFile } from "./ill-file.ts";
import { illCell, illPlaneVector } from "./ill-lattice.ts";

const MEV_PER_UNIT: Readonly<Record<string, number>> = { mev: 1, thz: 4.135667696 };
const MOTORS = ["A1", "A2", "A3", "A4", "A5", "A6"];

const placeOf = (ill: IllFile, name: string): Place => ({ file: ill.name, line: ill.pairs.PARAM.get(name)?.line });

const positive = (ill: IllFile, name: string): number =>
  checkPositive(requireIllValue(ill, "PARAM", name), name, placeOf(ill, name));

/** Whether a parameter has the first of its two allowed values. */
function isFirstOf(ill: IllFile, name: string, first: number, second: number): boolean {
  const value = requireIllValue(ill, "PARAM", name);
  if (value === first || value === second) return value === first;
  throw new InputError(`${name} must be ${first} or ${second}, not ${value}`, placeOf(ill, name));
}

function energyUnit({ name, pairs }: IllFile): number {
  const { text = "meV", line } = pairs.POSQE.get("UN") ?? {};
  if (Object.hasOwn(MEV_PER_UNIT, text.toLowerCase())) return MEV_PER_UNIT[text.toLowerCase()];
  throw new InputError(`the energy unit must be meV or THz, not ${quote(text)}`, { file: name, line });
}

function readOptics({ pairs }: IllFile): Partial<Optics> {
  const width = (name: string): number | undefined => ifEntered(pairs.PARAM.get(name)?.value);
  const four = (prefix: string): Optics["horizontal"] | undefined =>
    collimations([1, 2, 3, 4].map((n) => width(prefix + n)));
  return {
    horizontal: four("ALF"),
    vertical: four("BET"),
    monochromatorMosaic: width("ETAM"),
    sampleMosaic: width("ETAS"),
    analyserMosaic: width("ETAA"),
  };
}

type Position = Pick<ScanPoint, "hkl" | "e" | "fixedEnergy">;

/**
 * Where a motor scan is, from its angles, as POSQE can be stale. A3 counts from 0° or 180°, which only swaps Q for −Q;
 * POSQE says which is meant.
 */
function positionFromMotors(
  ill: IllFile,
  plane: ScatteringPlane,
  { spectrometer, fixed }: Pick<Scan, "spectrometer" | "fixed">,
): (value: RowValue) => Position | undefined {
  const stale = planeFromHkl(plane, rowVector((name) => ill.pairs.POSQE.get(name)?.value, "QH", "QK", "QL") ?? plane.u);
  let a3Offset: number | undefined;
  return (value) => {
    const [a2, a3, a4, a6] = ["A2", "A3", "A4", "A6"].map((name) => value(name) ?? ill.pairs.VARIA.get(name)?.value);
    if (!a2 || !a6 || a3 === undefined || a4 === undefined) return undefined;
    const ei = energyFromWavenumber(wavenumberFromTakeOff(spectrometer.dM, a2));
    const ef = energyFromWavenumber(wavenumberFromTakeOff(spectrometer.dA, a6));
    const [x, y] = transferOf(triangleAt(spectrometer, ei, ef, { a3, a4 }));
    a3Offset ??= x * stale[0] + y * stale[1] < 0 ? 180 : 0;
    const hkl = hklOf(plane, triangleAt({ ...spectrometer, a3Offset }, ei, ef, { a3, a4 }));
    return { hkl: tidyVector(hkl, 6), e: tidy(ei - ef, 6), fixedEnergy: { ei, ef }[fixed] };
  };
}

/** Where a Q or energy scan is: by its columns, and for those that are missing by POSQE and STEPS. */
function positionFromColumns(ill: IllFile): (value: RowValue, index: number) => Position | undefined {
  const unit = energyUnit(ill);
  const { STEPS } = ill.pairs;
  return (value, index) => {
    const coordinate = (name: string): number | undefined => {
      if (ill.columns.includes(name)) return value(name);
      const step = (STEPS.get(name) ?? STEPS.get(`D${name}`))?.value ?? 0;
      // A polarised run has several rows for each point.
      return tidy(requireIllValue(ill, "POSQE", name) + step * ((value("PNT") ?? index + 1) - 1));
    };
    const [hkl, e] = [rowVector(coordinate, "QH", "QK", "QL"), coordinate("EN")];
    return hkl && e !== undefined ? { hkl, e: e * unit } : undefined;
  };
}

export function readIllScan(source: SourceFile): Scan {
  const ill = readIllFile(source);
  const { name: file, pairs, columns } = ill;
  const cell = illCell(ill);
  const plane = scatteringPlane(cell, illPlaneVector(ill, "A"), illPlaneVector(ill, "B"), placeOf(ill, "BX"));
  const sense = (name: string): Sense => (isFirstOf(ill, name, 1, -1) ? 1 : -1);
  const spectrometer: Spectrometer = {
    dM: positive(ill, "DM"),
    dA: positive(ill, "DA"),
    senses: [sense("SM"), sense("SS"), sense("SA")],
    convention: "ill",
    a3Offset: 0,
  };
  const fixed = isFirstOf(ill, "FX", 1, 2) ? "ei" : "ef";
  const fixedEnergy = checkPositive(energyFromWavenumber(positive(ill, "KFIX")), "KFIX's energy", placeOf(ill, "KFIX"));
  if (!columns.includes("CNTS"))
    throw new InputError("the column names lack CNTS; the header may be cut off", { file, line: ill.columnsLine });

  const warnings = [...ill.problems];
  if (ill.multi.length > 0 || ill.rows[0]?.following.some(({ text }) => /^\s*flat:/i.test(text)))
    warnings.push({
      file,
      message: "this is a multi-analyser scan, of which only the nominal Q is checked; see beamtime reduce --spurions",
    });
  const steps = (name: string): boolean => Boolean((pairs.STEPS.get(name) ?? pairs.STEPS.get(`D${name}`))?.value);
  const movesMotor = MOTORS.some(steps) && !["QH", "QK", "QL"].every((name) => columns.includes(name));
  const positionOf = movesMotor ? positionFromMotors(ill, plane, { spectrometer, fixed }) : positionFromColumns(ill);
  const fixedWavenumber = fixed === "ei" ? "KI" : "KF";
  const points = readPoints(ill, file, warnings, (value, index) => {
    const position = positionOf(value, index);
    const angle = (name: string): number | undefined =>
      value(name) ?? (index === 0 ? pairs.VARIA.get(name)?.value : undefined);
    const scanned = steps(fixedWavenumber) ? value(fixedWavenumber) : undefined;
    return (
      position && {
        fixedEnergy: scanned && energyFromWavenumber(scanned),
        ...position,
        temperature: value("TT"),
        field: value("MAG"),
        counts: value("CNTS"),
        monitor: value("M1"),
        recorded: { a3: angle("A3"), a4: angle("A4") },
      }
    );
  });

  const ordered = /\bnp\s*=?\s*(\d{1,9})/i.exec(ill.tags.get("COMND")?.text ?? "")?.[1];
  const scan: Scan = {
    file,
    format: "ill",
    title: printable(ill.tags.get("TITLE")?.text ?? ""),
    cell,
    u: plane.u,
    v: plane.v,
    fixed,
    fixedEnergy,
    spectrometer,
    optics: readOptics(ill),
    steps: stepsThrough(points),
    points,
    ordered: ordered === undefined ? undefined : Number(ordered),
    warnings,
  };
  return withRecordedA3Zero(scan, (offset) => {
    const halfTurns = 180 * Math.round(offset / 180);
    return Math.abs(nearestTurn(offset - halfTurns)) < 0.2 ? halfTurns : tidy(offset, 3);
  });
}

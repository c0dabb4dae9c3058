/** A scan with a single detector from an ILL triple-axis ASCII file. */
import { printable } from "../../crystal/crystal.ts";
import { planeFromHkl, scatteringPlane } from "../../crystal/orientation.ts";
import { energyFromWavenumber } from "../../physics/conversions.ts";
import type { SourceFile } from "../../text/decode.ts";
import { InputError, quote, type Place, type Problem } from "../../text/errors.ts";
import { triangleAt } from "../angles.ts";
import { energiesAt, transferOf, type Sense } from "../kinematics.ts";
import { columnNamed, type Column, type Measurement, type Values } from "../measurement.ts";
import { checkPositive, tidy, type Optics, type Reading, type Scan } from "../scan.ts";
import { assembleScan, planeVectorsAt, type Geometry } from "./assemble.ts";
import { channelsByLabel, constantColumn, environmentOf, steppedAmong, tableOf, valuesOf } from "./columns.ts";
import { vectorsOf, type DataFile, type Table } from "./columns.ts";
import { collimations, given, ifEntered } from "./header.ts";
import { readIllFile, requireIllValue, type IllFile } from "./ill-file.ts";
import { illCell, illPlaneVector } from "./ill-lattice.ts";
import { energyAtTakeOff, hasNoAnalyser } from "./take-off.ts";

const MEV_PER_UNIT: Readonly<Record<string, number>> = { mev: 1, thz: 4.135667696 };
const MOTORS = ["A1", "A2", "A3", "A4", "A5", "A6"];
const INDICES = ["QH", "QK", "QL"];

const placeOf = (ill: IllFile, name: string): Place => ({ file: ill.name, line: ill.pairs.PARAM.get(name)?.line });

const positive = (ill: IllFile, name: string): number =>
  checkPositive(requireIllValue(ill, "PARAM", name), name, placeOf(ill, name));

/** Whether a parameter has the first of its two allowed values. */
function isFirstOf(ill: IllFile, name: string, first: number, second: number): boolean {
  const value = requireIllValue(ill, "PARAM", name);
  if (value === first || value === second) return value === first;
  throw new InputError(`${name} must be ${first} or ${second}, not ${value}`, placeOf(ill, name));
}

function energyUnit({ name, pairs }: IllFile, warnings: Problem[]): number {
  const { text = "meV", line } = pairs.POSQE.get("UN") ?? {};
  if (text === "") {
    warnings.push({ file: name, line, message: "the energy unit UN is blank, and is taken to be meV" });
    return 1;
  }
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

const stepOf = ({ pairs: { STEPS } }: IllFile, name: string): number =>
  (STEPS.get(name) ?? STEPS.get(`D${name}`))?.value ?? 0;

/** A motor's column, or its place in the header if the scan does not record it. */
const motorValues = (ill: IllFile, table: Table, name: string): Values =>
  valuesOf(table, name).map((angle) => angle ?? ill.pairs.VARIA.get(name)?.value);

type Setup = Omit<Geometry, "positions" | "warnings">;

/** Where a motor scan is, from its angles, as POSQE can be stale. */
function positionsFromMotors(ill: IllFile, table: Table, { dM, dA, fixed, spectrometer }: Setup): Reading[] {
  const [a2, a3, a4, a6] = ["A2", "A3", "A4", "A6"].map((name) => motorValues(ill, table, name));
  return table.lines.map((_, row) => {
    const recorded = { a3: a3[row], a4: a4[row] };
    const ei = energyAtTakeOff(dM.value, a2[row]);
    if (spectrometer.twoAxis) return { e: 0, fixedEnergy: ei, recorded };
    const ef = energyAtTakeOff(dA.value, a6[row]);
    return { e: ei && ef && tidy(ei - ef, 6), fixedEnergy: { ei, ef }[fixed], recorded };
  });
}

/** A3 counts from 0° or 180°, which only swaps Q for −Q; POSQE says which is meant. */
function zeroOfA3({ pairs }: IllFile, setup: Setup, { e, fixedEnergy, recorded }: Reading = {}): number {
  const { a3, a4 } = recorded ?? {};
  const cell = setup.cell.value;
  const vectors = setup.plane.value;
  const plane = cell && vectors && given(() => scatteringPlane(cell, vectors.u, vectors.v)).value;
  const energy = fixedEnergy ?? setup.fixedEnergy.value;
  if (!plane || e === undefined || energy === undefined || a3 === undefined || a4 === undefined) return 0;
  const [nominal = plane.u] = vectorsOf(INDICES.map((name) => [pairs.POSQE.get(name)?.value]));
  const stale = planeFromHkl(plane, nominal);
  const { ei, ef } = energiesAt(setup.fixed, energy, e);
  const [x, y] = transferOf(triangleAt(setup.spectrometer, ei, ef, { a3, a4 }));
  return x * stale[0] + y * stale[1] < 0 ? 180 : 0;
}

/** Where a Q or energy scan is: by its columns, and for those that are missing by POSQE and STEPS. */
function positionsFromColumns(ill: IllFile, table: Table, setup: Setup, warnings: Problem[]): Reading[] {
  const unit = energyUnit(ill, warnings);
  // A polarised run has several rows for each point.
  const steps = valuesOf(table, "PNT").map((point, row) => (point ?? row + 1) - 1);
  const coordinate = (name: string): Values => {
    const start = ill.pairs.POSQE.get(name)?.value;
    const ordered = steps.map((step) => (start === undefined ? undefined : tidy(start + step * stepOf(ill, name))));
    return columnNamed(table, name)?.values ?? ordered;
  };
  const hkl = vectorsOf(INDICES.map(coordinate));
  const wavenumber = setup.fixed === "ei" ? "KI" : "KF";
  const scanned = stepOf(ill, wavenumber) ? valuesOf(table, wavenumber) : [];
  // The header's angles are those of the first point only.
  const [a3, a4] = ["A3", "A4"].map((name) => columnNamed(table, name)?.values ?? [ill.pairs.VARIA.get(name)?.value]);
  return coordinate("EN").map((e, row) => ({
    hkl: hkl[row],
    e: setup.spectrometer.twoAxis ? 0 : e && e * unit,
    fixedEnergy: scanned[row] && energyFromWavenumber(scanned[row]),
    recorded: { a3: a3[row], a4: a4[row] },
  }));
}

function readSetup(ill: IllFile, table: Table): Setup {
  const twoAxis = hasNoAnalyser(motorValues(ill, table, "A6")) || ill.pairs.PARAM.get("SA")?.value === 0;
  const sense = (name: string): Sense => (isFirstOf(ill, name, 1, -1) ? 1 : -1);
  const ordered = /\bnp\s*=?\s*(\d{1,9})/i.exec(ill.tags.get("COMND")?.text ?? "")?.[1];
  const dM = given(() => positive(ill, "DM"));
  const fixesEi = isFirstOf(ill, "FX", 1, 2);
  // Without an analyser a stated kf says nothing, and the monochromator gives the energy.
  const incident = twoAxis && !fixesEi ? energyAtTakeOff(dM.value, motorValues(ill, table, "A2")[0]) : undefined;
  return {
    cell: given(() => illCell(ill)),
    plane: given(() => planeVectorsAt(illPlaneVector(ill, "A"), illPlaneVector(ill, "B"), placeOf(ill, "BX"))),
    fixed: fixesEi || twoAxis ? "ei" : "ef",
    fixedEnergy: given(() =>
      checkPositive(incident ?? energyFromWavenumber(positive(ill, "KFIX")), "KFIX's energy", placeOf(ill, "KFIX")),
    ),
    dM,
    dA: given(() => positive(ill, "DA")),
    spectrometer: {
      senses: [sense("SM"), sense("SS"), twoAxis ? sense("SM") : sense("SA")],
      convention: "ill",
      a3Offset: 0,
      ...(twoAxis && { twoAxis }),
    },
    optics: readOptics(ill),
    ordered: ordered === undefined ? undefined : Number(ordered),
  };
}

function scanOf(ill: IllFile, measurement: Measurement): Scan {
  const setup = readSetup(ill, measurement);
  const warnings: Problem[] = [];
  if (ill.multi.length > 0 || ill.rows[0]?.following.some(({ text }) => /^\s*flat:/i.test(text)))
    warnings.push({
      file: ill.name,
      message: "this is a multi-analyser scan, of which only the nominal Q is checked; see beamtime reduce --spurions",
    });
  const movesMotor = MOTORS.some((name) => stepOf(ill, name) !== 0 || measurement.stepped?.name === name);
  if (!movesMotor || INDICES.every((name) => ill.columns.includes(name))) {
    const positions = positionsFromColumns(ill, measurement, setup, warnings);
    return assembleScan(measurement, { ...setup, positions, warnings });
  }
  const positions = positionsFromMotors(ill, measurement, setup);
  const spectrometer = { ...setup.spectrometer, a3Offset: zeroOfA3(ill, setup, positions[0]) };
  return assembleScan(measurement, { ...setup, spectrometer, positions, warnings });
}

export function openIll(source: SourceFile): DataFile {
  const ill = readIllFile(source);
  const { name: file, columns } = ill;
  if (!columns.includes("CNTS"))
    throw new InputError("the column names lack CNTS; the header may be cut off", { file, line: ill.columnsLine });
  const table = tableOf(columns, ill.rows, file, ill.problems);
  // The scanned variables stand between the point's number and the first counter.
  const firstCounter = columns.findIndex((name) => /^(M1|M2|TIME|CNTS)$/.test(name));
  const scanned = columns.slice(0, firstCounter).filter((name) => name !== "PNT" && name !== "PAL");
  const ordered = columns.filter((name) => stepOf(ill, name) !== 0);
  const stepped = steppedAmong(table, [...ordered, ...scanned]);
  const inHeader = (name: string): Column | undefined => {
    const value = ill.pairs.PARAM.get(name)?.value;
    return value ? constantColumn(table, name, value) : undefined;
  };
  const { temperature = inHeader("TT"), field = inHeader("MAG") } = environmentOf(table, stepped);
  const [counts, monitor, time] = ["CNTS", "M1", "TIME"].map((name) => valuesOf(table, name));
  const measurement: Measurement = {
    ...table,
    format: "ill",
    title: printable(ill.tags.get("TITLE")?.text ?? ""),
    channels: channelsByLabel(table, { name: "", counts, monitor, time }, "PAL"),
    stepped,
    temperature,
    field,
    warnings: ill.problems,
  };
  return { measurement, toScan: () => scanOf(ill, measurement) };
}

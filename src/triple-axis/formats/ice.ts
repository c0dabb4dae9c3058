/** Data files of NIST's ICE, as BT-7 writes them. */
import { makeCell } from "../../crystal/cell.ts";
import { printable } from "../../crystal/crystal.ts";
import { InputError } from "../../text/errors.ts";
import { parseNumber, tryNumber } from "../../text/numbers.ts";
import type { FixedSide } from "../kinematics.ts";
import { columnNamed, type Measurement, type Values } from "../measurement.ts";
import { checkPositive, NIST_GEOMETRY, tidy, type Reading, type Scan } from "../scan.ts";
import { assembleScan, planeVectorsAt } from "./assemble.ts";
import { channelsByLabel, environmentOf, steppedAmong, valuesOf, vectorsOf, type DataFile } from "./columns.ts";
import { numberIn, readCommentedFile, type CommentedFile } from "./commented.ts";
import { CELL_NAMES, collimations, given, namedNumbers, vectorAt, type Given } from "./header.ts";
import { wordsOf } from "./table.ts";
import { energyAtTakeOff, hasNoAnalyser } from "./take-off.ts";

export const looksLikeIce = (head: string): boolean => /^\s*#\s*ICE\b/i.test(head);

const COLLIMATORS = ["PreMonoColl", "PostMonoColl", "PreAnaColl", "PostAnaColl"];
const ORIENTATION = [..."uuuvvv"].map((name) => `an index of ${name}`);

type Energies = Readonly<Record<FixedSide, Values>>;

interface FixedEnergy {
  readonly fixed: FixedSide;
  readonly fixedEnergy: Given<number>;
  /** Whether the value is the header's, and so holds for every row. */
  readonly isStated: boolean;
}

/** Alignment scans leave #FixedE empty or at the placeholder `Ei 1`; their rows give the energy. */
function readFixedEnergy(ice: CommentedFile, energies: Energies, twoAxis: boolean): FixedEnergy {
  const entry = ice.optional("FixedE");
  const place = entry?.place ?? ice.columnsPlace;
  const [side = "", word = ""] = wordsOf(entry?.text.toLowerCase() ?? "");
  const fixed = side === "ef" && !twoAxis ? "ef" : "ei";
  const hasValue = word !== "" && !(side === "ei" && tryNumber(word) === 1);
  // Without an analyser Ei is Ef, so a stated Ef serves if the rows say nothing.
  const isStated = hasValue && (side === fixed || (twoAxis && energies.ei[0] === undefined));
  const fixedEnergy = given(() => {
    const energy = isStated ? parseNumber(word, "#FixedE", place) : energies[fixed][0];
    if (energy === undefined) throw new InputError("neither #FixedE nor the rows give an energy", place);
    return checkPositive(energy, "the fixed energy", place);
  });
  return { fixed, fixedEnergy, isStated };
}

/** A motor scan leaves QX, QY, QZ and E at what was last asked for, so its angles and energies count instead. */
function positionsOf(ice: CommentedFile, energies: Energies, energy: FixedEnergy, twoAxis: boolean): Reading[] {
  const movesMotor = /\bA[1-6]\b/i.test(ice.optional("Scan")?.text ?? "");
  const [transfer, a3, a4] = ["E", "A3", "A4"].map((name) => valuesOf(ice.table, name));
  const requested = vectorsOf(["QX", "QY", "QZ"].map((name) => valuesOf(ice.table, name)));
  const readBack = vectorsOf([..."HKL"].map((name) => valuesOf(ice.table, name)));
  return transfer.map((asked, row) => {
    const ei = energies.ei[row];
    const ef = energies.ef[row];
    const reached = ei === undefined || ef === undefined ? undefined : tidy(ei - ef);
    const hasAngles = a3[row] !== undefined && a4[row] !== undefined;
    const isOwn = !energy.fixedEnergy.why && (movesMotor || !energy.isStated);
    return {
      hkl: (movesMotor ? undefined : requested[row]) ?? (hasAngles ? undefined : readBack[row]),
      e: twoAxis ? 0 : movesMotor ? (reached ?? asked) : (asked ?? reached),
      fixedEnergy: isOwn ? energies[energy.fixed][row] : undefined,
      recorded: { a3: a3[row], a4: a4[row] },
    };
  });
}

function scanOf(ice: CommentedFile, measurement: Measurement): Scan {
  const { table, required } = ice;
  const numbers = (key: string, names: readonly string[]): number[] =>
    namedNumbers(wordsOf(required(key).text), names, required(key).place);
  const [dM, dA] = ["MonoSpacing", "AnaSpacing"].map((key) =>
    given(() => checkPositive(numbers(key, [key])[0], key, required(key).place)),
  );
  const energiesOf = (name: string, d: number | undefined, angle: string): Values => {
    const angles = valuesOf(table, angle);
    return valuesOf(table, name).map((energy, row) => energy ?? energyAtTakeOff(d, angles[row]));
  };
  const energies = { ei: energiesOf("Ei", dM.value, "A2"), ef: energiesOf("Ef", dA.value, "A6") };
  const twoAxis =
    /DiffDet/i.test(ice.optional("AnalyzerDetectorMode")?.text ?? "") || hasNoAnalyser(valuesOf(table, "A6"));
  const energy = readFixedEnergy(ice, energies, twoAxis);
  const a4 = valuesOf(table, "A4");
  const isAnticlockwise = a4.length > 0 && a4.every((angle = 0) => angle < 0);
  const widths = COLLIMATORS.map((name) => {
    const column = columnNamed(table, name);
    return column?.values[0] ?? tryNumber(/^\d+/.exec(column?.words?.[0] ?? "")?.[0] ?? "");
  });
  return assembleScan(measurement, {
    cell: given(() => makeCell(numbers("Lattice", CELL_NAMES), required("Lattice").place)),
    plane: given(() => {
      const indices = numbers("Orient", ORIENTATION);
      return planeVectorsAt(vectorAt(indices), vectorAt(indices, 3), required("Orient").place);
    }),
    fixed: energy.fixed,
    fixedEnergy: energy.fixedEnergy,
    dM,
    dA,
    spectrometer: { ...NIST_GEOMETRY, ...(isAnticlockwise && { senses: [1, 1, 1] }), ...(twoAxis && { twoAxis }) },
    optics: { horizontal: collimations(widths) },
    ordered: numberIn(ice.optional("Npoints")),
    positions: positionsOf(ice, energies, energy, twoAxis),
    warnings: [],
  });
}

export function openIce(text: string, file: string): DataFile {
  const ice = readCommentedFile(text, file, { entry: /^\s*#\s*(\w+):?(.*)/, columnsKey: "Columns" });
  const { table } = ice;
  // #Signal and #Scan give a column's number and then its name.
  const named = (key: string): string => wordsOf(ice.optional(key)?.text ?? "").at(-1) ?? "";
  // Early versions of ICE name a motor that stands still in #Scan.
  const stepped = steppedAmong(table, [named("Scan"), "QX", "QY", "QZ", "E", "A3", "A4"]);
  const counts = valuesOf(table, named("Signal"), "Detector");
  const whole = { name: "", counts, monitor: valuesOf(table, "Monitor"), time: valuesOf(table, "Time") };
  const measurement: Measurement = {
    ...table,
    format: "ice",
    title: printable(/:Title=([^:]*)/i.exec(ice.optional("ScanDescr")?.text ?? "")?.[1] ?? ""),
    channels: channelsByLabel(table, whole, "FLIP"),
    stepped,
    ...environmentOf(table, stepped),
    warnings: ice.problems,
  };
  return { measurement, toScan: () => scanOf(ice, measurement) };
}

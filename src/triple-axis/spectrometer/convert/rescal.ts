/** ResCal's parameters (`.par`) and its configuration for Popovici's method (`.cfg`). Both are numbers in a fixed order. */
import { energyFromWavenumber } from "../../../physics/conversions.ts";
import { decodeText, type SourceFile } from "../../../text/decode.ts";
import { InputError, quote, type Problem } from "../../../text/errors.ts";
import { counted, significant } from "../../../text/format.ts";
import { parseNumber } from "../../../text/numbers.ts";
import type { Sense } from "../../kinematics.ts";
import type { BraggCrystal, CrystalRole, Radius, SpectrometerFile } from "../description.ts";
import { apertureOf, carry, carryIfSet, collimationOf, forEachPath, guideCollimation, sampleBodyOf } from "./carry.ts";
import { withValue, type Conversion, type Field } from "./carry.ts";

/** The spectrometer's parameters in their order, each with the other names that files label it by. */
// prettier-ignore
const PARAMETERS = [
  "DM", "DA", "ETAM", "ETAA", "ETAS", "SM", "SS", "SA", "KFIX K", "FX KFIX",
  "ALF1 ALPHA1", "ALF2 ALPHA2", "ALF3 ALPHA3", "ALF4 ALPHA4", "BET1 BETA1", "BET2 BETA2", "BET3 BETA3", "BET4 BETA4",
].map((names) => names.split(" "));
/** The cell, the plane, Q, the steps and the gradient follow, which makes 42 in all. */
const PAR_LENGTH = 42;
/** The monitor's three values may follow. */
const CFG_LENGTH = 27;
/** In cm. No crystal is bent more tightly, so such a curvature was probably meant in m⁻¹. */
const TIGHTEST_RADIUS = 30;

interface Entry extends Field {
  /** Its name before an equals sign, or the comment after it. */
  readonly label: string;
}

/** Whether the first line that is no comment holds a number, alone or as `DM = 3.354`. */
export const isRescalText = (text: string): boolean =>
  /^(dm\s*=\s*)?[+-]?\.?\d/i.test(/^[ \t]*([^\s%#!].*)/m.exec(text)?.[1] ?? "");

function entriesIn(source: SourceFile): Entry[] {
  return decodeText(source)
    .split("\n")
    .flatMap((line, i) => {
      const place = { file: source.name, line: i + 1 };
      const [data, ...comments] = line.split(/[%#!]/);
      const words = data
        .split("=")
        .map((part) => part.trim())
        .join("=")
        .split(/[\s;]+/)
        .filter(Boolean);
      return words.map((word): Entry => {
        const [text, label = words.length === 1 ? comments.join(" ").trim() : ""] = word.split("=").reverse();
        return { name: "this line", label, value: parseNumber(text.replace(/,$/, ""), "a parameter", place), place };
      });
    });
}

function demandLength(entries: readonly Entry[], least: number, what: string, file: string): void {
  if (entries.length >= least) return;
  const message = `ResCal's ${what} needs at least ${least} numbers, but this file ends after ${entries.length}`;
  throw new InputError(message, entries.at(-1)?.place ?? { file, line: 1 });
}

/** ResCal goes by the order alone, so a label that names another parameter shows that a line is missing or misplaced. */
function namedParameters(entries: readonly Entry[]): Field[] {
  return PARAMETERS.map((names, i) => {
    const label = /^\w+/.exec(entries[i].label)?.[0].toUpperCase() ?? "";
    if (!names.includes(label) && PARAMETERS.flat().includes(label))
      throw new InputError(`number ${i + 1} must be ${names[0]}, but it is labelled ${quote(label)}`, entries[i].place);
    return { ...entries[i], name: names[0] };
  });
}

function isFirstOf({ name, value, place }: Field, first: number, second: number, meaning: string): boolean {
  if (value !== first && value !== second) throw new InputError(`${name} must be ${meaning}, not ${value}`, place);
  return value === first;
}

/** ResCal's +1 scatters to the left, as ours does. */
const senseOf = (field: Field): Sense => (isFirstOf(field, 1, -1, "1 for left or -1 for right") ? 1 : -1);

const isOff = (field: Field): boolean => isFirstOf(field, 0, 1, "0 or 1");

/** The file holds 1/R, in cm⁻¹ unless its comment says m⁻¹. Its sign is dropped, as the sense decides the side. */
function radiusOf(entry: Entry, path: string, losses: Problem[]): Radius | undefined {
  if (entry.value === 0) return undefined;
  const isPerMetre = /\bm\^?-1|1\/m\b|\bm⁻¹/i.test(entry.label);
  const radius = (isPerMetre ? 100 : 1) / Math.abs(entry.value);
  const warn = (message: string): unknown => losses.push({ ...entry.place, message });
  if (entry.value < 0) warn(`the curvature is negative; ${path} is taken as concave towards the beam all the same`);
  if (radius < TIGHTEST_RADIUS && !isPerMetre)
    warn(`${path} is only ${significant(radius)} cm; if the curvature is in m⁻¹, write (m-1) in its comment`);
  return carry(withValue(entry, radius), path);
}

/** The sizes of Popovici's method. `crystals` are those of the parameters, which get their sizes here. */
function geometryOf(
  cfg: readonly Entry[],
  crystals: Readonly<Record<CrystalRole, BraggCrystal>>,
  losses: Problem[],
): Pick<SpectrometerFile, "source" | "sample" | "detector" | "distances" | CrystalRole> {
  const crystalOf = (role: CrystalRole, sizes: number, curvatures: number): BraggCrystal => ({
    ...crystals[role],
    thickness: carry(cfg[sizes], `${role}.thickness`),
    width: carryIfSet(cfg[sizes + 1], `${role}.width`),
    height: carryIfSet(cfg[sizes + 2], `${role}.height`),
    horizontalRadius: radiusOf(cfg[curvatures], `${role}.horizontalRadius`, losses),
    verticalRadius: radiusOf(cfg[curvatures + 1], `${role}.verticalRadius`, losses),
  });
  const further = cfg.at(CFG_LENGTH);
  const count = counted(cfg.length - CFG_LENGTH, "further number");
  if (further) losses.push({ ...further.place, message: `the monitor's place and size are left out (${count})` });
  return {
    source: apertureOf("source", [cfg[1], cfg[2]], isOff(cfg[0]), losses),
    sample: sampleBodyOf({ depth: cfg[7], width: cfg[8], height: cfg[9] }, isOff(cfg[6]), losses),
    detector: apertureOf("detector", [cfg[11], cfg[12]], isOff(cfg[10]), losses),
    monochromator: crystalOf("monochromator", 13, 23),
    analyser: crystalOf("analyser", 16, 25),
    distances: forEachPath(cfg.slice(19, 23), (field) => carry(field, "distances")),
  };
}

/** The sample and the point are no part of a spectrometer, so they are handed back as flags. */
function describeSample(entries: readonly Entry[]): string {
  const values = (from: number, to: number): string =>
    entries
      .slice(from, to)
      .map(({ value }) => value)
      .join();
  const flags = `--lattice ${values(18, 24)} --u ${values(24, 27)} --v ${values(27, 30)} --hkl ${values(30, 33)} --e ${values(33, 34)}`;
  const advice = entries.length >= 34 ? `; for the same point, give beamtime resolution ${flags}` : "";
  return `the cell, the plane, the scan and the gradient are left out${advice}`;
}

/** ResCal can also save the configuration in the same file, after the parameters. */
export function fromRescal(par: SourceFile, configuration?: SourceFile): Conversion {
  const entries = entriesIn(par);
  demandLength(entries, PARAMETERS.length, ".par", par.name);
  const [dm, da, etam, etaa, etas, sm, ss, sa, k, side, ...widths] = namedParameters(entries);
  const losses: Problem[] = [];
  if (entries.length > PARAMETERS.length)
    losses.push({ ...entries[PARAMETERS.length].place, message: describeSample(entries) });

  const appended = entries.slice(PAR_LENGTH);
  const usesAppended = !configuration && appended.length >= CFG_LENGTH;
  if (appended.length > 0 && !usesAppended)
    losses.push({ ...appended[0].place, message: `all after the first ${PAR_LENGTH} numbers is left out` });
  const cfg = configuration ? entriesIn(configuration) : usesAppended ? appended : undefined;
  if (cfg) demandLength(cfg, CFG_LENGTH, ".cfg", (configuration ?? par).name);
  else
    losses.push({ file: par.name, message: "without a .cfg there are no sizes, so only Cooper-Nathans can be used" });

  if (!(k.value > 0)) throw new InputError(`KFIX must be above 0 Å⁻¹, not ${k.value}`, k.place);
  if (cfg && !isOff(cfg[3])) [widths[0], widths[4]] = guideCollimation([cfg[4], cfg[5]], k.value, losses);
  const crystals = {
    monochromator: { dSpacing: carry(dm, "monochromator.dSpacing"), mosaic: carry(etam, "monochromator.mosaic") },
    analyser: { dSpacing: carry(da, "analyser.dSpacing"), mosaic: carry(etaa, "analyser.mosaic") },
  };
  const geometry = cfg && geometryOf(cfg, crystals, losses);
  const spectrometer: SpectrometerFile = {
    senses: [senseOf(sm), senseOf(ss), senseOf(sa)],
    fixed: isFirstOf(side, 1, 2, "1 for fixed ki or 2 for fixed kf") ? "ei" : "ef",
    fixedEnergy: carry(withValue(k, energyFromWavenumber(k.value)), "fixedEnergy"),
    collimation: collimationOf(widths.slice(0, 4), "collimation"),
    verticalCollimation: collimationOf(widths.slice(4), "verticalCollimation"),
    ...crystals,
    ...geometry,
    sample: { mosaic: carry(etas, "sample.mosaic"), ...geometry?.sample },
  };
  return { spectrometer, losses };
}

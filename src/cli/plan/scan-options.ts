/** The flags that change a scan: SPURION's modify menu, and the spectrometer. */
import { InvalidArgumentError, Option, type Command } from "commander";
import type { Vec2 } from "../../physics/vector.ts";
import type { Sense } from "../../triple-axis/kinematics.ts";
import { MAX_POINTS, type Spectrometer } from "../../triple-axis/scan.ts";
import { number, numberList, positive, vector, wholeNumber } from "../options.ts";

export function pair(word: string): Vec2 {
  const [first, second] = numberList(2)(word);
  return [first, second];
}

function lattice(word: string): number[] {
  const values = numberList()(word);
  if (values.length === 3 || values.length === 6) return values;
  throw new InvalidArgumentError("It needs a,b,c or a,b,c,α,β,γ.");
}

function senses(word: string): Spectrometer["senses"] {
  if (!/^[+-]{3}$/.test(word)) throw new InvalidArgumentError("It needs three signs, such as -+-.");
  const [monochromator, sample, analyser] = [...word].map((sign): Sense => (sign === "+" ? 1 : -1));
  return [monochromator, sample, analyser];
}

/** Also in the usual spelling, 48-40-40-120. */
const collimations = (word: string): number[] => numberList(4)(word.replace(/(?<=\d)-/g, ","));

export const choice = (flags: string, help: string, choices: readonly string[]): Option =>
  new Option(flags, help).choices(choices);

export const withScanOptions = (command: Command): Command =>
  command
    .optionsGroup("Scan (each overrides the file):")
    .option("--lattice <a,b,c>", "cell edges in Å, optionally followed by the angles", lattice)
    .option("--lattice-angles <α,β,γ>", "cell angles in degrees", numberList(3))
    .option("--u <h,k,l>", "first vector of the scattering plane", vector)
    .option("--v <h,k,l>", "second vector of the scattering plane", vector)
    .option("--q-centre <h,k,l>", "Q at the middle of the scan", vector)
    .option("--q-step <h,k,l>", "change of Q from point to point", vector)
    .option("--e-centre <meV>", "energy transfer Ei − Ef at the middle", number)
    .option("--e-step <meV>", "its change from point to point", number)
    .option("--temperature <K>", "at the first point", positive)
    .option("--temperature-step <K>", "its change from point to point", number)
    .option("--points <n>", "number of points", wholeNumber(0, MAX_POINTS))
    .addOption(choice("--fixed <side>", "ei for the monochromator, ef for the analyser", ["ei", "ef"]))
    .option("--fixed-energy <meV>", "energy of that side", positive)
    .optionsGroup("Spectrometer (each overrides the file):")
    .option("--d-monochromator <Å>", "plane spacing of the monochromator", positive)
    .option("--d-analyser <Å>", "plane spacing of the analyser", positive)
    .option("--senses <signs>", "at monochromator, sample and analyser; + is anticlockwise (NIST: +-+)", senses)
    .addOption(choice("--convention <name>", "how the angles count; SPICE counts as the ILL", ["nist", "spins", "ill"]))
    .option("--a3-offset <degrees>", "the zero of A3", number)
    .option("--collimation <a,b,c,d>", "horizontal, source to detector, FWHM in minutes", collimations)
    .option("--vertical-collimation <a,b,c,d>", "likewise", collimations)
    .option("--monochromator-mosaic <minutes>", "FWHM", positive)
    .option("--sample-mosaic <minutes>", "FWHM", number)
    .option("--analyser-mosaic <minutes>", "FWHM", positive);

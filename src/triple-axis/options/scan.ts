/** The options that change a scan: SPURION's modify menu, and the spectrometer. Each overrides the scan's file. */
import { choice, demand, entryOf, inGroup, number, numbers, positive, whole } from "../../text/options/index.ts";
import { readNumbers, type Declaration, type Entries, type Option, type ValuesOf } from "../../text/options/index.ts";
import type { Sense } from "../kinematics.ts";
import type { ScanChanges } from "../modify.ts";
import { USUAL_OPTICS } from "../resolution/cooper-nathans.ts";
import { MAX_POINTS, type Collimations, type Scan, type Spectrometer } from "../scan.ts";
import { formatSenses } from "../warnings.ts";

export const indices = (declared: Declaration): Option<[number, number, number]> =>
  numbers(3, { unit: "h, k, l", ...declared });

const lattice: Option<number[]> = {
  label: "a, b, c",
  unit: "Å",
  argument: "<a,b,c>",
  help: "The edges of the cell, which the three angles may follow.",
  isWide: true,
  read(text) {
    const values = readNumbers(text);
    demand(values.length === 3 || values.length === 6, "It needs a,b,c or a,b,c,α,β,γ");
    return values;
  },
};

const senses: Option<Spectrometer["senses"]> = {
  label: "Senses",
  argument: "<signs>",
  help: "The scattering senses at monochromator, sample and analyser; + is anticlockwise, and NIST has +-+.",
  read(text) {
    demand(/^[+-]{3}$/.test(text), "It needs three signs, such as -+-");
    const [monochromator, sample, analyser] = [...text].map((sign): Sense => (sign === "+" ? 1 : -1));
    return [monochromator, sample, analyser];
  },
  write: formatSenses,
};

/** It also reads the usual spelling, 48-40-40-120. */
function collimations(declared: Declaration): Option<Collimations> {
  const four = numbers(4, { unit: "min", argument: "<a,b,c,d>", ...declared });
  return { ...four, read: (text) => four.read(text.replace(/(?<=\d)-/g, ",")) };
}

const mosaic = (crystal: string, usual: number): Omit<Declaration, "label"> => ({
  unit: "min",
  argument: "<minutes>",
  usual,
  help: `The FWHM of the ${crystal}'s mosaic.`,
});

export const PATH_OPTIONS = inGroup("Scan", {
  qCentre: indices({ label: "Q centre", help: "Q at the middle of the scan." }),
  qStep: indices({ label: "Q step", help: "The change of Q from point to point." }),
  eCentre: number({ label: "E centre", unit: "meV", help: "The energy transfer Ei − Ef at the middle of the scan." }),
  eStep: number({ label: "E step", unit: "meV", help: "The change of the energy transfer from point to point." }),
  points: whole(0, MAX_POINTS, { label: "Points", help: "The number of points." }),
  fixed: choice(
    { ef: "Ef", ei: "Ei" },
    { label: "Fixed side", argument: "<side>", usual: undefined, help: "The energy that stays the same in the scan." },
  ),
  fixedEnergy: positive({ label: "Fixed at", unit: "meV", help: "The energy of the fixed side." }),
});

export const SAMPLE_OPTIONS = inGroup("Sample", {
  lattice,
  latticeAngles: numbers(3, {
    label: "α, β, γ",
    unit: "°",
    argument: "<α,β,γ>",
    help: "The angles of the cell.",
    isWide: true,
  }),
  u: indices({ label: "u", help: "The first vector of the scattering plane." }),
  v: indices({ label: "v", help: "The second vector of the scattering plane." }),
  temperature: positive({ label: "Temperature", unit: "K", help: "The temperature at the first point." }),
  temperatureStep: number({ label: "T step", unit: "K", help: "The change of the temperature from point to point." }),
});

export const SPECTROMETER_OPTIONS = inGroup("Spectrometer", {
  collimation: collimations({
    label: "Collimation",
    help: "The FWHM of the four horizontal collimations, from source to detector. The resolution needs them.",
  }),
  verticalCollimation: collimations({
    label: "Vertically",
    usual: entryOf(USUAL_OPTICS.vertical),
    help: "The FWHM of the four vertical collimations, from source to detector.",
  }),
  dMonochromator: positive({ label: "dM", unit: "Å", help: "The plane spacing of the monochromator." }),
  dAnalyser: positive({ label: "dA", unit: "Å", help: "The plane spacing of the analyser." }),
  senses,
  convention: choice(
    { nist: "NIST", spins: "SPINS", ill: "ILL and SPICE" },
    {
      label: "Angles as at",
      argument: "<name>",
      usual: undefined,
      help: "How the motors' angles count. SPICE counts as the ILL does.",
    },
  ),
  a3Offset: number({
    label: "A3 offset",
    unit: "°",
    argument: "<degrees>",
    help: "An angle that is added to every A3.",
  }),
  monochromatorMosaic: positive({ label: "Mosaic M", ...mosaic("monochromator", USUAL_OPTICS.monochromatorMosaic) }),
  sampleMosaic: number({ label: "Mosaic S", ...mosaic("sample", USUAL_OPTICS.sampleMosaic) }),
  analyserMosaic: positive({ label: "Mosaic A", ...mosaic("analyser", USUAL_OPTICS.analyserMosaic) }),
});

export const SCAN_OPTIONS = { ...PATH_OPTIONS, ...SAMPLE_OPTIONS, ...SPECTROMETER_OPTIONS };
export type ScanValues = ValuesOf<typeof SCAN_OPTIONS>;

/** The options that mean nothing without the horizontal collimations. */
export const FURTHER_OPTICS = ["verticalCollimation", "monochromatorMosaic", "sampleMosaic", "analyserMosaic"] as const;

/** The options' values as `modifyScan` takes them. */
export function changesFrom(values: ScanValues): ScanChanges {
  const [a, b, c, ...angles] = values.lattice ?? [];
  const [alpha, beta, gamma] = values.latticeAngles ?? angles;
  const { monochromatorMosaic, sampleMosaic, analyserMosaic } = values;
  const mosaics = { monochromatorMosaic, sampleMosaic, analyserMosaic };
  return {
    ...values,
    cell: { a, b, c, alpha, beta, gamma },
    count: values.points,
    dM: values.dMonochromator,
    dA: values.dAnalyser,
    optics: { horizontal: values.collimation, vertical: values.verticalCollimation, ...mosaics },
  };
}

/** What a scan holds for each option, as a form shows it. A part that its file does not give stays empty. */
export function entriesOf({ steps, cell, u, v, fixed, fixedEnergy, spectrometer, optics, missing }: Scan): Entries {
  const values = {
    ...steps,
    ...spectrometer,
    ...optics,
    points: steps.count,
    lattice: [cell.a, cell.b, cell.c],
    latticeAngles: [cell.alpha, cell.beta, cell.gamma],
    dMonochromator: spectrometer.dM,
    dAnalyser: spectrometer.dA,
    senses: formatSenses(spectrometer.senses),
    collimation: optics.horizontal,
    verticalCollimation: optics.vertical,
    u,
    v,
    fixed,
    fixedEnergy,
    ...(missing?.cell && { lattice: undefined, latticeAngles: undefined }),
    ...(missing?.plane && { u: undefined, v: undefined }),
    ...(missing?.fixedEnergy && { fixedEnergy: undefined }),
    ...(missing?.dM && { dMonochromator: undefined }),
    ...((missing?.dA ?? spectrometer.twoAxis) && { dAnalyser: undefined }),
  };
  return Object.fromEntries(Object.entries(values).map(([name, value]) => [name, entryOf(value)]));
}

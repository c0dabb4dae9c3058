/** The job of `beamtime material` and of the workbench's view: its options, its numbers and its table. */
import { energyFromWavelength } from "../physics/conversions.ts";
import type { SourceFile } from "../text/decode.ts";
import { InputError, type Problem } from "../text/errors.ts";
import { significant } from "../text/format.ts";
import {
  choice,
  inGroup,
  number,
  numberList,
  numbers,
  positive,
  toggle,
  type ValuesOf,
} from "../text/options/index.ts";
import { gapInCoverage } from "./coverage.ts";
import { crossSectionsOf, type CrossSectionPoint } from "./cross-sections.ts";
import { loadMaterial } from "./load.ts";
import type { MaterialOptions } from "./options.ts";

const USUAL_WAVELENGTHS = [0.5, 1, 1.5, 1.798, 2.36, 3, 4, 5, 6, 8, 10];
const CURVE_POINTS = 1500;

export const MATERIAL_OPTIONS = {
  ...inGroup("Material", {
    temperature: positive({
      label: "Temperature",
      unit: "K",
      help: "The material's temperature.",
      usual: "the file's, or 293.15",
    }),
    density: positive({
      label: "Density",
      unit: "g/cm³",
      help: "The material's density. A formula needs one, and for any other material it replaces the usual value.",
    }),
    packing: positive({
      label: "Packing",
      argument: "<share>",
      help: "The share of the volume that a loose powder fills.",
      usual: "1",
    }),
    debyeTemperature: positive({
      label: "Debye temperature",
      unit: "K",
      help: "Gives all atoms Debye's spectrum of phonons, up to this temperature.",
    }),
    gas: toggle(false, {
      label: "Free gas",
      help: "Lets the atoms move freely, with no lattice and no elastic scattering.",
    }),
  }),
  ...inGroup("Beam", {
    thickness: positive({
      label: "Thickness",
      unit: "cm",
      help: "The thickness of the slab whose transmission is given.",
      usual: "1",
    }),
    wavelengths: numberList({
      label: "Wavelengths",
      unit: "Å",
      argument: "<Å,Å,…>",
      help: "The wavelengths of the table.",
      usual: "0.5 to 10",
    }),
    range: numbers(2, {
      label: "Range drawn",
      unit: "Å",
      argument: "<Å,Å>",
      help: "The shortest and the longest wavelength of the figure.",
      usual: "0.5, 10",
    }),
  }),
  ...inGroup("Single crystal", {
    mosaic: number({
      label: "Mosaic",
      unit: "°",
      argument: "<degrees>",
      help: "Makes the material a single crystal, whose mosaic has this FWHM.",
    }),
    along: numbers(3, {
      label: "Along the beam",
      argument: "<h,k,l>",
      help: "The reciprocal vector that points along the beam.",
      usual: "0, 0, 1",
    }),
    smallestD: positive({
      label: "Smallest d",
      unit: "Å",
      help: "Planes are listed one by one down to this spacing. A powder's closer ones are smoothed.",
      usual: "by the cell's size",
    }),
  }),
  ...inGroup("Table of S(Q,ω)", {
    part: choice(
      { auto: "as the file says", coherent: "coherent", incoherent: "incoherent", total: "total" },
      { label: "Part", argument: "<part>", help: "The scattering that a .sqw file describes." },
    ),
    normalise: toggle(true, {
      label: "Normalise",
      help: "Normalising scales a .sqw table so that S(Q) is 1 at large Q.",
    }),
  }),
};

export type MaterialValues = ValuesOf<typeof MATERIAL_OPTIONS>;

export interface SurveyPoint extends CrossSectionPoint {
  /** The share of the beam that crosses the slab untouched. */
  readonly transmission: number;
}

export interface MaterialSurvey {
  readonly name: string;
  /** In K, g/cm³, 1/Å³ and cm. */
  readonly temperature: number;
  readonly density?: number;
  readonly numberDensity: number;
  readonly thickness: number;
  readonly points: readonly SurveyPoint[];
  /** Close points for a figure, if they were asked for. */
  readonly curve: readonly SurveyPoint[];
  readonly warnings: readonly Problem[];
}

function optionsOf(values: MaterialValues): MaterialOptions {
  const { temperature, density, packing, debyeTemperature, gas, smallestD, normalise, part, mosaic } = values;
  if (values.along && mosaic === undefined)
    throw new InputError("--along orients a single crystal, so give --mosaic too");
  const along = values.along ?? [0, 0, 1];
  // Turning a crystal about the beam changes no cross section, so any second vector will do.
  const beside = along[1] === 0 && along[2] === 0 ? ([0, 1, 0] as const) : ([1, 0, 0] as const);
  const singleCrystal = mosaic === undefined ? undefined : { along, beside, mosaic };
  return {
    temperature,
    density,
    packing,
    debyeTemperature,
    gas,
    smallestD,
    normalise,
    singleCrystal,
    part: part === "auto" ? undefined : part,
  };
}

export function surveyMaterial(
  source: string | SourceFile,
  values: MaterialValues,
  withCurve: boolean,
): MaterialSurvey {
  const { thickness = 1, wavelengths = USUAL_WAVELENGTHS, range: [from, to] = [0.5, 10] } = values;
  const wrong = [...wavelengths, from, to].find((wavelength) => !(wavelength >= 0.001 && wavelength <= 10_000));
  if (wrong !== undefined) throw new InputError(`a wavelength must be from 0.001 to 10000 Å, not ${wrong}`);
  if (from >= to) throw new InputError(`--range must rise, not run from ${from} to ${to} Å`);
  const material = loadMaterial(source, optionsOf(values));
  const drawn = Array.from(
    { length: withCurve ? CURVE_POINTS : 0 },
    (_, n) => from * (to / from) ** (n / (CURVE_POINTS - 1)),
  );
  const all = [...wavelengths, ...drawn];
  const points = crossSectionsOf(material, all).map((point) => ({
    ...point,
    transmission: Math.exp(-point.attenuation * thickness),
  }));
  const gap = gapInCoverage(material, [Math.min(...all), Math.max(...all)]);
  const { name, temperature, density, numberDensity } = material;
  return {
    name,
    temperature,
    density,
    numberDensity,
    thickness,
    points: points.slice(0, wavelengths.length),
    curve: points.slice(wavelengths.length),
    warnings: [...material.warnings, ...(gap ? [{ message: `${gap}, so scattering is too low elsewhere` }] : [])],
  };
}

/** `Be at 80 K, 1.845 g/cm³` */
export const headingOf = ({ name, temperature, density }: MaterialSurvey): string =>
  `${name} at ${temperature} K${density === undefined ? "" : `, ${significant(density)} g/cm³`}`;

export function surveyTable(
  points: readonly SurveyPoint[],
  thickness: number,
  digits = 4,
): { header: string[]; rows: string[][]; numeric: number[] } {
  const kinds = ["absorption", "bragg", "incoherent", "inelastic", "total"] as const;
  const header = [
    "λ (Å)",
    "E (meV)",
    "Absorption (b)",
    "Bragg (b)",
    "Incoherent (b)",
    "Inelastic (b)",
    "Total (b)",
    "Σ (1/cm)",
    `Through ${thickness} cm`,
  ];
  const rows = points.map((point) =>
    [
      point.wavelength,
      energyFromWavelength(point.wavelength),
      ...kinds.map((kind) => point[kind]),
      point.attenuation,
      point.transmission,
    ].map((value) => significant(value, digits)),
  );
  return { header, rows, numeric: [...header.keys()] };
}

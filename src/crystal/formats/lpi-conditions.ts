/** The CONDIT card. */
import { InputError, quote, type Problem } from "../../text/errors.ts";
import { tryNumber } from "../../text/numbers.ts";
import type { PowderConditions } from "../crystal.ts";
import { optionalValue, splitFields, type Card } from "./lpi-fields.ts";

/** Kα₁, Kα₂ and their weighted mean, in Å. */
// prettier-ignore
const X_RAY_LINES: Readonly<Record<string, number>> = {
  CRA1: 2.2897, CRA2: 2.29361, CR: 2.2909,
  FEA1: 1.93604, FEA2: 1.93998, FE: 1.9373,
  CUA1: 1.54056, CUA2: 1.54439, CU: 1.5418,
  MOA1: 0.7093, MOA2: 0.71359, MO: 0.7107,
  AGA1: 0.55941, AGA2: 0.5638, AG: 0.5608,
};

const X_RAY_CAMERAS: Readonly<Record<string, string>> = {
  DS: "Debye-Scherrer",
  GN: "Guinier-de Wolff",
  GH: "Guinier-Hägg",
};

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)$/;

/** SYMWL, WL, TL, TH, NORM, IMAGE, SYMLP and IANO: what each may hold, and its columns, from 0 and without the last. */
const FIELDS = [
  { holds: /^(CR|FE|CU|MO|AG)(A[12])?$/, from: 6, to: 14 },
  { holds: NUMBER, from: 14, to: 20 },
  { holds: NUMBER, from: 20, to: 25 },
  { holds: NUMBER, from: 25, to: 30 },
  { holds: /^[AN]$/, from: 30, to: 32 },
  { holds: /^\d\d?$/, from: 32, to: 34 },
  { holds: /^(DS|NE|GN|GH|1)$/, from: 34, to: 36 },
  { holds: /^N$/, from: 36, to: Infinity },
] as const;

/** The fields of a card that keeps to the columns, in which a blank field needs no comma. */
function inColumns(line: string): string[] | undefined {
  const cutsANumber = [...line.matchAll(/\S+/g)].some(
    ({ 0: word, index }) =>
      tryNumber(word) !== undefined && [20, 25, 30].some((edge) => index < edge && edge < index + word.length),
  );
  const fields = FIELDS.map(({ from, to }) => line.slice(from, to).trim());
  const fits = fields.every((field, i) => field === "" || FIELDS[i].holds.test(field));
  return fits && !cutsANumber && !line.includes("\t") && (fields[0] || fields[1] || !/\.\d{2}/.test(fields[2]))
    ? fields
    : undefined;
}

/** Each word goes to the next field that can hold it. */
function inFreeFormat({ text, place }: Card): string[] {
  const fields = FIELDS.map(() => "");
  let next = 0;
  for (const word of splitFields(text.toUpperCase().replace(/(?<=\d)(?=[A-Z])|(?<=\b[AN])(?=\d)/g, " "))) {
    const index = FIELDS.findIndex(({ holds }, i) => i >= next && (word === "" || holds.test(word)));
    if (index < 0)
      throw new InputError(
        `CONDIT cannot hold ${quote(word)} here; write it like CONDIT 2.36 5 80 NE (wavelength, θ limits)`,
        place,
      );
    fields[index] = word;
    next = index + 1;
  }
  return fields;
}

export function readConditions(card: Card): { conditions: PowderConditions; notes: Problem[] } {
  const { place } = card;
  const [symbol, length, low, high, norm, image, technique, dispersion] =
    inColumns(card.line.toUpperCase()) ?? inFreeFormat(card);
  // To Fortran a blank field and a zero are the same.
  const given = optionalValue(length, "the wavelength", place) || undefined;
  const minTheta = optionalValue(low, "the lower θ limit", place) ?? 0;
  const maxTheta = optionalValue(high, "the upper θ limit", place) || 89;
  if (given !== undefined && given < 0) throw new InputError(`the wavelength must be above 0, not ${given}`, place);
  if (!(minTheta >= 0 && minTheta < maxTheta && maxTheta <= 90))
    throw new InputError(
      `the limits are of θ, not 2θ, and must rise within 0° to 90°; here they are ${minTheta}° and ${maxTheta}°`,
      place,
    );

  const notes = [
    symbol && given && `the X-ray line ${symbol} is not used; the neutron wavelength is ${given} Å`,
    symbol &&
      !given &&
      `${symbol} is an X-ray line; X-rays are not used, but neutrons of its wavelength, ${X_RAY_LINES[symbol]} Å`,
    X_RAY_CAMERAS[technique] &&
      `the X-ray technique ${technique} (${X_RAY_CAMERAS[technique]}) is not used; patterns are for neutrons`,
    dispersion && "the setting for anomalous dispersion concerns X-rays and is not used",
    norm === "N" && "NORM = N is not used: a powder pattern always comes with its table",
    Number(image) > 0 && `the line-printer step IMAGE = ${image} is not used: each line is drawn at its exact angle`,
  ];
  return {
    conditions: {
      wavelength: given ?? X_RAY_LINES[symbol],
      minTwoTheta: 2 * minTheta,
      maxTwoTheta: 2 * maxTheta,
      lorentz: technique !== "1",
      normalise: norm !== "A",
    },
    notes: notes
      .filter((note) => typeof note === "string" && note !== "")
      .map((note) => ({ ...place, message: String(note) })),
  };
}

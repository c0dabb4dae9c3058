/** Writes a spectrometer as YAML, or as the entries of a form. Keys come in the order of their declaration. */
import { Document, visit } from "yaml";
import { aSpectrometer } from "./arguments.ts";
import { CRYSTALS } from "./crystals.ts";
import type { BraggCrystal, SpectrometerEntries, SpectrometerFile } from "./description.ts";
import type { Key } from "./key-kinds.ts";
import { SPECTROMETER_FORMAT, SPECTROMETER_KEYS, SPECTROMETER_PARTS, type Keys } from "./keys.ts";

type Values = Readonly<Record<string, unknown>>;
type Convert = (value: unknown, key: Key) => unknown;

/** A spacing that only repeats the crystal's name is left out, so that the name can be changed by itself. */
function withoutImpliedSpacing({ dSpacing, ...rest }: BraggCrystal): Partial<BraggCrystal> {
  return CRYSTALS[rest.crystal ?? ""]?.dSpacing === dSpacing ? rest : { dSpacing, ...rest };
}

const convertKeys = (values: Values, keys: Keys, convert: Convert): Values =>
  Object.fromEntries(
    Object.entries(keys).flatMap(([name, key]) =>
      values[name] === undefined ? [] : [[name, convert(values[name], key)]],
    ),
  );

/** The spectrometer's tree, with each value converted. */
function convertTree(spectrometer: SpectrometerFile, convert: Convert): Values {
  const values: Values = {
    ...spectrometer,
    monochromator: withoutImpliedSpacing(spectrometer.monochromator),
    analyser: withoutImpliedSpacing(spectrometer.analyser),
  };
  const tree = { ...convertKeys(values, SPECTROMETER_KEYS, convert) };
  for (const [name, { keys, isList }] of Object.entries(SPECTROMETER_PARTS)) {
    if (values[name] === undefined) continue;
    const convertPart = (part: unknown): Values => convertKeys(part as Values, keys, convert);
    tree[name] = isList ? (values[name] as unknown[]).map(convertPart) : convertPart(values[name]);
  }
  return tree;
}

export const entriesOf = (spectrometer: SpectrometerFile): SpectrometerEntries =>
  convertTree(spectrometer, (value, key) => key.write?.(value) ?? [value].flat().join(", ")) as SpectrometerEntries;

/** The text of a file that reads back as this spectrometer. The comments of an earlier file are not kept. */
export function writeSpectrometer(spectrometer: SpectrometerFile): string {
  aSpectrometer(spectrometer, "spectrometer");
  const tree = convertTree(spectrometer, (value, key) => key.write?.(value) ?? value);
  const document = new Document(
    { beamtime: SPECTROMETER_FORMAT, spectrometer: tree },
    { aliasDuplicateObjects: false },
  );
  // A list of numbers, such as the distances, reads best on one line.
  visit(document, {
    Seq(_, list) {
      list.flow = !list.toJSON().some((item) => typeof item === "object");
    },
  });
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}

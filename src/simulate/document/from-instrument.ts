/** Says a plain instrument as a document: numbers get their units, and defaults are left out. */
import { InputError } from "../../text/errors.ts";
import { moduleNamed } from "../catalogue.ts";
import { fileOf, type Instrument, type ModuleUse } from "../engine/instrument.ts";
import type { Parameter, Parameters, Value } from "../engine/parameters.ts";
import { withDefaults } from "../engine/values.ts";
import type { InstrumentDocument, ModuleEntry, Texts, Typed } from "./document.ts";
import { INSTRUMENT_SETTINGS, MODULE_SETTINGS, PLACE_VECTORS, VECTOR_NAMES } from "./settings.ts";

type Values = Readonly<Record<string, Value | undefined>>;

function quantityText(value: number, unit: string | undefined): string {
  const digits = Math.abs(value) >= 1e6 && value % 1000 === 0 ? value.toExponential().replace("+", "") : String(value);
  return !unit ? digits : unit === "°" ? `${digits}°` : `${digits} ${unit}`;
}

function typedOf(parameter: Parameter | undefined, value: Value, others: Values): Typed {
  if (typeof value === "object")
    return value.map((row) => typedValues(parameter?.kind === "table" ? parameter.columns : {}, row) as Texts);
  if (typeof value !== "number") return String(value);
  const isNumber = parameter?.kind === "real" || parameter?.kind === "integer";
  return quantityText(value, isNumber ? (parameter.unit ?? parameter.unitFrom?.(others)) : undefined);
}

/** In the order of the declaration, and then those that it does not know. */
function typedValues(
  declared: Parameters,
  values: Values,
  keepsDefault: (parameter: Parameter) => boolean = () => false,
): Record<string, Typed> {
  const others = { ...withDefaults(declared, {}), ...values };
  const names = new Set([...Object.keys(declared), ...Object.keys(values)]);
  const entries = [...names].flatMap((name): [string, Typed][] => {
    const parameter = Object.hasOwn(declared, name) ? declared[name] : undefined;
    const value = values[name];
    const isUsual = parameter && "default" in parameter && value === parameter.default && !keepsDefault(parameter);
    return value === undefined || isUsual ? [] : [[name, typedOf(parameter, value, others)]];
  });
  return Object.fromEntries(entries);
}

function entryOf(use: ModuleUse, index: number): ModuleEntry {
  const { name, disabled, gravity, minWeight, place, when, group } = use;
  const declared = (use.definition ?? moduleNamed(use.module)?.definition)?.parameters ?? {};
  const position = use.position === index + 1 ? undefined : use.position;
  const own = { name, disabled, position, gravity, minWeight, relativeTo: place?.relativeTo, when, group };
  // A place with no parts still makes the engine fetch the rays, so it is written as no shift at all.
  const vectors = place && !place.rotation && !place.relativeTo ? { at: place.at ?? [0, 0, 0] } : { ...place };
  const typedVectors = VECTOR_NAMES.flatMap((key) => {
    const vector = (vectors as Partial<Record<string, readonly number[]>>)[key];
    return vector ? [[key, vector.map((part) => (part ? quantityText(part, PLACE_VECTORS[key].part.unit) : "0"))]] : [];
  });
  return {
    module: use.module,
    // A default that is spelt out overrides the parameter file, and so must stay.
    values: typedValues(declared, use.parameters, ({ flag }) => !flag),
    settings: {
      // Gravity and the least weight override the instrument's, whatever their values.
      ...typedValues(MODULE_SETTINGS, own, (parameter) => parameter !== MODULE_SETTINGS.disabled),
      ...Object.fromEntries(typedVectors),
    },
    line: use.written?.line,
    lines: use.written?.lines,
  };
}

export function documentOf(instrument: Instrument): InstrumentDocument {
  if (instrument.modules.some(({ mcstas }) => mcstas))
    throw new InputError("a McStas instrument is written as YAML only by the command convert");
  const { title, description, seed, gravity, minWeight, conventions, sampling, favour } = instrument;
  const { modules, scan, optimise, general, warnings } = instrument;
  const settings = typedValues(INSTRUMENT_SETTINGS, {
    title,
    description,
    seed,
    gravity,
    minWeight,
    conventions,
    sampling,
    favour,
  });
  return {
    file: fileOf(instrument),
    settings: settings as Texts,
    parameters: [],
    modules: modules.map(entryOf),
    ...(scan && { scan }),
    ...(optimise && { optimise }),
    ...(general && { imported: { general, warnings } }),
    errors: instrument.errors,
  };
}

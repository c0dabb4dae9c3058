/** The JSON Schema of the native instrument file, made from the modules' declarations. */
import { MODULES } from "../../catalogue.ts";
import type { Parameter, Parameters } from "../../engine/parameters.ts";
import { describeParameter } from "../reference.ts";
import { FORMAT_VERSION, INCLUDE_SETTINGS, INSTRUMENT_SETTINGS, MODULE_SETTINGS } from "../../document/settings.ts";
import {
  PARAMETER_TYPES,
  PLACE_VECTORS,
  REPEAT_COUNT,
  REPEAT_SETTINGS,
  BOUND_SETTINGS,
  OPTIMISE_SETTINGS,
  SCAN_SETTINGS,
} from "../../document/settings.ts";

/** Any value may be text, since it may be an expression or the name of a parameter. */
function typeOf(parameter: Parameter): object {
  switch (parameter.kind) {
    case "real":
    case "integer": {
      const { kind, min: minimum, max: maximum, above: exclusiveMinimum } = parameter;
      const type = kind === "real" ? "number" : "integer";
      return { type: [type, "string"], minimum, maximum, exclusiveMinimum };
    }
    case "toggle":
      return { type: ["boolean", "string"] };
    case "choice":
      return { anyOf: [{ enum: Object.keys(parameter.options) }, { type: "string" }] };
    case "table":
      return { type: "array", maxItems: parameter.maxRows, items: objectOf(parameter.columns) };
    default:
      return { type: "string" };
  }
}

const propertiesOf = (parameters: Parameters): object =>
  Object.fromEntries(
    Object.entries(parameters).map(([name, parameter]) => [
      name,
      { description: describeParameter(name, parameter), ...typeOf(parameter) },
    ]),
  );

const objectOf = (parameters: Parameters): object => ({
  type: "object",
  additionalProperties: false,
  properties: propertiesOf(parameters),
});

const SCALAR = ["number", "string", "boolean"];
const SCAN = {
  description: "What `beamtime series` varies.",
  type: "object",
  required: ["vary"],
  additionalProperties: false,
  properties: {
    vary: {
      description: "For each path, such as Ei or guide.m, a list of values or a range FROM:TO:STEP.",
      type: "object",
      minProperties: 1,
      additionalProperties: { type: [...SCALAR, "array"], items: { type: SCALAR } },
    },
    ...propertiesOf(SCAN_SETTINGS),
    columns: {
      description: "Further columns of the table: for each name, an expression such as total(exit) / width(exit).",
      type: "object",
      additionalProperties: { type: SCALAR },
    },
  },
};

const OPTIMISE = {
  description: "What `beamtime optimise` seeks.",
  type: "object",
  additionalProperties: false,
  properties: {
    ...propertiesOf(OPTIMISE_SETTINGS),
    free: {
      description: "For each path that may change, such as Ei or guide.m, its bounds and its start.",
      type: "object",
      additionalProperties: { ...objectOf(BOUND_SETTINGS), type: ["object", "array", "string", "null"] },
    },
    constraints: {
      description: "Conditions on parameters or monitors, such as width(exit) < 1 cm.",
      type: ["array", "string"],
      items: { type: "string" },
    },
  },
};

const NUMBER = ["number", "string"];
const PARAMETERS = {
  description: "Values with names, which expressions can use and --set can change.",
  type: "object",
  additionalProperties: {
    type: [...SCALAR, "object"],
    required: ["default"],
    additionalProperties: false,
    properties: {
      default: { description: "A value or an expression.", type: SCALAR },
      type: { description: "By default a number, or a choice if there are options.", enum: PARAMETER_TYPES },
      unit: { description: "The unit of plain numbers; by default that of the default.", type: "string" },
      min: { description: "Lower values are refused.", type: NUMBER },
      max: { description: "Higher values are refused.", type: NUMBER },
      options: { description: "The words among which it chooses.", type: "array", items: { type: SCALAR } },
      help: { description: "A sentence that says what it is.", type: "string" },
    },
  },
};

const PLACE = Object.fromEntries(
  Object.entries(PLACE_VECTORS).map(([name, { part }]) => [
    name,
    { description: `${part.help} In ${part.unit}.`, type: "array", minItems: 3, maxItems: 3, items: { type: NUMBER } },
  ]),
);
const ENTRIES = { $ref: "#/properties/modules" };

const INCLUDE = {
  required: ["include"],
  additionalProperties: false,
  properties: {
    include: { description: "Another instrument file, in this one's folder or below.", type: "string" },
    with: { description: "Values for that file's parameters.", type: "object", additionalProperties: { type: SCALAR } },
    ...propertiesOf(INCLUDE_SETTINGS),
    ...PLACE,
  },
};

const REPEAT = {
  required: ["repeat", "modules"],
  additionalProperties: false,
  properties: { ...propertiesOf({ repeat: REPEAT_COUNT, ...REPEAT_SETTINGS }), modules: ENTRIES },
};

export function instrumentSchema(): object {
  const modules = MODULES.map(({ name, summary, parameters }) => [
    name,
    { description: summary, ...objectOf(parameters) },
  ]);
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "Beamtime instrument",
    type: "object",
    required: ["beamtime", "modules"],
    additionalProperties: false,
    properties: {
      beamtime: { description: "The version of the format.", const: FORMAT_VERSION },
      ...propertiesOf(INSTRUMENT_SETTINGS),
      parameters: PARAMETERS,
      scan: SCAN,
      optimise: OPTIMISE,
      modules: {
        type: "array",
        items: {
          type: "object",
          anyOf: [
            {
              additionalProperties: false,
              oneOf: MODULES.map(({ name }) => ({ required: [name] })),
              properties: { ...Object.fromEntries(modules), ...propertiesOf(MODULE_SETTINGS), ...PLACE },
            },
            INCLUDE,
            REPEAT,
          ],
        },
      },
    },
  };
}

/** The JSON Schema of the dispersion file, with which an editor completes and explains its keys. */
import { BRANCH_KEYS, CENTRINGS, DISPERSION_FORMAT, DISPERSION_KEYS, PARAMETER_KEYS } from "./description.ts";

const NUMBER = { type: "number" };
const TEXT = { type: "string" };
const TOGGLE = { type: "boolean" };
const EXPRESSION = { anyOf: [TEXT, NUMBER] };

function mapping<Key extends string>(
  help: Record<Key, string>,
  kinds: Record<Key, object>,
  required: NoInfer<Key>[],
): object {
  const keys = Object.keys(help) as Key[];
  const properties = Object.fromEntries(keys.map((key) => [key, { description: help[key], ...kinds[key] }]));
  return { type: "object", properties, required, additionalProperties: false };
}

export function dispersionSchema(): object {
  const parameter = mapping(PARAMETER_KEYS, { start: NUMBER, fixed: TOGGLE, min: NUMBER, max: NUMBER }, ["start"]);
  const branch = mapping(
    BRANCH_KEYS,
    { name: TEXT, energy: EXPRESSION, intensity: EXPRESSION, width: EXPRESSION, bose: TOGGLE },
    ["energy"],
  );
  const dispersion = mapping(
    DISPERSION_KEYS,
    {
      title: TEXT,
      parameters: { type: "object", additionalProperties: { anyOf: [NUMBER, parameter] } },
      branches: { type: "array", items: branch, minItems: 1 },
      background: EXPRESSION,
      temperature: { ...NUMBER, exclusiveMinimum: 0 },
      centring: { enum: CENTRINGS },
      zoneCentre: { type: "array", items: NUMBER, minItems: 3, maxItems: 3 },
    },
    ["branches"],
  );
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "Beamtime dispersion",
    ...mapping(
      { beamtime: "The file has this version of the format.", dispersion: "These keys describe S(Q, E)." },
      { beamtime: { const: DISPERSION_FORMAT }, dispersion },
      ["beamtime", "dispersion"],
    ),
  };
}

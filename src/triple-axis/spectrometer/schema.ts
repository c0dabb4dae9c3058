/** The JSON Schema of the spectrometer file, with which an editor completes and explains its keys. */
import { SPECTROMETER_FORMAT, SPECTROMETER_KEYS, SPECTROMETER_PARTS, type Keys, type Part } from "./keys.ts";

function mappingSchema(keys: Keys, parts: Readonly<Record<string, Part>> = {}): object {
  const properties: Record<string, object> = {};
  for (const [name, { help, unit, usual, schema }] of Object.entries(keys)) {
    const notes = [help, unit && `The unit is ${unit}.`, usual !== undefined && `The default is ${usual}.`];
    properties[name] = { description: notes.filter(Boolean).join(" "), ...schema };
  }
  for (const [name, part] of Object.entries(parts)) {
    const one = mappingSchema(part.keys);
    properties[name] = { description: part.help, ...(part.isList ? { type: "array", items: one } : one) };
  }
  const required = Object.entries({ ...keys, ...parts }).flatMap(([name, { isRequired }]) => (isRequired ? name : []));
  return { type: "object", properties, required, additionalProperties: false };
}

export const spectrometerSchema = (): object => ({
  $schema: "http://json-schema.org/draft-07/schema#",
  title: "Beamtime triple-axis spectrometer",
  type: "object",
  properties: {
    beamtime: { description: "The file has this version of the format.", const: SPECTROMETER_FORMAT },
    spectrometer: mappingSchema(SPECTROMETER_KEYS, SPECTROMETER_PARTS),
  },
  required: ["beamtime", "spectrometer"],
  additionalProperties: false,
});

import Ajv from "ajv";
import { describe, expect, it } from "vitest";
import { parse } from "yaml";
import { ROOT, textOf } from "../../../test/support/cli.ts";
import { survivesMutation } from "../../../test/support/mutate.ts";
import { SPECTROMETER_KEYS, SPECTROMETER_PARTS } from "./keys.ts";
import { readSpectrometer, spectrometerFromEntries } from "./read.ts";
import { spectrometerSchema } from "./schema.ts";
import { entriesOf, writeSpectrometer } from "./write.ts";

const read = (content) => readSpectrometer({ name: "a.yaml", content });
const [THERMAL, COLD] = ["thermal", "cold"].map((name) => textOf(ROOT, "examples", "spectrometers", `${name}.yaml`));
const LEAST =
  "beamtime: 1\nspectrometer:\n  senses: +-+\n  monochromator: { crystal: PG002 }\n  analyser: { dSpacing: 3 }\n";

describe("a spectrometer file", () => {
  it.each([
    ["thermal", THERMAL],
    ["cold", COLD],
  ])("%s is valid, and comes back from its text and from a form", (_, text) => {
    const spectrometer = read(text);
    const written = writeSpectrometer(spectrometer);
    expect(read(written)).toEqual(spectrometer);
    expect({ file: "a.yaml", ...spectrometerFromEntries(entriesOf(spectrometer)) }).toEqual(spectrometer);
    const isValid = new Ajv().compile(spectrometerSchema());
    expect([text, written, text.replace("mosaic", "mosaik")].map((own) => isValid(parse(own)))).toEqual([
      true,
      true,
      false,
    ]);
  });

  it("reads as people save it", () => {
    const shouted = COLD.replace(/\w+(?=:)|optimal|open|after/g, (word) => word.toUpperCase()).replaceAll(
      "PG002",
      "pg(002)",
    );
    const saved = `\ufeff${shouted.replace(/^( {2})+/gm, (indent) => "\t".repeat(indent.length / 2)).replaceAll("\n", "\r\n\r\n")}`;
    expect(read(Buffer.from(saved, "utf16le"))).toEqual(read(COLD));
  });

  it("takes units, senses as numbers, and other names of materials", () => {
    const more =
      "  distances: [2 m, 1500 mm, 100, 50]\n  sample: { mosaic: 0.5 deg }\n  filters: [{ material: beryllium, thickness: 10, position: before }]";
    expect(read(LEAST.replace("+-+", "[-1, 1, +1]") + more)).toMatchObject({
      senses: [-1, 1, 1],
      distances: [200, 150, 100, 50],
      monochromator: { dSpacing: 3.354 },
      sample: { mosaic: 30 },
      filters: [{ material: "Be" }],
    });
  });

  it.each([
    ["colimation: [1, 2, 3, 4]", /spectrometer has no key "colimation"; did you mean "collimation"/],
    ["source: { widht: 2 }", /source has no key "widht"; did you mean "width"/],
    ["source: { width: -2 }", /source.width is "-2", but it must be a number from 0.001 to 10000 cm/],
    ["source: { width: 2 meV }", /source.width is "2 meV"/],
    ["source: { width: [1, 2] }", /must be a single value/],
    ["source: 3", /source must hold keys/],
    ["title:", /title has no value/],
    ["distances: [1, 2, 3]", /needs 4 values/],
    ["fixedEnergy: 5", /fixedEnergy needs "fixed: ei"/],
    ["limits: { a4: [90, 10] }", /lower limit first/],
    ["sample: { diameter: 1 }", /sample.diameter does not apply, as the shape is a cuboid/],
    ["darkAngles: [{ from: 1, to: 2 }]", /darkAngles.1 needs the key "fixedTo"/],
    ["darkAngles: [{ fixedTo: beam, from: -180, to: 180 }]", /less than 360°/],
    ["filters: { material: Be }", /filters must be a list/],
    ["filters: [{ material: saphire, thickness: 1, position: after }]", /did you mean "sapphire"/],
    ["filters: [{ material: PG, thickness: 1, position: after, temperature: 4 }]", /does not apply to PG/],
  ])("refuses %s on its line", (line, cause) => {
    expect(() => read(`${LEAST}  ${line}\n`)).toThrow(new RegExp(`^a.yaml:6: .*${cause.source}`));
  });

  it.each([
    ["+-+", "+-", /a.yaml:3: senses .* three signs/],
    ["PG002", "PG002, dSpacing: 2", /a.yaml:4: monochromator.dSpacing is 2 Å, but that of PG002 is 3.354 Å/],
    ["PG002", "PG002, verticalRadius: optimal", /a.yaml:4: .* needs the distances/],
    ["PG002", "PG002, verticalRadius: 0", /write "flat"/],
    ["dSpacing", "mosaic", /a.yaml:5: analyser needs a crystal/],
    ["beamtime: 1", "beamtime: 2", /a.yaml:1: .* format 1/],
    ["spectrometer", "modules", /not a spectrometer file/],
  ])("refuses %s changed to %s", (from, to, message) => {
    expect(() => read(LEAST.replace(from, to))).toThrow(message);
  });

  it("leaves out a form's blank fields", () => {
    const entries = { ...entriesOf(read(LEAST)), title: " ", selector: { position: "", bandwidth: "" } };
    expect({ file: "a.yaml", ...spectrometerFromEntries(entries) }).toEqual(read(LEAST));
  });

  it("survives mutation", () => survivesMutation(COLD, read));

  it("has a whole sentence of help for every key", () => {
    const parts = Object.values(SPECTROMETER_PARTS);
    for (const { help } of [...parts, ...[SPECTROMETER_KEYS, ...parts.map(({ keys }) => keys)].flatMap(Object.values)])
      expect(help).toMatch(/^[A-Z].{20,}\.$/);
  });
});

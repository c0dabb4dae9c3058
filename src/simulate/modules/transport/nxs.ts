import { Material } from "../../../materials/material.ts";
import type { SourceFile } from "../../../text/decode.ts";
import { whenIs } from "../../engine/applicability.ts";
import { defineModule } from "../../engine/module.ts";
import { inputFile, integer, toggle, type Given } from "../../engine/parameters.ts";
import { attenuationOfMaterial, fillingFrom } from "../attenuation.ts";
import { materialOf } from "../materials.ts";
import { Body } from "../samples/body.ts";
import { axisParameters, bodyOf, flaggedBodyParameters } from "../samples/flagged-body.ts";
import { coneOf, coneParameters } from "../samples/focusing.ts";
import { readBody, RowReader, SAMPLE_FILE } from "../samples/sample-file.ts";
import { beamParameters, DIFFRACTED_COLOUR, INCOHERENT, KEEP_MISSES } from "../samples/scattering.ts";
import { Focus } from "./focus.ts";
import { transportStage } from "./stage.ts";

const SCATTERS = whenIs("transmissionOnly", false);

const parameters = {
  file: inputFile({ ...SAMPLE_FILE, help: "VITESS parameter file with the body and the name of the structure file." }),
  ...flaggedBodyParameters,
  ...axisParameters,
  structure: inputFile({
    flag: "s",
    help: "An `.nxs` file of the unit cell, or any other file or name of a material.",
  }),
  ...coneParameters,
  transmissionOnly: toggle({
    flag: "T",
    gui: "trans_only",
    default: false,
    help: "Whether only the weakened direct beam goes on, as for Bragg-edge imaging.",
  }),
  incoherent: toggle({
    ...INCOHERENT,
    applies: SCATTERS,
    help: "Whether incoherently and inelastically scattered rays are made too; they weaken the beam either way.",
  }),
  repeats: beamParameters.repeats,
  keepMisses: toggle(KEEP_MISSES),
  colour: integer({
    ...DIFFRACTED_COLOUR,
    applies: SCATTERS,
    help: "Colour given to diffracted rays, if above 0; other scattered rays get the next.",
  }),
};

function readNxsSample(source: SourceFile): Given<typeof parameters> {
  const rows = new RowReader(source);
  return { ...readBody(rows), structure: rows.row("the name of the nxs file").words[0] };
}

export const sampleNxs = defineModule({
  name: "sample_nxs",
  summary: "Polycrystal whose cross sections come from its unit cell, for Bragg edges and diffraction.",
  description:
    "Rays scatter once, and the weakened direct beam goes on too. They leave in a frame with its origin at the centre. " +
    "The file's rows: position; `cub`, `cyl` or `bal`; thickness, height and width, or radius and height; direction; " +
    "the `.nxs` file.",
  differences: [
    "Inelastic scattering changes the wavelength, by up to the energy of a few phonons; in VITESS it keeps it.",
    "A missing `.nxs` file is an error; VITESS then takes α-iron, whatever the sample was.",
    "Each ray is both transmitted and scattered, with weights, so twice as many leave; VITESS draws one fate. The mean intensity is the same.",
  ],
  vitess: { id: 660, name: "SampleNXS" },
  anchor: "centre",
  isSample: true,
  parameters,
  parameterFile: { parameter: "file", read: readNxsSample },
  example: { x: 10, thickness: 1, width: 3, height: 3, structure: "Fe" },
  build(values, context) {
    const { x, y, z, colour, repeats, keepMisses } = values;
    const data = materialOf({ material: values.structure }, "structure", context);
    const medium = values.incoherent
      ? { material: new Material(data) }
      : {
          material: new Material({ ...data, incoherent: [], inelastic: undefined }),
          attenuation: fillingFrom(attenuationOfMaterial(data)),
        };
    const volumes = [{ name: "sample", centre: [0, 0, 0] as const, body: new Body(bodyOf(values), context), medium }];
    const focus = Focus.cone(coneOf(values, context));
    const maxOrder = values.transmissionOnly ? 0 : 1;
    return transportStage(
      { centre: [x, y, z], volumes, focus, maxOrder, colour, repeats, transmit: true, keepMisses },
      context,
    );
  },
});

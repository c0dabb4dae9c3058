import { flyToPlane } from "../../engine/flight.ts";
import { alongBeam } from "../../engine/frame.ts";
import { defineModule } from "../../engine/module.ts";
import { choice, inputFile, real, table } from "../../engine/parameters.ts";
import { column, LOST } from "../../engine/rays.ts";
import { DISTANCE, POSITION, SIZE } from "../common.ts";
import { MAX_HOLES, readHoles } from "./hole-file.ts";
import { crossing, Hole, panedPlateParameters, paneOf, plateMaterial } from "./holes.ts";

const HOLE_SIZE = { unit: "cm", min: 0, optional: true } as const;

export const multipleWindows = defineModule({
  name: "spacewindow_multiple",
  summary: "Round plate with several round or rectangular openings.",
  description:
    "Rays that miss the plate pass. The file has a row for each hole: y, z and radius, or y, z, width and height.",
  differences: ["A thick plate also attenuates the rays that enter a hole and then cross its wall."],
  aliases: { window_mult: {} },
  vitess: { id: 222, name: "WindowMult" },
  parameters: {
    distance: real({ flag: "D", gui: "dist", ...DISTANCE, help: "to the front of the plate" }),
    radius: real({ flag: "r", gui: "rad", ...SIZE, default: 200, help: "of the plate" }),
    file: inputFile({ flag: "I", gui: "colfile", optional: true, help: "with the holes" }),
    shape: choice({
      flag: "S",
      gui: "wndshape",
      guiLabels: { spherical: 1 },
      options: { automatic: 0, circular: 1, rectangular: 2 },
      default: "automatic",
      help: "of the holes in the file; by default as the number of columns says",
    }),
    holes: table({
      maxRows: MAX_HOLES,
      columns: {
        ...{ y: real(POSITION), z: real(POSITION) },
        ...{ radius: real(HOLE_SIZE), width: real(HOLE_SIZE), height: real(HOLE_SIZE) },
      },
    }),
    ...panedPlateParameters,
    thickness: real({ ...panedPlateParameters.thickness, help: "of the plate" }),
  },
  parameterFile: {
    parameter: "file",
    read: (file, { shape = "automatic" }) => ({
      holes: readHoles(file, ({ words }) =>
        shape === "circular" || (shape === "automatic" && words.length < 4) ? ["radius"] : ["width", "height"],
      ),
    }),
  },
  example: { distance: 100, holes: [-1, 0, 1].map((y) => ({ y, radius: 0.3 })) },
  build(values, context) {
    const { distance, radius, thickness } = values;
    const holes = values.holes.map(({ y, z, radius, width, height }, k) => {
      if (radius !== undefined && (width ?? height) === undefined) return new Hole(true, y, z, 2 * radius);
      if (radius === undefined && width !== undefined && height !== undefined)
        return new Hole(false, y, z, width, height);
      throw context.error("holes", `row ${k + 1} needs either a radius, or a width and a height`);
    });
    context.demand(values.paneThickness <= thickness, "paneThickness", `must not exceed the plate's ${thickness} cm`);
    const material = plateMaterial(values, context);
    const cross = crossing({ holes, thickness, material, pane: paneOf(values, context) }, context.gravity);
    const rim = new Hole(true, 0, 0, 2 * radius);
    const passingBy = column();
    return {
      exit: alongBeam(distance + thickness),
      shapes: holes.map((hole) => hole.shape(distance)),
      trace(rays) {
        const { y, z, weight, count } = rays;
        flyToPlane(rays, distance, context.gravity);
        for (let i = 0; i < count; i++) passingBy[i] = rim.contains(y[i], z[i]) ? LOST : weight[i];
        cross(rays);
        for (let i = 0; i < count; i++) if (passingBy[i] >= 0) weight[i] = passingBy[i];
      },
      report: () => ({ whyNothingPassed: "The beam misses every hole" }),
    };
  },
});

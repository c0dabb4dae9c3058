import { GRAVITY, SPEED_TIMES_WAVELENGTH } from "../../../physics/constants.ts";
import { Random } from "../../../physics/random.ts";
import { flyToPlane } from "../../engine/flight.ts";
import { alongBeam } from "../../engine/frame.ts";
import { defineModule, type BuildContext } from "../../engine/module.ts";
import { choice, inputFile, real, table, toggle, type Values } from "../../engine/parameters.ts";
import { LOST } from "../../engine/rays.ts";
import { DISTANCE, POSITION, SIZE } from "../common.ts";
import { MAX_HOLES, readHoles } from "./hole-file.ts";
import { Hole, plateMaterial, plateParameters } from "./holes.ts";

const SYSTEM = { ...DISTANCE, group: "Converging system" } as const;
const ERROR = { ...DISTANCE, group: "Errors of manufacture" } as const;

const parameters = {
  distance: real({ flag: "D", gui: "dist", ...DISTANCE, help: "to the front of the plate" }),
  shape: choice({
    flag: "N",
    gui: "circ",
    options: { square: 0, circular: 1 },
    default: "square",
    help: "of plate and holes",
  }),
  size: real({ flag: "a", gui: "outera", ...SIZE, help: "the plate's width, or its radius" }),
  height: real({
    flag: "b",
    gui: "outerb",
    ...SIZE,
    optional: true,
    help: "of a plate with square holes; by default its width",
  }),
  y: real({ flag: "d", gui: "shifthor", ...POSITION, help: "of the plate's centre" }),
  z: real({ flag: "e", gui: "shiftver", ...POSITION }),
  thickness: real({ flag: "t", gui: "imathick", ...DISTANCE }),
  file: inputFile({ flag: "I", gui: "gridfile", optional: true, help: "with the rows of holes" }),
  holes: table({
    maxRows: MAX_HOLES,
    columns: { y: real(POSITION), z: real(POSITION), size: real({ unit: "cm", min: 0, help: "side, or radius" }) },
  }),
  crosstalk: toggle({ flag: "K", gui: "keycolor", default: false, help: "counts rays that change hole between grids" }),
  ...plateParameters,
  position: real({ flag: "M", gui: "distabs", ...SYSTEM, help: "from the first grid" }),
  halfLength: real({ flag: "m", gui: "disttotal", ...SYSTEM, help: "half the way from the first grid to the focus" }),
  wavelength: real({
    flag: "n",
    gui: "wavemon",
    ...SYSTEM,
    unit: "Å",
    help: "whose fall the grid follows, instead of z",
  }),
  distanceError: real({ flag: "X", gui: "distancedev", ...ERROR, help: "at most, either way" }),
  yError: real({ flag: "y", gui: "shifthordev", ...ERROR }),
  zError: real({ flag: "q", gui: "shiftverdev", ...ERROR }),
  centreError: real({ flag: "H", gui: "wincenterdev", ...ERROR, help: "of each hole" }),
  sizeError: real({ flag: "h", gui: "winraddev", ...ERROR, help: "by which each hole may be too large" }),
};
type Grid = Values<typeof parameters>;

/** The plate and its holes as they were made, with errors that are the same in every thread. */
function manufacture(
  values: Grid,
  context: BuildContext<keyof Grid>,
): { distance: number; plate: Hole; holes: Hole[] } {
  const { position, halfLength, wavelength, size, height = size } = values;
  context.demand(position === 0 || position < 2 * halfLength, "halfLength", `must be above ${position / 2} cm`);
  const random = new Random(context.seed, Math.round(1e4 * (context.pathLength + values.distance)));
  const off = (error: number): number => error * random.between(-1, 1);
  const round = values.shape === "circular";
  const shrink = position > 0 ? 1 - position / (2 * halfLength) : 1;
  const fall = 0.5 * GRAVITY * ((position * wavelength) / SPEED_TIMES_WAVELENGTH) ** 2;
  const [y, z] = [values.y + off(values.yError), (fall > 0 ? -fall : values.z) + off(values.zError)];
  const holes = values.holes.map((hole) => {
    const span = (round ? 2 : 1) * (shrink * hole.size + values.sizeError * random.next());
    return new Hole(
      round,
      y + shrink * hole.y + off(values.centreError),
      z + shrink * hole.z + off(values.centreError),
      span,
    );
  });
  const plate = new Hole(round, y, z, round ? 2 * size : size, height);
  return { distance: values.distance + off(values.distanceError), plate, holes };
}

export const grid = defineModule({
  name: "grid",
  summary: "Plate of many holes, one of a system that converges on a detector.",
  description:
    "A ray's colour becomes the number of the hole that it enters, or 0. Rays that miss the plate pass. Each grid of " +
    "a system takes the first one's holes, and shrinks them in proportion to its distance from the focus. The file " +
    "has a row for each hole: y, z and size.",
  differences: [
    "`distanceError` moves the plate; in VITESS it only moves the output frame.",
    "`crosstalk` leaves the material as it is; VITESS then makes it ideal.",
  ],
  vitess: { id: 224, name: "Grid" },
  parameters,
  parameterFile: { parameter: "file", read: (file) => ({ holes: readHoles(file, () => ["size"]) }) },
  example: { distance: 100, size: 10, holes: [-1, 0, 1].map((y) => ({ y, size: 0.8 })) },
  build(values, context) {
    const { thickness } = values;
    const { distance, plate, holes } = manufacture(values, context);
    const material = thickness > 0 ? plateMaterial(values, context) : undefined;
    const strays = context.tally(1);
    return {
      exit: alongBeam(distance + thickness),
      shapes: holes.map((hole) => hole.shape(distance)),
      trace(rays) {
        const { y, z, dx, wavelength, weight, colour, count } = rays;
        flyToPlane(rays, distance, context.gravity);
        for (let i = 0; i < count; i++) {
          if (weight[i] < 0) continue;
          const onPlate = plate.contains(y[i], z[i]);
          let hole = onPlate ? holes.length : 0;
          while (hole > 0 && !holes[hole - 1].contains(y[i], z[i])) hole--;
          if (onPlate && hole === 0)
            weight[i] = material ? weight[i] * Math.exp((-material.at(wavelength[i]) * thickness) / dx[i]) : LOST;
          if (hole > 0 && colour[i] !== 0 && colour[i] !== hole) strays[0]++;
          colour[i] = hole;
        }
        flyToPlane(rays, thickness, context.gravity);
      },
      report: () => ({
        log: values.crosstalk ? [`trajectories that changed hole: ${strays[0]}`] : [],
        whyNothingPassed: "The beam misses every hole",
      }),
    };
  },
});

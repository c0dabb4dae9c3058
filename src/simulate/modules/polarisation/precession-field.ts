import type { Vec3 } from "../../../physics/vector.ts";
import { turnedAxes } from "../../engine/frame.ts";
import { defineModule, type BuildContext } from "../../engine/module.ts";
import { choice, real, table, text, type Values } from "../../engine/parameters.ts";
import { ANGLE, needed, POSITION, SIZE } from "../common.ts";
import { formatUniformMap, layered, mapOf, MAX_CELLS, precessThrough, readFieldMap, sizeOf } from "./field-map.ts";
import type { FieldMap } from "./field-map.ts";
import { FIELD, placeParameters, VOLUME_DESCRIPTION, volumeStage } from "./field-volume.ts";

const parameters = {
  kind: choice({
    flag: "O",
    gui: "inh",
    options: { homogeneous: 0, inhomogeneous: 1 },
    optional: true,
    help: "by default homogeneous, unless there are cells",
  }),
  length: real({ flag: "X", gui: "dx", ...SIZE, optional: true, help: "of a homogeneous field" }),
  width: real({ flag: "Y", gui: "dy", ...SIZE, optional: true }),
  height: real({ flag: "V", gui: "dz", ...SIZE, optional: true }),
  fieldX: real({ flag: "T", gui: "mx", ...FIELD, help: "of a homogeneous field, which turns with the box" }),
  fieldY: real({ flag: "G", gui: "my", ...FIELD }),
  fieldZ: real({ flag: "H", gui: "mz", ...FIELD }),
  mapFile: text({ flag: "P", gui: "bf", optional: true, help: "read for an inhomogeneous field, otherwise written" }),
  cells: table({
    maxRows: MAX_CELLS,
    optional: true,
    help: "of an inhomogeneous field, instead of a map file",
    columns: {
      ...{ x: real(POSITION), y: real(POSITION), z: real(POSITION) },
      ...{ length: real(SIZE), width: real(SIZE), height: real(SIZE) },
      ...{ fieldX: real(FIELD), fieldY: real(FIELD), fieldZ: real(FIELD) },
    },
  }),
  turn: real({ flag: "i", gui: "ho", ...ANGLE, help: "from x towards y" }),
  tilt: real({ flag: "j", gui: "vo", ...ANGLE, help: "then, from x towards z" }),
  ...placeParameters(""),
};
type Field = Values<typeof parameters>;

const fieldOf = (values: Pick<Field, "fieldX" | "fieldY" | "fieldZ">): Vec3 => [
  values.fieldX,
  values.fieldY,
  values.fieldZ,
];

function givenMap(values: Field, context: BuildContext<keyof Field>): FieldMap {
  if (!values.cells) {
    const [file] = needed(values, ["mapFile"], "an inhomogeneous field without cells", context);
    return readFieldMap(context.read("mapFile", file));
  }
  context.demand(values.mapFile === undefined, "cells", "and mapFile are both given");
  const map = mapOf(
    values.cells.map((cell) => ({
      centre: [cell.x, cell.y, cell.z],
      size: [cell.length, cell.width, cell.height],
      field: fieldOf(cell),
    })),
  );
  if (typeof map === "string") throw context.error("cells", map);
  return map;
}

export const precessionField = defineModule({
  name: "precessionfield",
  summary: "Box of static magnetic field, homogeneous or from a map, in which spins precess.",
  description:
    VOLUME_DESCRIPTION +
    "\n\nA map file starts with the numbers of cells along x, y and z. Each cell then has a row: its centre, measured " +
    "from that of the box; its length, width and height; and the field as strength, azimuth from y towards z, and " +
    "angle from x, in radians.",
  differences: [
    "Rays keep to their paths in a turned box; VITESS shifts them sideways, by the turn times the box's distance.",
    "Gravity acts, if it is on.",
  ],
  vitess: { id: 450, name: "MagnField" },
  parameters,
  example: { length: 100, width: 10, height: 10, fieldX: 100 },
  build(values, context) {
    const { cells, kind = cells ? "inhomogeneous" : "homogeneous", mapFile } = values;
    const uniform = kind === "homogeneous";
    context.demand(!(uniform && cells), "cells", "are given, but the field is homogeneous");
    const map = uniform
      ? layered(needed(values, ["length", "width", "height"], "a homogeneous field", context), [fieldOf(values)])
      : givenMap(values, context);
    const size = sizeOf(map);
    const axes = turnedAxes(values.turn, values.tilt);
    const stage = volumeStage(
      values,
      { size, axes, inside: (rays, passage) => precessThrough(map, rays, passage) },
      context,
    );
    if (!uniform || !mapFile) return stage;
    const outputs = [{ kind: "text", file: mapFile, text: formatUniformMap(size, fieldOf(values)) }] as const;
    return { ...stage, report: (run) => ({ ...stage.report?.(run), outputs }) };
  },
});

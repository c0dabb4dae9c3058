import { IDENTITY, type Vec3 } from "../../../physics/vector.ts";
import type { SourceFile } from "../../../text/decode.ts";
import { InputError } from "../../../text/errors.ts";
import { numbersOf, readRows } from "../../../text/rows.ts";
import { SAME_FRAME, type Frame } from "../../engine/frame.ts";
import { defineModule } from "../../engine/module.ts";
import { inputFile, real, table } from "../../engine/parameters.ts";
import { LOST, type Rays } from "../../engine/rays.ts";
import { EXIT_X, EXIT_Y, EXIT_Z } from "../exit-frame.ts";
import { timeToPlane } from "../guides/bouncing.ts";
import { clearance, facesAround, stayTimer } from "./convex-region.ts";
import { FIELD, GRAVITY_DIFFERENCE } from "./field-volume.ts";
import { MirrorMount } from "./spin-mirrors.ts";
import { precess } from "./spins.ts";

const CORNERS = 8;
/** In cm. Rounded figures may put a corner this far within the body that the others span. */
const CORNER_TOLERANCE = 1e-3;

export function readCorners(source: SourceFile): { corners: Record<"x" | "y" | "z", number>[] } {
  const rows = readRows(source, 1000);
  if (rows.length !== CORNERS) {
    const place = rows[CORNERS] ?? rows.at(-1) ?? { file: source.name };
    throw new InputError(`the file must have ${CORNERS} rows of a corner's x, y and z, not ${rows.length}`, place);
  }
  const corners = rows.map((row) => {
    const [x, y, z] = numbersOf(row, ["the corner's x", "its y", "its z"]);
    return { x, y, z };
  });
  return { corners };
}

/** The outline of a foil that is inclined by 45°, seen from above. */
// prettier-ignore
const PARALLELOGRAM = [[0, -5], [10, -5], [20, 5], [10, 5]];

export const sesansField = defineModule({
  name: "sesans_field",
  summary: "Homogeneous field with inclined faces, in which the precession depends on a ray's path, as in SESANS.",
  description:
    "The field fills a convex body with eight corners: four round its top, and then the four below them in the same " +
    "order. For a triangle, give one corner of each four twice. Spins turn right-handedly about the field, at " +
    "18.3247 rad/ms for each gauss, and rays that miss it fly on. The whole body counts, even where it reaches before " +
    "the previous module or beyond the output frame, so that neighbouring wedges may interlock.\n\n" +
    "The file has a row of x, y and z for each corner.",
  differences: [GRAVITY_DIFFERENCE],
  aliases: { quadr_field: {} },
  vitess: { id: 470, name: "MagnFieldSESANS" },
  anchor: "entrance",
  parameters: {
    corners: table({
      maxRows: CORNERS,
      columns: {
        x: real({ unit: "cm", help: "Distance of the corner along the beam from the previous module." }),
        y: real({ unit: "cm", help: "Offset of the corner to the left." }),
        z: real({ unit: "cm", help: "Offset of the corner upwards." }),
      },
      help: "The eight corners of the field.",
    }),
    fieldX: real({ flag: "F", gui: "sf_mx", ...FIELD, help: "The x component of the field." }),
    fieldY: real({ flag: "G", gui: "sf_my", ...FIELD, help: "The y component of the field." }),
    fieldZ: real({ flag: "H", gui: "sf_mz", ...FIELD, help: "The z component of the field." }),
    file: inputFile({ flag: "P", gui: "sf_bf", optional: true, group: "File", help: "A VITESS file of the corners." }),
    exitX: real({
      flag: "q",
      gui: "sf_ox",
      ...EXIT_X,
      help: "Position of the output frame along the beam; by default that of the farthest corner.",
    }),
    exitY: real({ flag: "r", gui: "sf_oy", ...EXIT_Y }),
    exitZ: real({ flag: "s", gui: "sf_oz", ...EXIT_Z }),
  },
  parameterFile: { parameter: "file", read: readCorners },
  example: { corners: [5, -5].flatMap((z) => PARALLELOGRAM.map(([x, y]) => ({ x, y, z }))), fieldZ: 100 },
  build(values, context) {
    const corners = values.corners.map(({ x, y, z }): Vec3 => [x, y, z]);
    context.demand(corners.length === CORNERS, "corners", `must have ${CORNERS} rows, not ${corners.length}`);
    const faces = facesAround(corners);
    context.demand(faces.length >= 4, "corners", "lie in one plane, and so enclose no field");
    // In a concave prism the corner lies in the top or bottom face, but on no edge.
    const hollow = corners.findIndex(
      (corner) => faces.filter((face) => clearance(face, corner) < CORNER_TOLERANCE).length < 2,
    );
    context.demand(
      hollow < 0,
      "corners",
      `must span a convex body, but corner ${hollow + 1} makes a dent; use two fields`,
    );

    const field: Vec3 = [values.fieldX, values.fieldY, values.fieldZ];
    const nearest = Math.min(...corners.map(([x]) => x));
    const farthest = Math.max(...corners.map(([x]) => x));
    const exit: Frame = { origin: [values.exitX ?? farthest, values.exitY, values.exitZ], axes: IDENTITY };
    const mount = new MirrorMount(SAME_FRAME, context);
    const timeInside = stayTimer(faces, mount.pull);
    const turnSpins = (rays: Rays): void => {
      const { x, dx, weight, count } = rays;
      for (let i = 0; i < count; i++) {
        if (!(dx[i] > 0)) continue;
        const from = timeToPlane(nearest - x[i], dx[i], mount.pull[0]);
        const duration = timeInside(rays, i, from, timeToPlane(farthest - x[i], dx[i], mount.pull[0]));
        precess(rays, i, field, duration);
        if (duration === 0 && context.inGroup) weight[i] = LOST;
      }
    };
    return {
      exit,
      usesSpins: true,
      shapes: [{ style: "solid", rings: [corners.slice(0, 4), corners.slice(4)] }],
      trace: mount.tracer(turnSpins, exit),
    };
  },
});

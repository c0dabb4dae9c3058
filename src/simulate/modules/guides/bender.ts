import { IDENTITY } from "../../../physics/vector.ts";
import { fixed } from "../../../text/format.ts";
import { pointOutside } from "../../engine/frame.ts";
import { defineModule, type BuildContext } from "../../engine/module.ts";
import { choice, inputFile, outputFile, real, table, toggle, type Values } from "../../engine/parameters.ts";
import { rectangle, type Shape } from "../../engine/shapes.ts";
import { DISTANCE, SIZE } from "../common.ts";
import type { Curve } from "../curve.ts";
import { attenuationOf, MATERIAL_CODES } from "../materials.ts";
import { benderTracer, type SpinCoating } from "./bender-tracer.ts";
import { frameAlong, MAX_SURFACES, readSurfaces, wallsOf, type Wall } from "./bender-walls.ts";
import { coatingLibrary } from "./coatings.ts";
import { MAX_M } from "./reflectivity.ts";
import { Waviness } from "./waviness.ts";

const UP = { group: "Coatings" } as const;
const DOWN = { group: "Coatings for spin down" } as const;
const M = { min: 0, max: MAX_M, default: 0 } as const;
const FILE = { optional: true } as const;
const MATERIALS = { group: "Materials" } as const;
const MATERIAL = {
  options: { ...MATERIAL_CODES, vacuum: 6 },
  guiLabels: { "from file": 0, Gadolinium: 1, Cadmium: 2, Bor10: 3, Eu: 4, Silicon: 5, Vacuum: 6 },
  ...MATERIALS,
} as const;

const parameters = {
  length: real({ flag: "l", gui: "len_guide", ...SIZE, help: "along the axis" }),
  radius: real({ flag: "R", gui: "curvrad", unit: "cm", default: 0, help: "of the axis; positive to the left" }),
  height: real({ flag: "h", gui: "enter_height", ...SIZE, help: "at the entrance" }),
  exitHeight: real({ flag: "H", gui: "exit_height", ...SIZE, optional: true, help: "by default the same" }),
  blade: real({ flag: "s", gui: "swidth", ...DISTANCE, help: "thickness" }),
  surfaceFile: inputFile({ flag: "u", gui: "sfile", ...FILE, help: "with the rows of surfaces" }),
  surfaces: table({
    maxRows: MAX_SURFACES,
    help: "the middles of the blades, from right to left",
    columns: {
      entrance: real({ unit: "cm", help: "y" }),
      exit: real({ unit: "cm", help: "y, in the output frame" }),
      radius: real({ unit: "cm", default: 0, help: "positive to the left; 0 if straight" }),
    },
  }),
  mLeft: real({ flag: "b", gui: "mLeftUp", ...M, ...UP }),
  mRight: real({ flag: "B", gui: "mRightUp", ...M, ...UP }),
  mTopBottom: real({ flag: "d", gui: "mTopUp", ...M, ...UP }),
  leftFile: inputFile({ flag: "i", gui: "lrefl_filename", ...FILE, ...UP, help: "of reflectivities" }),
  rightFile: inputFile({ flag: "m", gui: "rrefl_filename", ...FILE, ...UP }),
  topBottomFile: inputFile({ flag: "k", gui: "tbrefl_filename", ...FILE, ...UP }),
  polarising: toggle({ flag: "p", gui: "pola", default: false, help: "gives spin down its own coatings", ...DOWN }),
  spinAxis: choice({
    flag: "V",
    gui: "spiqua",
    guiLabels: { OX: 0, OY: 1, OZ: 2 },
    options: { x: 0, y: 1, z: 2 },
    default: "x",
    ...DOWN,
  }),
  mLeftDown: real({ flag: "e", gui: "mLeftDo", ...M, ...DOWN }),
  mRightDown: real({ flag: "E", gui: "mRightDo", ...M, ...DOWN }),
  mTopBottomDown: real({ flag: "f", gui: "mTopDo", ...M, ...DOWN }),
  leftDownFile: inputFile({ flag: "I", gui: "dlrefl_filename", ...FILE, ...DOWN }),
  rightDownFile: inputFile({ flag: "M", gui: "drrefl_filename", ...FILE, ...DOWN }),
  topBottomDownFile: inputFile({ flag: "K", gui: "dtbrefl_filename", ...FILE, ...DOWN }),
  filling: choice({ flag: "c", gui: "amat", ...MATERIAL, default: "vacuum", help: "of the channels" }),
  fillingFile: inputFile({ flag: "C", gui: "mfile", ...FILE, ...MATERIALS, help: "of Å and attenuation in 1/cm" }),
  crosstalk: toggle({
    flag: "g",
    gui: "uref",
    default: false,
    help: "lets unreflected rays into blades",
    ...MATERIALS,
  }),
  leftBlade: choice({
    flag: "z",
    gui: "amatl",
    ...MATERIAL,
    default: "gadolinium",
    help: "for rays that leave leftwards",
  }),
  leftBladeFile: inputFile({ flag: "T", gui: "mfilel", ...FILE, ...MATERIALS }),
  rightBlade: choice({ flag: "w", gui: "amatr", ...MATERIAL, default: "gadolinium" }),
  rightBladeFile: inputFile({ flag: "O", gui: "mfiler", ...FILE, ...MATERIALS }),
  waviness: real({ flag: "r", gui: "surwav", unit: "°", min: 0, max: 10, default: 0, help: "the greatest tilt" }),
  abutment: real({
    flag: "a",
    gui: "abut",
    ...DISTANCE,
    help: "before the exit, within which a reflection loses the ray",
  }),
  wallFile: outputFile({ flag: "A", gui: "ifile", ...FILE, help: "for the start and the centre of each wall" }),
};
type Given = Values<typeof parameters>;
type Context = BuildContext<keyof Given>;

function coatingsOf(values: Given, context: Context): Record<"left" | "right" | "topBottom", SpinCoating> {
  const coating = coatingLibrary(context);
  const pair = (wall: "left" | "right" | "topBottom", m: "mLeft" | "mRight" | "mTopBottom"): SpinCoating => {
    const up = coating(`${wall}File`, values[`${wall}File`], values[m]);
    return {
      up,
      down: values.polarising ? coating(`${wall}DownFile`, values[`${wall}DownFile`], values[`${m}Down`]) : up,
    };
  };
  return { left: pair("left", "mLeft"), right: pair("right", "mRight"), topBottom: pair("topBottom", "mTopBottom") };
}

function materialOf(values: Given, part: "filling" | "leftBlade" | "rightBlade", context: Context): Curve | undefined {
  const material = values[part];
  return material === "vacuum" ? undefined : attenuationOf(material, `${part}File`, values[`${part}File`], context);
}

function checkSurfaces({ surfaces, blade }: Given, context: Context): void {
  context.demand(surfaces.length > 1, "surfaces", "must have at least two rows");
  surfaces.slice(1).forEach(({ entrance, exit }, k) => {
    const complaint = `row ${k + 2} must be more than a blade, ${blade} cm, to the left of row ${k + 1}`;
    context.demand(entrance - surfaces[k].entrance > blade, "surfaces", complaint);
    if (exit - surfaces[k].exit <= blade) context.warn(`surfaces ${k + 1} and ${k + 2} meet before the exit`);
  });
}

function outline({ length, radius, height, exitHeight = height, surfaces }: Given): Shape {
  const [right, left] = [surfaces[0], surfaces[surfaces.length - 1]];
  const rings = Array.from({ length: 17 }, (_, k) => {
    const between = (start: number, end: number): number => start + ((end - start) * k) / 16;
    const [low, high] = [between(right.entrance, right.exit), between(left.entrance, left.exit)];
    const frame = frameAlong(between(0, length), radius);
    const centred = { ...frame, origin: pointOutside(frame, [0, (low + high) / 2, 0]) };
    return rectangle(centred, high - low, between(height, exitHeight));
  });
  return { style: "tube", rings };
}

function formatWalls(walls: readonly Wall[]): string {
  const rows = walls.map(({ y, nx, ny, curvature }, k) => {
    const circle = curvature === 0 ? [] : [1 / curvature, nx / curvature, y + ny / curvature];
    return `${(k >> 1) + 1} ${k % 2 ? "left " : "right"}${[y, ...circle].map((cm) => fixed(cm, 5, 15)).join("")}\n`;
  });
  return `# channel, side, y at the entrance, and if curved: radius, x and y of the centre [cm]\n${rows.join("")}`;
}

export const bender = defineModule({
  name: "bender",
  summary: "Channels between smoothly curved upright mirrors, which may converge and polarise.",
  description:
    "Each blade is an arc from its place in the entrance to its place in the exit; the surface file has a row of " +
    "entrance, exit and radius for each. Coatings are m values or files as for `guide`. Spins follow the channel, so " +
    "that their components in the output frame are those in the input frame. With `crosstalk`, a ray is reflected or " +
    "enters the blade at random, and is attenuated until it comes out, unreflected, on either side; the outermost " +
    "walls absorb. As in VITESS, gravity acts inside only if all blades are straight.",
  differences: ["Spins may point in any direction, not only along or against the axis."],
  vitess: { id: 280, name: "Bender" },
  parameters,
  parameterFile: { parameter: "surfaceFile", read: (file) => ({ surfaces: readSurfaces(file) }) },
  foreignFlags: [
    { flag: "y", gui: "visu", feature: "a drawing by the module itself", neutral: [0] },
    { flag: "o", gui: "visdev", feature: "a device for that drawing", neutral: "any" },
    { flag: "t", gui: "geotest", feature: "a test of the geometry, which is always made", neutral: "any" },
  ],
  example: {
    ...{ length: 100, radius: 2500, height: 5, blade: 0.02, mLeft: 2, mRight: 3, mTopBottom: 2 },
    surfaces: [-1, -0.5, 0, 0.5, 1].map((y) => ({ entrance: y, exit: y, radius: 2500 - y })),
  },
  build(values, context) {
    const { length, radius, height, exitHeight = height, surfaces, wallFile } = values;
    checkSurfaces(values, context);
    const gentle = radius === 0 || length < (Math.PI / 2) * Math.abs(radius);
    context.demand(gentle, "radius", "bends the beam by 90° or more; it is in cm");
    const exit = frameAlong(length, radius);
    const walls = wallsOf(surfaces, values.blade, exit);
    const broken = walls.findIndex(({ ny }) => !(ny > 0));
    context.demand(broken < 0, "surfaces", `row ${((broken + 1) >> 1) + 1}: the radius is too small to join its ends`);
    const trace = benderTracer(
      {
        ...{ walls, exit, height, exitHeight, flare: (exitHeight - height) / (2 * length) },
        ...coatingsOf(values, context),
        spinAxis: IDENTITY["xyz".indexOf(values.spinAxis)],
        filling: materialOf(values, "filling", context),
        blades: values.crosstalk
          ? { left: materialOf(values, "leftBlade", context), right: materialOf(values, "rightBlade", context) }
          : undefined,
        waviness: values.waviness > 0 ? new Waviness(values.waviness, false, context.random) : undefined,
        abutment: values.abutment,
        gravity: surfaces.every((surface) => surface.radius === 0) ? context.gravity : 0,
      },
      context,
    );
    const entrance = `from y = ${surfaces[0].entrance} to ${surfaces[surfaces.length - 1].entrance} cm`;
    return {
      exit,
      length,
      shapes: [outline(values)],
      trace,
      report: () => ({
        outputs: wallFile ? [{ kind: "text", file: wallFile, text: formatWalls(walls) }] : [],
        log: [`${surfaces.length - 1} channels, ${entrance}`],
        whyNothingPassed: `The entrance reaches ${entrance}; check it, the radii and the coatings`,
      }),
    };
  },
});

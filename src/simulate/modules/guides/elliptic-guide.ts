import { fixed, significant } from "../../../text/format.ts";
import { allOf, anyOf, unlessSet, whenIs, whenSet } from "../../engine/applicability.ts";
import { alongBeam, SAME_FRAME } from "../../engine/frame.ts";
import { defineModule, type BuildContext } from "../../engine/module.ts";
import { choice, integer, onForms, outputFile, real, type Values } from "../../engine/parameters.ts";
import { rectangle } from "../../engine/shapes.ts";
import { COATING_M, GUIDE_OPENING, usualMetres } from "../optics-ranges.ts";
import { COATING_DESCRIPTION, coatingLibrary, mirrorFormulaParameters, type WallCoatings } from "./coatings.ts";
import { conicTracer } from "./conic-tracer.ts";
import { elliptic, linear, type Profile } from "./profiles.ts";
import { ABSORBING, MAX_M } from "./reflectivity.ts";
import { shapeOutputs } from "./shape-output.ts";
import { WALL_M, wallFileParameters } from "./wall-parameters.ts";

const SHAPE = { options: { constant: 0, linear: 1, elliptic: 2 }, default: "elliptic" } as const;
const CM = { unit: "cm", min: 0, default: 0, ...GUIDE_OPENING } as const;
const METRES = { unit: "m", min: 0, default: 0 } as const;
const AXES = { ...METRES, group: "Ellipses by their axes" } as const;
const CENTRE = { unit: "m", optional: true, group: AXES.group } as const;
const HAS_WALL_WITHOUT_FILE = anyOf(
  unlessSet("leftFile"),
  unlessSet("rightFile"),
  unlessSet("topFile"),
  whenSet("mBottom"),
);
const NEWER_FORM = "guide_ideal";

const parameters = {
  horizontal: choice({ flag: "H", gui: "keyshape_y", ...SHAPE, help: "Shape of the guide seen from above." }),
  vertical: choice({ flag: "V", gui: "keyshape_z", ...SHAPE, help: "Shape of the guide seen from the side." }),
  length: real({
    flag: "l",
    gui: "length_guide",
    unit: "m",
    above: 0,
    max: 10_000,
    help: "Length of the guide.",
    ...usualMetres(0, 300),
  }),
  width: real({ flag: "w", gui: "enter_width", ...CM, help: "Inner width at the entrance." }),
  height: real({ flag: "u", gui: "enter_height", ...CM, help: "Inner height at the entrance." }),
  exitWidth: real({
    flag: "W",
    gui: "exit_width",
    ...CM,
    help: "Inner width at the exit, or 0 for that of the entrance.",
  }),
  exitHeight: real({
    flag: "U",
    gui: "exit_height",
    ...CM,
    help: "Inner height at the exit, or 0 for that of the entrance.",
  }),
  focusY: real({
    flag: "d",
    gui: "dist_focus_hor",
    ...METRES,
    help: "Distance from the exit to the focus of the horizontal ellipse.",
    ...usualMetres(0, 45),
    applies: allOf(whenIs("horizontal", "elliptic"), unlessSet("majorY")),
  }),
  focusZ: real({
    flag: "D",
    gui: "dist_focus_ver",
    ...METRES,
    help: "Distance from the exit to the focus of the vertical ellipse.",
    ...usualMetres(0, 45),
    applies: allOf(whenIs("vertical", "elliptic"), unlessSet("majorZ")),
  }),
  m: real({
    min: 0,
    max: MAX_M,
    default: 0,
    help: "The m value of every wall that has no coating of its own.",
    ...COATING_M,
    applies: anyOf(
      unlessSet("mLeft", "leftFile"),
      unlessSet("mRight", "rightFile"),
      unlessSet("mTop", "topFile"),
      unlessSet("mBottom", "bottomFile", "topFile"),
    ),
  }),
  majorY: real({
    flag: "a",
    gui: "axis_long_hor",
    ...AXES,
    help: "Long semi-axis of the horizontal ellipse, in place of the widths and the focus.",
    ...usualMetres(0, 300),
    applies: whenIs("horizontal", "elliptic"),
  }),
  minorY: real({
    flag: "b",
    gui: "axis_short_hor",
    ...AXES,
    help: "Short semi-axis of the horizontal ellipse.",
    ...usualMetres(0, 0.5),
    applies: whenIs("horizontal", "elliptic"),
  }),
  majorZ: real({
    flag: "A",
    gui: "axis_long_ver",
    ...AXES,
    help: "Long semi-axis of the vertical ellipse, in place of the heights and the focus.",
    ...usualMetres(0, 300),
    applies: whenIs("vertical", "elliptic"),
  }),
  minorZ: real({
    flag: "B",
    gui: "axis_short_ver",
    ...AXES,
    help: "Short semi-axis of the vertical ellipse.",
    ...usualMetres(0, 0.5),
    applies: whenIs("vertical", "elliptic"),
  }),
  centreY: real({
    ...CENTRE,
    help: "Distance from the entrance to the centre of the horizontal ellipse. By default it is half the length.",
    applies: whenSet("majorY"),
  }),
  centreZ: real({
    ...CENTRE,
    help: "Distance from the entrance to the centre of the vertical ellipse. By default it is half the length.",
    applies: whenSet("majorZ"),
  }),
  mLeft: real({
    flag: "e",
    gui: onForms("mLeft", NEWER_FORM),
    ...WALL_M,
    help: "The m value of the left wall.",
    applies: unlessSet("leftFile"),
  }),
  mRight: real({
    flag: "E",
    gui: onForms("mRight", NEWER_FORM),
    ...WALL_M,
    help: "The m value of the right wall.",
    applies: unlessSet("rightFile"),
  }),
  mTop: real({
    flag: "f",
    gui: onForms("mTop", NEWER_FORM),
    ...WALL_M,
    help: "The m value of the top wall.",
    applies: unlessSet("topFile"),
  }),
  mBottom: real({
    flag: "F",
    gui: onForms("mBottom", NEWER_FORM),
    ...WALL_M,
    help: "The m value of the bottom wall.",
    applies: unlessSet("bottomFile"),
  }),
  ...wallFileParameters,
  bottomFile: {
    ...wallFileParameters.bottomFile,
    help: "Reflectivity file of the bottom wall. Without it or mBottom, that of the top is used.",
  },
  ...mirrorFormulaParameters(HAS_WALL_WITHOUT_FILE),
  addToColour: integer({
    flag: "C",
    gui: "addColor",
    min: -100,
    max: 100,
    default: 0,
    help: "Number added to a ray's colour at each reflection.",
    group: "Output",
  }),
  shapeFile: outputFile({
    flag: "O",
    gui: "shape_file",
    optional: true,
    help: "File to which position, width and height are written, all in m. A file of your own is never replaced.",
    group: "Output",
  }),
};
type Guide = Values<typeof parameters>;
type Context = BuildContext<keyof Guide>;

const PLANES = {
  horizontal: ["width", "exitWidth", "focusY", "majorY", "minorY", "centreY"],
  vertical: ["height", "exitHeight", "focusZ", "majorZ", "minorZ", "centreZ"],
} as const;

function profileOf(values: Guide, plane: keyof typeof PLANES, context: Context): Profile {
  const [entranceName, exitName, focusName, majorName, minorName, centreName] = PLANES[plane];
  const [length, focus, major, minor] = (["length", focusName, majorName, minorName] as const).map(
    (name) => 100 * values[name],
  );
  const entrance = values[entranceName];
  const exit = values[exitName] || entrance;
  const shape = values[plane];
  if (shape === "elliptic" && (major > 0 || minor > 0)) {
    context.demand(exit === 0, majorName, `and ${entranceName} are both given; set the axes or the sizes to 0`);
    const centre = 100 * (values[centreName] ?? values.length / 2);
    const reach = Math.max(centre, length - centre);
    const what = centre === length / 2 ? "half the length" : "the distance from the centre to the farther end";
    context.demand(major > reach, majorName, `must be above ${what}, ${significant(reach / 100)} m`);
    context.demand(minor > 0, minorName, "must be above 0");
    return (x) => 2 * minor * Math.sqrt(1 - ((x - centre) / major) ** 2);
  }
  context.demand(entrance > 0, entranceName, "must be above 0");
  context.demand(
    shape !== "constant" || exit === entrance,
    exitName,
    `must be ${entrance} cm, as the shape is constant`,
  );
  if (shape !== "elliptic") return linear(entrance, exit, length);
  const ellipse = focus > 0 && elliptic(entrance, exit, length, focus);
  if (!ellipse)
    throw context.error(focusName, "must be above 0, and the focus of an ellipse through entrance and exit");
  return ellipse;
}

function coatingsOf(values: Guide, context: Context): WallCoatings {
  const coating = coatingLibrary(values, context);
  const { m, mBottom, topFile, bottomFile = mBottom === undefined ? topFile : undefined } = values;
  return [
    coating("topFile", topFile, values.mTop ?? m),
    coating("bottomFile", bottomFile, mBottom ?? m),
    coating("leftFile", values.leftFile, values.mLeft ?? m),
    coating("rightFile", values.rightFile, values.mRight ?? m),
  ];
}

export const guideElliptic = defineModule({
  name: "guide_elliptic",
  summary: "Mirror guide with smooth walls: true ellipses or straight lines.",
  description:
    "An ellipse is given by its two ends and its focus, or by its semi-axes and its centre. " +
    `Lengths along the guide are in m. Rays follow exact parabolas between the walls.\n\n${COATING_DESCRIPTION}`,
  aliases: { [NEWER_FORM]: {} },
  vitess: { id: 275, name: "GuideIdeal" },
  anchor: "entrance",
  parameters,
  example: { length: 20, width: 3, height: 3, focusY: 1, focusZ: 1, m: 3 },
  build(values, context) {
    const length = 100 * values.length;
    const [width, height] = [profileOf(values, "horizontal", context), profileOf(values, "vertical", context)];
    const coatings = coatingsOf(values, context);
    if (coatings.every((coating) => coating === ABSORBING)) context.warn("no coating is given, so the walls absorb");
    const everyHalfMetre = Array.from({ length: Math.ceil(length / 50) + 1 }, (_, k) => Math.min(50 * k, length));
    const rows = everyHalfMetre.map((x) => [x, width(x), height(x)].map((cm) => fixed(cm / 100, 6, 13)).join(""));
    const text = ["# x [m]  width [m]  height [m]", ...rows, ""].join("\n");
    const outputs = shapeOutputs(values.shapeFile, () => text, "only the module guide reads shapes", context);
    const size = (x: number): string => `${significant(width(x))} x ${significant(height(x))} cm`;
    const drawn = Array.from({ length: 33 }, (_, k) => (length * k) / 32);
    return {
      exit: alongBeam(length),
      shapes: [{ style: "tube", rings: drawn.map((x) => rectangle(SAME_FRAME, width(x), height(x), x)) }],
      trace: conicTracer({ length, width, height, coatings, colourStep: values.addToColour }, context),
      report: () => ({
        outputs: outputs(),
        log: [`${size(0)} at the entrance, ${size(length / 2)} in the middle, ${size(length)} at the exit`],
        whyNothingPassed: `The entrance is ${size(0)}; check it, and the coatings`,
      }),
    };
  },
});

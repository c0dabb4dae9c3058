/** Where the elements of a crystal array stand. */
import { DEGREE } from "../../../physics/constants.ts";
import { Random } from "../../../physics/random.ts";
import { add, apply, transpose, type Vec3 } from "../../../physics/vector.ts";
import type { SourceFile } from "../../../text/decode.ts";
import { InputError } from "../../../text/errors.ts";
import { turnedAxes } from "../../engine/frame.ts";
import type { BuildContext } from "../../engine/module.ts";
import { RowReader } from "../samples/sample-file.ts";
import type { CrystalValues } from "./monochromator-parameters.ts";
import { MAX_ELEMENTS } from "./parameters.ts";

/** How an element differs from the central one: in cm, in the module's frame, and in degrees. */
export interface Deviation {
  readonly offset: Vec3;
  /** Of thickness, width and height. */
  readonly growth: Vec3;
  readonly turn: number;
  readonly tilt: number;
}

export interface Layout {
  readonly columns: number;
  readonly rows: number;
  /** Each layer column by column. */
  readonly layers: readonly (readonly Deviation[])[];
}

export const CENTRAL: Deviation = { offset: [0, 0, 0], growth: [0, 0, 0], turn: 0, tilt: 0 };

type Context = BuildContext<keyof CrystalValues>;
/** A row of a curved array, seen from the centre of curvature, in cm and radians. */
interface Ring {
  readonly distance: number;
  readonly elevation: number;
}

const counted = <T>(length: number, make: (index: number) => T): T[] => Array.from({ length }, (_, i) => make(i));
const angleOfChord = (chord: number, radius: number): number => 2 * Math.asin(chord / (2 * radius));

/** Elements in one plane, each turned towards the axis as `facing` says, unless the radius is 0. */
function faceted(values: CrystalValues, horizontalRadius: number, radius: number, context: Context): Deviation[] {
  const { columns, rows } = values;
  const angleOf = values.facing === "arc" ? Math.asin : Math.atan;
  const facing = (offset: number, distance: number): number => {
    const angle = distance && angleOf(offset / distance) / DEGREE;
    context.demand(!Number.isNaN(angle), undefined, `a radius of ${distance} cm is too small for an array this large`);
    return angle;
  };
  return counted(columns * rows, (n) => {
    const y = ((columns - 1) / 2 - Math.floor(n / rows)) * (values.width + values.columnGap);
    const z = ((rows - 1) / 2 - (n % rows)) * (values.height + values.rowGap);
    return { ...CENTRAL, offset: [0, y, z], turn: facing(y, horizontalRadius), tilt: facing(z, radius) };
  });
}

/** Rows edge to edge, each at the same `tilt` to the line from the focus: a logarithmic spiral. */
function spiralRings({ rows, radius, height }: CrystalValues, tilt: number): Ring[] {
  const [along, across] = [height * Math.sin(tilt * DEGREE), height * Math.cos(tilt * DEGREE)];
  let elevation = 0;
  return counted(rows, (row) => {
    const distance = radius - (row + 1) * along;
    if (row > 0) elevation += 2 * Math.atan(across / (2 * distance + along));
    return { distance, elevation };
  });
}

function curved(values: CrystalValues, tilt: number, context: Context): Deviation[] {
  const { focusing, columns, rows, radius, width, firstRow } = values;
  const [columnPitch, rowPitch] = [width + values.columnGap, values.height + values.rowGap];
  const longest = Math.max(rowPitch, columns > 1 ? columnPitch : 0);
  context.demand(radius > longest, "radius", `must be above the ${longest} cm from one element to the next`);
  context.demand(focusing !== "cylinder" || columns === 1, "columns", "must be 1 for a vertical cylinder");
  const rings =
    focusing === "wavelength"
      ? spiralRings(values, tilt)
      : counted(rows, (row) => ({ distance: radius, elevation: row * angleOfChord(rowPitch, radius) }));
  const lowest = firstRow === undefined ? -rings[rows - 1].elevation / 2 : firstRow * DEGREE;
  const fromLevel = ({ elevation }: Ring): number => Math.abs(lowest + elevation);
  const level = rings.reduce((best, ring) => (fromLevel(ring) < fromLevel(best) ? ring : best));
  const columnStep = columns > 1 ? angleOfChord(columnPitch, radius) : 0;
  return counted(columns * rows, (n) => {
    const azimuth = ((columns - 1) / 2 - Math.floor(n / rows)) * columnStep;
    const { distance } = rings[n % rows];
    const elevation = lowest + rings[n % rows].elevation;
    const outward = distance * Math.cos(elevation);
    return {
      offset: [
        outward * Math.cos(azimuth) - level.distance,
        outward * Math.sin(azimuth),
        distance * Math.sin(elevation),
      ],
      // The columns converge away from the equator, and their elements narrow with them.
      growth: [0, columns > 1 ? width * (outward / radius - 1) : 0, 0],
      turn: azimuth / DEGREE,
      tilt: elevation / DEGREE,
    };
  });
}

/** The array that the parameters describe, about a central element with these angles. */
export function computeLayout(values: CrystalValues, turn: number, tilt: number, context: Context): Layout {
  const { focusing, columns, rows, layers, layerSpacing, layerFan, turnError, tiltError } = values;
  context.demand(layers * columns * rows <= MAX_ELEMENTS, "rows", `makes more than ${MAX_ELEMENTS} elements`);
  const sheet =
    focusing === "none"
      ? faceted(values, 0, 0, context).reverse()
      : focusing === "double"
        ? faceted(values, values.horizontalRadius, values.radius, context)
        : curved(values, tilt, context);
  // The spiral has the tilt in it already.
  const toModule = transpose(turnedAxes(turn, focusing === "wavelength" ? 0 : tilt));
  // Keyed by the place in the beam, so that a monochromator and its analyser are not misaligned alike.
  const random = new Random(context.seed, Math.round(1000 * context.pathLength + Math.abs(values.x)));
  const layerAt = (fromMiddle: number): Deviation[] =>
    sheet.map((element) => ({
      offset: apply(toModule, add(element.offset, [fromMiddle * layerSpacing, 0, 0])),
      growth: element.growth,
      turn:
        element.turn + (2 * layerFan * fromMiddle) / Math.max(1, layers - 1) + turnError * random.between(-0.5, 0.5),
      tilt: element.tilt + tiltError * random.between(-0.5, 0.5),
    }));
  return { columns, rows, layers: counted(layers, (layer) => layerAt(layer - (layers - 1) / 2)) };
}

/** The numbers of columns and rows, with that of the layers before them or not; then a row for each element. */
export function readLayout(source: SourceFile): Layout {
  const reader = new RowReader(source);
  const first = reader.ahead;
  const names = ["the number of layers", "the number of columns", "the number of rows"];
  const stacked = reader.numbersAhead >= 3;
  const [layers, columns, rows] = stacked ? reader.numbers(...names) : [1, ...reader.numbers(...names.slice(1))];
  const total = layers * columns * rows;
  if (![layers, columns, rows].every((count) => Number.isInteger(count) && count > 0) || total > MAX_ELEMENTS)
    throw new InputError(`the first row must count from 1 to ${MAX_ELEMENTS} elements in whole numbers`, first);
  if (reader.remaining !== total)
    throw new InputError(`${total} elements are announced, but ${reader.remaining} rows follow`, first);
  const element = (): Deviation => {
    const [x, y, z, thickness, width, height, turn, tilt] = reader.numbers(
      ...["x", "y", "z", "thickness", "width", "height", "turn", "tilt"].map((name) => `the change of ${name}`),
    );
    return { offset: [x, y, z], growth: [thickness, width, height], turn, tilt };
  };
  return { columns, rows, layers: counted(layers, () => counted(columns * rows, element)) };
}

export function formatLayout({ columns, rows, layers }: Layout): string {
  const lines = layers
    .flat()
    .map(({ offset, growth, turn, tilt }) => [...offset, ...growth, turn, tilt].map((n) => n.toFixed(6).padStart(11)));
  return [
    // One layer is left unsaid, as only that is understood by VITESS's older module.
    [...(layers.length > 1 ? [layers.length] : []), columns, rows].join(" "),
    ...lines.map((line) => line.join(" ")),
    "",
  ].join("\n");
}

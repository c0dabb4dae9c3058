import { DEGREE } from "../../../physics/constants.ts";
import type { Mat3, Vec3 } from "../../../physics/vector.ts";
import { exponential, fixed } from "../../../text/format.ts";
import { flyAlong } from "../../engine/flight.ts";
import { compose, enterFrame, inverse, SAME_FRAME, turnedAxes, type Frame } from "../../engine/frame.ts";
import { gravityIn, type Gravity } from "../../engine/gravity.ts";
import { defineModule, type BuildContext, type RunState } from "../../engine/module.ts";
import { BATCH_SIZE, column, DETECTED, LOST, Rays } from "../../engine/rays.ts";
import { repeating } from "../../engine/splitting.ts";
import { DETECTOR_EVENTS_HEADER } from "../../formats/event-files.ts";
import { ofColours, Selection } from "../monitors/selection.ts";
import { absorbing, bankOf, reporting } from "./detection.ts";
import { detectorParameters, type Detector } from "./detector-parameters.ts";
import { distanceOf } from "./distance.ts";
import { warnOfUnlikelyDetector } from "./doubts.ts";
import { imageOf } from "./image.ts";
import { arcVolume, flatVolume, pointing, type Volume } from "./volumes.ts";

type Context = BuildContext<keyof Detector>;

/** For each axis of a cylinder: the directions of azimuth 0° and 90°, and the axis itself. */
// prettier-ignore
const CYLINDER_AXES: Record<Detector["axis"], Mat3> = {
  z: [[1, 0, 0], [0, 1, 0], [0, 0, 1]],
  y: [[1, 0, 0], [0, 0, 1], [0, -1, 0]],
  x: [[0, 1, 0], [0, 0, 1], [1, 0, 0]],
};

function volumeOf(values: Detector, context: Context): Volume {
  const { distance, theta, phi, axis } = values;
  const size: Vec3 = [values.thickness, values.width, values.height];
  if (values.geometry === "flat") {
    const centre = compose(pointing(theta, phi), pointing(values.normalTheta, values.normalPhi, [distance, 0, 0]));
    return flatVolume(compose(centre, { ...SAME_FRAME, origin: [-values.thickness / 2, 0, 0] }), size);
  }
  context.demand(distance > 0, "distance", "must be above 0, as it is the cylinder's radius");
  context.demand(
    axis === "x" || phi % 180 === 0 || theta % 180 === 0,
    "phi",
    `must be 0° or 180° for a cylinder about ${axis}`,
  );
  const azimuth = axis === "x" ? phi : theta * Math.sign(Math.cos(phi * DEGREE));
  const frame: Frame = compose(
    { origin: [0, 0, 0], axes: CYLINDER_AXES[axis] },
    { origin: [0, 0, 0], axes: turnedAxes(azimuth) },
  );
  return arcVolume(frame, distance, size, values.evenAngles);
}

/** Moves rays, in the outer frame, to where they are detected. Those that are not get the weight LOST. */
function detecting(values: Detector, volume: Volume, context: Context): (rays: Rays) => void {
  const bank = bankOf(values, context);
  const absorb = absorbing(values, bank, context);
  const report = reporting(values, volume, bank, context);
  const back = inverse(volume.frame);
  const [start, length, paths] = [column(), column(), column()];
  const approach = fallingApproach(volume, gravityIn(volume.frame, context.acceleration));
  const [sampleX, sampleY, sampleZ] = context.viewpoint?.origin ?? [0, 0, 0];
  return (rays) => {
    const { x, y, z, dx, dy, dz, count } = rays;
    enterFrame(rays, volume.frame);
    if (context.acceleration !== 0) approach(rays);
    volume.findChords(rays, start, length);
    flyAlong(rays, start, 0);
    absorb(rays, length, paths);
    flyAlong(rays, paths, 0);
    if (values.usage !== "monitor") report(rays);
    enterFrame(rays, back);
    if (values.usage === "monitor") return;
    for (let i = 0; i < count; i++) {
      const u = x[i] - sampleX;
      const v = y[i] - sampleY;
      const w = z[i] - sampleZ;
      const inverseLength = 1 / Math.sqrt(u * u + v * v + w * w);
      dx[i] = u * inverseLength;
      dy[i] = v * inverseLength;
      dz[i] = w * inverseLength;
    }
  };
}

/** Takes rays along their parabolas to just short of the front face, whether or not they will hit it. */
function fallingApproach(volume: Volume, gravity: Gravity): (rays: Rays) => void {
  const paths = column();
  return (rays) => {
    volume.findFront(rays, paths);
    for (let i = 0; i < rays.count; i++) paths[i] = paths[i] > 0 && paths[i] < Infinity ? 0.995 * paths[i] : 0;
    flyAlong(rays, paths, gravity);
  };
}

/** Puts the rays back as they `came`, less the weight that was detected. In a group, those that missed stay lost. */
function transmit(rays: Rays, came: Rays, inGroup: boolean): void {
  const { weight, count } = rays;
  for (let i = 0; i < count; i++) {
    if (weight[i] < 0 && inGroup) continue;
    const detected = Math.max(weight[i], 0);
    rays.put(i, came, i);
    weight[i] = Math.max(weight[i] - detected, 0);
  }
}

function eventLines({ x, y, z, time, weight, colour, sx, sy, sz, tag, count }: Rays): string {
  let text = "";
  for (let i = 0; i < count; i++) {
    if (weight[i] < 0 || !(tag[i] & DETECTED)) continue;
    const place = [x[i], y[i], z[i], time[i]].map((value) => fixed(value, 5, 13)).join("");
    const spin = [sx[i], sy[i], sz[i]].map((value) => fixed(value, 6, 10)).join("");
    text += ` ${place} ${exponential(weight[i], 5, 12)} ${String(colour[i]).padStart(6)}${spin}\n`;
  }
  return text;
}

export const detector = defineModule({
  name: "detector",
  summary: "Flat or cylindrical detector, of pixels or tubes, with its efficiency and resolution.",
  description:
    "A detected ray stands at the centre of its pixel and points away from the sample; the origin stays. Its " +
    "weight is multiplied by the chance of absorption along its path, and its time is that of absorption. Rays must " +
    "reach a cylinder from inside. Several detectors in a row form an array if all but the last have `array` on. Tube " +
    "walls and gaps are vacuum.",
  differences: [
    "A solid absorber is one film of the given thickness in each layer. VITESS counts two, so a thin film detects twice as much there.",
  ],
  vitess: { id: 540, name: "Detector" },
  anchor: "centre",
  parameters: detectorParameters,
  example: { distance: 400, width: 60, height: 60, columns: 120, rows: 120 },
  build(given, context) {
    const values = { ...given, distance: distanceOf(given, context) };
    const { repeats, eventFile } = values;
    // A group itself hands on the rays that one of its members does not take.
    const array = values.array && !context.inGroup;
    const keepOthers = values.keepOthers && !context.inGroup;
    const volume = volumeOf(values, context);
    const detect = detecting(values, volume, context);
    const image = imageOf(values, volume, context);
    const { transmits } = values;
    context.demand(!transmits || repeats === 1, "transmits", "cannot be combined with repeats");
    context.demand(
      !(transmits || image) || !(array || keepOthers),
      transmits ? "transmits" : "mapFile",
      "cannot be combined with array or keepOthers",
    );
    const selection = new Selection([...ofColours(values.minColour, values.maxColour), ...ofColours(values.colour)]);
    const encoder = new TextEncoder();
    warnOfUnlikelyDetector(values, context);
    const write =
      eventFile && !array && context.stream(eventFile, { header: () => encoder.encode(DETECTOR_EVENTS_HEADER) });
    const [unwanted, saved, firstCopy] = [new Int32Array(BATCH_SIZE), new Rays(), new Int32Array(BATCH_SIZE)];

    const trace = (rays: Rays, copy: Int32Array = firstCopy): void => {
      const { weight, colour, tag, count } = rays;
      selection.mark(rays, unwanted);
      let someDetected = 0;
      for (let i = 0; i < count; i++) someDetected |= tag[i] & DETECTED;
      if (array || keepOthers || someDetected || transmits) saved.load(rays, 0, count);
      detect(rays);
      for (let i = 0; i < count; i++) {
        const passes = tag[i] & DETECTED || (unwanted[i] ? keepOthers || array : weight[i] < 0 && array);
        if (passes) rays.put(i, saved, i);
        else if (unwanted[i]) weight[i] = LOST;
        else if (weight[i] >= 0) {
          tag[i] |= DETECTED;
          colour[i] += Math.max(values.addToColour, 0);
          weight[i] /= repeats;
        }
        if (passes && copy[i] > 0) weight[i] = LOST;
      }
      if (write) write(encoder.encode(eventLines(rays)));
      image?.count(rays);
      if (transmits) transmit(rays, saved, context.inGroup);
      if (!array) for (let i = 0; i < count; i++) tag[i] &= ~DETECTED;
    };
    const common = {
      shapes: [volume.shape],
      standOff: values.distance,
      length: 0,
      // Other detections already point away from the origin, and rays that pass untouched were not detected at all.
      beam: { onDetector: values.usage === "monitor" && (array || keepOthers || transmits ? undefined : true) },
      report: (run: RunState) => ({
        ...(image && { outputs: [image.meter.map(run)] }),
        whyNothingPassed: "Check its place, size and colours",
      }),
    };
    return repeats > 1 ? { ...common, split: repeating(repeats, trace) } : { ...common, trace };
  },
});

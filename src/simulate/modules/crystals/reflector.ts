/** Traces rays through a crystal or an array of crystals. */
import { SPEED_TIMES_WAVELENGTH, THERMAL_WAVELENGTH } from "../../../physics/constants.ts";
import { add, IDENTITY } from "../../../physics/vector.ts";
import { significant } from "../../../text/format.ts";
import { flyAlong } from "../../engine/flight.ts";
import { compose, enterFrame, inverse, type Frame } from "../../engine/frame.ts";
import type { BuildContext, Emit, Report, Stage } from "../../engine/module.ts";
import { column, Rays } from "../../engine/rays.ts";
import { box } from "../../engine/shapes.ts";
import { readCurve, type Curve } from "../curve.ts";
import { exitFrame } from "../exit-frame.ts";
import { Layer, Probe } from "./layer.ts";
import { formatLayout } from "./layout.ts";
import { Mosaic } from "./mosaic.ts";
import { Motion } from "./motion.ts";
import { arrangementOf, mount, standardExit, type Mounting } from "./mounting.ts";
import type { CrystalValues } from "./monochromator-parameters.ts";
import type { Draws } from "../../engine/draws.ts";
import { toNormalQuantiles } from "../../../physics/normal-quantile.ts";

type Context = BuildContext<keyof CrystalValues>;

const MOST_SHAPES = 2000;
/** If less than this share of what hits the crystal is reflected, the user is told why. */
const NEXT_TO_NOTHING = 1e-6;
/** Where one draw may take more than the whole ray, the mean of this many is reflected instead. */
const POOLED_DRAWS = 64;
/** Planes whose normal has less than this along x lie along the axis: their frame is turned, and gives no Bragg angle. */
const EDGE_ON = 1e-9;
const [HIT, REFLECTED] = [0, 1];
const [LONGEST, MINUS_SHORTEST] = [0, 1];

function motionOf(values: CrystalValues, { surface, planes }: Mounting, context: Context): Motion | undefined {
  const { motion, frequency, randomTime, sectors, sectorWidth } = values;
  context.demand(!randomTime || (motion !== "none" && frequency !== 0), "randomTime", "needs a motion and a frequency");
  context.demand(motion !== "pst" || sectors * sectorWidth > 0, "sectors", "and sectorWidth must be above 0 for a PST");
  return motion === "none" ? undefined : new Motion(values, surface, planes[0]);
}

function whyNoReflection({ dSpacing, order }: CrystalValues, cosine: number, band: Float64Array): string {
  if (band[LONGEST] < 0) return "The beam misses the crystal";
  const n = Math.max(1, order);
  const angstrom = (wavelength: number): string => `${significant(wavelength, 4)} Å`;
  const arriving = `The rays that hit the crystal have ${angstrom(-band[MINUS_SHORTEST])} to ${angstrom(band[LONGEST])}`;
  if (cosine < EDGE_ON && -band[MINUS_SHORTEST] <= (2 * dSpacing) / n) return `${arriving}, and miss its Bragg angle`;
  return -band[MINUS_SHORTEST] > (2 * dSpacing) / n
    ? `${arriving}, which it cannot reflect: planes of d = ${dSpacing} Å reach only ${angstrom((2 * dSpacing) / n)}`
    : `${arriving}, but at this angle it reflects ${angstrom((2 * dSpacing * cosine) / n)}`;
}

/** The table of a factor against the wavevector k = 2π/λ that a parameter names, if it names one. */
function factorTable(
  parameter: "reflectivityFile" | "transmissionFile",
  values: CrystalValues,
  context: Context,
): Curve | undefined {
  const file = values[parameter];
  if (file === undefined) return undefined;
  const curve = readCurve(context.read(parameter, file), "the wavevector", "the factor");
  const isFraction = curve.y.every((factor) => factor <= 1);
  context.demand(isFraction, parameter, "holds a factor above 1; is it in per cent?");
  return curve;
}

function drawTilts(draws: Draws, rays: Rays): Float64Array {
  draws.begin(rays);
  draws.weigh(rays);
  const tilts = draws.unit(0);
  toNormalQuantiles(tilts, rays.count);
  return tilts;
}

/** `peak` is the reflectivity at the Bragg condition. */
export function reflectorStage(values: CrystalValues, peak: number, context: Context): Stage {
  const { repeats, transmit, scattering, absorption, transmission, thickness, focusFile } = values;
  const { random, acceleration, trail, inGroup } = context;
  const mounting = mount(values, context);
  const elements = mounting.layers.flat();
  const layers = mounting.layers.map((layer) => new Layer(layer, mounting.surface));
  const mosaic = new Mosaic(values, random);
  const motion = motionOf(values, mounting, context);
  const reflectivityTable = factorTable("reflectivityFile", values, context);
  const transmissionTable = factorTable("transmissionFile", values, context);
  const centred: Frame = { origin: [values.x, values.y, values.z], axes: IDENTITY };
  const exit = exitFrame(values, standardExit(values));
  const onward = compose(inverse(centred), exit);
  // A ray that misses is handed on where VITESS leaves it: as far on as if it had crossed the crystal.
  const pastCentre = thickness / Math.max(0.1, Math.abs(mounting.surface[0][0])) - thickness / 2;
  const restCounts = transmit || layers.length > 1;
  const [sums, band] = [context.tally(2), context.maxima(2)];
  const [probe, leaving, paths] = [new Probe(), new Rays(), column()];
  const picked = new Probe();
  // A ray that meets just one block has a single tilt, which decides most of where it goes.
  const tiltDraws = repeats === 1 && !restCounts ? context.sampling.draws(1) : undefined;

  const flush = (emit: Emit): void => {
    enterFrame(leaving, onward);
    emit(leaving);
  };
  /** Appends ray `i` at the end of the probe's path, with the probe's direction and wavelength. */
  const leave = (rays: Rays, i: number, emit: Emit): number => {
    if (leaving.full) flush(emit);
    const j = leaving.push(rays, i);
    leaving.x[j] += probe.path * rays.dx[i];
    leaving.y[j] += probe.path * rays.dy[i];
    leaving.z[j] += probe.path * rays.dz[i];
    leaving.time[j] += (probe.path * rays.wavelength[i]) / SPEED_TIMES_WAVELENGTH;
    leaving.dx[j] = probe.dx;
    leaving.dy[j] = probe.dy;
    leaving.dz[j] = probe.dz;
    leaving.wavelength[j] = probe.wavelength;
    trail?.mark(leaving, j, leaving.x[j] + values.x, leaving.y[j] + values.y, leaving.z[j] + values.z);
    return j;
  };
  /** Tries a block at a random depth of the element that the probe has hit. */
  const draw = (layer: Layer, element: number, rays: Rays, i: number): boolean => {
    probe.path = probe.near + (probe.far - probe.near) * random.next();
    if (motion) motion.enter(probe, rays, i);
    else probe.load(rays, i);
    const reflected = mosaic.reflect(probe, layer.planes, 9 * element);
    if (reflected) motion?.leave(probe);
    return reflected;
  };
  /**
   * As `draw`, for a ray whose rest goes on, so that no more than the whole of it may be reflected. Where one draw could
   * exceed that, one of many is picked by its probability and given their mean, which keeps the distribution.
   */
  const drawBounded = (layer: Layer, element: number, rays: Rays, i: number): boolean => {
    const reflected = draw(layer, element, rays, i);
    if (peak * probe.ceiling <= 1.01) return reflected;
    let total = 0;
    for (let n = 0; n < POOLED_DRAWS; n++) {
      if (!draw(layer, element, rays, i)) continue;
      total += probe.probability;
      if (total * random.next() <= probe.probability) picked.copyReflection(probe);
    }
    probe.copyReflection(picked);
    probe.probability = total / POOLED_DRAWS;
    return total > 0;
  };
  /** Reflects from the layer what it can, and leaves the rest as the ray's weight. */
  const cross = (layer: Layer, rays: Rays, i: number, emit: Emit): boolean => {
    probe.load(rays, i);
    const element = motion ? motion.meet(layer, probe, rays, i) : layer.hit(probe);
    if (element < 0) return false;
    const { weight, wavelength } = rays;
    const chord = probe.far - probe.near;
    const wavevector = (2 * Math.PI) / wavelength[i];
    const ownPeak = reflectivityTable ? peak * reflectivityTable.at(wavevector) : peak;
    let reflected = 0;
    for (let repeat = 0; repeat < repeats; repeat++) {
      if (!(restCounts ? drawBounded : draw)(layer, element, rays, i)) continue;
      const j = leave(rays, i, emit);
      const share = ownPeak * probe.probability;
      leaving.weight[j] *= (restCounts ? Math.min(1, share) : share) / repeats;
      reflected += leaving.weight[j];
    }
    sums[HIT] += weight[i];
    sums[REFLECTED] += reflected;
    if (wavelength[i] > band[LONGEST]) band[LONGEST] = wavelength[i];
    if (-wavelength[i] > band[MINUS_SHORTEST]) band[MINUS_SHORTEST] = -wavelength[i];
    const attenuation = scattering + (absorption * wavelength[i]) / THERMAL_WAVELENGTH;
    weight[i] = Math.max(0, weight[i] - reflected) * (attenuation > 0 ? Math.exp(-attenuation * chord) : 1);
    weight[i] *= transmissionTable ? transmission * transmissionTable.at(wavevector) : transmission;
    return true;
  };

  return {
    exit,
    leavesSpins: true,
    beam: motion && { wavelengths: undefined },
    cycle:
      motion && values.frequency !== 0
        ? { period: motion.period, randomOver: values.randomTime ? motion.period : undefined, warn: context.warn }
        : undefined,
    shapes: elements
      .slice(0, MOST_SHAPES)
      .map(({ origin, axes, size }) => box({ origin: add(centred.origin, origin), axes }, size)),
    split(rays, emit) {
      const { x, y, z, dx, dy, dz, count } = rays;
      enterFrame(rays, centred);
      if (motion && values.randomTime) random.fill(rays.time, count, -motion.period / 2, motion.period / 2);
      if (acceleration !== 0) {
        // Rays fall until they are nearest to the centre. Elements are then sought along the tangent, both ways.
        for (let i = 0; i < count; i++) paths[i] = Math.max(0, -(x[i] * dx[i] + y[i] * dy[i] + z[i] * dz[i]));
        flyAlong(rays, paths, acceleration);
      }
      const tilts = tiltDraws?.planned ? drawTilts(tiltDraws, rays) : undefined;
      for (let i = 0; i < count; i++) {
        mosaic.plannedTilt = tilts ? tilts[i] : NaN;
        let inLast = false;
        let inAny = false;
        for (let layer = 0; layer < layers.length; layer++) {
          inLast = cross(layers[layer], rays, i, emit);
          inAny ||= inLast;
        }
        if (!transmit || (inGroup && !inAny)) continue;
        probe.load(rays, i);
        probe.path = inLast ? probe.far : dx[i] > 0 ? (pastCentre - x[i]) / dx[i] : 0;
        leave(rays, i, emit);
      }
      flush(emit);
    },
    report({ arrived, left }): Report {
      const cosine = Math.abs(mounting.planes[0][0]);
      const why = whyNoReflection(values, cosine, band);
      const inVain =
        arrived.trajectories > 0 && left.trajectories > 0 && sums[REFLECTED] <= NEXT_TO_NOTHING * sums[HIT];
      const written = focusFile !== undefined && arrangementOf(values) === "array";
      const nominal = (2 * values.dSpacing * cosine) / Math.max(1, values.order);
      return {
        outputs: written ? [{ kind: "text", file: focusFile, text: formatLayout(mounting.layout) }] : [],
        log: [
          `${cosine < EDGE_ON ? "" : `Bragg wavelength: ${significant(nominal, 6)} Å, `}peak reflectivity: ${significant(peak, 4)}`,
        ],
        warnings: inVain ? [`next to nothing is reflected. ${why}`] : [],
        whyNothingPassed: why,
      };
    },
  };
}

/**
 * Each route through the spectrometer has a resolution of its own. Order n passes the same angles as the first, so its
 * spread is n times larger in k and n² times larger in energy. A crystal that scatters incoherently selects nothing, so
 * only the collimator on its side of the sample limits that beam.
 */
import type { Vec2, Vec3 } from "../../physics/vector.ts";
import { lengthOf, transferOf } from "../kinematics.ts";
import {
  addBeam,
  addTurning,
  angularVariance,
  beamSpreads,
  noMoments,
  type Moments,
  type VerticalMosaics,
} from "../resolution/cooper-nathans.ts";
import { combine, covarianceOf, type Form } from "../resolution/linear-forms.ts";
import { ECKOLD_SOBOLEV_SIZES, finiteSizeBeams, POPOVICI_SIZES, type BeamForms } from "../resolution/popovici.ts";
import type { Optics, Spectrometer } from "../scan.ts";
import type { SpectrometerFile } from "../spectrometer/description.ts";
import type { Station } from "./path.ts";
import { analyserLeak, harmonicEnergy, monochromatorLeak, ORDER_PAIRS } from "./processes.ts";
import type { PowderRoute, Tolerances } from "./spurion.ts";

/** A way from source to detector, through order n of the monochromator and m of the analyser. */
export interface Route {
  readonly kind: PowderRoute;
  readonly n: number;
  readonly m: number;
}

export const ROUTES: readonly Route[] = [
  ...ORDER_PAIRS.map(({ n, m }): Route => ({ kind: "higher-order", n, m })),
  { kind: "incoherent-analyser", n: 1, m: 1 },
  { kind: "incoherent-monochromator", n: 1, m: 1 },
  { kind: "direct", n: 1, m: 1 },
];

/** The incoherent routes are elastic at any setting. */
export const isIncoherent = ({ kind }: Route): boolean => kind !== "higher-order" && kind !== "direct";

export const energyProbed = (route: Route, { ei, ef }: Station): number =>
  isIncoherent(route) ? 0 : harmonicEnergy(ei, ef, route.n, route.m);

export function momentumProbed({ kind, n, m }: Route, { triangle }: Station): Vec2 {
  if (kind === "incoherent-analyser") return analyserLeak(triangle);
  return kind === "incoherent-monochromator" ? monochromatorLeak(triangle) : transferOf(triangle, n, m);
}

/** The resolution of every route at one station, in the plane's frame. */
export interface RouteSpreads {
  /** The variances of Ei and Ef in first order. They bound that of E′, far more quickly than all the moments do. */
  readonly incidentVariance: number;
  readonly scatteredVariance: number;
  moments(route: Route): Moments;
}

export type SpreadsAt = (station: Station) => RouteSpreads;

const NO_SPREAD: RouteSpreads = { incidentVariance: 0, scatteredVariance: 0, moments: noMoments };

const times = ([x, y]: Vec2, factor: number): Vec2 => [factor * x, factor * y];

/** By the method of Cooper and Nathans. Without optics every spread is 0, which leaves the tolerances as the only width. */
export function routeSpreads(
  spectrometer: Spectrometer,
  optics?: Optics,
  verticalMosaics: VerticalMosaics = {},
): SpreadsAt {
  if (!optics) return () => NO_SPREAD;
  const spreadsAt = beamSpreads(spectrometer, optics, verticalMosaics);
  const horizontal = optics.horizontal.map(angularVariance);
  const vertical = optics.vertical.map(angularVariance);
  const mosaic = angularVariance(optics.sampleMosaic);
  const verticalMosaic = angularVariance(verticalMosaics.sample ?? optics.sampleMosaic);
  return (station) => {
    const { triangle, ei, ef } = station;
    const { ki, kf } = triangle;
    const { incident, scattered } = spreadsAt(triangle);
    // ΔE = 2E · Δk/k.
    const incidentVariance = 4 * ei ** 2 * (incident.coupledStretch ** 2 + incident.freeStretch ** 2);
    const scatteredVariance = 4 * ef ** 2 * (scattered.coupledStretch ** 2 + scattered.freeStretch ** 2);
    return {
      incidentVariance,
      scatteredVariance,
      moments(route) {
        const sum = noMoments();
        const q = momentumProbed(route, station);
        addTurning(sum, q, mosaic, verticalMosaic);
        if (route.kind === "incoherent-analyser") {
          addBeam(sum, incident, ki, 0, q);
          addTurning(sum, times(kf, lengthOf(ki) / lengthOf(kf)), horizontal[2], vertical[2]);
        } else if (route.kind === "incoherent-monochromator") {
          addBeam(sum, scattered, kf, 0, times(q, -1));
          addTurning(sum, times(ki, lengthOf(kf) / lengthOf(ki)), horizontal[1], vertical[1]);
        } else {
          addBeam(sum, incident, times(ki, route.n), route.n ** 2 * ei);
          addBeam(sum, scattered, times(kf, route.m), route.m ** 2 * ef);
        }
        return sum;
      },
    };
  };
}

/** The change of Q′ along x, y and z and that of E′, as linear forms. */
type Shift = readonly [x: Form, y: Form, z: Form, e: Form];

/** What a beam adds to Q′ and E′, if its turning moves the wavevector `k` and its stretching the vector `stretched`. */
const shiftOf = ({ turn, rise, stretch }: BeamForms, k: Vec2, energy: number, stretched: Vec2 = k): Shift => [
  combine(stretched[0], stretch, -k[1], turn),
  combine(stretched[1], stretch, k[0], turn),
  rise.map((part) => lengthOf(k) * part),
  stretch.map((part) => 2 * energy * part),
];

const momentsOf = ([x, y, z, e]: readonly Form[]): Moments => ({
  xx: covarianceOf(x, x),
  xy: covarianceOf(x, y),
  xe: covarianceOf(x, e),
  yy: covarianceOf(y, y),
  ye: covarianceOf(y, e),
  ee: covarianceOf(e, e),
  zz: covarianceOf(z, z),
});

function finiteSizeMoments(route: Route, station: Station, [incident, scattered]: readonly BeamForms[]): Moments {
  const { ki, kf } = station.triangle;
  const q = momentumProbed(route, station);
  if (route.kind === "incoherent-analyser") {
    const sum = momentsOf(shiftOf(incident, ki, 0, q));
    addTurning(sum, times(kf, lengthOf(ki) / lengthOf(kf)), ...scattered.unselected);
    return sum;
  }
  if (route.kind === "incoherent-monochromator") {
    const sum = momentsOf(shiftOf(scattered, kf, 0, times(q, -1)));
    addTurning(sum, times(ki, lengthOf(kf) / lengthOf(ki)), ...incident.unselected);
    return sum;
  }
  const arriving = shiftOf(incident, times(ki, route.n), route.n ** 2 * station.ei);
  const leaving = shiftOf(scattered, times(kf, route.m), route.m ** 2 * station.ef);
  return momentsOf(arriving.map((form, axis) => combine(1, form, -1, leaving[axis])));
}

/** By a method that knows sizes and focusing. Both beams meet the sample at one point, so they are correlated. */
export function finiteSizeRouteSpreads(
  spectrometer: SpectrometerFile,
  method: "popovici" | "eckold-sobolev",
): SpreadsAt {
  const beamsAt = finiteSizeBeams(spectrometer, method === "popovici" ? POPOVICI_SIZES : ECKOLD_SOBOLEV_SIZES);
  const { mosaic = 0, verticalMosaic = mosaic } = spectrometer.sample ?? {};
  return (station) => {
    const beams = beamsAt(station.triangle);
    const [incident, scattered] = beams.map(({ stretch }) => covarianceOf(stretch, stretch));
    // With the correlation ρ, var(a − b) is at most (1 + |ρ|)·(var a + var b).
    const bound = 1 + Math.abs(covarianceOf(beams[0].stretch, beams[1].stretch) / Math.sqrt(incident * scattered) || 0);
    return {
      incidentVariance: 4 * station.ei ** 2 * incident * bound,
      scatteredVariance: 4 * station.ef ** 2 * scattered * bound,
      moments(route) {
        const sum = finiteSizeMoments(route, station, beams);
        addTurning(sum, momentumProbed(route, station), angularVariance(mosaic), angularVariance(verticalMosaic));
        return sum;
      },
    };
  };
}

/** A tolerance counts as this many standard deviations, and a process matches as far out as that. */
export const MATCH_SIGMAS = 2;

/** How far a route is from a process, in standard deviations. The signal is exp(−½ (energy² + |q|²)). */
export interface Mismatch {
  readonly energy: number;
  readonly q: Vec3;
}

/** Turns distances in Å⁻¹ and meV into mismatches, for one route near one station. */
export interface Gauge {
  /** In Å⁻¹. Nothing further from Q′ can match. */
  readonly reach: number;
  incoherent(energy: number): Mismatch;
  /** `offset` is Q′ − G. */
  reflection(offset: Vec3, energy: number): Mismatch;
  /** `offset` is |Q′| − τ. */
  ring(offset: number, energy: number): Mismatch;
}

/**
 * The tolerances stand for what is not known of the alignment, so their variances add to the route's own. The Gaussian
 * is split into that of E′ and that of Q′ at this E′, whose centre is moved by cov(Q′, E′)/var(E′) · E′.
 */
export function gaugeOf(moments: Moments, q: Vec2, tolerances: Tolerances): Gauge {
  const slack = (tolerances.q / MATCH_SIGMAS) ** 2;
  const ee = moments.ee + (tolerances.e / MATCH_SIGMAS) ** 2;
  const slopeX = moments.xe / ee;
  const slopeY = moments.ye / ee;
  const xx = moments.xx + slack - slopeX * moments.xe;
  const xy = moments.xy - slopeX * moments.ye;
  const yy = moments.yy + slack - slopeY * moments.ye;
  const zz = moments.zz + slack;
  const [cos, sin] = lengthOf(q) > 0 ? times(q, 1 / lengthOf(q)) : [1, 0];
  const sigmaE = Math.sqrt(ee);
  const sigmaRadial = Math.sqrt(xx * cos * cos + 2 * xy * cos * sin + yy * sin * sin);
  return {
    reach: MATCH_SIGMAS * (Math.sqrt(Math.max(xx + yy - slack, zz)) + lengthOf([slopeX, slopeY]) * sigmaE),
    incoherent: (energy) => ({ energy: energy / sigmaE, q: [0, 0, 0] }),
    reflection(offset, energy) {
      const x = offset[0] - slopeX * energy;
      const y = offset[1] - slopeY * energy - (xy / xx) * x;
      const sigmaY = Math.sqrt(yy - (xy * xy) / xx);
      return { energy: energy / sigmaE, q: [x / Math.sqrt(xx), y / sigmaY, offset[2] / Math.sqrt(zz)] };
    },
    ring: (offset, energy) => ({
      energy: energy / sigmaE,
      q: [(offset - (slopeX * cos + slopeY * sin) * energy) / sigmaRadial, 0, 0],
    }),
  };
}

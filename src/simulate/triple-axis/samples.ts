/** The sample of a simulated spectrometer as a module: its Bragg peaks and incoherent scattering, or its dispersion. */
import type { ScatteringPlane } from "../../crystal/orientation.ts";
import { DEGREE } from "../../physics/constants.ts";
import { multiply } from "../../physics/vector.ts";
import { use } from "../catalogue.ts";
import { turnedAxes } from "../engine/frame.ts";
import type { ModuleUse } from "../engine/instrument.ts";
import { finalEnergies, type Arms, type Motors } from "./arms.ts";

/** The name under which the instrument reads its crystal, whatever kind of file that is. */
export const SAMPLE_FILE = "sample.cif";

/** In minutes. A perfect crystal would reflect next to none of the rays. */
const LEAST_SAMPLE_MOSAIC = 5;
/** In degrees: how far from A4 a reflection may scatter and still be looked at. */
const A4_MARGIN = 10;
/** The analyser accepts so narrow a band that a branch turns once at most within it. */
const INTERVALS = 3;
/** Each ray that reaches the sample is scattered this often, as getting there is the costly part. */
const REPEATS = 8;

export interface Mount {
  readonly plane: ScatteringPlane;
  /** In minutes. */
  readonly mosaic: number;
  readonly verticalMosaic?: number;
}

/** As in Popovici's method, a cuboid's depth halves the angle between the beams. This gives its turn in degrees. */
export const bodyTurn = ({ body }: Arms, { a4 }: Motors): number => (body.shape === "cuboid" ? a4 / 2 : 0);

export function elasticSample({ plane, mosaic }: Mount, arms: Arms, motors: Motors): ModuleUse {
  const { a3, a4 } = motors;
  // This module turns its body with its lattice, so the lattice is first turned within a cuboid.
  const turn = arms.body.shape === "cuboid" ? bodyTurn(arms, motors) : a3;
  const lattice = turn === a3 ? plane.toFrame : multiply(turnedAxes(turn - a3), plane.toFrame);
  const [[ax, bx, cx], [ay, by, cy], [az, bz, cz]] = lattice;
  return use("sample_singcryst", {
    ...arms.body,
    structure: SAMPLE_FILE,
    ...{ ax, ay, az, bx, by, bz, cx, cy, cz },
    minSpacing: arms.minWavelength / (2 * Math.sin((Math.min(180, Math.abs(a4) + A4_MARGIN) / 2) * DEGREE)),
    phi: -turn,
    mosaic: Math.max(mosaic, LEAST_SAMPLE_MOSAIC) / 60,
    dSpread: 1e-4,
    exitTurn: a4,
    incoherent: true,
    ...arms.window,
  });
}

/** It scatters only into the energies that the analyser reflects in this `order`. */
export function inelasticSample(
  { plane, mosaic, verticalMosaic = mosaic }: Mount,
  arms: Arms,
  motors: Motors & { readonly temperature?: number },
  dispersion: string,
  order: number,
): ModuleUse {
  const { a, b, c, alpha, beta, gamma } = plane.cell;
  const [minFinalEnergy, maxFinalEnergy] = finalEnergies(arms, motors, order);
  return use("sample_dispersion", {
    ...arms.body,
    ...arms.window,
    turn: bodyTurn(arms, motors),
    dispersion,
    ...(motors.temperature && { temperature: motors.temperature }),
    minFinalEnergy,
    maxFinalEnergy,
    intervals: INTERVALS,
    repeats: REPEATS,
    a,
    b,
    c,
    alpha,
    beta,
    gamma,
    u: plane.u.join(" "),
    v: plane.v.join(" "),
    phi: -motors.a3,
    mosaic: mosaic / 60,
    verticalMosaic: verticalMosaic / 60,
    scatterTurn: motors.a4,
  });
}

/** Two modules that measure a resolution function: a sample with a constant S(Q, E), and a tally of what is detected. */
import { energyFromWavenumber } from "../../physics/conversions.ts";
import type { Vec2 } from "../../physics/vector.ts";
import { turnedAxes } from "../engine/frame.ts";
import { defineModule, type AnyModule, type BuildContext } from "../engine/module.ts";
import { Body, bodyParameters } from "../modules/samples/body.ts";
import { flatIncoherent } from "../modules/samples/excitations.ts";
import { Window } from "../modules/samples/focusing.ts";
import { scatteringStage, type Scatter } from "../modules/samples/scattering.ts";
import type { Arms } from "./arms.ts";

/** Rays are dealt to this many independent groups, whose scatter gives the errors. */
export const GROUPS = 32;
/** Each ray that reaches the sample is scattered this often, as getting there is the costly part. */
const REPEATS = 32;
const TWO_PI = 2 * Math.PI;

/** The places in a group's sums: Σw·(path in the sample)·(kf/ki), and of the detected rays Σw, Σw·xᵢ and Σw·xᵢ·xⱼ. */
export const SUMS = { scattered: 0, detected: 1, first: 2, second: 6, length: 22 } as const;

/** The ray variables for the group and for x = (Qx, Qy, Qz, E), in the frame of the incident beam. */
const variablesOf = (context: BuildContext): number[] =>
  ["group", "Qx", "Qy", "Qz", "E"].map((name) => context.rayVariable(`resolution ${name}`));

export interface ResolutionMeter {
  readonly sample: AnyModule;
  readonly detector: AnyModule;
  /** The sums of each group in turn. They are filled by a run in this thread. */
  readonly sums: Float64Array;
}

/** `a4` is the scattering angle in degrees, and `range` holds the final energies to be made, in meV. */
export function resolutionMeter({ window }: Arms, a4: number, range: Vec2): ResolutionMeter {
  const sums = new Float64Array(GROUPS * SUMS.length);
  const sample = defineModule({
    name: "resolution_sample",
    summary: "Sample that scatters into all directions and energies alike, and marks each ray with its Q and E.",
    anchor: "centre",
    parameters: bodyParameters,
    build(values, context) {
      const [group, x, y, z, e] = variablesOf(context);
      const aim = new Window({ ...window, scatterTurn: a4, scatterTilt: 0 });
      const flat = flatIncoherent(1 / aim.share, [1000 * range[0], 1000 * range[1]], aim, context.random);
      const scatter: Scatter = (rays, chosen, count, units, chord) => {
        const { variables, dx, dy, dz, wavelength, weight } = rays;
        const addWavevectors = (sign: number): void => {
          for (let n = 0; n < count; n++) {
            const i = chosen[n];
            const k = TWO_PI / wavelength[i];
            variables[x][i] += sign * k * dx[i];
            variables[y][i] += sign * k * dy[i];
            variables[z][i] += sign * k * dz[i];
            variables[e][i] += sign * energyFromWavenumber(k);
          }
        };
        addWavevectors(1);
        flat(rays, chosen, count, units, chord);
        addWavevectors(-1);
        for (let n = 0; n < count; n++)
          sums[SUMS.length * variables[group][chosen[n]] + SUMS.scattered] += weight[chosen[n]];
      };
      const centre = [values.x, 0, 0] as const;
      const stage = scatteringStage(
        {
          centre,
          body: new Body(values, context),
          scattering: 0,
          absorption: 0,
          processes: [{ repeats: REPEATS, draws: 3, scatter }],
          transmit: false,
          keepMisses: false,
          exit: { origin: centre, axes: turnedAxes(a4) },
        },
        context,
      );
      return {
        ...stage,
        split(rays, emit) {
          for (let i = 0; i < rays.count; i++) rays.variables[group][i] = Math.floor(GROUPS * context.random.next());
          if ("split" in stage) stage.split(rays, emit);
        },
      };
    },
  });
  const detector = defineModule({
    name: "resolution_detector",
    summary: "Sums the moments of the Q and E with which the rays were marked.",
    parameters: {},
    build(_, context) {
      const [group, ...axes] = variablesOf(context);
      return {
        passive: true,
        trace({ variables, weight, count }) {
          for (let i = 0; i < count; i++) {
            const at = SUMS.length * variables[group][i];
            sums[at + SUMS.detected] += weight[i];
            for (let a = 0; a < 4; a++) {
              const moment = weight[i] * variables[axes[a]][i];
              sums[at + SUMS.first + a] += moment;
              for (let b = 0; b < 4; b++) sums[at + SUMS.second + 4 * a + b] += moment * variables[axes[b]][i];
            }
          }
        },
      };
    },
  });
  return { sample, detector, sums };
}

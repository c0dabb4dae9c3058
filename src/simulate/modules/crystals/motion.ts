/** Crystals that move: on a turntable, on the disc of a phase-space transformer, or on a Doppler drive. */
import { DEGREE, SPEED_TIMES_WAVELENGTH } from "../../../physics/constants.ts";
import type { Mat3, Vec3 } from "../../../physics/vector.ts";
import type { Rays } from "../../engine/rays.ts";
import type { Layer, Probe } from "./layer.ts";
import type { CrystalValues } from "./monochromator-parameters.ts";

/** Carries rays into the frame of the moving crystal and back. The origin is the crystal's centre at rest. */
export class Motion {
  /** In ms. */
  readonly period: number;
  readonly #values: CrystalValues;
  readonly #surface: Mat3;
  readonly #normal: Vec3;
  /** In rad/ms. */
  readonly #rate: number;
  /** When the ray arrives: the phase in radians, with its cosine and sine, and the crystal's velocity in cm/ms. */
  #phase = NaN;
  #cos = NaN;
  #sin = NaN;
  readonly #velocity = new Float64Array(3);

  constructor(values: CrystalValues, surface: Mat3, normal: Vec3) {
    this.period = 1000 / Math.abs(values.frequency);
    this.#values = values;
    this.#surface = surface;
    this.#normal = normal;
    this.#rate = (2 * Math.PI * values.frequency) / 1000;
  }

  /** As `Layer.hit`. Where the crystal stands depends on when the ray arrives, so each refines the other. */
  meet(layer: Layer, probe: Probe, rays: Rays, i: number): number {
    const n = this.#surface[0];
    probe.path = -rays.x[i] / rays.dx[i];
    this.#place(probe, rays, i);
    probe.path =
      -(n[0] * probe.x + n[1] * probe.y + n[2] * probe.z) / (n[0] * probe.dx + n[1] * probe.dy + n[2] * probe.dz);
    let element = 0;
    for (let round = 0; round < 2 && element >= 0; round++) {
      this.#place(probe, rays, i);
      element = layer.hit(probe);
      probe.path = (probe.near + probe.far) / 2;
    }
    const { motion, sectors, sectorWidth, phase } = this.#values;
    if (motion !== "pst") return element;
    // The sectors lie evenly about `phase`, which here is a delay.
    const passed = ((this.#phase / DEGREE - 2 * phase) * sectors) / 360 + (sectors - 1) / 2;
    return Math.abs(passed - Math.round(passed)) * 360 < (sectors * sectorWidth) / 2 ? element : -1;
  }

  /** Makes the probe the ray as the crystal sees it at the end of the probe's `path`. */
  enter(probe: Probe, rays: Rays, i: number): void {
    this.#place(probe, rays, i);
    const { motion, amplitude, axleDistance } = this.#values;
    const velocity = this.#velocity;
    const rate = this.#rate;
    const x = probe.x + probe.path * probe.dx;
    const y = probe.y + probe.path * probe.dy;
    const z = probe.z + probe.path * probe.dz;
    if (motion === "rotation") {
      velocity[0] = -rate * y;
      velocity[1] = rate * x;
    } else if (motion === "doppler") {
      for (let k = 0; k < 3; k++) velocity[k] = rate * amplitude * this.#cos * this.#normal[k];
    } else {
      const left = this.#surface[1];
      const up = this.#surface[2];
      const aside = left[0] * x + left[1] * y + left[2] * z;
      const above = up[0] * x + up[1] * y + up[2] * z + axleDistance;
      for (let k = 0; k < 3; k++) velocity[k] = rate * (above * left[k] - aside * up[k]);
    }
    this.#boost(probe, -1);
  }

  /** Takes the probe's direction and wavelength back to the laboratory. */
  leave(probe: Probe): void {
    this.#boost(probe, 1);
    if (this.#values.motion !== "rotation") return;
    const { dx, dy } = probe;
    probe.dx = this.#cos * dx - this.#sin * dy;
    probe.dy = this.#sin * dx + this.#cos * dy;
  }

  #place(probe: Probe, rays: Rays, i: number): void {
    const { motion, phase, amplitude } = this.#values;
    probe.load(rays, i);
    this.#phase =
      phase * DEGREE + this.#rate * (rays.time[i] + (probe.path * probe.wavelength) / SPEED_TIMES_WAVELENGTH);
    const cos = (this.#cos = Math.cos(this.#phase));
    const sin = (this.#sin = Math.sin(this.#phase));
    if (motion === "rotation") {
      const { x, y, dx, dy } = probe;
      probe.x = cos * x + sin * y;
      probe.y = cos * y - sin * x;
      probe.dx = cos * dx + sin * dy;
      probe.dy = cos * dy - sin * dx;
    } else if (motion === "doppler") {
      probe.x -= amplitude * sin * this.#normal[0];
      probe.y -= amplitude * sin * this.#normal[1];
      probe.z -= amplitude * sin * this.#normal[2];
    }
  }

  #boost(probe: Probe, sign: 1 | -1): void {
    const speed = SPEED_TIMES_WAVELENGTH / probe.wavelength;
    const vx = speed * probe.dx + sign * this.#velocity[0];
    const vy = speed * probe.dy + sign * this.#velocity[1];
    const vz = speed * probe.dz + sign * this.#velocity[2];
    const slowness = 1 / Math.sqrt(vx * vx + vy * vy + vz * vz);
    probe.dx = vx * slowness;
    probe.dy = vy * slowness;
    probe.dz = vz * slowness;
    probe.wavelength = SPEED_TIMES_WAVELENGTH * slowness;
  }
}

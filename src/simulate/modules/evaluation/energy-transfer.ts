/** Time of flight and energy transfer. The neutron's gain is positive. */
import { ENERGY_TIMES_WAVELENGTH_SQUARED, SPEED_TIMES_WAVELENGTH } from "../../../physics/constants.ts";
import { energyFromWavelength, speedFromWavelength } from "../../../physics/conversions.ts";
import type { Vec2 } from "../../../physics/vector.ts";

/** In meV, as in VITESS. */
const SLOWEST_ENERGY = 0.1;
const ENERGY_PER_SPEED_SQUARED = ENERGY_TIMES_WAVELENGTH_SQUARED / SPEED_TIMES_WAVELENGTH ** 2;

/** A spectrometer with one leg at a known wavelength: the first if `direct`, else the second. */
export class Legs {
  readonly direct: boolean;
  readonly fixedEnergy: number;
  /** The nominal length of the leg whose speed is measured. */
  readonly freePath: number;
  readonly #fixedTime: number;

  constructor(direct: boolean, primaryPath: number, secondaryPath: number, wavelength: number) {
    this.direct = direct;
    this.fixedEnergy = energyFromWavelength(wavelength);
    this.freePath = direct ? secondaryPath : primaryPath;
    this.#fixedTime = (direct ? primaryPath : secondaryPath) / speedFromWavelength(wavelength);
  }

  /** NaN for a time too short for the known leg. */
  transferAt(time: number, path: number): number {
    const speed = path / (time - this.#fixedTime);
    const excess = speed > 0 ? ENERGY_PER_SPEED_SQUARED * speed * speed - this.fixedEnergy : NaN;
    return this.direct ? excess : -excess;
  }

  /** NaN for a transfer that leaves no energy. */
  timeAt(transfer: number): number {
    const energy = this.fixedEnergy + (this.direct ? transfer : -transfer);
    return energy > 0 ? this.#fixedTime + this.freePath / Math.sqrt(energy / ENERGY_PER_SPEED_SQUARED) : NaN;
  }

  /** A neutron left with no energy never arrives, so a range of transfers is cut where SLOWEST_ENERGY is left. */
  reachable([min, max]: Vec2): Vec2 {
    const most = this.fixedEnergy - Math.min(SLOWEST_ENERGY, this.fixedEnergy / 2);
    const beyond = this.direct ? min <= -this.fixedEnergy : max >= this.fixedEnergy;
    if (!beyond) return [min, max];
    return this.direct ? [-most, max] : [min, most];
  }

  /** The time that a ray would have taken had its free leg been of the nominal length. */
  nominalTime(time: number, path: number): number {
    return this.#fixedTime + ((time - this.#fixedTime) * this.freePath) / path;
  }

  kiOverKf(transfer: number): number {
    const { fixedEnergy } = this;
    return Math.sqrt(this.direct ? fixedEnergy / (fixedEnergy + transfer) : (fixedEnergy - transfer) / fixedEnergy);
  }
}

/** Edges whose spacing grows by the factor 1/(1 − gradient) from bin to bin. */
export function gradedEdges(min: number, max: number, bins: number, gradient: number): Float64Array {
  const growth = -Math.log1p(-gradient);
  const share = (edge: number): number =>
    gradient === 0 ? edge / bins : Math.expm1(growth * edge) / Math.expm1(growth * bins);
  return Float64Array.from({ length: bins + 1 }, (_, edge) => min + (max - min) * share(edge));
}

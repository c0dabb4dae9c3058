/**
 * The mean of a branch's S(Q, E) over the resolution. At each Q the integral over E is a Gaussian, or a Voigt profile
 * for a line with a width. The integral over Q takes fixed nodes, so that the result is smooth in the parameters.
 */
import { gaussian, lorentzian, voigt } from "../../numerics/peak-shapes.ts";
import { FWHM_PER_SIGMA } from "../../physics/constants.ts";
import { cross, norm, unit, type Vec3 } from "../../physics/vector.ts";
import { SITE } from "./formulas.ts";
import type { BranchModel, DispersionModel } from "./model.ts";
import type { Point4, Probe } from "./probe.ts";
import { normalQuadrature } from "./quadrature.ts";

/** The nodes of one branch at one point. */
export interface Cloud {
  readonly probe: Probe;
  readonly sites: Float64Array;
  /** The resolution's mean energy at each node. */
  readonly transfers: Float64Array;
  readonly weights: Float64Array;
}

/** This many Gaussian widths from its centre, a Voigt profile is its `wing` to 1 part in 10⁵. */
const FAR = 15;

/**
 * The Lorentzian L with the first term of its broadening, σ²L″/2. Without that term the profile would have a step of
 * 0.25 % where the wing begins, on which a fit's search can stall.
 */
function wing(offset: number, gaussianFwhm: number, width: number): number {
  const variance = (gaussianFwhm / FWHM_PER_SIGMA) ** 2;
  const x2 = offset * offset;
  const halfWidth2 = (width * width) / 4;
  return lorentzian(offset, width) * (1 + (variance * (3 * x2 - halfWidth2)) / (x2 + halfWidth2) ** 2);
}

function profile(offset: number, gaussianFwhm: number, width: number): number {
  if (Math.abs(offset) > FAR * gaussianFwhm) return wing(offset, gaussianFwhm, width);
  return width === 0 ? gaussian(offset, gaussianFwhm) : voigt(offset, gaussianFwhm, width);
}

/**
 * The same Gaussian with its axes turned so that E − ω(Q) changes along the first one only, as far as the branch is a
 * plane. The peak's whole width then lies along the quadrature's best axis.
 */
function alignedAxes(model: DispersionModel, branch: BranchModel, { centre, axes }: Probe): readonly Point4[] {
  const side = branch.hasBose && centre[3] < 0 ? -1 : 1;
  const offsetAt = (axis: Point4, t: number): number => {
    model.place(0, centre[0] + t * axis[0], centre[1] + t * axis[1], centre[2] + t * axis[2]);
    return t * axis[3] - side * branch.energy(0);
  };
  const [a, b, c] = axes.map((axis) => offsetAt(axis, 1) - offsetAt(axis, -1));
  if (!(norm([a, b, c]) > 0 && norm([a, b, c]) < Infinity)) return axes;
  const first = unit([a, b, c]);
  const third = unit(cross(first, Math.abs(first[2]) < 0.9 ? [0, 0, 1] : [1, 0, 0]));
  const turned: Vec3[] = [first, cross(third, first), third];
  return turned.map((mix) => centre.map((_, i) => mix[0] * axes[0][i] + mix[1] * axes[1][i] + mix[2] * axes[2][i]));
}

/** Lays out `count` nodes to suit the branch as the model's present values have it. */
export function cloudOf(model: DispersionModel, branch: BranchModel, probe: Probe, count: number): Cloud {
  const { nodes, weights } = normalQuadrature(count);
  const sites = new Float64Array(SITE.length * count);
  const transfers = new Float64Array(count);
  model.sites = sites;
  model.temperature = probe.temperature;
  const [first, second, third] = alignedAxes(model, branch, probe);
  const coordinate = (node: number, i: number): number =>
    probe.centre[i] + nodes[0][node] * first[i] + nodes[1][node] * second[i] + nodes[2][node] * third[i];
  for (let node = 0; node < count; node++) {
    model.place(SITE.length * node, coordinate(node, 0), coordinate(node, 1), coordinate(node, 2));
    transfers[node] = coordinate(node, 3);
  }
  return { probe, sites, transfers, weights };
}

/** The mean of I·[(n + 1)·L(E − ω) + n·L(E + ω)], or of I·L(E − ω) without the Bose factor. L has unit area. */
export function foldBranch(model: DispersionModel, branch: BranchModel, cloud: Cloud): number {
  const { probe, sites, transfers, weights } = cloud;
  const gaussianFwhm = FWHM_PER_SIGMA * probe.energySigma;
  model.sites = sites;
  model.temperature = probe.temperature;
  let sum = 0;
  for (let node = 0; node < weights.length; node++) {
    const site = SITE.length * node;
    const energy = branch.energy(site);
    const width = branch.width(site, energy);
    let response = profile(transfers[node] - energy, gaussianFwhm, width);
    if (branch.hasBose)
      response += model.occupation(energy) * (response + profile(transfers[node] + energy, gaussianFwhm, width));
    sum += weights[node] * branch.intensity(site, energy) * response;
  }
  return sum;
}

/** How wide a sharp, sloping mode looks through the resolution, on either side of its zone centre. */
import { FWHM_PER_SIGMA } from "../../physics/constants.ts";
import type { Vec3 } from "../../physics/vector.ts";
import type { Ellipsoid } from "./ellipsoid.ts";

/** A dispersion near the point, taken as a plane. */
export interface Slope {
  /** The name of its branch, if it comes from a file. */
  readonly name?: string;
  /** The branch's own energy at this Q, in meV, if it comes from a file. */
  readonly energy?: number;
  /** dE/dQ along Q, across it and upwards, in meV·Å. */
  readonly gradient: Vec3;
}

/** Full widths at half maximum in meV of the peak in a scan at constant Q. */
export interface PeakWidths {
  readonly width: number;
  /** That for the opposite slope, as on the other side of the zone centre. */
  readonly oppositeWidth: number;
}

/** A neutron meets the mode when ΔE − g·ΔQ makes up the scan's offset, so the peak's variance is nᵀCn, n = (−g, 1). */
function peakWidth({ fullCovariance }: Ellipsoid, [along, across, up]: Vec3, sign: number): number {
  const normal = [-sign * along, -sign * across, -sign * up, 1];
  let variance = 0;
  for (let i = 0; i < 4; i++) for (let j = 0; j < 4; j++) variance += normal[i] * fullCovariance[i][j] * normal[j];
  return FWHM_PER_SIGMA * Math.sqrt(variance);
}

export function peakWidths(resolution: Ellipsoid, gradient: Vec3): PeakWidths {
  return { width: peakWidth(resolution, gradient, 1), oppositeWidth: peakWidth(resolution, gradient, -1) };
}

/** Widths that differ by less than 2 % count as equal. */
export function focusingOf({ width, oppositeWidth }: PeakWidths): "focused" | "defocused" | "neutral" {
  if (Math.abs(width - oppositeWidth) < 0.02 * width) return "neutral";
  return width < oppositeWidth ? "focused" : "defocused";
}

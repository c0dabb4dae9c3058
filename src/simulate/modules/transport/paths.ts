/** The matter that lies ahead of each ray of a batch. */
import { CrossSections } from "../../../materials/material.ts";
import { BATCH_SIZE, column, type Rays } from "../../engine/rays.ts";
import type { NestedVolume } from "./nesting.ts";
import { findCrossings, newCrossings, type Crossings, type Medium } from "./volume.ts";

const changed = new Int32Array(BATCH_SIZE);

export class Paths {
  /** The optical depth τ = ∫Σ dl: the share exp(−τ) of a ray gets through untouched. */
  readonly depth = column();
  /** The distance in cm to where the ray leaves the last volume, or reaches the stop; 0 if it meets neither. */
  readonly end = column();
  /** For each volume. Those of one medium share theirs. */
  readonly sigma: readonly CrossSections[];
  /** The volume of the point that `locate` last found. */
  volume = 0;
  readonly #volumes: readonly NestedVolume[];
  readonly #stop: number;
  readonly #media = new Map<Medium, CrossSections>();
  readonly #crossings: readonly Crossings[];
  readonly #wavelengths = column();
  /** The surfaces on one ray's line, by distance, and the volume of each. */
  readonly #distances: Float64Array;
  readonly #owners: Int32Array;

  /** Lines end where they reach the volume with the index `stop`, if that is not −1. */
  constructor(volumes: readonly NestedVolume[], stop: number) {
    this.#volumes = volumes;
    this.#stop = stop;
    for (const { medium } of volumes) this.#media.set(medium, this.#media.get(medium) ?? new CrossSections(BATCH_SIZE));
    this.sigma = volumes.flatMap(({ medium }) => this.#media.get(medium) ?? []);
    this.#crossings = volumes.map(newCrossings);
    this.#distances = new Float64Array(4 * volumes.length);
    this.#owners = new Int32Array(4 * volumes.length);
  }

  /** Fills `end` alone. */
  findSurfaces(rays: Rays): void {
    const { count } = rays;
    const end = this.end.fill(0, 0, count);
    this.#volumes.forEach((volume, v) => {
      findCrossings(volume, rays, this.#crossings[v]);
      const [entry, gapStart, gapEnd, exit] = this.#crossings[v];
      for (let i = 0; i < count; i++) {
        const last = exit[i] > gapEnd[i] ? exit[i] : gapStart[i] > entry[i] ? gapStart[i] : 0;
        if (last > end[i]) end[i] = last;
      }
    });
    if (this.#stop >= 0) this.#cutAtStop(count);
  }

  /**
   * Fills all. `before` holds the same rays before a scattering, whose attenuation an elastic one leaves as it is.
   * `counted` is the cross section that makes up the depth.
   */
  measure(rays: Rays, before?: Paths, counted: "total" | "absorption" = "total"): void {
    const { count } = rays;
    const depth = this.depth.fill(0, 0, count);
    this.findSurfaces(rays);
    this.#wavelengths.set(rays.wavelength);
    for (const [medium, sigma] of this.#media) this.#findCrossSections(rays, medium, sigma, before);
    this.#volumes.forEach(({ host }, v) => {
      const [entry, gapStart, gapEnd, exit] = this.#crossings[v];
      const own = this.sigma[v][counted];
      const displaced = host < 0 ? undefined : this.sigma[host][counted];
      for (let i = 0; i < count; i++)
        depth[i] += (gapStart[i] - entry[i] + exit[i] - gapEnd[i]) * (displaced ? own[i] - displaced[i] : own[i]);
    });
  }

  /** The distance in cm at which ray `i` has passed this optical depth. It sets `volume`, to −1 if there is no matter. */
  locate(i: number, depth: number): number {
    if (this.#crossings.length === 1) return this.#locateInOnlyVolume(i, depth);
    const distances = this.#distances;
    const surfaces = this.#sortSurfaces(i);
    let found = 0;
    this.volume = -1;
    // A bit is set for each volume that holds the point. Guests follow their hosts, so the highest bit counts.
    for (let s = 0, holding = 0, left = depth; s < surfaces - 1 && left >= 0; s++) {
      holding ^= 1 << this.#owners[s];
      if (holding === 0) continue;
      const v = 31 - Math.clz32(holding);
      const sigma = this.sigma[v].total[i];
      const step = distances[s + 1] - distances[s];
      if (!(sigma * step > 0)) continue;
      this.volume = v;
      found = distances[s] + Math.min(step, left / sigma);
      left -= sigma * step;
    }
    return found;
  }

  /** With one volume, the surfaces are in order already. */
  #locateInOnlyVolume(i: number, depth: number): number {
    const crossings = this.#crossings[0];
    const sigma = this.sigma[0].total[i];
    const beforeGap = crossings[1][i] - crossings[0][i];
    const afterGap = crossings[3][i] - crossings[2][i];
    const path = depth / sigma;
    this.volume = sigma * (beforeGap + afterGap) > 0 ? 0 : -1;
    if (path < beforeGap || afterGap === 0) return crossings[0][i] + Math.min(path, beforeGap);
    return crossings[2][i] + Math.min(path - beforeGap, afterGap);
  }

  #sortSurfaces(i: number): number {
    const distances = this.#distances;
    const owners = this.#owners;
    let count = 0;
    for (let v = 0; v < this.#crossings.length; v++) {
      const crossings = this.#crossings[v];
      for (let k = 0; k < 4; k++) {
        if (!(crossings[k | 1][i] > crossings[k & 2][i])) continue;
        const distance = crossings[k][i];
        let s = count++;
        for (; s > 0 && distances[s - 1] > distance; s--) {
          distances[s] = distances[s - 1];
          owners[s] = owners[s - 1];
        }
        distances[s] = distance;
        owners[s] = v;
      }
    }
    return count;
  }

  #cutAtStop(count: number): void {
    const [entry, gapStart, gapEnd, exit] = this.#crossings[this.#stop];
    for (let i = 0; i < count; i++) {
      if (gapStart[i] === entry[i] && exit[i] === gapEnd[i]) continue;
      const limit = entry[i];
      this.end[i] = limit;
      for (let v = 0; v < this.#crossings.length; v++)
        for (let k = 0; k < 4; k++) this.#crossings[v][k][i] = Math.min(limit, this.#crossings[v][k][i]);
    }
  }

  #findCrossSections(rays: Rays, medium: Medium, sigma: CrossSections, before: Paths | undefined): void {
    const { material, attenuation } = medium;
    if (material && !(before && attenuation)) {
      const known = before && material.data.bragg?.kind !== "single-crystal" ? before.#media.get(medium) : undefined;
      const earlier = before && known ? before.#wavelengths : undefined;
      if (known) {
        sigma.total.set(known.total);
        sigma.absorption.set(known.absorption);
      }
      let count = 0;
      for (let i = 0; i < rays.count; i++)
        if (rays.weight[i] > 0 && (!earlier || rays.wavelength[i] !== earlier[i])) changed[count++] = i;
      material.crossSections(rays, changed, count, sigma);
    }
    attenuation?.(rays, sigma.total);
  }
}

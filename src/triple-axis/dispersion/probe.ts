/** What the spectrometer sees at each point of a curve: its resolution, in the crystal's own coordinates. */
import type { Cell } from "../../crystal/cell.ts";
import { planeFromHkl, scatteringPlane } from "../../crystal/orientation.ts";
import { apply, type Vec3 } from "../../physics/vector.ts";
import { InputError, type Problem } from "../../text/errors.ts";
import { significant } from "../../text/format.ts";
import type { Curve } from "../analysis/curve.ts";
import { temperatureOf } from "../analysis/fit-curves.ts";
import { settingAt } from "../angles.ts";
import { lengthOf } from "../kinematics.ts";
import { cholesky, type Matrix4, type ResolutionMethod } from "../resolution/ellipsoid.ts";
import { bestMethod, resolutionOf } from "../resolution/methods.ts";
import { applySpectrometer, spectrometerOfScan } from "../spectrometer/apply.ts";
import type { SpectrometerFile } from "../spectrometer/description.ts";
import { corrected } from "./correction.ts";

/** A point (h, k, l, E), or a step between two. */
export type Point4 = readonly number[];

/**
 * A Gaussian resolution. With three independent unit normals t, its Q is that of `centre` + Σ tᵢ·`axes`ᵢ. At that Q, its
 * energy is a Gaussian about the same sum's E, with the standard deviation `energySigma`.
 */
export interface Probe {
  readonly centre: Point4;
  readonly axes: readonly Point4[];
  readonly energySigma: number;
  readonly r0: number;
  readonly temperature: number;
}

/** The columns of the covariance's Cholesky factor are such axes. `toHkl` takes (ΔQ∥, ΔQ⊥, ΔQz) to the crystal's indices. */
export function axesOf(covariance: Matrix4, toHkl: (step: Vec3) => Vec3): Pick<Probe, "axes" | "energySigma"> {
  const [along, across, up, energy] = cholesky(covariance);
  return { axes: [0, 1, 2].map((i) => [...toHkl([along[i], across[i], up[i]]), energy[i]]), energySigma: energy[3] };
}

/** The probe at this share of the way from one point to the next. */
export function probeBetween(from: Probe, to: Probe, share: number): Probe {
  const mix = (a: number, b: number): number => a + share * (b - a);
  const mixPoints = (a: Point4, b: Point4): Point4 => a.map((value, i) => mix(value, b[i]));
  return {
    centre: mixPoints(from.centre, to.centre),
    axes: from.axes.map((axis, i) => mixPoints(axis, to.axes[i])),
    energySigma: mix(from.energySigma, to.energySigma),
    r0: mix(from.r0, to.r0),
    temperature: mix(from.temperature, to.temperature),
  };
}

export interface ProbedCurve {
  readonly curve: Curve;
  readonly cell: Cell;
  readonly method: ResolutionMethod;
  /** One for each point. The temperature is NaN if the scan records none. */
  readonly probes: readonly Probe[];
  readonly warnings: readonly Problem[];
}

/** Without a spectrometer file, the resolution is that of the collimations which the scan records. */
export function probeCurve(curve: Curve, spectrometer?: SpectrometerFile): ProbedCurve {
  const file = curve.files[0];
  const recorded = curve.points.at(0)?.rows[0].data.scan;
  if (!recorded) throw new InputError("a folded fit needs Q and the energies, which the file does not give", { file });
  const scan = spectrometer ? applySpectrometer(recorded, spectrometer) : recorded;
  const lacking = scan.missing?.cell ?? scan.missing?.plane ?? scan.missing?.fixedEnergy;
  if (lacking) throw new InputError(`a folded fit needs the whole geometry, but ${lacking.message}`, { file });
  if (scan.spectrometer.twoAxis)
    throw new InputError("a folded fit needs an analyser, and the scan had none", { file });
  if (!spectrometer && !scan.optics.horizontal)
    throw new InputError("the file records no collimations, so a folded fit needs --spectrometer", { file });
  const asSet = spectrometerOfScan(scan, spectrometer);
  const method = bestMethod(asSet);
  const resolutionAt = resolutionOf(asSet, method);
  const plane = scatteringPlane(scan.cell, scan.u, scan.v, { file });
  const meanTemperature = temperatureOf(curve) ?? NaN;

  const probes = curve.points.map(({ x, hkl, e, fixedEnergy, temperature = meanTemperature }): Probe => {
    const refuse = (cause: string): Error =>
      new InputError(`the point at ${curve.axis.name} = ${significant(x)} has no resolution, as ${cause}`, { file });
    if (!hkl || e === undefined) throw refuse("its Q or its energy transfer is unknown");
    const { triangle, unoriented } = settingAt(scan, plane, { hkl, e, fixedEnergy });
    if (unoriented) throw refuse("its Q lies out of the scattering plane");
    const resolution = triangle && resolutionAt(triangle);
    if (!resolution) throw refuse("the spectrometer cannot reach it");
    const q = planeFromHkl(plane, hkl);
    const cos = q[0] / lengthOf(q);
    const sin = q[1] / lengthOf(q);
    const toHkl = ([along, across, up]: Vec3): Vec3 =>
      apply(plane.toHkl, [along * cos - across * sin, along * sin + across * cos, up]);
    const r0 = curve.normalisation.per === "monitor" ? resolution.r0PerMonitor : resolution.r0;
    const { offset, fullCovariance } = corrected(resolution.fullCovariance, curve.points[0].rows[0].data.traced);
    const shift = toHkl([offset[0], offset[1], offset[2]]);
    const centre = [...hkl.map((index, i) => index + shift[i]), e + offset[3]];
    return { centre, ...axesOf(fullCovariance, toHkl), r0, temperature };
  });
  const warnings = scan.warnings.filter(({ message }) => !recorded.warnings.some((own) => own.message === message));
  if (!spectrometer) {
    const message =
      "without --spectrometer, crystals count as flat, and usual values stand in for unrecorded mosaics and vertical divergences";
    warnings.push({ message });
  }
  return { curve, cell: scan.cell, method, probes, warnings };
}

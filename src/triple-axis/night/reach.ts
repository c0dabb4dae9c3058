/**
 * Which parts of the scattering plane a spectrometer cannot reach at one pair of energies. Every setting is an azimuth
 * φ of ki and a scattering angle. Each limit and dark angle is a range of one of them, or of the azimuth of kf, so its
 * region in Q is the image of a rectangle, and the outline is exact.
 */
import { wavenumberFromEnergy } from "../../physics/conversions.ts";
import type { Vec2 } from "../../physics/vector.ts";
import { triangleAt, type Setting } from "../angles.ts";
import { azimuthOf, momentumTransfer, polar, transferOf } from "../kinematics.ts";
import type { ScanPlan } from "../plan.ts";
import { isInSector } from "../spectrometer/blocking.ts";
import type { DarkAngle } from "../spectrometer/description.ts";

export interface DarkRegion {
  /** The name of the dark angle, or `limits of A3`. */
  readonly name: string;
  readonly beam?: "incoming" | "outgoing";
  /** In Å⁻¹, in the plane's frame. */
  readonly outline: readonly Vec2[];
}

export interface Reach {
  /** The least and the greatest |Q| that A4 allows, in Å⁻¹. */
  readonly radii: Vec2;
  readonly regions: readonly DarkRegion[];
}

/** The step of an outline, in degrees. */
const STEP = 1;

/** The same sector with its end at most one turn after its start. */
const anticlockwise = (from: number, to: number): Vec2 => [from, from + ((((to - from) % 360) + 360) % 360)];

/** Walks round the rectangle of two ranges of angles, and gives the Q of each place. */
function outlineOf(azimuths: Vec2, angles: Vec2, qAt: (azimuth: number, angle: number) => Vec2): Vec2[] {
  const along = (from: number, to: number): number[] => {
    const count = Math.max(1, Math.ceil(Math.abs(to - from) / STEP));
    return Array.from({ length: count }, (_, i) => from + ((to - from) * i) / count);
  };
  return [
    ...along(azimuths[0], azimuths[1]).map((azimuth) => qAt(azimuth, angles[0])),
    ...along(angles[0], angles[1]).map((angle) => qAt(azimuths[1], angle)),
    ...along(azimuths[1], azimuths[0]).map((azimuth) => qAt(azimuth, angles[1])),
    ...along(angles[1], angles[0]).map((angle) => qAt(azimuths[0], angle)),
  ];
}

/** The magnitudes of A4, within its limits, at which the outgoing beam lies in a sector that is fixed to the beam. */
function darkScatteringAngles({ from, to }: DarkAngle, sense: number, [least, most]: Vec2): Vec2[] {
  const [start, end] = sense > 0 ? anticlockwise(from, to) : anticlockwise(-to, -from);
  const turns = 360 * Math.floor(start / 360);
  return [turns, turns + 360]
    .map((shift): Vec2 => [Math.max(least, start - shift), Math.min(most, end - shift)])
    .filter(([low, high]) => low < high);
}

export function reachAt({ scan, spectrometer, options }: ScanPlan, { ei, ef }: Pick<Setting, "ei" | "ef">): Reach {
  const ki = wavenumberFromEnergy(ei);
  const kf = wavenumberFromEnergy(ef);
  const sense = scan.spectrometer.senses[1];
  const { limits = {}, darkAngles = [] } = spectrometer ?? {};
  const angles: Vec2 = [Math.min(limits.a4?.[0] ?? 0, options.maxA4), options.maxA4];
  const byIncident = (azimuth: number, angle: number): Vec2 =>
    transferOf({ ki: polar(ki, azimuth), kf: polar(kf, azimuth + sense * angle) });
  const byScattered = (azimuth: number, angle: number): Vec2 => byIncident(azimuth - sense * angle, angle);
  const ring = (range: Vec2): Vec2[] => outlineOf([0, 360], range, byIncident);

  const regions = darkAngles.flatMap((sector, i): DarkRegion[] => {
    const { name = `dark angle ${i + 1}`, from, to } = sector;
    // Seen from the sample, the incoming beam lies opposite to ki.
    if (sector.fixedTo === "sample")
      return [
        { name, beam: "incoming", outline: outlineOf(anticlockwise(from + 180, to + 180), angles, byIncident) },
        { name, beam: "outgoing", outline: outlineOf(anticlockwise(from, to), angles, byScattered) },
      ];
    if (isInSector(sector, 180)) return [{ name, beam: "incoming", outline: ring(angles) }];
    return darkScatteringAngles(sector, sense, angles).map((range) => ({
      name,
      beam: "outgoing",
      outline: ring(range),
    }));
  });
  if (limits.a3 && limits.a3[1] - limits.a3[0] < 360) {
    const byMotor = (a3: number, angle: number): Vec2 =>
      byIncident(azimuthOf(triangleAt(scan.spectrometer, ei, ef, { a3, a4: 0 }).ki), angle);
    regions.push({ name: "limits of A3", outline: outlineOf([limits.a3[1], limits.a3[0] + 360], angles, byMotor) });
  }
  return { radii: [momentumTransfer(ki, kf, angles[0]), momentumTransfer(ki, kf, angles[1])], regions };
}

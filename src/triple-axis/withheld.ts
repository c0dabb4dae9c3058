/** What cannot be said about a scan whose file lacks a part of the geometry, and why. */
import { frameFromHkl, type ScatteringPlane } from "../crystal/orientation.ts";
import { norm, scale, subtract } from "../physics/vector.ts";
import type { Problem } from "../text/errors.ts";
import { counted } from "../text/format.ts";
import { describePoints } from "./coordinates.ts";
import type { PlannedPoint } from "./planned-point.ts";
import type { GeometryPart, Scan } from "./scan.ts";
import type { Spurion } from "./spurions/spurion.ts";

type Point = Pick<PlannedPoint, "hkl" | "unoriented" | "tolerances">;

const CONSEQUENCES: Readonly<Record<GeometryPart, string>> = {
  cell: "the cell is unknown, so h, k and l are Q in Å⁻¹ and the sample's reflections are not sought; give --lattice",
  plane: "the scattering plane is unknown, so A3 and most single-crystal spurions are left out; give --u and --v",
  fixedEnergy: "the energy is unknown, so no row has angles or spurions; give --fixed-energy",
  dM: "the monochromator's spacing is unknown, so A1, A2 and the resolution are left out; give --d-monochromator",
  dA: "the analyser's spacing is unknown, so A5, A6 and the resolution are left out; give --d-analyser",
};

/** Why there is no resolution even with collimations, or undefined if there can be one. */
export function whyNoResolution({ spectrometer, missing }: Scan): string | undefined {
  if (spectrometer.twoAxis) return "the resolution needs an analyser, and none was in the beam";
  return (missing?.dM ?? missing?.dA) && "the resolution needs the plane spacings of monochromator and analyser";
}

/** Whether every angle and every process is known, as a suggestion or a simulation of the scan needs. */
export const hasWholeGeometry = ({ missing, spectrometer }: Scan, points: readonly Point[]): boolean =>
  !missing && !spectrometer.twoAxis && !points.some(({ unoriented }) => unoriented);

/** Whether a match holds, although the analyser or the crystal's orientation may be missing. */
export function holdsAt(scan: Scan, plane: ScatteringPlane, point: Point, spurion: Spurion): boolean {
  const route = spurion.kind === "powder" ? spurion.route : spurion.kind;
  const order = "n" in spurion && spurion.n === spurion.m && !route.startsWith("incoherent") ? spurion.n : undefined;
  // Without an analyser the neutron keeps its energy and its order.
  if (scan.spectrometer.twoAxis && order === undefined) return false;
  // Rings and incoherent scattering do not depend on the orientation.
  if (!point.unoriented || spurion.kind === "powder" || spurion.kind === "energy-coincidence") return true;
  if (order === undefined || scan.missing?.cell) return false;
  // Equal orders n probe n·Q, however the crystal is turned about Q.
  const reflection = spurion.source?.apparentHkl ?? spurion.hkl;
  return norm(frameFromHkl(plane, subtract(scale(point.hkl, order), reflection))) <= point.tolerances.q;
}

/** One warning for each thing that is left out, with its cause and its cure. */
export function withheldWarnings(scan: Scan, points: readonly Point[]): Problem[] {
  const { file, missing = {}, readings = [] } = scan;
  const warnings: Problem[] = Object.entries(CONSEQUENCES).flatMap(([part, consequence]) => {
    const why = missing[part as GeometryPart];
    return why ? [{ ...why, message: `${why.message}: ${consequence}` }] : [];
  });
  const add = (message: string): unknown => warnings.push({ file, message });
  if (scan.spectrometer.twoAxis)
    add(
      "no analyser was in the beam: the scan is taken as elastic, without A5, A6, the analyser's spurions or a resolution",
    );
  const tilted = (missing.cell ?? missing.plane) ? [] : points.flatMap(({ unoriented }, i) => (unoriented ? [i] : []));
  if (tilted.length > 0)
    add(
      `Q is out of the plane at ${describePoints(tilted)}, so the arcs were tilted or u and v are wrong: ` +
        "A3 and most single-crystal spurions are left out there; give the true plane with --u and --v",
    );
  if (missing.plane && !missing.cell && scan.points.some(({ fromAngles }) => fromAngles))
    add("Q is taken from the angles, and without the plane only its length is right, not h, k and l themselves");
  const unplaced = readings.length - scan.points.length;
  if (unplaced > 0 && !missing.fixedEnergy)
    add(`the file gives no Q and energy transfer for ${counted(unplaced, "row")}, of which only the counts are read`);
  return warnings;
}

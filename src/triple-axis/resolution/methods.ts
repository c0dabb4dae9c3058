/** The analytic methods of resolution behind one function, and which of them a spectrometer file allows. */
import { energyFromWavenumber, wavenumberFromEnergy } from "../../physics/conversions.ts";
import { aPositiveNumber, objectWith, oneOf } from "../../text/arguments.ts";
import { InputError } from "../../text/errors.ts";
import { significant } from "../../text/format.ts";
import { closeTriangle, lengthOf, takeOffAngle, type Triangle } from "../kinematics.ts";
import { aSpectrometer } from "../spectrometer/arguments.ts";
import { collimationWidths, type SpectrometerFile } from "../spectrometer/description.ts";
import { armOpticsOf, unboundedVolume, type Spread } from "./arms.ts";
import { cooperNathansCovariance } from "./cooper-nathans.ts";
import { ellipsoidOf, type FullResolution, type ResolutionMethod } from "./ellipsoid.ts";
import { ECKOLD_SOBOLEV_SIZES, finiteSizeSpread, POPOVICI_SIZES } from "./popovici.ts";

/** The methods with their names in print, from the one that takes most into account to the one that takes least. */
export const RESOLUTION_METHODS: Readonly<Record<ResolutionMethod, string>> = {
  popovici: "Popovici",
  "eckold-sobolev": "Eckold-Sobolev",
  "cooper-nathans": "Cooper-Nathans",
};

/** The same with the tracing of rays, which `simulate/triple-axis/traced-resolution.ts` does. */
export const METHOD_NAMES = { ...RESOLUTION_METHODS, traced: "Traced" } as const;

const METHODS = Object.keys(RESOLUTION_METHODS) as ResolutionMethod[];

/** With unbounded parts, an arm that is open on both sides of its crystal would accept every angle. */
function missingCollimators(spectrometer: SpectrometerFile, key: "collimation" | "verticalCollimation"): string[] {
  const widths = spectrometer[key];
  if (!widths) return [key];
  const arms = { before: widths.slice(0, 2), after: widths.slice(2) };
  return Object.entries(arms)
    .filter(([, own]) => own.every((width) => width === "open"))
    .map(([position]) => `a ${key} ${position} the sample that is not open`);
}

/** The keys that a method needs and the file does not give, such as `analyser.width`. */
export function missingFor(spectrometer: SpectrometerFile, method: ResolutionMethod): string[] {
  const lacking = (
    part: "source" | "monochromator" | "sample" | "analyser" | "detector",
    ...keys: string[]
  ): string[] => {
    const given: Record<string, unknown> = { ...spectrometer[part] };
    return keys.filter((key) => given[key] === undefined).map((key) => `${part}.${key}`);
  };
  const ofCrystals = (...keys: string[]): string[] => [
    ...lacking("monochromator", ...keys),
    ...lacking("analyser", ...keys),
  ];
  if (method === "cooper-nathans")
    return [
      ...ofCrystals("mosaic"),
      ...missingCollimators(spectrometer, "collimation"),
      ...missingCollimators(spectrometer, "verticalCollimation"),
    ];
  const outlines = [
    ...(spectrometer.distances ? [] : ["distances"]),
    ...lacking("source", "width", "height"),
    ...ofCrystals("mosaic", "width", "height"),
    ...lacking("detector", "width", "height"),
  ];
  if (method === "eckold-sobolev") return outlines;
  const across = spectrometer.sample?.shape === "cylinder" ? ["diameter"] : ["width", "depth"];
  return [...outlines, ...ofCrystals("thickness"), ...lacking("sample", ...across, "height")];
}

const needsOf = (spectrometer: SpectrometerFile, method: ResolutionMethod): string =>
  `the ${RESOLUTION_METHODS[method]} method needs ${missingFor(spectrometer, method).join(", ")}`;

/** As `bestMethod`, but undefined where the file allows none. */
export const allowedMethod = (spectrometer: SpectrometerFile): ResolutionMethod | undefined =>
  METHODS.find((method) => missingFor(spectrometer, method).length === 0);

/** The first of `RESOLUTION_METHODS` that the file has all the keys for. */
export function bestMethod(spectrometer: SpectrometerFile): ResolutionMethod {
  const method = allowedMethod(spectrometer);
  if (method) return method;
  throw new InputError(
    METHODS.toReversed().map((own) => ({ file: spectrometer.file, message: needsOf(spectrometer, own) })),
  );
}

function unboundedSpread(spectrometer: SpectrometerFile): (triangle: Triangle) => Spread {
  const { senses, monochromator, sample, analyser, collimation, verticalCollimation } = spectrometer;
  const open = ["open", "open", "open", "open"] as const;
  const covarianceAt = cooperNathansCovariance(
    { dM: monochromator.dSpacing, dA: analyser.dSpacing, senses },
    {
      horizontal: collimationWidths(collimation ?? open),
      vertical: collimationWidths(verticalCollimation ?? open),
      monochromatorMosaic: monochromator.mosaic ?? NaN,
      sampleMosaic: sample?.mosaic ?? 0,
      analyserMosaic: analyser.mosaic ?? NaN,
    },
    { monochromator: monochromator.verticalMosaic, sample: sample?.verticalMosaic, analyser: analyser.verticalMosaic },
  );
  const incident = armOpticsOf(spectrometer, "monochromator");
  const scattered = armOpticsOf(spectrometer, "analyser");
  return (triangle) => ({
    covariance: covarianceAt(triangle),
    incidentVolume: unboundedVolume(incident, lengthOf(triangle.ki)),
    scatteredVolume: unboundedVolume(scattered, lengthOf(triangle.kf)),
  });
}

/**
 * Gives the resolution at any scattering triangle, whose own sense counts at the sample. It is undefined past a
 * crystal's Bragg cut-off, and where the ellipsoid has no volume.
 */
export function resolutionOf(
  spectrometer: SpectrometerFile,
  method: ResolutionMethod = bestMethod(spectrometer),
): (triangle: Triangle) => FullResolution | undefined {
  if (missingFor(spectrometer, method).length > 0) {
    const allowed = allowedMethod(spectrometer);
    const advice = allowed ? `; the file has enough for ${allowed}` : "";
    throw new InputError(needsOf(spectrometer, method) + advice, { file: spectrometer.file });
  }
  const spreadAt =
    method === "cooper-nathans"
      ? unboundedSpread(spectrometer)
      : finiteSizeSpread(spectrometer, method === "popovici" ? POPOVICI_SIZES : ECKOLD_SOBOLEV_SIZES);
  return (triangle) => {
    const { covariance, incidentVolume, scatteredVolume } = spreadAt(triangle);
    const ellipsoid = ellipsoidOf(covariance);
    if (!ellipsoid) return undefined;
    const kf = lengthOf(triangle.kf);
    const r0 = (kf / lengthOf(triangle.ki)) * incidentVolume * scatteredVolume;
    return Object.assign(ellipsoid, { method, r0, r0PerMonitor: kf * scatteredVolume });
  };
}

/** The incident and the final energy in meV, and the length of Q in Å⁻¹. */
export interface ResolutionPoint {
  readonly ei: number;
  readonly ef: number;
  readonly q: number;
}

/** The triangle at a point, with Q along x. It throws if the spectrometer cannot form it. */
export function triangleFor(spectrometer: SpectrometerFile, { ei, ef, q }: ResolutionPoint): Triangle {
  const ki = wavenumberFromEnergy(ei);
  const kf = wavenumberFromEnergy(ef);
  for (const [role, k] of [
    ["monochromator", ki],
    ["analyser", kf],
  ] as const) {
    const { dSpacing } = spectrometer[role];
    if (takeOffAngle(dSpacing, k) !== undefined) continue;
    const least = significant(energyFromWavenumber(Math.PI / dSpacing));
    throw new InputError(
      `the ${role} reflects nothing below ${least} meV, so not ${significant(energyFromWavenumber(k))} meV`,
    );
  }
  const triangle = closeTriangle([q, 0], ki, kf, spectrometer.senses[1]);
  if (triangle) return triangle;
  const reach = `from ${significant(Math.abs(ki - kf))} to ${significant(ki + kf)} Å⁻¹`;
  throw new InputError(`the scattering triangle does not close at Q = ${q} Å⁻¹; these energies reach ${reach}`);
}

/** The resolution at one point, by the best method that the file allows unless one is named. */
export function resolutionAt(
  spectrometer: SpectrometerFile,
  point: ResolutionPoint,
  method?: ResolutionMethod,
): FullResolution {
  aSpectrometer(spectrometer, "spectrometer");
  objectWith({ ei: aPositiveNumber, ef: aPositiveNumber, q: aPositiveNumber })(point, "point");
  if (method !== undefined) oneOf(...METHODS)(method, "method");
  const resolution = resolutionOf(spectrometer, method)(triangleFor(spectrometer, point));
  if (resolution) return resolution;
  throw new InputError(
    "the resolution has no volume here, as ki and kf are in line or a crystal scatters straight back",
  );
}

/** What a plan assumed about its scan and its spectrometer. */
import type { PlanOptics } from "./plan-optics.ts";
import type { PlanSettings } from "./planned-point.ts";
import { USUAL_OPTICS } from "./resolution/cooper-nathans.ts";
import { missingFor, RESOLUTION_METHODS } from "./resolution/methods.ts";
import type { Scan } from "./scan.ts";
import { spectrometerOfScan } from "./spectrometer/apply.ts";
import type { SpectrometerFile } from "./spectrometer/description.ts";
import { formatSenses } from "./warnings.ts";
import { whyNoResolution } from "./withheld.ts";

/** In minutes. Files give such a collimation where there is no collimator. */
const OPEN = 200;
const NO_RESOLUTION = "so there is no resolution, and the tolerances stand in for each spurion's width.";
const STAND_INS = {
  vertical: `vertical collimations of ${USUAL_OPTICS.vertical[0]}′`,
  monochromator: `a monochromator mosaic of ${USUAL_OPTICS.monochromatorMosaic}′`,
  analyser: `an analyser mosaic of ${USUAL_OPTICS.analyserMosaic}′`,
};

function scanOpticsNotes(scan: Scan): (string | false)[] {
  const { optics, spectrometer } = scan;
  if (!optics.horizontal) return [`The horizontal collimations are unknown, ${NO_RESOLUTION}`];
  if (whyNoResolution(scan)) return [];
  const assumed = [
    optics.vertical === undefined && STAND_INS.vertical,
    optics.monochromatorMosaic === undefined && STAND_INS.monochromator,
    optics.analyserMosaic === undefined && STAND_INS.analyser,
    optics.sampleMosaic === undefined && "no sample mosaic",
    spectrometer.convention !== "ill" && `the senses ${formatSenses(spectrometer.senses)}`,
  ].filter((value) => value !== false);
  return [
    assumed.length > 0 && `The resolution assumes ${assumed.join(", ")}.`,
    optics.horizontal.some((width) => width >= OPEN) &&
      "With open collimators the real widths are set by apertures and focusing, and can be far smaller.",
  ];
}

/** What the scan sets otherwise than the file, what stands in for missing keys, and what a better method would need. */
function fileOpticsNotes(scan: Scan, file: SpectrometerFile, used: PlanOptics): (string | false)[] {
  const { resolutionMethod: method, spectrometer = file } = used;
  const given = spectrometerOfScan(scan, file);
  const geometry = ({ senses, monochromator, analyser }: SpectrometerFile): string =>
    `senses ${formatSenses(senses)}, dM = ${monochromator.dSpacing} Å and dA = ${analyser.dSpacing} Å`;
  const overridden =
    !scan.measurement &&
    geometry(given) !== geometry(file) &&
    `The scan's ${geometry(given)} replace the spectrometer's.`;
  if (whyNoResolution(scan)) return [overridden];
  const lacking = (better: keyof typeof RESOLUTION_METHODS): string =>
    `The ${RESOLUTION_METHODS[better]} method needs ${missingFor(spectrometer, better).join(", ")}`;
  if (!method) return [overridden, `${lacking("cooper-nathans")}. ${lacking("popovici")}, ${NO_RESOLUTION}`];
  const assumed = [
    given.verticalCollimation !== undefined || spectrometer.verticalCollimation === undefined ? [] : STAND_INS.vertical,
    given.monochromator.mosaic === undefined ? STAND_INS.monochromator : [],
    given.analyser.mosaic === undefined ? STAND_INS.analyser : [],
    given.sample?.mosaic === undefined ? "no sample mosaic" : [],
  ].flat();
  return [
    overridden,
    assumed.length > 0 && `The resolution assumes ${assumed.join(", ")}.`,
    method !== "popovici" && `${lacking("popovici")}.`,
  ];
}

export function scanNotes(scan: Scan, { crystal, spectrometer }: PlanSettings, used: PlanOptics): string[] {
  return [
    !crystal && "Without a crystal structure every integer reflection counts, also those that are absent.",
    ...(spectrometer ? fileOpticsNotes(scan, spectrometer, used) : scanOpticsNotes(scan)),
  ].filter((note) => typeof note === "string");
}

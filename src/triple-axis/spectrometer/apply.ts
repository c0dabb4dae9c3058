/** Puts a scan on a spectrometer, and tells how a scan has the spectrometer set. */
import { InputError, type Problem } from "../../text/errors.ts";
import { aScanToPlan } from "../arguments.ts";
import { modifyScan, type ScanChanges } from "../modify.ts";
import { USUAL_OPTICS } from "../resolution/cooper-nathans.ts";
import { JITTER, type Collimations, type Optics, type Scan } from "../scan.ts";
import { aSpectrometer } from "./arguments.ts";
import { collimationWidths, WIDEST_COLLIMATION, type BraggCrystal, type SpectrometerFile } from "./description.ts";

/** Plane spacings that differ by less than this fraction are those of one crystal. */
const SAME_SPACING = 0.01;

const isSameSpacing = (a: number, b: number): boolean => Math.abs(a / b - 1) <= SAME_SPACING;

const opticsOf = ({
  collimation,
  verticalCollimation,
  monochromator,
  sample,
  analyser,
}: SpectrometerFile): Partial<Optics> => ({
  horizontal: collimation && collimationWidths(collimation),
  vertical: verticalCollimation && collimationWidths(verticalCollimation),
  monochromatorMosaic: monochromator.mosaic,
  sampleMosaic: sample?.mosaic,
  analyserMosaic: analyser.mosaic,
});

/** A plan takes the whole geometry. A measured scan takes only the spacings that its own file lacks. */
function geometryFor(scan: Scan, { monochromator, analyser, senses, convention }: SpectrometerFile): ScanChanges {
  if (!scan.measurement) return { dM: monochromator.dSpacing, dA: analyser.dSpacing, senses, convention };
  return { dM: scan.missing?.dM && monochromator.dSpacing, dA: scan.missing?.dA && analyser.dSpacing };
}

/** Where the scan, which has kept its own values, disagrees with the spectrometer. */
function disagreements(scan: Scan, spectrometer: SpectrometerFile): Problem[] {
  const { dM, dA, senses, twoAxis } = scan.spectrometer;
  const { monochromator, analyser, fixed, fixedEnergy } = spectrometer;
  const signs = (own: readonly number[]): string => own.map((sense) => (sense > 0 ? "+" : "-")).join("");
  const energy = (side: string, value: number): string =>
    `${side === "ei" ? "Ei" : "Ef"} = ${Number(value.toFixed(3))} meV`;
  const pairs: [own: string, other: string][] = [];
  if (!isSameSpacing(dM, monochromator.dSpacing)) pairs.push([`dM = ${dM} Å`, `${monochromator.dSpacing} Å`]);
  if (!twoAxis && !isSameSpacing(dA, analyser.dSpacing)) pairs.push([`dA = ${dA} Å`, `${analyser.dSpacing} Å`]);
  if (signs(senses) !== signs(spectrometer.senses)) pairs.push([`senses ${signs(senses)}`, signs(spectrometer.senses)]);
  if (fixed && fixedEnergy && (fixed !== scan.fixed || Math.abs(fixedEnergy - scan.fixedEnergy) > JITTER.e))
    pairs.push([`fixed ${energy(scan.fixed, scan.fixedEnergy)}`, energy(fixed, fixedEnergy)]);
  return pairs.map(([own, other]) => ({
    file: scan.file,
    message: `the scan keeps its own ${own}, although ${spectrometer.file ?? "the spectrometer"} has ${other}`,
  }));
}

/**
 * The scan with the spectrometer's crystals, senses, collimations and mosaics. A measured scan keeps the geometry that
 * it recorded, and a scan from a file keeps its fixed energy. Where those disagree, the scan gains a warning.
 */
export function applySpectrometer(scan: Scan, spectrometer: SpectrometerFile): Scan {
  aScanToPlan(scan, "scan");
  aSpectrometer(spectrometer, "spectrometer");
  const { fixed, fixedEnergy } = spectrometer;
  const takesEnergy = scan.missing?.fixedEnergy !== undefined || (scan.file === undefined && !scan.measurement);
  const applied = modifyScan(scan, {
    ...geometryFor(scan, spectrometer),
    ...(takesEnergy ? { fixed, fixedEnergy } : {}),
    optics: opticsOf(spectrometer),
  });
  return { ...applied, warnings: [...applied.warnings, ...disagreements(applied, spectrometer)] };
}

/** A crystal with the scan's values. Its name goes if the scan's spacing is another crystal's. */
const crystalAsSet = (own: BraggCrystal | undefined, dSpacing: number, mosaic: number | undefined): BraggCrystal => ({
  ...own,
  crystal: own && isSameSpacing(own.dSpacing, dSpacing) ? own.crystal : undefined,
  dSpacing,
  mosaic: mosaic ?? own?.mosaic,
});

function withOpenPaths(widths: Collimations | undefined): SpectrometerFile["collimation"] {
  if (!widths) return undefined;
  const [a, b, c, d] = widths.map((width) => (width >= WIDEST_COLLIMATION ? "open" : width));
  return [a, b, c, d];
}

/**
 * The spectrometer as this scan has it set: the scan's spacings, senses, fixed energy, collimations and mosaics, and the
 * rest from the file. Without a file, the usual mosaics and vertical divergences stand in for those that the scan lacks.
 */
export function spectrometerOfScan(scan: Scan, spectrometer?: SpectrometerFile): SpectrometerFile {
  const { dM, dA, senses, convention, twoAxis } = scan.spectrometer;
  const unknown = scan.missing?.dM ?? (twoAxis ? undefined : scan.missing?.dA);
  if (unknown) throw new InputError([unknown]);
  const optics: Partial<Optics> = spectrometer ? scan.optics : { ...USUAL_OPTICS, ...scan.optics };
  return {
    ...spectrometer,
    senses,
    convention,
    fixed: scan.fixed,
    fixedEnergy: scan.fixedEnergy,
    collimation: withOpenPaths(optics.horizontal) ?? spectrometer?.collimation,
    verticalCollimation: withOpenPaths(optics.vertical) ?? spectrometer?.verticalCollimation,
    monochromator: crystalAsSet(spectrometer?.monochromator, dM, optics.monochromatorMosaic),
    sample: { ...spectrometer?.sample, mosaic: optics.sampleMosaic ?? spectrometer?.sample?.mosaic },
    analyser: crystalAsSet(spectrometer?.analyser, dA, optics.analyserMosaic),
  };
}

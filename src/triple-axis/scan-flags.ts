/** Changes to a scan as the command line and the workbench's form name them. */
import type { ScanChanges } from "./modify.ts";
import type { Collimations } from "./scan.ts";

export interface ScanFlags extends Omit<ScanChanges, "cell" | "count" | "dM" | "dA" | "optics"> {
  readonly lattice?: number[];
  readonly latticeAngles?: number[];
  readonly points?: number;
  readonly dMonochromator?: number;
  readonly dAnalyser?: number;
  readonly collimation?: Collimations;
  readonly verticalCollimation?: Collimations;
  readonly monochromatorMosaic?: number;
  readonly sampleMosaic?: number;
  readonly analyserMosaic?: number;
}

export function changesFrom(flags: ScanFlags): ScanChanges {
  const [a, b, c, ...angles] = flags.lattice ?? [];
  const [alpha, beta, gamma] = flags.latticeAngles ?? angles;
  const { monochromatorMosaic, sampleMosaic, analyserMosaic } = flags;
  const mosaics = { monochromatorMosaic, sampleMosaic, analyserMosaic };
  return {
    ...flags,
    cell: { a, b, c, alpha, beta, gamma },
    count: flags.points,
    dM: flags.dMonochromator,
    dA: flags.dAnalyser,
    optics: { horizontal: flags.collimation, vertical: flags.verticalCollimation, ...mosaics },
  };
}

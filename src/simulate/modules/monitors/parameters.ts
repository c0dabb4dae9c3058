/** Parameters that many monitors share. */
import type { Vec3 } from "../../../physics/vector.ts";
import type { BuildContext } from "../../engine/module.ts";
import { choice, outputFile, real, toggle, type Values } from "../../engine/parameters.ts";
import { direction } from "../common.ts";
import { MAX_BINS } from "./axis.ts";

export const BINS = { min: 1, max: MAX_BINS } as const;
export const LIMIT = { optional: true, group: "Filters" } as const;

export const monitorParameters = {
  file: outputFile({ flag: "O", gui: "monitor_file" }),
  weighted: toggle({ flag: "p", gui: "prob_w", default: true, help: "or counts each ray as 1", group: "Counting" }),
  exclusive: toggle({
    flag: "e",
    gui: "excl_counts",
    default: false,
    help: "lets only counted rays go on",
    group: "Counting",
  }),
};

export const wavelengthFilter = {
  minWavelength: real({ flag: "l", gui: "filtLambdaMin", unit: "Å", help: "−1 for any", ...LIMIT }),
  maxWavelength: real({ flag: "L", gui: "filtLambdaMax", unit: "Å", ...LIMIT }),
};

export const MAP_FORMAT = {
  flag: "F",
  options: { matrix: 0, xyz: 1, "compact-matrix": 2, "compact-xyz": 3, "integer-matrix": 4 },
  guiLabels: { "matrix compact": 2, "xyz compact": 3, "matrix integer": 4, matrix_compact: 2, xyz_compact: 3 },
  default: "matrix",
  help: "of the file",
} as const;
export const mapFormat = choice({ ...MAP_FORMAT, gui: "fileformat" });

const SPIN = { default: 0, emptyKeepsDefault: true } as const;

export const analysisAxis = {
  spinX: real({ flag: "a", gui: "dirx", ...SPIN, help: "of the direction of analysis" }),
  spinY: real({ flag: "b", gui: "diry", ...SPIN }),
  spinZ: real({ flag: "c", gui: "dirz", ...SPIN, default: 1 }),
};

export const spinAxis = ({ spinX, spinY, spinZ }: Values<typeof analysisAxis>, context: BuildContext<"spinX">): Vec3 =>
  direction([spinX, spinY, spinZ], "spinX", context);

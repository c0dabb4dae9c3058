/** The options of `beamtime resolution`, for the command and the workbench alike. */
import { choice, demand, inGroup, number, plainText, positive, readNumbers } from "../../text/options/index.ts";
import type { Option, ValuesOf } from "../../text/options/index.ts";
import { indices, SAMPLE_OPTIONS } from "../options/scan.ts";
import type { ResolutionMethod } from "./ellipsoid.ts";
import { RESOLUTION_METHODS } from "./methods.ts";

const POINT_OPTIONS = inGroup("Point", {
  q: positive({ label: "Q", unit: "Å⁻¹", help: "The length of the momentum transfer Q." }),
  hkl: indices({ label: "h, k, l", help: "Q is at these indices, in the cell of --crystal or --lattice." }),
  ei: positive({ label: "Ei", unit: "meV", help: "The energy of the incident neutrons." }),
  ef: positive({ label: "Ef", unit: "meV", help: "The energy of the scattered neutrons." }),
  e: number({
    label: "E",
    unit: "meV",
    usual: 0,
    help: "The energy transfer is Ei − Ef. Without --ei or --ef, it counts from the file's fixed energy.",
  }),
});

const CRYSTAL_OPTIONS = inGroup("Sample", {
  crystal: plainText({ label: "Crystal", argument: "<file>", help: "This CIF or Lazy-Pulverix input gives the cell." }),
  lattice: SAMPLE_OPTIONS.lattice,
  u: SAMPLE_OPTIONS.u,
  v: { ...SAMPLE_OPTIONS.v, help: "The second vector of the scattering plane. The direction u × v points up." },
});

const compare: Option<ResolutionMethod[] | "all"> = {
  label: "Compare with",
  argument: "[names]",
  bareText: "all",
  help: "Also shows these methods, separated by commas. Without names, or with all, it shows every method that the file allows.",
  read(text) {
    const names = text.toLowerCase().split(/[\s,]+/);
    if (names.join() === "all") return "all";
    demand(
      names.every((name) => Object.hasOwn(RESOLUTION_METHODS, name)),
      `It must be all, or some of ${Object.keys(RESOLUTION_METHODS).join(", ")}`,
    );
    return names as ResolutionMethod[];
  },
};

const METHOD_OPTIONS = inGroup("Method", {
  method: choice(RESOLUTION_METHODS, {
    label: "Method",
    argument: "<name>",
    usual: "the best that the file allows",
    help: "The resolution is worked out by this method.",
  }),
  compare,
});

const slope: Option<number[]> = {
  label: "Slope",
  unit: "meV·Å",
  argument: "<slope>",
  help: "The slope dE/dQ of a dispersion is drawn in. One number is the slope across Q; two or three are those along Q, across it and upwards.",
  read(text) {
    const values = readNumbers(text);
    demand(values.length >= 1 && values.length <= 3, "It needs one, two or three numbers");
    demand(
      values.every((value) => Math.abs(value) <= 1e6),
      "It must be at most 1e6 in size",
    );
    return values;
  },
};

const DISPERSION_OPTIONS = inGroup("Dispersion", {
  slope,
  dispersion: plainText({
    label: "Dispersion",
    argument: "<file>",
    help: "The slope of each branch in this dispersion file is drawn in. It needs --hkl, --u and --v.",
  }),
});

export const RESOLUTION_OPTIONS = { ...POINT_OPTIONS, ...CRYSTAL_OPTIONS, ...METHOD_OPTIONS, ...DISPERSION_OPTIONS };
export type ResolutionValues = ValuesOf<typeof RESOLUTION_OPTIONS>;

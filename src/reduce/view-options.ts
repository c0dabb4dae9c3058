/** The options of the views that pool readings: maps in windows of energy, cuts, Q–E maps and the powder average. */
import type { PeakShape } from "../numerics/peak-model.ts";
import { MAX_PEAKS } from "../numerics/peak-fit.ts";
import type { Vec3 } from "../physics/vector.ts";
import { demand, inGroup, numbers, positive, whole } from "../text/options/index.ts";
import type { Condition, Declaration, Option } from "../text/options/index.ts";
import { peakShapes } from "../triple-axis/analysis/fit-flags.ts";
import { SCANS_OPTIONS } from "../triple-axis/analysis/options.ts";
import * as kinds from "./option-kinds.ts";

const SUITED = "suited to the data";

/** Reads a number of Gaussians, or shapes such as `gaussian,2dho`. */
export const peakCountOrShapes = (declared: Declaration): Option<number | PeakShape[]> => ({
  ...declared,
  read: (text) =>
    (/[a-z]{2}|^\s*\d*[dglv]\s*($|,)/i.test(text) ? peakShapes(declared) : whole(1, MAX_PEAKS, declared)).read(text),
});

export interface PathPoint {
  readonly label: string;
  readonly hkl: Vec3;
}

/** Reads points between colons, each with or without a name: `Γ=1,0,0:M=1.5,0,0:1,1,0`. */
const pathPoints = (declared: Declaration): Option<PathPoint[]> => ({
  ...declared,
  read(text) {
    const items = text.split(":");
    demand(items.length >= 2, "Write two or more points between colons, as in 1,0,0:M=1.5,0,0");
    return items.map((item) => {
      const sign = item.lastIndexOf("=");
      return { label: item.slice(0, Math.max(0, sign)).trim(), hkl: numbers(3, declared).read(item.slice(sign + 1)) };
    });
  },
  write: (points) => points.map(({ label, hkl }) => `${label && `${label}=`}${hkl.join()}`).join(":"),
});

const binWidth = kinds.lengthOrVector({
  label: "Bin width",
  unit: "Å⁻¹",
  argument: "<Å⁻¹|h,k,l>",
  usual: SUITED,
  help: "The width in Q of the bins into which readings are pooled.",
});

const energies = kinds.energyBins({
  label: "Energies",
  unit: "meV",
  usual: SUITED,
  help: "The edges of the bins of energy transfer, such as 1.5:4:0.1.",
});

const energyWindow = (usual: string, help: string): Option<[number, number]> =>
  kinds.axisRange({ label: "E range", unit: "meV", usual, help });

export const ENERGY_WINDOWS = inGroup("Energy windows", {
  energyRange: energyWindow(
    "a map of each slice, or for CAMEA about ten windows",
    "Pools all readings with an energy transfer in this range into one map.",
  ),
  energies: {
    ...energies,
    usual: undefined,
    help: "Pools the readings into a series of maps. 2:3:0.25 gives four, from 2 to 3 meV.",
    conflicts: ["energyRange"],
  },
  binWidth,
});

export const POOLING = inGroup("Cut", {
  energyRange: energyWindow(
    "a cut through each slice",
    "Pools all readings with an energy transfer in this range into one cut with bins. CAMEA needs it.",
  ),
});

export const ENERGY_CUT = inGroup("Cut", {
  at: numbers(3, { label: "At", unit: "h, k, l", help: "The point at which to cut along energy.", isRequired: true }),
  radius: positive({
    label: "Radius",
    unit: "Å⁻¹",
    usual: SUITED,
    help: "Readings within this distance of the point are pooled.",
  }),
  energies,
});

export const PATH = inGroup("Cut", {
  path: pathPoints({
    label: "Path",
    argument: "<h,k,l:h,k,l:...>",
    help: "Pools the readings along straight legs through these points, in place of --from and --to. A point may have a name, as in G=1,0,0:M=1.5,0,0.",
    conflicts: ["from", "to"],
    isWide: true,
  }),
  energies: { ...energies, help: "Pools the readings into these bins of energy transfer, such as 1.5:4:0.1." },
});

export const POWDER = inGroup("Bins", {
  binWidth,
  energies,
  energyRange: {
    ...energyWindow("a map of all energies", "Pools this range of energy transfer into one curve against |Q|."),
    conflicts: ["energies"],
  },
});

const WITH_PEAKS: Condition = { when: "with --fit", holds: ({ fit, fitAt }) => (fit ?? fitAt) !== undefined };
const withPeaks = <Value>(option: Option<Value>): Option<Value> => ({ ...option, applies: WITH_PEAKS });

/** These mean what they do in `beamtime scans`. */
export const FIT_CONTROLS = {
  range: withPeaks(SCANS_OPTIONS.range),
  skip: withPeaks(SCANS_OPTIONS.skip),
  start: withPeaks(SCANS_OPTIONS.start),
  fix: withPeaks(SCANS_OPTIONS.fix),
  bound: withPeaks(SCANS_OPTIONS.bound),
};

export const BOSE = { bose: withPeaks(SCANS_OPTIONS.bose), temperature: withPeaks(SCANS_OPTIONS.temperature) };

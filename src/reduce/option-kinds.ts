/** The kinds of value that only the reduction's options have. */
import type { Vec3 } from "../physics/vector.ts";
import { demand, numbers, positive, readNumber, readNumbers, whole } from "../text/options/index.ts";
import type { Declaration, Option } from "../text/options/index.ts";
import { SPURION_KINDS, type SpurionKind } from "../triple-axis/spurions/spurion.ts";
import type { BinRule } from "./binning.ts";
import type { ColourLimits } from "./colour-limits.ts";
import { MAX_BINS } from "./cut.ts";
import { BINNED_QUANTITIES, type BinnedQuantity } from "./merge.ts";
import { writeOffset, type AngleOffset } from "./offsets.ts";
import type { EnergyBins } from "./energy-bins.ts";
import { writeSliceChoice, type SliceChoice } from "./slice-choice.ts";
import { USUAL_KINDS } from "./suspects.ts";

const MAX_ROW = 9999;

const hasSeveral = (text: string): boolean => /[,;\s]/.test(text.trim());
const itemsOf = (text: string): string[] => text.split(",").map((item) => item.trim());

/** Reads `1.2`, `1.2,0,0.4` or `58773:1.2,58774:0.4`. */
export const angleOffset = (declared: Declaration): Option<AngleOffset> => ({
  ...declared,
  read(text) {
    if (!text.includes(":")) return hasSeveral(text) ? readNumbers(text) : readNumber(text);
    const pairs = itemsOf(text).map((item) => item.split(":").map((word) => word.trim()));
    demand(
      pairs.every((pair) => pair.length === 2),
      "Write each entry as SCAN:DEGREES",
    );
    demand(new Set(pairs.map(([scan]) => scan)).size === pairs.length, "It names a scan twice");
    return Object.fromEntries(pairs.map(([scan, degrees]) => [scan, readNumber(degrees)]));
  },
  write: writeOffset,
});

/** Reads `auto`, `full`, `0,2e-4` or `0,99.7%`. */
export const colourLimits = (declared: Declaration): Option<ColourLimits> => ({
  ...declared,
  read(text) {
    if (text === "auto" || text === "full") return text;
    demand(hasSeveral(text), "Write auto, full, LOW,HIGH or LOW,HIGH%");
    const pair = numbers(2, declared).read(text.replaceAll("%", ""));
    return text.endsWith("%") ? { percentiles: pair } : pair;
  },
  write: (value) =>
    typeof value === "object" && "percentiles" in value ? `${String(value.percentiles)}%` : String(value),
});

function readSliceItem(item: string, declared: Declaration): SliceChoice[] {
  if (item.includes(":")) {
    const values = item.split(":").map((word) => readNumber(word.trim(), "Each value"));
    demand(values.length <= 4, "Write a slice as Ei:Ef, Ei:Ef:T or Ei:Ef:T:B");
    const [ei, ef, temperature, field] = values;
    return [{ ei, ef, temperature, field }];
  }
  const [first, last = first] = item.split(/(?<=\d)-/).map(whole(0, MAX_ROW, declared).read);
  demand(last >= first, "A range must ascend");
  return Array.from({ length: last - first + 1 }, (_, i) => first + i);
}

/** Reads rows such as `0,3,10-14`, and identities such as `5.8:3.5`. */
export const sliceList = (declared: Declaration): Option<SliceChoice[]> => ({
  ...declared,
  read: (text) => itemsOf(text).flatMap((item) => readSliceItem(item, declared)),
  write: (choices) => choices.map(writeSliceChoice).join(),
});

export const oneSlice = (declared: Declaration): Option<SliceChoice> => ({
  ...declared,
  read(text) {
    const choices = sliceList(declared).read(text);
    demand(choices.length === 1, "It must name one slice");
    return choices[0];
  },
  write: writeSliceChoice,
});

/** Reads the names or numbers of scans, between commas. */
export const scanList = (declared: Declaration): Option<string[]> => ({
  ...declared,
  read: (text) => itemsOf(text).filter(Boolean),
});

/** A rule without a quantity holds for all of them. */
export interface QuantityRule {
  readonly quantity?: BinnedQuantity;
  readonly rule: BinRule;
}

/** Reads `regular`, `a3=regular` or `temperature=0,10,100`. */
export const binRule = (declared: Declaration): Option<QuantityRule> => ({
  ...declared,
  read(text) {
    const [rule, name] = text
      .toLowerCase()
      .split("=")
      .map((word) => word.trim())
      .reverse();
    const quantity = BINNED_QUANTITIES.find((known) => known === name);
    const isNamed = rule === "adaptive" || rule === "regular";
    demand(
      name === undefined ? isNamed : quantity !== undefined,
      `Write adaptive, regular or QUANTITY=RULE for one of ${BINNED_QUANTITIES.join(", ")}`,
    );
    return { quantity, rule: isNamed ? rule : readNumbers(rule) };
  },
  write: ({ quantity, rule }) => (quantity ? `${quantity}=${String(rule)}` : String(rule)),
});

export const spurionKinds = (declared: Declaration): Option<SpurionKind[]> => ({
  ...declared,
  read: (text) =>
    itemsOf(text).flatMap((name) => {
      const kinds = name === "usual" ? USUAL_KINDS : SPURION_KINDS.filter((kind) => name === kind || name === "all");
      demand(kinds.length > 0, `The kinds are ${SPURION_KINDS.join(", ")}, or usual or all`);
      return kinds;
    }),
});

/** Reads a length in Å⁻¹, or an h, k, l vector of that length. */
export const lengthOrVector = (declared: Declaration): Option<number | Vec3> => ({
  ...declared,
  read: (text) => (hasSeveral(text) ? numbers(3, declared) : positive(declared)).read(text),
});

export const binCount = (declared: Declaration): Option<number | "auto"> => ({
  ...declared,
  read(text) {
    if (/^auto(matic)?$/i.test(text)) return "auto";
    demand(/\d/.test(text), "Write auto or a number");
    return whole(2, MAX_BINS, declared).read(text);
  },
});

/** Reads the edges of bins, such as `1.7:3.8:0.15`. */
export const energyBins = (declared: Declaration): Option<EnergyBins> => ({
  argument: "<from:to:step>",
  ...declared,
  read(text) {
    const words = text.split(":");
    demand(words.length === 3, "Write FROM:TO:STEP");
    const [from, to, step] = words.map((word) => readNumber(word.trim(), "Each value"));
    demand(from < to && step > 0, "The energies must ascend, in steps above 0");
    return { from, to, step };
  },
  write: ({ from, to, step }) => `${from}:${to}:${step}`,
});

/** Reads the two ends of an axis. */
export const axisRange = (declared: Declaration): Option<[number, number]> => ({
  argument: "<low,high>",
  usual: "all",
  ...declared,
  read(text) {
    const [low, high] = numbers(2, declared).read(text);
    demand(low < high, "A range must ascend");
    return [low, high];
  },
});

/** The unit of an option that is a vector in the reciprocal lattice. */
export const HKL = { unit: "h, k, l" };

/** The options that mask, fold and align the data. They give the command's flags and the workbench's fields. */
import type { Vec2, Vec3 } from "../physics/vector.ts";
import { quote } from "../text/errors.ts";
import { choice, demand, inGroup, numbers, plainText, readNumber, repeatable, whole } from "../text/options/index.ts";
import type { Declaration, Option } from "../text/options/index.ts";
import { LAUE_CLASSES } from "./folding.ts";
import { flawOf, type DataMask } from "./masks.ts";
import { axisRange } from "./option-kinds.ts";
import { USUAL_PEAK_RADIUS, type SeenPeak } from "./peak-centre.ts";

/** One `name=value` in the text of an option. */
interface Term<Value> {
  readonly name: string;
  read(text: string): Value;
  write(value: Value): string;
}

type Terms<Whole> = { readonly [Key in keyof Whole]-?: Term<NonNullable<Whole[Key]>> };

const MAX_DETECTOR = 9999;
const UNNAMED = { label: "" };

/** Reads whole numbers and ranges of them, such as `3,7-9`. */
function readIndices(text: string): number[] {
  const indices = text.split(",").flatMap((item) => {
    const ends = item.trim().split(/(?<=\d)\s*-\s*/);
    const [first, last = first] = ends.map(whole(0, MAX_DETECTOR, UNNAMED).read);
    demand(ends.length <= 2 && last >= first, "Write a range as LOW-HIGH");
    return Array.from({ length: last - first + 1 }, (_, i) => first + i);
  });
  return [...new Set(indices)];
}

/** Writes runs of numbers as ranges again. */
function writeIndices(indices: readonly number[]): string {
  const starts = [...indices.keys()].filter((i) => indices[i] !== indices[i - 1] + 1);
  const lastOf = (run: number): number => indices[(starts[run + 1] ?? indices.length) - 1];
  return starts.map((start, run) => [...new Set([indices[start], lastOf(run)])].join("-")).join();
}

const indices = (name: string): Term<readonly number[]> => ({ name, read: readIndices, write: writeIndices });

const range = (name: string): Term<Vec2> => ({
  name,
  read: (text) => axisRange(UNNAMED).read(text.replace(":", ",")),
  write: (ends) => ends.join(":"),
});

const point = (name: string): Term<Vec3> => ({ name, read: numbers(3, UNNAMED).read, write: String });

const radius: Term<number> = {
  name: "radius",
  read(text) {
    const length = readNumber(text, "The radius");
    demand(length > 0, "The radius must be above 0");
    return length;
  },
  write: String,
};

/** Reads terms such as `at=1,0,0 radius=0.1`, in any order. `flaw` says what is wrong with them as a whole. */
function withTerms<Whole extends object>(
  terms: Terms<Whole>,
  flaw: (value: Whole) => string | undefined,
  declared: Declaration,
): Option<Whole> {
  const entries: [string, Term<unknown>][] = Object.entries(terms);
  const names = entries.map(([, { name }]) => name).join(", ");
  return {
    ...declared,
    read(text) {
      const [before, ...parts] = text.split(/\b([a-z]{1,20}) ?=/i);
      demand(before.trim() === "", `Write NAME=VALUE for any of ${names}`);
      const value: Record<string, unknown> = {};
      for (let i = 0; i < parts.length; i += 2) {
        const entry = entries.find(([, { name }]) => name === parts[i].toLowerCase());
        demand(entry !== undefined, `It has ${quote(parts[i])}, which is none of ${names}`);
        const [key, term] = entry as (typeof entries)[number];
        demand(!(key in value), `It gives ${term.name} twice`);
        value[key] = term.read(parts[i + 1].trim());
      }
      const complaint = flaw(value as Whole);
      demand(complaint === undefined, `It ${complaint}`);
      return value as Whole;
    },
    write(value) {
      const given = value as Readonly<Record<string, unknown>>;
      return entries
        .flatMap(([key, term]) => (given[key] === undefined ? [] : `${term.name}=${term.write(given[key])}`))
        .join(" ");
    },
  };
}

const MASK_TERMS: Terms<DataMask> = {
  detectors: indices("detectors"),
  analysers: indices("analysers"),
  at: point("at"),
  radius,
  corners: {
    name: "corners",
    read: (text) => text.split(";").map(point("corner").read),
    write: (corners) => corners.join(";"),
  },
  q: range("q"),
  energy: range("e"),
  finalEnergy: range("ef"),
};

const PEAK_TERMS: Terms<SeenPeak> = { seen: point("seen"), expected: point("is"), energyRange: range("e"), radius };

const maskDetectors: Option<number[]> = {
  label: "Detectors",
  argument: "<list>",
  usual: "none",
  help: "Leaves out these channels or tubes, such as 3,7-9. MultiFLEXX counts them from 1, and CAMEA from 0.",
  read: readIndices,
  write: writeIndices,
};

export const MASKING = inGroup("Masks", {
  maskDetectors,
  maskEnergy: repeatable(
    axisRange({ label: "E ranges", unit: "meV", usual: "none", help: "Leaves out this range of energy transfer." }),
  ),
  mask: repeatable(
    withTerms(MASK_TERMS, flawOf, {
      label: "Regions",
      argument: "<conditions>",
      usual: "none",
      isWide: true,
      help: 'Leaves out what meets all the conditions, as in "at=1,0,0 radius=0.1 e=-0.3:0.3". The others are corners=H,K,L;H,K,L;H,K,L, q=LOW:HIGH in Å⁻¹, ef=LOW:HIGH in meV, detectors=LIST and analysers=LIST.',
    }),
  ),
});

export const FOLDING = inGroup("Folding", {
  fold: plainText({
    label: "Fold by",
    argument: "<symmetry>",
    usual: "no folding",
    help: `Pools the places that are equivalent in this space group or Laue class (${LAUE_CLASSES.join(", ")}).`,
  }),
});

/** In the workbench this is a file slot, not a field. */
export const FOLDING_FILE = inGroup("Folding", {
  foldCrystal: plainText({
    label: "Crystal to fold by",
    argument: "<file>",
    help: "Folds by the symmetry of this CIF or Lazy-Pulverix file.",
    conflicts: ["fold"],
  }),
});

const lacking = ({ seen, expected, energyRange }: Partial<SeenPeak>): string | undefined =>
  seen && expected && energyRange ? undefined : "needs seen=H,K,L, is=H,K,L and e=LOW:HIGH";

export const REFINING = inGroup("Offsets", {
  peak: repeatable(
    withTerms(PEAK_TERMS, lacking, {
      label: "Peaks",
      argument: "<peak>",
      isRequired: true,
      isWide: true,
      help: `Says roughly where a peak is seen, what it is, and its energies in meV, as in "seen=1.03,0.08,0 is=1,0,0 e=2:2.6". It is sought within radius=${USUAL_PEAK_RADIUS} Å⁻¹, unless another is given.`,
    }),
  ),
  refine: choice(
    { both: "A3 and A4", a3: "A3 alone", a4: "A4 alone" },
    { label: "Refine", argument: "<both|a3|a4>", help: "Which offsets are refined. The other keeps its value." },
  ),
});

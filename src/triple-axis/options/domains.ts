/** The planner's options for magnetic order, further grains and twins. */
import { parseFractions, parseLinearMap, parseTriple } from "../../crystal/linear-form.ts";
import type { Mat3, Vec3 } from "../../physics/vector.ts";
import { InputError } from "../../text/errors.ts";
import { demand, inGroup, readNumber, repeatable, toggle } from "../../text/options/index.ts";
import type { Option, ValuesOf } from "../../text/options/index.ts";
import type { SampleOptions } from "../spurions/further-reflections.ts";
import type { Grain } from "../spurions/grains.ts";

const propagation: Option<Vec3 | "none"> = {
  label: "Propagation k",
  argument: "<h,k,l>",
  usual: "those of an mCIF",
  help: "Magnetic reflections lie at G ± k for this vector, such as 1/2,1/2,0. The word none leaves out those of an mCIF.",
  read(text) {
    if (text.trim().toLowerCase() === "none") return "none";
    const vector = parseTriple(text);
    if (!vector) throw new InputError("It needs three numbers or fractions, such as 1/2,1/2,0.31");
    demand(Math.hypot(...vector) <= 100, "It must be no longer than 100");
    return vector;
  },
};

/** Parts `3 about 0,0,1 share 20%` into what comes before the share, and the share. */
function splitShare(text: string): { rest: string; share?: number } {
  const [rest, ...shares] = text.split(/\bshare\b/i).map((part) => part.trim());
  if (shares.length === 0) return { rest };
  const share = readNumber(shares.join(" ").replace(/%$/, "").trim()) / (shares[0].endsWith("%") ? 100 : 1);
  demand(share > 0 && share < 1, "Its share must be between 0 and 1, or a percentage such as 20%");
  return { rest, share };
}

const shareText = ({ share }: Grain): string => (share === undefined ? "" : ` share ${share}`);

const grain: Option<Grain> = {
  label: "Second grain",
  argument: "<rotation>",
  isWide: true,
  help: 'A further grain is turned by this angle in degrees, about the vertical or another axis, as in "3" or "60 about 1,1,1 share 20%". An axis in square brackets is a direct one.',
  read(text) {
    const { rest, share } = splitShare(text);
    const [angleText, ...axes] = rest.split(/\babout\b/i).map((part) => part.trim());
    const angle = parseFractions(angleText.replace(/°$/, ""));
    const axis = parseTriple(axes.join(" "));
    if (angle?.length !== 1 || (axes.length > 0 && !axis))
      throw new InputError('It must be like "3", "3 share 0.2" or "60 about 1,1,1 share 20%"');
    return axes.at(0)?.startsWith("[") ? { angle: angle[0], direction: axis, share } : { angle: angle[0], axis, share };
  },
  write(value) {
    const axis = value.direction ? `[${value.direction.join()}]` : value.axis?.join();
    return `${value.angle}${axis ? ` about ${axis}` : ""}${shareText(value)}`;
  },
};

function matrixOf(numbers?: readonly number[]): Mat3 | undefined {
  if (numbers?.length !== 9) return undefined;
  const row = (first: number): Vec3 => [numbers[first], numbers[first + 1], numbers[first + 2]];
  return [row(0), row(3), row(6)];
}

const twin: Option<Grain> = {
  label: "Twin law",
  argument: "<law>",
  isWide: true,
  help: 'A twin has its reflection h,k,l at these indices, as in "k,h,-l share 40%". Nine numbers give the same matrix row by row.',
  read(text) {
    const { rest, share } = splitShare(text);
    const law = parseLinearMap(rest, "hkl") ?? matrixOf(parseFractions(rest));
    demand(law !== undefined, 'It must be like "k,h,-l" or "k,h,-l share 40%", or have nine numbers for the law');
    return { law, share };
  },
  write: (value) => `${value.law?.join()}${shareText(value)}`,
};

export const DOMAIN_OPTIONS = inGroup("Magnetism and grains", {
  propagation: repeatable(propagation),
  star: toggle(true, {
    label: "Whole star",
    applies: { when: "with --crystal, whose symmetry gives the star", holds: ({ crystal }) => crystal !== undefined },
    help: "The crystal's symmetry adds the other arms of each vector's star. Without them there is one domain, with ±k.",
  }),
  grain: repeatable(grain),
  twin: repeatable(twin),
});

/** Only what was given is passed on, so that a plan without these options does not mention them. */
export function sampleOptionsFrom(values: ValuesOf<typeof DOMAIN_OPTIONS>): SampleOptions {
  const grains = [...(values.grain ?? []), ...(values.twin ?? [])];
  const vectors = values.propagation?.filter((vector) => vector !== "none");
  return {
    ...(vectors && { propagationVectors: vectors }),
    ...(values.star === false && { star: false }),
    ...(grains.length > 0 && { grains }),
  };
}

/** From the many spellings of a Hermann-Mauguin symbol to the settings that it may mean. */
import { InputError, quote, type Place } from "../../text/errors.ts";
import { didYouMean } from "../../text/suggest.ts";
import { SETTING_TABLE } from "./setting-table.ts";

export interface Setting {
  readonly number: number;
  readonly symbol: string;
  /** Origin 1 or 2, hexagonal or rhombohedral axes; empty where the group leaves no choice. */
  readonly choice: string;
  readonly hall: string;
}

export const SETTINGS: readonly Setting[] = SETTING_TABLE.split("\n").flatMap((line, index) =>
  line.split(";").map((entry) => {
    const [name, hall] = entry.split("=");
    const [symbol, choice = ""] = name.split(":");
    return { number: index + 1, symbol, choice, hall };
  }),
);

const WITH_E_GLIDE = [39, 41, 64, 67, 68];

const compact = (symbol: string): string => symbol.toLowerCase().replace(/[\s_()]/g, "");

function spellings({ number, symbol }: Setting): string[] {
  const [lattice, ...axes] = symbol.split(" ");
  if (number >= 3 && number <= 15) return [symbol, lattice + axes.filter((axis) => axis !== "1").join("")];
  // The double glide plane is the centred face.
  if (WITH_E_GLIDE.includes(number))
    return [symbol, lattice + axes.map((axis, i) => (lattice === "ABC"[i] ? "e" : axis)).join("")];
  // Before 1983 the cubic groups had no bar over the 3.
  return number >= 200 ? [symbol, symbol.replace("-3", "3")] : [symbol];
}

/** `f41/d-32/m` as `fd-3m`: a short symbol drops the axes that have a plane, except a main axis of order 4 or 6. */
function shorten(full: string): string {
  const kept = /^.(?:[46]\d?\/[a-z](?!-?3))?/.exec(full)?.[0] ?? "";
  return kept + full.slice(kept.length).replace(/[24]\d?\//g, "");
}

/** `:2`, `(origin choice 2)`, and the suffixes of ICSD, where S is origin 1 and Z origin 2. */
const CHOICE = /(?::|originchoice)([12hr])$|(?<=..)([szhr])$/;

/** The settings that a symbol or a number may mean, the conventional one first: b unique, origin 2, hexagonal axes. */
export function settingsNamed(name: string): Setting[] {
  const text = compact(name.replace(/[\u2212\u2013]/g, "-"));
  const suffix = CHOICE.exec(text);
  const key = text.slice(0, suffix?.index);
  const choice = (suffix?.[1] ?? suffix?.[2])?.replace("s", "1").replace("z", "2").toUpperCase();
  const spelt = (wanted: string): Setting[] =>
    SETTINGS.filter(({ symbol }) => symbol[0].toLowerCase() === wanted[0]).filter((setting) =>
      spellings(setting).some((spelling) => compact(spelling) === wanted),
    );

  let found = /^\d+$/.test(key) ? SETTINGS.filter(({ number }) => number === Number(key)) : spelt(key);
  if (found.length === 0 && /\/.*\/|3.*\//.test(key)) found = spelt(shorten(key));
  return found
    .filter((setting) => !choice || setting.choice === choice || (setting.choice === "" && choice === "1"))
    .sort((a, b) => Number(a.choice === "1") - Number(b.choice === "1"));
}

export function unknownSpaceGroup(name: string, place: Place): InputError {
  const symbols = SETTINGS.flatMap(spellings).filter((symbol) => symbol.includes(" "));
  return new InputError(`unknown space group ${quote(name)}${didYouMean(name, symbols)}`, place);
}

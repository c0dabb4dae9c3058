/** Spurions in plain words. */
import { formatHkl } from "../../crystal/indices.ts";
import type { Vec3 } from "../../physics/vector.ts";
import { significant } from "../../text/format.ts";
import type { Spectrometer } from "../scan.ts";
import type { ArmPosition, SpectrometerFile } from "../spectrometer/description.ts";
import type { PowderRoute, ReflectionSource, Spurion } from "./spurion.ts";
import { lacksSecondOrder } from "./strength.ts";

const ORDINALS = ["first", "second", "third", "fourth"];

/** The way in which neutrons get from source to detector. */
export function routeOf(spurion: Spurion): PowderRoute {
  if (spurion.kind === "powder") return spurion.route;
  if (spurion.kind === "grain") return "direct";
  return spurion.kind === "energy-coincidence" ? "higher-order" : spurion.kind;
}

function describeOrders({ n, m }: { n: number; m: number }): string {
  if (n === m) return `${ORDINALS[n - 1]} order of both monochromator and analyser`;
  const parts = [
    n > 1 && `${ORDINALS[n - 1]} order of the monochromator`,
    m > 1 && `${ORDINALS[m - 1]} order of the analyser`,
  ];
  return parts.filter(Boolean).join(" and ");
}

/** `magnetic`, `grain 2` or `twin 1 magnetic`. */
export const nameSource = ({ grain, propagation }: ReflectionSource): string =>
  [grain, propagation && "magnetic"].filter(Boolean).join(" ");

/** The subject of a sentence about one of the sample's reflections. */
function describeReflection(hkl: Vec3, f2?: number, source?: ReflectionSource): string {
  const strength = f2 === undefined ? "" : ` (|F|² = ${significant(f2, 3)} barn)`;
  const arm = source?.propagation && `, with k = ${formatHkl(source.propagation)},`;
  const reflection = `${arm ? "magnetic" : "Bragg"} reflection ${formatHkl(hkl)}`;
  if (!source?.grain) return `The sample's ${reflection}${arm ?? strength}`;
  const place = `${formatHkl(source.apparentHkl)} of the main crystal`;
  return `The ${reflection}${strength} of ${source.grain}${arm ?? ","} which lies at ${place},`;
}

/** A few words, for a label or a table. */
export function nameSpurion(spurion: Spurion): string {
  const times = (order: number): string => (order > 1 ? String(order) : "");
  if (spurion.kind === "energy-coincidence") return `${times(spurion.n)}ki = ${times(spurion.m)}kf`;
  const owner = spurion.kind === "powder" ? spurion.material : spurion.source && nameSource(spurion.source);
  const source = `${owner === undefined ? "" : `${owner} `}${formatHkl(spurion.hkl)}`;
  if (spurion.kind === "grain") return source;
  const route = routeOf(spurion);
  if (route === "direct") return `${source} ring`;
  if (route === "higher-order" && "n" in spurion) return `${source} by ${times(spurion.n)}ki − ${times(spurion.m)}kf`;
  return `${source} by incoherent ${route === "incoherent-analyser" ? "analyser" : "monochromator"}`;
}

/** What happens, as a sentence. */
export function explainSpurion(spurion: Spurion): string {
  if (spurion.kind === "energy-coincidence")
    return `Incoherent elastic scattering passes, at any Q, as ${describeOrders(spurion)} (${nameSpurion(spurion)}).`;
  const source =
    spurion.kind === "powder"
      ? `The ${formatHkl(spurion.hkl)} powder ring of ${spurion.material}, if that is in the beam,`
      : describeReflection(spurion.hkl, spurion.f2, spurion.source);
  if (spurion.kind === "grain") return `${source} is met by Q itself.`;
  const route = routeOf(spurion);
  if (route === "higher-order" && "n" in spurion) return `${source} is seen through ${describeOrders(spurion)}.`;
  if (route === "direct") return `${source} lies at this |Q|.`;
  return route === "incoherent-analyser"
    ? `${source} diffracts Ei into the analyser, which scatters it incoherently (Currat–Axe type A).`
    : `${source} diffracts neutrons of energy Ef that the monochromator scatters incoherently (Currat–Axe type M).`;
}

function testOfOrders({ n, m }: { n: number; m: number }, { dM, dA }: Spectrometer, file?: SpectrometerFile): string {
  if ((n === 2 && lacksSecondOrder(dM)) || (m === 2 && lacksSecondOrder(dA)))
    return "Si(111) and Ge(111) reflect almost no second order, so this is unlikely; another fixed energy would move it";
  const arms = (["before", "after"] as const).filter((arm) => (arm === "before" ? n : m) > 1);
  const isFiltered = (arm: ArmPosition): boolean => file?.filters?.some(({ position }) => position === arm) ?? false;
  const filtered = arms.filter(isFiltered);
  const remedy =
    filtered.length > 0
      ? `Thicken the filter ${filtered.join(" or ")} the sample`
      : `Add a filter (PG, or Be below 5 meV) ${arms.join(" or ")} the sample`;
  return `${remedy}, or change the fixed energy: a false peak fades or moves`;
}

/** What to do at the instrument to tell it from a real signal. The `file` says which filters are already there. */
export function suggestTest(spurion: Spurion, spectrometer: Spectrometer, file?: SpectrometerFile): string {
  const route = routeOf(spurion);
  if (spurion.kind === "grain")
    return "Rock A3 widely at this |Q|: the main crystal has the same reflection at another angle. Or measure in another zone.";
  const anyA3 = "Turn A3 by 10°: this signal stays, whereas one from the crystal's lattice goes.";
  if (route === "direct") return `${anyA3} Or measure the empty holder.`;
  const first =
    route === "higher-order" && "n" in spurion
      ? testOfOrders(spurion, spectrometer, file)
      : route === "incoherent-analyser"
        ? "Turn the analyser (A5) by 3° with A6 held: a real signal goes, this one stays"
        : "Turn the monochromator (A1) by 3° with A2 held: a real signal goes, this one stays";
  const isBragg = spurion.kind !== "powder" && spurion.kind !== "energy-coincidence";
  const warming =
    isBragg && spurion.source?.propagation ? " It goes above the ordering temperature, as a magnon does." : "";
  return `${first}. ${isBragg ? "In A3 it is as sharp as a Bragg peak." : anyA3}${warming}`;
}

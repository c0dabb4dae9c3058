import { ticks as roundNumbers, tickStep } from "d3-array";
import type { Axis } from "../figure.ts";
import { ascending, toPage, type Scale } from "../scale.ts";
import { textWidth, TICK_FONT } from "./text.ts";

export interface Ticks {
  readonly major: NonNullable<Axis["ticks"]>;
  readonly minor: readonly number[];
  /** What every label is to be multiplied by, such as `×10⁶`. */
  readonly factor?: string;
}

type Direction = "horizontal" | "vertical";

/** The distance between labelled ticks to aim for, in points. */
const SPACING = { horizontal: 46, vertical: 36 };

const superscript = (n: number): string => String(n).replace(/./g, (c) => (c === "-" ? "⁻" : "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(c)]));
const powerOfTen = (exponent: number): string => `10${superscript(exponent)}`;
const exponentOf = (value: number): number => Number(value.toExponential(12).split("e")[1]);
/** Parsed, because `10 ** n` can be off in the last place. */
const scientific = (digit: number, exponent: number): number => Number(`${digit}e${exponent}`);

/** Labelled and minor ticks for a scale, as many as its length has room for. */
export function chooseTicks(scale: Scale, direction: Direction, own?: Axis["ticks"]): Ticks {
  const [low, high] = ascending(scale.range);
  if (own) return ownTicks(own, scale, direction);
  const length = Math.abs(scale.page[1] - scale.page[0]);
  const wanted = Math.max(3, Math.min(8, Math.round(length / SPACING[direction])));
  if (scale.log && high / low >= 8) return logTicks(scale, wanted, direction);

  let ticks = linearTicks(low, high, wanted);
  for (let count = wanted + 1; ticks.major.length < 3 && count < wanted + 5; count++)
    ticks = linearTicks(low, high, count);
  for (let count = wanted; count > 1 && !fits(ticks, scale, direction); count--) {
    const fewer = linearTicks(low, high, count);
    if (fewer.major.length >= 2) ticks = fewer;
  }
  return { ...ticks, major: withoutCollisions(ticks.major, scale, direction) };
}

function linearTicks(low: number, high: number, count: number): Ticks {
  const step = tickStep(low, high, count);
  const magnitude = exponentOf(Math.max(Math.abs(low), Math.abs(high)));
  const common = magnitude >= 5 || magnitude <= -3 ? magnitude : 0;
  const decimals = Math.max(0, common - exponentOf(step));
  const label = (at: number): string => (at / scientific(1, common)).toFixed(decimals).replace("-", "−");
  return {
    major: roundNumbers(low, high, count).map((at) => ({ at, label: label(at) })),
    minor: multiples(step / (step.toExponential(0).startsWith("2") ? 4 : 5), low, high),
    factor: common === 0 ? undefined : `×${powerOfTen(common)}`,
  };
}

function multiples(step: number, low: number, high: number): number[] {
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step);
}

function logTicks(scale: Scale, wanted: number, direction: Direction): Ticks {
  const [low, high] = ascending(scale.range);
  const plain = low >= 1e-3 && high < 1e5;
  const series = (digits: readonly number[], stride: number): Ticks["major"] =>
    multiples(stride, exponentOf(low), exponentOf(high))
      .flatMap((exponent) =>
        digits.map((digit) => {
          const at = scientific(digit, exponent);
          return { at, label: plain ? String(at) : `${digit === 1 ? "" : `${digit}×`}${powerOfTen(exponent)}` };
        }),
      )
      .filter(({ at }) => at >= low * (1 - 1e-9) && at <= high * (1 + 1e-9));

  const decades = Math.log10(high) - Math.log10(low);
  const stride = Math.ceil(decades / (1.6 * wanted));
  const major = series(decades < 2 ? [1, 2, 5] : [1], stride);
  const minor = series(stride === 1 ? [1, 2, 3, 4, 5, 6, 7, 8, 9] : [1], Math.ceil(stride / 10));
  return { major: withoutCollisions(major, scale, direction), minor: minor.map(({ at }) => at) };
}

function ownTicks(own: Ticks["major"], scale: Scale, direction: Direction): Ticks {
  const fraction = toPage({ ...scale, page: [0, 1] });
  const visible = own.filter(({ at }) => Math.abs(fraction(at) - 0.5) <= 0.5 + 1e-9).sort((a, b) => a.at - b.at);
  return { major: withoutCollisions(visible, scale, direction), minor: [] };
}

const fits = ({ major }: Ticks, scale: Scale, direction: Direction): boolean =>
  withoutCollisions(major, scale, direction).every(({ label }) => label !== "");

/** Blanks each label that would touch the one before it. */
function withoutCollisions(ticks: Ticks["major"], scale: Scale, direction: Direction): Ticks["major"] {
  const place = toPage(scale);
  const reach = (label: string): number =>
    direction === "horizontal" ? textWidth(label, TICK_FONT) / 2 + 2.5 : TICK_FONT.size * 0.55;
  let last: Ticks["major"][number] | undefined;
  return ticks.map((tick) => {
    if (tick.label === "") return tick;
    if (last && Math.abs(place(tick.at) - place(last.at)) < reach(tick.label) + reach(last.label))
      return { at: tick.at, label: "" };
    return (last = tick);
  });
}

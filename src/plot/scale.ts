import type { Vec2 } from "../physics/vector.ts";

/** Maps an interval of data onto an interval of the page, end to end. Either may run backwards. */
export interface Scale {
  readonly range: Vec2;
  readonly page: Vec2;
  readonly log: boolean;
}

/** Data to page. What has no place on the scale gives a result that is not finite. */
export function toPage({ range: [from, to], page: [start, end], log }: Scale): (value: number) => number {
  if (!log) return (value) => start + ((value - from) / (to - from)) * (end - start);
  const [origin, span] = [Math.log(from), Math.log(to) - Math.log(from)];
  return (value) => start + ((Math.log(value) - origin) / span) * (end - start);
}

/** Page to data. */
export function toData({ range: [from, to], page: [start, end], log }: Scale, position: number): number {
  const fraction = (position - start) / (end - start);
  if (!log) return from + fraction * (to - from);
  const exponent = Math.log(from) + fraction * (Math.log(to) - Math.log(from));
  // Far outside the range, the value would become 0 or infinite.
  return Math.exp(Math.max(-700, Math.min(700, exponent)));
}

export const ascending = ([a, b]: Vec2): Vec2 => (a <= b ? [a, b] : [b, a]);

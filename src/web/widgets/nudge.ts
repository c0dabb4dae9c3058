const NUMBER = /-?(?:\d+\.?(\d*)|\.(\d+))(e[+-]?\d+)?/gi;

/** Steps the number at the caret by units of its last digit. Undefined if there is none. */
export function nudge(text: string, caret: number, steps: number): { text: string; caret: number } | undefined {
  const found = [...text.matchAll(NUMBER)].find(({ index, 0: whole }) => index + whole.length >= caret);
  if (!found) return undefined;
  const [whole, decimals = "", bareDecimals = "", exponent = ""] = found;
  const places = Math.min(12, decimals.length + bareDecimals.length);
  const units = Math.round(Number(whole.slice(0, whole.length - exponent.length)) * 10 ** places) + steps;
  const head = text.slice(0, found.index) + (units / 10 ** places).toFixed(places) + exponent;
  return { text: head + text.slice(found.index + whole.length), caret: head.length };
}

/** Writes JSON piece by piece, so that maps of millions of bins are never in memory as lists or as one text. */

/** Text is handed on when there are this many characters of it. */
const PIECE_LENGTH = 1 << 20;
/** A typed array becomes a list this many numbers at a time. */
const NUMBERS_AT_ONCE = 4096;

/** Whether there is a Float64Array in the value. If not, `JSON.stringify` can write all of it at full speed. */
function holdsArrays(value: unknown): value is object {
  if (typeof value !== "object" || value === null || "toJSON" in value) return false;
  return value instanceof Float64Array || (Array.isArray(value) ? value : Object.values(value)).some(holdsArrays);
}

/** The numbers with commas between them. Runs of zeros, which fill most of a large map, are written at once. */
function listed(numbers: Float64Array): string {
  const words: string[] = [];
  for (let i = 0; i < numbers.length; i++) {
    const first = i;
    while (numbers[i] === 0 && numbers[i + 1] === 0) i++;
    if (numbers[i] === 0) words.push(`${"0,".repeat(i - first)}0`);
    else words.push(Number.isFinite(numbers[i]) ? String(numbers[i]) : "null");
  }
  return words.join();
}

const isOmitted = (value: unknown): boolean => ["undefined", "function", "symbol"].includes(typeof value);

/** Writes one line as `JSON.stringify` would, but with each Float64Array as a list. */
export function writeJson(root: unknown, write: (text: string) => void): void {
  let pending = "";
  const add = (text: string): void => {
    pending += text;
    if (pending.length < PIECE_LENGTH) return;
    write(pending);
    pending = "";
  };
  const addValue = (value: unknown): void => {
    if (!holdsArrays(value)) return add(JSON.stringify(value) ?? "null");
    const isList = value instanceof Float64Array || Array.isArray(value);
    add(isList ? "[" : "{");
    if (value instanceof Float64Array)
      for (let start = 0; start < value.length; start += NUMBERS_AT_ONCE)
        add((start > 0 ? "," : "") + listed(value.subarray(start, start + NUMBERS_AT_ONCE)));
    else
      Object.entries(value)
        .filter(([, item]) => isList || !isOmitted(item))
        .forEach(([key, item], n) => {
          add((n > 0 ? "," : "") + (isList ? "" : `${JSON.stringify(key)}:`));
          addValue(item);
        });
    add(isList ? "]" : "}");
  };
  addValue(root);
  write(`${pending}\n`);
}

import fc from "fast-check";
import { expect } from "vitest";
import { InputError } from "../../src/text/errors.ts";

const HOSTILE = ["", "-", "0", "-1", "1e999", "1e-999", "9999999999", "NaN", "*****", "1,5", "\n", "\t", "'", "#", "é"];

/** `valid` with a few words replaced, spans cut or repeated, or its end cut off. */
export function mutations(valid: string) {
  const edit = fc.tuple(fc.nat(4), fc.nat(valid.length), fc.nat(40), fc.constantFrom(...HOSTILE));
  return fc.array(edit, { minLength: 1, maxLength: 4 }).map((edits) =>
    edits.reduce((text, [kind, at, span, word]) => {
      const [head, tail] = [text.slice(0, at), text.slice(at)];
      if (kind === 0) return head + tail.slice(span);
      if (kind === 1) return head + tail.slice(0, span) + tail;
      if (kind === 2) return head + word + tail;
      if (kind === 3) return head + tail.replace(/[-+]?[\d.]+/, word);
      return head;
    }, valid),
  );
}

function holdsNaN(value: unknown): boolean {
  if (typeof value === "number") return Number.isNaN(value);
  return typeof value === "object" && value !== null && Object.values(value).some(holdsNaN);
}

/** Whatever happens to a valid file, its reader gives a result without NaN, or an InputError. */
export function survivesMutation(valid: string, read: (text: string) => unknown) {
  expect(expect.getState().currentTestName, "the fuzzing command picks tests by name").toMatch(/surviv/);
  fc.assert(
    fc.property(mutations(valid), (text) => {
      try {
        return !holdsNaN(read(text));
      } catch (error) {
        if (error instanceof InputError) return true;
        throw error;
      }
    }),
  );
}

import type { Crystal } from "../../crystal/crystal.ts";
import { MAX_CRYSTAL_BYTES, readCrystal } from "../../crystal/read.ts";
import { readSource } from "../../node/files.ts";
import { describeProblem } from "../../text/errors.ts";

/** Reads a crystal's file and prints its notes. The warnings are left to the caller, as a plan holds them too. */
export function loadCrystal(path: string): Crystal {
  const crystal = readCrystal(readSource(path, MAX_CRYSTAL_BYTES));
  for (const note of crystal.notes) console.error(`note: ${describeProblem(note)}`);
  return crystal;
}

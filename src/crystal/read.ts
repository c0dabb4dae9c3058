import { decodeText, type SourceFile } from "../text/decode.ts";
import { InputError } from "../text/errors.ts";
import type { Crystal } from "./crystal.ts";
import { readCif } from "./formats/cif.ts";
import { readLpi } from "./formats/lpi.ts";

const CIF_SIGN = /^[ \t]*(data_|loop_|_cell[_.])/im;
const LPI_SIGN = /^[ \t]*(title|condit|cell|spcgrp|latice|symtry|atom)[ \t,]/im;

/** A crystal from a CIF or a Lazy-Pulverix input file, told apart by content. */
export function readCrystal(source: SourceFile): Crystal {
  const text = decodeText(source);
  const file = source.name;
  if (CIF_SIGN.test(text)) return readCif(text, file);
  if (LPI_SIGN.test(text) || /\.lpi$/i.test(file)) return readLpi(text, file);
  const cause = text.trim() === "" ? "the file is empty" : "this is neither a CIF nor a Lazy-Pulverix input file";
  throw new InputError(cause, { file, line: 1 });
}

/** The readers of all instruments. Another instrument needs only a reader and its place in this list. */
import type { SourceFile } from "../../text/decode.ts";
import type { Reader } from "../scan.ts";
import { cameaReader } from "./camea/read.ts";
import { nicosTextReader } from "./multiflexx/nicos.ts";
import { multiflexxReader } from "./multiflexx/read.ts";

const READERS: readonly Reader[] = [cameaReader, nicosTextReader, multiflexxReader];

/** A file that no reader recognises goes to the one of text files, which says best what is wrong with it. */
export const readerOf = (source: SourceFile): Reader =>
  READERS.find((reader) => reader.recognises(source)) ?? multiflexxReader;

/** Loads what it takes to read these files, after which they can be read without waiting. */
export async function prepareReaders(files: readonly SourceFile[]): Promise<void> {
  for (const file of files) await readerOf(file).prepare?.(file);
}

import { InputError } from "./errors.ts";

/** The largest text file that is read whole. */
export const MAX_TEXT_BYTES = 64 * 2 ** 20;

/** A file as a reader takes it: its name for messages, and its bytes or text. */
export interface SourceFile {
  readonly name: string;
  readonly content: Uint8Array | string;
}

/** UTF-16 is told by its byte-order mark or, without one, by the zero byte in every ASCII character. */
export function utf16Order(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const head = bytes.subarray(0, 512);
  const zeros = [0, 0];
  head.forEach((byte, i) => (zeros[i % 2] += byte === 0 ? 1 : 0));
  if (zeros[0] === 0 && zeros[1] > head.length / 4) return "utf-16le";
  if (zeros[1] === 0 && zeros[0] > head.length / 4) return "utf-16be";
  return undefined;
}

/** Node 20 decodes Windows-1252 as Latin-1, which differs at 0x80 to 0x9f. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

const [CR, LF] = [13, 10];
/** In a smaller file, it is quicker to replace the line ends in the decoded string. */
const LARGE_BYTES = 2 ** 20;

/** Replacing millions of line ends in a string takes many times as long, and as much memory, as in its bytes. */
function withoutCrBeforeLf(bytes: Uint8Array): Uint8Array {
  if (bytes.length < LARGE_BYTES || !bytes.includes(CR)) return bytes;
  const kept = new Uint8Array(bytes.length);
  let length = 0;
  for (let i = 0; i < bytes.length; i++)
    if (bytes[i] !== CR || bytes[bytes[i + 1] === CR ? i + 2 : i + 1] !== LF) kept[length++] = bytes[i];
  return kept.subarray(0, length);
}

function decodeBytes(saved: Uint8Array): string {
  const order = utf16Order(saved);
  if (order) return new TextDecoder(order).decode(saved);
  const bytes = withoutCrBeforeLf(saved);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("latin1").decode(bytes).replace(/[\x80-\x9f]/g, (c) => WINDOWS_1252[c.charCodeAt(0) - 0x80]);
  }
}

/** The text of a file as people save it (UTF-8, UTF-16, Latin-1, Windows-1252; any line ending), with `\n` ends. */
export function decodeText({ name, content }: SourceFile): string {
  if (content.length > MAX_TEXT_BYTES)
    throw new InputError(`the file is larger than the limit of ${MAX_TEXT_BYTES / 2 ** 20} MB`, { file: name });
  const text = typeof content === "string" ? content : decodeBytes(content);
  if (text.slice(0, 1024).includes("\0")) throw new InputError("this is a binary file, not text", { file: name });
  return (
    text
      .replace(/^\ufeff/, "")
      .replace(/\r\r\n|\r\n?/g, "\n")
      .replace(/\u00a0/g, " ")
      // eslint-disable-next-line no-control-regex -- DOS editors end a file with Ctrl-Z.
      .replace(/\x1a\s*$/, "")
  );
}

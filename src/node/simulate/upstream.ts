import { writeSync } from "node:fs";
import type { Blocks } from "../../simulate/formats/trajectories/decoding.ts";

/** Shorter than any record, so that VITESS's modules drop it. */
const FAILURE_MARK = Buffer.from("\0an earlier stage of the pipe failed\0");

/**
 * A shell reports only the last stage's status, and the stream has no end mark. So a stage that fails says so as its
 * last bytes, and the next one fails too instead of writing results that look whole.
 */
export class UpstreamWatch {
  readonly #writesPipe: boolean;

  constructor(writesPipe: boolean) {
    this.#writesPipe = writesPipe;
  }

  async *checked(blocks: Blocks): Blocks {
    for await (const block of blocks) {
      if (FAILURE_MARK.equals(block.subarray(-FAILURE_MARK.length)))
        throw new Error("an earlier stage of the pipe failed");
      yield block;
    }
  }

  failed(): void {
    try {
      if (this.#writesPipe && !process.stdout.isTTY) writeSync(1, FAILURE_MARK);
    } catch {
      // The reader has gone, and needs no telling.
    }
  }
}

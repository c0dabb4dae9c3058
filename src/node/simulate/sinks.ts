/** Where a run's streams of rays go. */
import type { Writable } from "node:stream";
import type { StreamSink } from "../../simulate/run/streams.ts";
import { AtomicFile, systemCause } from "../files.ts";

export function fileSink(path: string): StreamSink {
  const file = new AtomicFile(path);
  return {
    write: (bytes) => file.append(bytes),
    finish(header) {
      file.overwriteStart(header);
      file.commit();
    },
    discard: () => file.discard(),
  };
}

/** Waits for each write, so that a slow reader costs no memory. The stream is left open. */
export function pipeSink(stream: Writable, name: string): StreamSink {
  stream.on("error", () => {});
  return {
    write: (bytes) =>
      new Promise((resolve, reject) => {
        stream.write(bytes, (cause) =>
          cause ? reject(new Error(`cannot write to ${name}: ${systemCause(cause)}`, { cause })) : resolve(),
        );
      }),
    finish() {},
    discard() {},
  };
}

import { setImmediate } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

let collect: (() => void) | undefined;

/**
 * Frees what is no longer used, at once. V8 does not see the pixels that the PNG renderer holds, and lets dead typed
 * arrays pile up to 64 MB, so a command that draws many large figures would otherwise hold several at a time.
 * This sets a flag of the whole process, so it is for the command and not for the library.
 */
export async function collectGarbage(): Promise<void> {
  if (!collect) {
    // The flag puts `gc` into every context that is made from now on.
    setFlagsFromString("--expose-gc");
    collect = runInNewContext("gc") as () => void;
  }
  collect();
  // Native objects are finalised in the next turn of the event loop.
  await setImmediate();
}

/**
 * Has V8 collect when its heap has grown by a fifth. By default it waits for up to four times what is in use, so a
 * command that builds thousands of instruments in turn would hold mostly garbage. This too is for the whole process.
 */
export function keepHeapSmall(): void {
  setFlagsFromString("--heap-growing-percent=20");
}

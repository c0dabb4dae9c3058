import { Helper, type Crew } from "../../../simulate/run/crew.ts";
import type { Reply } from "../../../simulate/run/job.ts";

/** They outlive a run, so that the next starts with compiled code. */
let pool: Helper[] = [];

function startHelper(): Helper {
  const worker = new Worker(new URL("./helper.worker.ts", import.meta.url), { type: "module" });
  const helper = new Helper((request) => worker.postMessage(request));
  worker.onmessage = ({ data }: MessageEvent<Reply>) => helper.receive(data);
  worker.onerror = (event) => {
    event.preventDefault();
    worker.terminate();
    pool = pool.filter((other) => other !== helper);
    helper.died(event.message || "it could not be loaded");
  };
  return helper;
}

const turns = new MessageChannel();
const waiting: (() => void)[] = [];
turns.port1.onmessage = () => waiting.shift()?.();

/** This thread, which is not the page's, and enough others to make up the number. */
export const crewOf = (threads: number): Crew => ({
  tracesHere: true,
  helpers() {
    while (pool.length < threads - 1) pool.push(startHelper());
    return pool.slice(0, threads - 1);
  },
  // A message to itself, since browsers hold every timer back by 4 ms.
  pause: () =>
    new Promise((resolve) => {
      waiting.push(resolve);
      turns.port2.postMessage(undefined);
    }),
});

/** The entry of a tracing thread. */
import { parentPort } from "node:worker_threads";
import { serveTasks } from "../simulate/run/job.ts";

const port = parentPort;
port?.on(
  "message",
  serveTasks((reply) => port.postMessage(reply)),
);

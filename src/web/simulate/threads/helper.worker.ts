/** A thread that only traces. */
import { serveTasks, type Request } from "../../../simulate/run/job.ts";

const handle = serveTasks((reply, transfer) => self.postMessage(reply, { transfer }));
self.onmessage = ({ data }: MessageEvent<Request>) => handle(data);

/** Calls into a web worker as if its functions were local and asynchronous. */
import { InputError, type Problem } from "../../text/errors.ts";

type Functions = Record<string, (...args: never[]) => unknown>;

export type Remote<Api extends Functions> = {
  readonly [Name in keyof Api]: (...args: Parameters<Api[Name]>) => Promise<Awaited<ReturnType<Api[Name]>>>;
};

interface Call {
  readonly id: number;
  readonly name: string;
  readonly args: never[];
}

interface Answer {
  readonly id: number;
  readonly value?: unknown;
  /** Cloning would lose an InputError's class and its problems. */
  readonly failure?: string | readonly Problem[];
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** The worker's side. */
export function serve(api: Functions): void {
  const send = (answer: Answer): void => self.postMessage(answer);
  self.onmessage = async ({ data: { id, name, args } }: MessageEvent<Call>) => {
    try {
      send({ id, value: await api[name](...args) });
    } catch (error) {
      send({ id, failure: error instanceof InputError ? error.problems : messageOf(error) });
    }
  };
}

/** The page's side. */
export function remote<Api extends Functions>(worker: Worker): Remote<Api> {
  const waiting = new Map<number, (answer: Answer) => void>();
  let calls = 0;
  let death: string | undefined;
  worker.onmessage = ({ data }: MessageEvent<Answer>) => waiting.get(data.id)?.(data);
  worker.onerror = ({ message }) => {
    death = `a computing thread failed (${message || "it could not be loaded"}); reload the page`;
    waiting.forEach((settle, id) => settle({ id, failure: death }));
  };
  const call = (name: string, args: never[]): Promise<unknown> =>
    new Promise((resolve, reject) => {
      if (death) return reject(new Error(death));
      const id = calls++;
      waiting.set(id, ({ value, failure }) => {
        waiting.delete(id);
        if (failure === undefined) resolve(value);
        else reject(typeof failure === "string" ? new Error(failure) : new InputError(failure));
      });
      worker.postMessage({ id, name, args } satisfies Call);
    });
  const get =
    (_: object, name: string): unknown =>
    (...args: never[]) =>
      call(name, args);
  return new Proxy({}, { get }) as Remote<Api>;
}

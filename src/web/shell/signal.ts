import { useSyncExternalStore } from "react";

export interface Signal<Value> {
  get(): Value;
  set(value: Value): void;
  /** A hook. */
  use(): Value;
}

/** A value that any code can set and any component can follow. */
export function signal<Value>(value: Value): Signal<Value> {
  const listeners = new Set<() => void>();
  const get = (): Value => value;
  const subscribe = (listener: () => void): (() => void) => {
    listeners.add(listener);
    return () => listeners.delete(listener);
  };
  return {
    get,
    set(next) {
      value = next;
      listeners.forEach((listener) => listener());
    },
    use: () => useSyncExternalStore(subscribe, get),
  };
}

import { useId, useRef, type KeyboardEvent, type ReactNode } from "react";
import { attempt } from "../shell/notices.tsx";
import { Icon } from "./Icon.tsx";

/** Actions by their labels. One that is not a function cannot be done now. */
export type Actions = Readonly<Record<string, (() => unknown) | undefined | false>>;

export function Menu({ label, actions }: { label: string; actions: Actions }): ReactNode {
  const id = useId();
  const list = useRef<HTMLDivElement>(null);

  /** It opens towards the middle of the window. */
  function placeBeside(button: HTMLElement): void {
    const { left, right, top, bottom } = button.getBoundingClientRect();
    const across = left < 0.75 * innerWidth ? { left: `${left}px` } : { right: `${innerWidth - right}px` };
    const down = top < innerHeight / 2 ? { top: `${bottom + 4}px` } : { bottom: `${innerHeight - top + 4}px` };
    Object.assign(list.current?.style ?? {}, { inset: "auto" }, across, down);
  }
  function step(event: KeyboardEvent): void {
    const direction = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    const items = [...(list.current?.querySelectorAll<HTMLElement>("button:enabled") ?? [])];
    if (!direction) return;
    event.preventDefault();
    items.at((items.indexOf(event.target as HTMLElement) + direction) % items.length)?.focus();
  }
  function choose(action: () => unknown): void {
    list.current?.hidePopover();
    void attempt(action);
  }

  return (
    <div onKeyDown={step}>
      <button popoverTarget={id} aria-haspopup="menu" onClick={(event) => placeBeside(event.currentTarget)}>
        {label} <Icon name="menu" />
      </button>
      <div ref={list} id={id} popover="auto" role="menu" aria-label={label}>
        {Object.entries(actions).map(([name, action]) => (
          <button key={name} role="menuitem" disabled={!action} onClick={() => action && choose(action)}>
            {name}
          </button>
        ))}
      </div>
    </div>
  );
}

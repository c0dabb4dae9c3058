import type { KeyboardEvent, ReactNode } from "react";

interface Props<Name extends string> {
  readonly label: string;
  readonly tabs: Readonly<Partial<Record<Name, string>>>;
  readonly current: Name;
  /** Controls at the far end of the row. */
  readonly children?: ReactNode;
  onChange(name: Name): void;
}

export function Tabs<Name extends string>({ label, tabs, current, children, onChange }: Props<Name>): ReactNode {
  const names = Object.keys(tabs) as Name[];
  function step({ key, currentTarget }: KeyboardEvent): void {
    const direction = { ArrowLeft: -1, ArrowRight: 1 }[key];
    if (!direction) return;
    const next = (names.indexOf(current) + direction + names.length) % names.length;
    onChange(names[next]);
    (currentTarget.children[next] as HTMLElement).focus();
  }
  return (
    <div className="tabs">
      <div role="tablist" aria-label={label} onKeyDown={step}>
        {names.map((name) => (
          <button
            key={name}
            role="tab"
            aria-selected={name === current}
            tabIndex={name === current ? 0 : -1}
            onClick={() => onChange(name)}
          >
            {tabs[name]}
          </button>
        ))}
      </div>
      {children}
    </div>
  );
}

import type { ReactNode } from "react";

interface Props {
  readonly title: string;
  readonly open?: boolean;
  /** How many of its values are set, which a folded section would otherwise hide. */
  readonly count?: number;
  readonly children: ReactNode;
}

export const Section = ({ title, open, count, children }: Props): ReactNode => (
  <details className="section" open={open}>
    <summary>
      {title} {count ? <span className="badge">{count}</span> : undefined}
    </summary>
    {children}
  </details>
);

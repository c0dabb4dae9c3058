import type { ReactNode } from "react";
import { describeProblem, type Problem } from "../../text/errors.ts";
import { counted } from "../../text/format.ts";

/** Why what is on screen does not follow the form. */
export const Failure = ({ message }: { message: string | undefined }): ReactNode =>
  message && (
    <p className="banner failure" role="alert">
      {message}
    </p>
  );

export function Warnings({ warnings = [] }: { warnings?: readonly Problem[] }): ReactNode {
  const lines = warnings.map((warning, i) => <p key={i}>{describeProblem(warning)}</p>);
  if (lines.length <= 2) return lines.length > 0 && <div className="banner warning">{lines}</div>;
  return (
    <details className="banner warning">
      <summary>{counted(lines.length, "warning")}</summary>
      {lines}
    </details>
  );
}

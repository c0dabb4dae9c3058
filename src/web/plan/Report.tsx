import type { ReactNode } from "react";
import { DataTable } from "../widgets/DataTable.tsx";

/** The columns of a printed table stand at least two spaces apart. */
const GAP = / {2,}/;

/** What a command prints, for a narrow place: its tables, whose first column names the rows, and its sentences. */
export const Report = ({ text }: { text: string }): ReactNode =>
  text.split("\n\n").map((block, i) => {
    const [header, ...rows] = block.split("\n").map((line) => line.trim().split(GAP));
    if (header.length === 1) return <p key={i}>{block}</p>;
    return (
      <div key={i} className="scroll">
        <DataTable label={header[0]} header={header} rows={rows} numeric={[...header.keys()].slice(1)} />
      </div>
    );
  });

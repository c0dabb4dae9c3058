import type { ReactNode } from "react";
import type { Ranges } from "../plot/gestures.ts";
import { Notes, Plot } from "../plot/Plot.tsx";
import { DataTable } from "../widgets/DataTable.tsx";
import type { Page, PlanScreen } from "./screen.ts";

export const PAGES: Readonly<Record<Page, string>> = {
  lattice: "Lattice page",
  scan: "Scan page",
  angles: "Angles",
  resolution: "Resolution",
  counts: "Counts",
  crystal: "Crystal",
};

const MISSING: Partial<Record<Page, string>> = {
  resolution: "The resolution needs a point that can be reached, an analyser, and the collimations under Spectrometer.",
  counts: "Open a data file, and leave its points and energies as they are, to see what it recorded.",
  crystal: "Open a crystal to see its atoms and structure factors.",
};

/** The figure, table or text of one tab. */
export function Sheet({ screen, onRanges }: { screen: PlanScreen; onRanges(ranges?: Ranges): void }): ReactNode {
  const { page, figure, table, text } = screen;
  if (!page) return undefined;
  if (!figure && !table && !text) return <p className="placeholder">{MISSING[page]}</p>;
  return (
    <>
      {figure && (
        <Plot
          key={page}
          label={PAGES[page]}
          figure={figure}
          onRanges={page === "lattice" ? (_, ranges) => onRanges(ranges) : undefined}
        />
      )}
      {figure && (
        <Notes
          figure={{ panels: [], notes: figure.notes?.filter(({ warning, text }) => !warning && !text.startsWith("#")) }}
        />
      )}
      {(table ?? text) && (
        <div className={figure ? "scroll plan-table widths" : "scroll plan-table"} tabIndex={0}>
          {table ? <DataTable label={PAGES[page]} {...table} /> : <pre className="padded">{text}</pre>}
        </div>
      )}
    </>
  );
}

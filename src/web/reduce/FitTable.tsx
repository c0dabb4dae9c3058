import type { ReactNode } from "react";
import type { Table } from "../../reduce/tables.ts";
import { DataTable } from "../widgets/DataTable.tsx";

/** A column for each peak suits a narrow pane. The table's first `hiddenColumns` say what the screen shows anyway. */
export const FitTable = ({ table, hiddenColumns }: { table: Table; hiddenColumns: number }): ReactNode => (
  <div className="fit">
    <DataTable
      label="Fit"
      header={["", ...table.rows.map((_, peak) => `Peak ${peak + 1}`)]}
      rows={table.header
        .map((name, column) => [name, ...table.rows.map((cells) => cells[column])])
        .slice(hiddenColumns)}
      numeric={[]}
    />
  </div>
);

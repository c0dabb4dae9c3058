import { useState, type ReactNode } from "react";
import type { Table } from "../../reduce/tables.ts";

const ROWS_AT_ONCE = 250;

interface Props extends Table {
  readonly label: string;
  /** Makes each row's first cell a button. */
  onOpen?(row: number): void;
}

export function DataTable({ label, header, rows, numeric, onOpen }: Props): ReactNode {
  const [limit, setLimit] = useState(ROWS_AT_ONCE);
  const classOf = (column: number): string | undefined => (numeric.includes(column) ? "number" : undefined);
  return (
    <>
      <table aria-label={label}>
        <thead>
          <tr>
            {header.map((name, column) => (
              <th key={column} className={classOf(column)}>
                {name}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.slice(0, limit).map((cells, row) => (
            <tr key={row} className={onOpen && "clickable"} onClick={() => onOpen?.(row)}>
              {cells.map((cell, column) => (
                <td key={column} className={classOf(column)}>
                  {onOpen && column === 0 ? <button className="link">{cell}</button> : cell}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {rows.length > limit && (
        <button className="link" onClick={() => setLimit(4 * limit)}>
          Show more of the {rows.length} rows
        </button>
      )}
    </>
  );
}

/** The list of scans, in which they are chosen. */
import { useMemo, useRef, useState, type KeyboardEvent, type MouseEvent, type ReactNode } from "react";
import { describeProblem } from "../../text/errors.ts";
import { counted } from "../../text/format.ts";
import { listingTable } from "../../triple-axis/analysis/listing.ts";
import type { Location } from "../files/places.ts";
import { compareNaturally, isAmong, keyOf, withTicks, type ScansStore, type Sorting } from "./document.ts";
import type { Listed } from "./listing.worker.ts";

const ROWS_AT_ONCE = 250;
/** The newest scans stand at the top, where they are seen without scrolling. */
const USUAL_SORTING: Sorting = { column: "file", isDescending: true };
/** The command's columns that say least about a scan go to the far end, as the list is narrow. */
const LATE_COLUMNS = ["rows", "fixed (meV)", "counts", "title"];

interface Row {
  readonly location: Location;
  readonly cells: readonly string[];
}

/** A cell that starts with a number, as a range does, is ordered by that number and its sign. */
function compareCells(one: string, other: string): number {
  const leadingNumber = (cell: string): number => parseFloat(cell.replace("−", "-"));
  return leadingNumber(one) - leadingNumber(other) || compareNaturally(one, other);
}

/** The stepped column's range is left out where h, k, l, E or T already shows it. */
function withoutRepeatedRange(line: readonly string[], stepsColumn: number): string[] {
  return line.map((cell, column) => {
    const [name, range] = cell.split(" ");
    return column === stepsColumn && range?.includes("…") && line.includes(range) ? name : cell;
  });
}

function tableOf({ scans }: Listed): { header: string[]; rows: Row[] } {
  const [header, ...lines] = listingTable(scans.map(({ summary }) => summary));
  const lateness = (column: number): number => LATE_COLUMNS.indexOf(header[column]);
  const order = header.map((_, column) => column).sort((one, other) => lateness(one) - lateness(other));
  return {
    header: order.map((column) => header[column]),
    rows: lines
      .map((line) => withoutRepeatedRange(line, header.indexOf("steps")))
      .map((line, i) => ({ location: scans[i].location, cells: order.map((column) => line[column]) })),
  };
}

interface Props {
  readonly store: ScansStore;
  readonly listed: Listed;
  readonly shown: readonly Location[];
}

export function ScanTable({ store, listed, shown }: Props): ReactNode {
  const { sorting = USUAL_SORTING, backgrounds, followsNewest } = store.snapshot().present;
  const [filter, setFilter] = useState("");
  const [limit, setLimit] = useState(ROWS_AT_ONCE);
  const lastTouched = useRef<string>(undefined);
  const { header, rows: allRows } = useMemo(() => tableOf(listed), [listed]);
  const rows = useMemo(() => {
    const column = Math.max(0, header.indexOf(sorting.column));
    const sign = sorting.isDescending ? -1 : 1;
    return allRows
      .filter(({ cells }) => cells.join(" ").toLowerCase().includes(filter.trim().toLowerCase()))
      .sort((one, other) => sign * compareCells(one.cells[column], other.cells[column]));
  }, [header, allRows, sorting, filter]);
  const shownKeys = new Set(shown.map(keyOf));
  const isShown = ({ location }: Row): boolean => shownKeys.has(keyOf(location));

  function setTicks(some: readonly Row[], isTicked: boolean): void {
    const files = some.map(({ location }) => location);
    store.change((document) => withTicks(document, files, isTicked, listed.newest));
  }
  /** With Shift, all rows from the one that was last clicked get the same tick. */
  function tick(event: MouseEvent, at: number): void {
    event.stopPropagation();
    const last = rows.findIndex(({ location }) => keyOf(location) === lastTouched.current);
    const from = event.shiftKey && last >= 0 ? last : at;
    lastTouched.current = keyOf(rows[at].location);
    setTicks(rows.slice(Math.min(from, at), Math.max(from, at) + 1), !isShown(rows[at]));
  }
  function showAlone({ location }: Row): void {
    lastTouched.current = keyOf(location);
    store.change({ ticked: [location], followsNewest: false });
  }
  function click(event: MouseEvent, at: number): void {
    if (event.shiftKey || event.ctrlKey || event.metaKey) tick(event, at);
    else showAlone(rows[at]);
  }
  function step(event: KeyboardEvent<HTMLElement>): void {
    const { previousElementSibling, nextElementSibling } = event.currentTarget;
    const next = { ArrowUp: previousElementSibling, ArrowDown: nextElementSibling }[event.key]?.querySelector("button");
    if (!next) return;
    event.preventDefault();
    next.focus();
    next.click();
  }
  const sortBy = (column: string): void =>
    store.change({ sorting: { column, isDescending: column === sorting.column && !sorting.isDescending } });
  const direction = sorting.isDescending ? "descending" : "ascending";
  const areAllShown = rows.length > 0 && rows.every(isShown);

  return (
    <div className="sidebar scan-table">
      <div className="row">
        <label className="switch" title="Shows the scan that was written last, and each new one as it arrives.">
          <input
            type="checkbox"
            checked={followsNewest}
            onChange={({ target }) =>
              store.change({ followsNewest: target.checked, ticked: target.checked ? [] : shown })
            }
          />
          Follow the newest
        </label>
        <input
          className="grow"
          type="search"
          placeholder={`Filter ${counted(allRows.length, "scan")}`}
          aria-label="Filter the scans"
          value={filter}
          onChange={({ target }) => setFilter(target.value)}
        />
      </div>
      <div className="scroll">
        <table aria-label="Scans" hidden={allRows.length === 0}>
          <thead>
            <tr>
              <th>
                <input
                  type="checkbox"
                  aria-label="Tick all that are listed"
                  checked={areAllShown}
                  onChange={() => setTicks(rows, !areAllShown)}
                />
              </th>
              {header.map((name) => (
                <th key={name} aria-sort={name === sorting.column ? direction : undefined}>
                  <button className="link" onClick={() => sortBy(name)}>
                    {name}
                  </button>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.slice(0, limit).map((row, at) => (
              <tr
                key={keyOf(row.location)}
                className={isShown(row) ? "clickable shown" : "clickable"}
                title={header.flatMap((name, i) => (row.cells[i] ? `${name}: ${row.cells[i]}` : [])).join("\n")}
                onClick={(event) => click(event, at)}
                onKeyDown={step}
              >
                <td onClick={(event) => tick(event, at)}>
                  <input type="checkbox" aria-label={`Tick ${row.cells[0]}`} checked={isShown(row)} readOnly />
                </td>
                <td>
                  <button className="link">{row.cells[0]}</button>
                  {isAmong(backgrounds, row.location) && <span className="badge">background</span>}
                </td>
                {row.cells.slice(1).map((cell, column) => (
                  <td key={column}>{cell}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
        {rows.length > limit && (
          <button className="link" onClick={() => setLimit(4 * limit)}>
            Show more of the {rows.length} scans
          </button>
        )}
      </div>
      {listed.skipped.length > 0 && (
        <details className="banner muted">
          <summary>{counted(listed.skipped.length, "file")} skipped</summary>
          {listed.skipped.map((problem, i) => (
            <p key={i}>{describeProblem(problem)}</p>
          ))}
        </details>
      )}
    </div>
  );
}

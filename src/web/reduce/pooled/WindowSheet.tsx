import { useMemo, type ReactNode } from "react";
import type { Vec2 } from "../../../physics/vector.ts";
import { Notes, Plot } from "../../plot/Plot.tsx";
import { Failure } from "../../widgets/Problems.tsx";
import { ReduceWarnings } from "../ReduceWarnings.tsx";
import type { Pooled } from "./use-pooled.ts";

const MAX_COLUMNS = 5;

/** The maps of the windows that cover the data. They stand in for the slices' maps where there are no slices. */
export function WindowSheet({ pooled, onOpen }: { pooled: Pooled; onOpen(window: Vec2): void }): ReactNode {
  const { view, mapFailure } = pooled;
  const sheet = view.value?.verb === "maps" ? view.value : undefined;
  const { windows = [], warnings = [] } = sheet ?? {};
  const figure = useMemo(() => sheet && { ...sheet.figure, columns: Math.min(windows.length, MAX_COLUMNS) }, [sheet]);
  return (
    <>
      <Failure message={mapFailure} />
      <ReduceWarnings warnings={warnings} />
      <div className={mapFailure ? "scroll map-grid outdated" : "scroll map-grid"}>
        {!figure && !mapFailure && <p className="placeholder">Drawing the maps…</p>}
        {figure && <Plot isSheet label="Maps" figure={figure} onPick={({ panel }) => onOpen(windows[panel])} />}
      </div>
      {figure && (
        <Notes figure={{ ...figure, notes: [{ text: "Click a map to open it." }, ...(figure.notes ?? [])] }} />
      )}
    </>
  );
}

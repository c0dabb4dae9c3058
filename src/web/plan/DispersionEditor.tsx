import type { ReactNode } from "react";
import type { PaneContext } from "./pane.ts";
import { DISPERSION } from "./text-file.ts";
import { TextFileEditor } from "./TextFileEditor.tsx";

/** The resolution and the simulation share one dispersion. */
export const DispersionEditor = ({ document, store }: Pick<PaneContext, "document" | "store">): ReactNode => (
  <TextFileEditor
    kind={DISPERSION}
    file={document.dispersion}
    placeholder="Open a dispersion file, or start from the example."
    onChange={(dispersion, gesture) => store.change({ dispersion }, gesture)}
  />
);

import type { ReactNode } from "react";
import { hasHdf5Name, scanNumber } from "../../reduce/instruments/file-names.ts";
import { READING } from "../../reduce/options.ts";
import type { Form } from "../form/OptionFields.tsx";

/** A box for each scan, which edits the list of those that are left out. */
export function ScanList({ scans, form }: { scans: readonly string[]; form: Form }): ReactNode {
  const excluded = READING.exclude.read(form.entries.exclude ?? "");
  const others = (scan: string): string[] => excluded.filter((name) => scanNumber(name) !== scanNumber(scan));
  return (
    <div className="scan-list" role="group" aria-label="Scans in use">
      {[...new Set(scans)].map((scan) => (
        <label key={scan} className="switch" title={`Untick to leave out ${scan}.`}>
          <input
            type="checkbox"
            checked={others(scan).length === excluded.length}
            onChange={({ target }) =>
              form.onChange({ exclude: [...others(scan), ...(target.checked ? [] : [scan])].join(", ") || undefined })
            }
          />
          {hasHdf5Name(scan) ? scanNumber(scan) : scan}
        </label>
      ))}
    </div>
  );
}

import type { ReactNode } from "react";
import type { CutVerb } from "../../reduce/job.ts";
import type { Entries } from "../../text/options/index.ts";
import { OptionFields, type Form } from "../form/OptionFields.tsx";
import { Notes, Plot } from "../plot/Plot.tsx";
import { Failure } from "../widgets/Problems.tsx";
import { FitTable } from "./FitTable.tsx";
import { CUT_FIELDS } from "./form.ts";
import type { CutResult } from "./reduce.worker.ts";
import { ReduceWarnings } from "./ReduceWarnings.tsx";
import { rangeEntry } from "./request.ts";

interface Props {
  readonly verb: CutVerb;
  readonly form: Form;
  readonly hasLine: boolean;
  readonly failure?: string;
  readonly result?: CutResult;
  zoom(ranges: Entries): void;
}

export function CutPane({ verb, form, hasLine, failure, result, zoom }: Props): ReactNode {
  const [label, upwards] = verb === "cut" ? ["Cut", "intensityRange"] : ["Dispersion", "energyRange"];
  return (
    <section className="stage cut" aria-label={label}>
      <div className="cut-form">
        <OptionFields options={CUT_FIELDS} form={form} />
      </div>
      <Failure message={failure} />
      {!hasLine && !failure && <p className="placeholder">Drag a line on the map, or enter its ends.</p>}
      {hasLine && result?.verb === verb && (
        <div className={failure ? "stage outdated" : "stage"}>
          <Plot
            label={label}
            figure={result.figure}
            onRanges={(_, ranges) => zoom({ alongRange: rangeEntry(ranges?.x), [upwards]: rangeEntry(ranges?.y) })}
          />
          <ReduceWarnings warnings={result.warnings} />
          {result.fit && <FitTable table={result.fit} hiddenColumns={2} />}
          <Notes figure={result.figure} />
        </div>
      )}
    </section>
  );
}

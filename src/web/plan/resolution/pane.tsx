/** The resolution's ellipses and widths at one point of the form's scan, by any method. */
import { readOptions } from "../../../text/options/index.ts";
import { saveFile } from "../../files/save.tsx";
import { OptionFields } from "../../form/OptionFields.tsx";
import { figureActions } from "../../plot/export.ts";
import { Notes, Plot } from "../../plot/Plot.tsx";
import { useStamp } from "../../results/use-stamp.ts";
import { Failure, Warnings } from "../../widgets/Problems.tsx";
import { Section } from "../../widgets/Section.tsx";
import { DispersionEditor } from "../DispersionEditor.tsx";
import { formOf, useResult, type Pane, type PaneContext } from "../pane.ts";
import { Report } from "../Report.tsx";
import { withoutDisplay } from "../request.ts";
import { watchedSourceOf } from "../text-file.ts";
import { studies } from "../threads.ts";
import { RESOLUTION_FIELDS } from "./options.ts";

export function useResolutionPane(context: PaneContext): Pane {
  const { document, store, request, isShown } = context;
  const { dispersion } = document;
  const { stamp } = useStamp(isShown ? [watchedSourceOf(dispersion)] : []);
  const form = formOf(context, "resolution");
  const { values: choices, failure: formFailure } = readOptions(RESOLUTION_FIELDS, form.entries);
  const { shown, current, failure, fading, command, isBusy } = useResult(
    { ...context, failure: context.failure ?? formFailure },
    (asked) => studies().resolution(asked),
    request && stamp !== undefined ? { request: withoutDisplay(request), dispersion, stamp, choices } : undefined,
    RESOLUTION_FIELDS,
  );
  const content = (
    <>
      <div className="stage">
        <Failure message={failure} />
        <div className={`stage${fading}`}>
          <Warnings warnings={shown?.warnings} />
          {shown && <Plot label="Resolution ellipses" figure={shown.figure} />}
          {shown && <Notes figure={shown.figure} />}
        </div>
      </div>
      <div className="sidebar task-sidebar">
        <Section title="Point and method" open>
          <OptionFields options={RESOLUTION_FIELDS} form={form} />
        </Section>
        <Section title="Dispersion" count={dispersion && 1}>
          <DispersionEditor document={document} store={store} />
        </Section>
        <section className={`report${fading}`} aria-label="Widths">
          {shown && <Report text={shown.text} />}
        </section>
      </div>
    </>
  );
  return {
    content,
    command,
    isBusy: isBusy || stamp === undefined,
    saveActions: {
      "The widths, as text": current && (() => saveFile(`${current.stem}.txt`, `${current.text}\n`)),
      ...figureActions("Ellipses", current?.stem ?? "", current && (() => current.figure)),
    },
  };
}

/** The lines of aluminium, copper and the user's own powders at one energy. */
import { readOptions } from "../../../text/options/index.ts";
import { saveFile } from "../../files/save.tsx";
import { OptionFields } from "../../form/OptionFields.tsx";
import { DataTable } from "../../widgets/DataTable.tsx";
import { Failure, Warnings } from "../../widgets/Problems.tsx";
import { Section } from "../../widgets/Section.tsx";
import { formOf, useResult, type Pane, type PaneContext } from "../pane.ts";
import { withoutDisplay } from "../request.ts";
import { studies } from "../threads.ts";
import { LINE_FIELDS } from "./options.ts";

export function useLinesPane(context: PaneContext): Pane {
  const { request } = context;
  const form = formOf(context, "lines");
  const { values: choices, failure: formFailure } = readOptions(LINE_FIELDS, form.entries);
  const { shown, current, failure, fading, command, isBusy } = useResult(
    { ...context, failure: context.failure ?? formFailure },
    (asked) => studies().lines(asked),
    request && { request: withoutDisplay(request), choices },
    LINE_FIELDS,
  );
  const content = (
    <>
      <div className="stage">
        <Failure message={failure} />
        <div className={`stage${fading}`}>
          <Warnings warnings={shown?.warnings} />
          {shown && (
            <div className="scroll" tabIndex={0}>
              <p className="padded">{shown.text.split("\n", 1)[0]}</p>
              <DataTable
                label="Powder lines"
                header={shown.rows[0]}
                rows={shown.rows.slice(1)}
                numeric={[0, 1, 2, 3]}
              />
            </div>
          )}
        </div>
      </div>
      <div className="sidebar">
        <Section title="Beam" open>
          <OptionFields options={LINE_FIELDS} form={form} />
          <p className="muted">The powders are those under Search.</p>
        </Section>
      </div>
    </>
  );
  const save = current && ((): unknown => saveFile("powder-lines.txt", `${current.text}\n`));
  return { content, command, isBusy, saveActions: { "The lines, as text": save } };
}

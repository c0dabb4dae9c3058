import { memo, type ReactNode } from "react";
import { PLAN_OPTIONS } from "../../plot/plan/options.ts";
import type { Entries } from "../../text/options/index.ts";
import { baseName, nameOf } from "../files/places.ts";
import { enterInto, OptionGroups } from "../form/OptionFields.tsx";
import { SpectrometerSlot } from "../spectrometer/SpectrometerSlot.tsx";
import { FileSlot } from "../widgets/FileSlot.tsx";
import { withSpectrometer } from "./document.ts";
import { chooseAndOpen, choosePowder, type PlanStore } from "./opening.ts";
import { fileValues, FORM, type PlanFiles } from "./request.ts";

interface Props {
  readonly store: PlanStore;
  readonly files: PlanFiles;
  readonly entries: Entries;
  readonly fromFiles: Entries | undefined;
}

/** A field for each option of the table, and a slot for each file. It is not drawn again when a result comes in. */
export const PlanForm = memo(function PlanForm({ store, files, entries, fromFiles }: Props): ReactNode {
  const slot = (kind: "scan" | "crystal", label: string): ReactNode => (
    <FileSlot
      label={label}
      name={files[kind] && baseName(files[kind].path)}
      usual="none"
      onChoose={() => chooseAndOpen(store, kind)}
      onClear={() => store.change({ files: { ...files, [kind]: undefined } })}
    />
  );
  // The last slot is empty, for one more powder.
  const powderSlots = [...files.powders, undefined].map((powder) => (
    <FileSlot
      key={powder ? nameOf(powder) : ""}
      label={powder || files.powders.length === 0 ? PLAN_OPTIONS.addPowder.label : "Another powder"}
      name={powder && baseName(powder.path)}
      usual="none"
      onChoose={() => choosePowder(store, powder)}
      onClear={() => store.change({ files: { ...files, powders: files.powders.filter((own) => own !== powder) } })}
    />
  ));
  return (
    <div className="sidebar">
      <OptionGroups
        options={FORM}
        form={{ entries, fromFiles, facts: fileValues(files), onChange: enterInto(store) }}
        open={["Scan", "Sample"]}
        extras={{
          Scan: slot("scan", "Scan file"),
          Sample: slot("crystal", PLAN_OPTIONS.crystal.label),
          Spectrometer: (
            <SpectrometerSlot
              choice={files.spectrometer}
              onChange={(choice) => store.change((document) => withSpectrometer(document, choice))}
              onEdit={() => store.change({ task: "spectrometer" })}
            />
          ),
          Search: powderSlots,
        }}
      />
    </div>
  );
});

import type { ReactNode } from "react";
import { SCANS_VIEW_OPTIONS } from "../../plot/scans/options.ts";
import type { Entries } from "../../text/options/index.ts";
import { baseName, type Location } from "../files/places.ts";
import { OptionGroups } from "../form/OptionFields.tsx";
import { SpectrometerSlot } from "../spectrometer/SpectrometerSlot.tsx";
import { FileSlot } from "../widgets/FileSlot.tsx";
import { isAmong, type ScansStore } from "./document.ts";
import { chooseBackground, chooseCrystal } from "./opening.ts";
import { FORM, type FormReading } from "./request.ts";

const SHAPES = { gaussian: "Gaussian", lorentzian: "Lorentzian", voigt: "Voigt", dho: "DHO" };

/** A field for each option of the command's table, and a slot for each file. */
export function ScansForm({ store, form }: { store: ScansStore; form: FormReading }): ReactNode {
  const { entries, backgrounds, crystal, spectrometer, zoom } = store.snapshot().present;
  const { scans, dispersion } = form.files;

  /** Any entry ends a zoom, which could hide a typed range or points on a new scale. */
  const enter = (changes: Entries, gesture?: string): void =>
    store.change({ entries: { ...entries, ...changes }, ...(zoom && { zoom: undefined }) }, gesture);
  const addPeak = (shape: string): void => enter({ fit: [entries.fit?.trim(), shape].filter(Boolean).join(", ") });
  const asBackground = (files: readonly Location[]): void =>
    store.change({
      backgrounds: [...backgrounds, ...files.filter((file) => !isAmong(backgrounds, file))],
      ticked: [],
      followsNewest: false,
    });

  const extras = {
    Points: (
      <>
        <FileSlot
          label="Subtract"
          name={backgrounds.map(({ path }) => baseName(path)).join(" + ") || undefined}
          usual="nothing"
          onChoose={() => chooseBackground(store)}
          onClear={() => store.change({ backgrounds: [] })}
        />
        <div className="row shortcuts">
          <button className="link" disabled={scans.length === 0} onClick={() => asBackground(scans)}>
            Take the ticked as background
          </button>
        </div>
      </>
    ),
    Fit: dispersion ? (
      <p className="muted">The dispersion is fitted in the place of peaks.</p>
    ) : (
      <div className="row shortcuts">
        <span className="muted">Add</span>
        {Object.entries(SHAPES).map(([shape, name]) => (
          <button key={shape} className="link" aria-label={`Add a ${name} peak`} onClick={() => addPeak(shape)}>
            {name}
          </button>
        ))}
      </div>
    ),
    Spurions: (
      <>
        <SpectrometerSlot
          choice={spectrometer}
          onChange={(choice) => store.change({ spectrometer: choice })}
          onEdit={() => store.change({ page: "spectrometer" })}
        />
        {entries.spurions !== "off" && (
          <FileSlot
            label={SCANS_VIEW_OPTIONS.crystal.label}
            name={crystal && baseName(crystal.path)}
            usual="none"
            onChoose={() => chooseCrystal(store)}
            onClear={() => store.change({ crystal: undefined })}
          />
        )}
      </>
    ),
  };
  return (
    <div className="sidebar scans-form">
      <OptionGroups
        options={FORM}
        form={{ entries, facts: form.facts, onChange: (changes) => enter(changes, Object.keys(changes).join()) }}
        open={["Points", "Fit", "Spurions", ...(scans.length > 1 ? ["Several scans"] : [])]}
        extras={extras}
      />
    </div>
  );
}

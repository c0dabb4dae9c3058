import type { ReactNode } from "react";
import { baseName } from "../files/places.ts";
import { FileSlot } from "../widgets/FileSlot.tsx";
import { spectrometerName, type SpectrometerChoice } from "./choice.ts";
import { chooseSpectrometer, EXAMPLE_SPECTROMETERS } from "./opening.ts";
import "./spectrometer.css";

interface Props {
  readonly choice: SpectrometerChoice | undefined;
  onChange(choice: SpectrometerChoice | undefined): void;
  /** Brings the view's `SpectrometerForm` into sight. */
  onEdit?(): void;
}

/** A sidebar's place for the spectrometer: a file to open, or one of the examples. */
export function SpectrometerSlot({ choice, onChange, onEdit }: Props): ReactNode {
  return (
    <>
      <FileSlot
        label="Spectrometer"
        name={choice && baseName(spectrometerName(choice))}
        usual="none"
        onChoose={() => chooseSpectrometer(onChange)}
        onClear={() => onChange(undefined)}
      />
      <div className="row spectrometer-links">
        {Object.entries(EXAMPLE_SPECTROMETERS).map(([name, source]) => (
          <button key={name} className="link" onClick={() => onChange({ source })}>
            {name} example
          </button>
        ))}
        {choice && onEdit && (
          <button className="link" aria-label="Edit the spectrometer" onClick={onEdit}>
            Edit
          </button>
        )}
      </div>
    </>
  );
}

/** The fit's parameters: what each came to, and whether it is started, fixed, bounded or shared. */
import { useState, type ReactNode } from "react";
import { significant } from "../../text/format.ts";
import { DataTable } from "../widgets/DataTable.tsx";
import { TextInput } from "../widgets/Field.tsx";
import type { ScansStore } from "./document.ts";
import { CELLS, type Cell, type ParameterEntries } from "./parameters.ts";
import type { FormReading } from "./request.ts";
import type { ShownFit } from "./screen.ts";

interface Props {
  readonly store: ScansStore;
  readonly form: FormReading;
  readonly fits: readonly ShownFit[];
  /** The class that dims results which do not follow the form. */
  readonly fading: string;
}

export function ParameterTable({ store, form, fits, fading }: Props): ReactNode {
  const { parameterNames, canShare, mistake } = form;
  const { parameters } = store.snapshot().present;
  const [label, setLabel] = useState<string>();
  const fit = fits.find((own) => own.label === label) ?? fits.at(0);
  // What follows from the parameters, such as a Voigt peak's whole width, has a row without controls.
  const derived = fading ? [] : Object.keys(fit?.estimates ?? {}).filter((name) => !parameterNames.includes(name));

  const change = (name: string, parts: ParameterEntries, gesture?: string): void =>
    store.change({ parameters: { ...parameters, [name]: { ...parameters[name], ...parts } } }, gesture);
  /** A parameter without a starting value is held where the fit has put it. */
  function setFixed(name: string, isFixed: boolean): void {
    const fitted = fit?.estimates[name]?.value;
    const value = parameters[name]?.value?.trim() || (isFixed && fitted !== undefined ? significant(fitted, 5) : "");
    change(name, { isFixed, value });
  }
  const input = (name: string, cell: Cell): ReactNode => (
    <TextInput
      isNumeric
      aria-label={`${CELLS[cell]} of ${name}`}
      aria-invalid={mistake?.name === name && mistake.cell === cell}
      value={parameters[name]?.[cell] ?? ""}
      onChange={(text) => change(name, { [cell]: text }, `${cell} of ${name}`)}
    />
  );
  function row(name: string): ReactNode {
    const { isFixed = false, isShared = false } = parameters[name] ?? {};
    return (
      <tr key={name}>
        <td>{name}</td>
        <td className={fading}>{fit?.estimates[name]?.text}</td>
        <td>{input(name, "value")}</td>
        <td>
          <input
            type="checkbox"
            aria-label={`Fix ${name}`}
            checked={isFixed}
            onChange={({ target }) => setFixed(name, target.checked)}
          />
        </td>
        <td>{!isFixed && input(name, "min")}</td>
        <td>{!isFixed && input(name, "max")}</td>
        {canShare && (
          <td>
            <input
              type="checkbox"
              aria-label={`Share ${name}`}
              disabled={isFixed}
              checked={isShared}
              onChange={({ target }) => change(name, { isShared: target.checked })}
            />
          </td>
        )}
      </tr>
    );
  }

  return (
    <div className="parameter-table">
      <table aria-label="Parameters">
        <thead>
          <tr>
            <th>Parameter</th>
            <th>
              {fits.length > 1 && canShare ? (
                <select aria-label="Curve" value={fit?.label} onChange={({ target }) => setLabel(target.value)}>
                  {fits.map((own, i) => (
                    <option key={i}>{own.label}</option>
                  ))}
                </select>
              ) : (
                "Fitted"
              )}
            </th>
            <th>Start</th>
            <th>Fixed</th>
            <th>Minimum</th>
            <th>Maximum</th>
            {canShare && <th>Shared</th>}
          </tr>
        </thead>
        <tbody>
          {parameterNames.map(row)}
          {derived.map((name) => (
            <tr key={name}>
              <td>{name}</td>
              <td>{fit?.estimates[name]?.text}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <p className={`muted ${fading}`}>{fit?.goodness}</p>
    </div>
  );
}

/** A dispersion's parameters have no controls, as its text starts, fixes and bounds them. */
export function FoldedFitTable({ fit, fading }: { fit: ShownFit; fading: string }): ReactNode {
  const rows = Object.entries(fit.estimates).map(([name, estimate]) => [name, estimate?.text ?? ""]);
  return (
    <div className={`parameter-table ${fading}`}>
      <DataTable label="Parameters of the dispersion" header={["Parameter", "Fitted"]} rows={rows} numeric={[]} />
      <p className="muted">{fit.goodness}</p>
    </div>
  );
}

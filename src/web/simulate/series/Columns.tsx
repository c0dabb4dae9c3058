/** The further columns of a series' table. */
import type { ReactNode } from "react";
import type { NamedMeasure } from "../../../simulate/engine/instrument.ts";
import { measure, type Measured } from "../../../simulate/series/measures.ts";
import { parseExpression } from "../../../text/expression/syntax.ts";
import { TextInput } from "../../widgets/Field.tsx";
import { MeasureRow } from "../editor/MeasureRow.tsx";
import { faultOf, usualMeasure } from "../measures.ts";

export function newColumn(columns: readonly NamedMeasure[], run: Measured | undefined): NamedMeasure {
  let number = 1;
  while (columns.some(({ name }) => name === `column${number}`)) number++;
  return { name: `column${number}`, expression: usualMeasure(run) };
}

interface Props {
  readonly columns: readonly NamedMeasure[];
  readonly run?: Measured;
  onChange(columns: readonly NamedMeasure[], gesture?: string): void;
}

export function ColumnRows({ columns, run, onChange }: Props): ReactNode {
  return columns.map(({ name, expression }, i) => {
    const isNameTaken = columns.slice(0, i).some((other) => other.name === name);
    const nameFault = name.trim() === "" || isNameTaken ? "The column needs a name of its own." : undefined;
    return (
      <MeasureRow
        key={i}
        label={`Column ${i + 1}`}
        placeholder="total(exit) / total(entrance)"
        value={expression}
        fault={nameFault ?? (run && faultOf(() => measure(parseExpression(expression), run)))}
        run={run}
        onChange={(text, isTyped) =>
          onChange(columns.with(i, { name, expression: text }), isTyped ? `column ${i}` : undefined)
        }
        onRemove={() => onChange(columns.toSpliced(i, 1))}
      >
        <TextInput
          aria-label={`Name of column ${i + 1}`}
          placeholder="gain"
          value={name}
          onChange={(text) => onChange(columns.with(i, { name: text, expression }), `column ${i} name`)}
        />
      </MeasureRow>
    );
  });
}

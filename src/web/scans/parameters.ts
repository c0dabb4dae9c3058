/** Turns the rows of the parameter table into the values of --start, --fix, --bound and --share. */
import { backgroundNames, peakNames } from "../../numerics/peak-model.ts";
import { InputError } from "../../text/errors.ts";
import { readNumber } from "../../text/options/index.ts";
import type { ScansValues } from "../../triple-axis/analysis/options.ts";

/** One row as it was typed. */
export interface ParameterEntries {
  /** The starting value, or the value at which the parameter is held. */
  readonly value?: string;
  readonly isFixed?: boolean;
  readonly min?: string;
  readonly max?: string;
  readonly isShared?: boolean;
}

export const CELLS = { value: "Start", min: "Minimum", max: "Maximum" };
export type Cell = keyof typeof CELLS;

export interface ParameterReading {
  readonly values: Pick<ScansValues, "start" | "fix" | "bound" | "share">;
  /** The first mistake in the table. */
  readonly mistake?: { readonly name: string; readonly cell: Cell; readonly message: string };
}

/** The parameters of the peaks and the background that the form asks for. */
export function peakParameterNames({ fit: shapes, background }: ScansValues): string[] {
  if (!shapes) return [];
  const ofPeaks = shapes.flatMap((shape, i) => peakNames({ shape }).map((stem) => `${stem}${i + 1}`));
  return [...ofPeaks, ...backgroundNames({ peaks: [], background })];
}

/** Reads the rows with these names. The bounds of a fixed parameter have no effect, and are left out. */
export function readParameters(
  rows: Readonly<Record<string, ParameterEntries | undefined>>,
  names: readonly string[],
  canShare: boolean,
): ParameterReading {
  const start: [string, number][] = [];
  const fix: [string, number][] = [];
  const bound: [string, { min?: number; max?: number }][] = [];
  const share: string[] = [];
  let mistake: ParameterReading["mistake"];
  for (const name of names) {
    const row = rows[name] ?? {};
    const complain = (cell: Cell, message: string): void => {
      mistake ??= { name, cell, message: `${CELLS[cell]} of ${name}: ${message}.` };
    };
    const numberIn = (cell: Cell): number | undefined => {
      const text = row[cell]?.trim();
      try {
        return text ? readNumber(text) : undefined;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        complain(cell, error.message);
        return undefined;
      }
    };
    const value = numberIn("value");
    if (value !== undefined) (row.isFixed ? fix : start).push([name, value]);
    else if (row.isFixed) complain("value", "A fixed parameter needs a value");
    if (row.isFixed) continue;
    const min = numberIn("min");
    const max = numberIn("max");
    if ((min ?? -Infinity) >= (max ?? Infinity)) complain("max", "It must be above the minimum");
    if (min !== undefined || max !== undefined)
      bound.push([name, { ...(min !== undefined && { min }), ...(max !== undefined && { max }) }]);
    if (row.isShared && canShare) share.push(name);
  }
  const asOneFlag = <Item>(items: Item[]): Item[][] | undefined => (items.length > 0 ? [items] : undefined);
  return {
    values: { start: asOneFlag(start), fix: asOneFlag(fix), bound: asOneFlag(bound), share: asOneFlag(share) },
    mistake,
  };
}

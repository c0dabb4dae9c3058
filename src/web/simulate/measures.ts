/** What the forms of a series and of an optimisation offer: the values that can change, and what monitors measure. */
import { findModule } from "../../simulate/catalogue.ts";
import type { ResolvedInstrument } from "../../simulate/document/document.ts";
import { parameterValuesOf, type Measured } from "../../simulate/series/measures.ts";
import { findMonitor, type MonitorSummary } from "../../simulate/series/moments.ts";
import { namesByNumber } from "../../simulate/series/series.ts";
import { attempt } from "../../simulate/document/lazy.ts";
import { InputError } from "../../text/errors.ts";
import type { Editor } from "./editor.ts";
import { asArgument } from "./mentions.ts";
import { entryIndexOf, labelOf } from "./references.ts";

export interface Target {
  readonly path: string;
  /** The index of its module. A parameter of the instrument has none. */
  readonly index?: number;
  readonly value: unknown;
}

/** All that can be varied, with its present value. Parameters come first, and belong to no module. */
export function targetsOf(instrument: ResolvedInstrument): Target[] {
  const parameters = (instrument.source?.parameters ?? []).map(({ name, value }) => ({ path: name, value }));
  const ofModules = instrument.modules.flatMap((use, index) => {
    const definition = findModule(use);
    if (typeof definition === "string" || use.disabled) return [];
    return Object.entries(definition.parameters).flatMap(([name, parameter]) => {
      const [path, value] = [`${labelOf(instrument, index)}.${name}`, use.parameters[name]];
      if (parameter.kind !== "table") return [{ path, index, value }];
      return (Array.isArray(value) ? value : []).flatMap((row, i) =>
        Object.keys(parameter.columns).map((column) => ({
          path: `${path}.${i + 1}.${column}`,
          index,
          value: row?.[column],
        })),
      );
    });
  });
  return [...parameters, ...ofModules];
}

/** The number to put in a new row: a parameter, or else one of the selected module, that is not among `taken`. */
export function nextTarget({ instrument, selected }: Editor, taken: readonly string[]): Target | undefined {
  const left = targetsOf(instrument).filter(({ path, value }) => typeof value === "number" && !taken.includes(path));
  const isNear = ({ index }: Target): boolean =>
    index === undefined || entryIndexOf(instrument.modules[index]) === selected;
  return left.find(isNear) ?? left.at(0);
}

/** The instrument before any run, on which an expression can be tried. Undefined while it cannot be built. */
export const emptyRun = (instrument: ResolvedInstrument, monitors?: readonly MonitorSummary[]): Measured | undefined =>
  monitors && { monitors, moduleNames: namesByNumber(instrument), parameters: parameterValuesOf(() => instrument) };

export interface OfferedMeasure {
  readonly expression: string;
  readonly meaning: string;
}

/** All that an expression can ask of one of the run's monitors. The usual figure of merit comes first. */
export function measuresOf(monitor: MonitorSummary, { monitors, moduleNames }: Measured): OfferedMeasure[] {
  const { file, unit, axes, transfer } = monitor;
  const stem = file.replace(/\.[^.]*$/, "");
  const name = asArgument(attempt(() => findMonitor(monitors, stem, moduleNames)).value === monitor ? stem : file);
  const moments = axes.flatMap((axis, i) => {
    const args = axes.length > 1 ? `${name}, ${"xy"[i]}` : name;
    return [
      { expression: `mean(${args})`, meaning: `${axis.name}, mean` },
      { expression: `width(${args})`, meaning: `${axis.name}, r.m.s. width` },
    ];
  });
  return [
    ...(transfer ? [{ expression: `transfer(${name})`, meaning: "Brilliance transfer" }] : []),
    { expression: `total(${name})`, meaning: unit ? `Total, in ${unit}` : "Total" },
    ...moments,
  ];
}

/** The usual measure of the last monitor, to put in a new field. */
export function usualMeasure(run: Measured | undefined): string {
  const last = run?.monitors.at(-1);
  return run && last ? measuresOf(last, run)[0].expression : "";
}

/** Why `check` refuses what was typed, in words for a field: without the file and the line. */
export function faultOf(check: () => unknown): string | undefined {
  try {
    check();
    return undefined;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error.problems[0].message;
  }
}

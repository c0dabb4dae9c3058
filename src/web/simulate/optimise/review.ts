/** Checks each field of an optimisation by itself, with the library's own checks, so that a fault shows at its field. */
import type { ResolvedInstrument } from "../../../simulate/document/document.ts";
import { OPTIMISE_SETTINGS } from "../../../simulate/document/settings.ts";
import type { FreeParameter, OptimiseSection } from "../../../simulate/engine/instrument.ts";
import { whyBad } from "../../../simulate/engine/values.ts";
import { excessIn } from "../../../simulate/optimise/constraints.ts";
import type { Variable } from "../../../simulate/optimise/optimisation.ts";
import { variablesOf } from "../../../simulate/optimise/variables.ts";
import { measure, type Measured } from "../../../simulate/series/measures.ts";
import { constantOf } from "../../../simulate/series/scan.ts";
import { parseExpression } from "../../../text/expression/syntax.ts";
import { faultOf } from "../measures.ts";

export const SEARCH_SETTINGS = ["precision", "maxRuns", "population"] as const;

export interface FreeReview {
  /** What the row works out to, if it is sound. */
  readonly variable?: Variable;
  readonly fault?: string;
  /** The field that the fault lies in. */
  readonly field?: string;
}

export interface Review {
  readonly merit?: string;
  readonly free: readonly FreeReview[];
  readonly constraints: readonly (string | undefined)[];
  /** In the order of SEARCH_SETTINGS. */
  readonly settings: readonly (string | undefined)[];
  readonly hasFault: boolean;
}

/** Each row is checked together with the sound ones above it, which finds a value that is free twice. */
function reviewFree(instrument: ResolvedInstrument, free: readonly FreeParameter[]): FreeReview[] {
  const sound: FreeParameter[] = [];
  return free.map((row) => {
    let variable: Variable | undefined;
    const fault = faultOf(() => (variable = variablesOf(instrument, [...sound, row], []).at(-1)));
    if (fault) return { fault, field: /(?:^the|needs a|its) (min|max|start)\b/.exec(fault)?.[1] ?? "path" };
    sound.push(row);
    return { variable };
  });
}

function meritFault(merit: string, run: Measured): string | undefined {
  const hint = "Choose a monitor's total, mean, width or transfer under Measures.";
  if (merit.trim() === "") return hint;
  let readings = 0;
  const fault = faultOf(() => (readings = measure(parseExpression(merit), run).readings.length));
  return fault ?? (readings > 0 ? undefined : `It names no monitor. ${hint}`);
}

/** Without `run` the instrument cannot be built, and its own faults are to be mended first. */
export function reviewOf(section: OptimiseSection, instrument: ResolvedInstrument, run?: Measured): Review {
  if (!run) return { free: [], constraints: [], settings: [], hasFault: false };
  const free = reviewFree(instrument, section.free);
  const merit = free.length > 0 ? meritFault(section.maximise ?? section.minimise ?? "", run) : undefined;
  const constraints = (section.constraints ?? []).map(({ condition }) =>
    condition.trim() === "" ? "Type a condition, or remove the row." : faultOf(() => excessIn(run, condition)),
  );
  const settings = SEARCH_SETTINGS.map((key) => {
    const given = section[key];
    const why = given === undefined ? given : whyBad(OPTIMISE_SETTINGS[key], constantOf(String(given), "") ?? given);
    return why ? `It ${why}.` : undefined;
  });
  const hasFault = [merit, ...free.map(({ fault }) => fault), ...constraints, ...settings].some(Boolean);
  return { merit, free, constraints, settings, hasFault };
}

/** Digests of all that decides a run's results, by which a series knows the runs that it need not do again. */
import { findModule } from "../../simulate/catalogue.ts";
import type { Beamline } from "../../simulate/engine/beamline.ts";
import type { Instrument, ModuleUse } from "../../simulate/engine/instrument.ts";
import type { PrecisionGoal } from "../../simulate/run/precision.ts";
import { digestOf } from "../digest.ts";
import GUI_ORDER from "./first-release-order.json";

/** Its records do not name their release. */
export const FIRST_RELEASE = "0.1.0";

/** Fields that say where and how something was written, and not what is traced. Any other field counts. */
const INSTRUMENT_REMARKS = ["description", "source", "optimise", "warnings", "errors"];
const MODULE_REMARKS = ["written", "definition"];

const without = (fields: object, names: readonly string[]): Record<string, unknown> =>
  Object.fromEntries(Object.entries(fields).filter(([name]) => !names.includes(name)));

/** A pipe means VITESS's behaviour, whether or not a release has a setting that spells this out. */
function statedSettings(instrument: Instrument): object {
  const isPipe = instrument.modules.some(({ written }) => written?.asFlags);
  const implied = isPipe && instrument.conventions === "vitess" ? ["conventions"] : [];
  const usual = instrument.sampling === "planned" ? ["sampling"] : [];
  return without(instrument, ["modules", ...INSTRUMENT_REMARKS, ...implied, ...usual]);
}

/** The same holds for the values that a module's flags imply. */
function statedParameters(use: ModuleUse): object {
  const definition = use.written?.asFlags ? findModule(use) : undefined;
  const implied = Object.entries((typeof definition === "object" && definition.impliedByFlags) || {});
  const unchanged = implied.flatMap(([name, value]) => (use.parameters[name] === value ? name : []));
  return without(use.parameters, unchanged);
}

/** `digests` are those of the input files, in the order in which they were read. */
function essenceOf(
  { instrument, options }: Beamline,
  digests: readonly unknown[],
  parametersOf = statedParameters,
): unknown[] {
  const modules = instrument.modules.map((use) => [
    { ...without(use, MODULE_REMARKS), parameters: parametersOf(use) },
    use.definition?.build.toString(),
  ]);
  return [statedSettings(instrument), modules, options.trajectories, digests];
}

function withSortedKeys(_key: string, value: unknown): unknown {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** It depends neither on the release nor on the order of keys, so that records outlive changes to the readers. */
export const fingerprintOf = (beamline: Beamline, digests: readonly unknown[], goal?: PrecisionGoal): string =>
  digestOf(JSON.stringify([...essenceOf(beamline, digests), ...(goal ? [goal] : [])], withSortedKeys));

/** The first release read a `.gui` file's values in the order in which its modules then declared them. */
function parametersInGuiOrder(use: ModuleUse): object {
  const entries = Object.entries(statedParameters(use));
  const order = (GUI_ORDER as Record<string, string | undefined>)[use.module]?.split(" ") ?? [];
  const isRead = (name: string): boolean => order.includes(name) && use.written?.lines?.[name] !== undefined;
  const read = entries.filter(([name]) => isRead(name)).sort(([a], [b]) => order.indexOf(a) - order.indexOf(b));
  let next = 0;
  return Object.fromEntries(entries.map((entry) => (isRead(entry[0]) ? read[next++] : entry)));
}

/** What the first release may have recorded for the same run. It kept keys in the order in which it read them. */
export const firstReleaseFingerprints = (beamline: Beamline, digests: readonly unknown[]): string[] =>
  [statedParameters, parametersInGuiOrder].map((parametersOf) =>
    digestOf(JSON.stringify([FIRST_RELEASE, ...essenceOf(beamline, digests, parametersOf)])),
  );

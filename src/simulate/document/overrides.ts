/** Changes values of an instrument that has been read, and works out again whatever depends on them. */
import { InputError, quote } from "../../text/errors.ts";
import type { InputFiles } from "../engine/input-files.ts";
import type { Instrument, ModuleUse } from "../engine/instrument.ts";
import { whyBad } from "../engine/values.ts";
import { anInstrument } from "../run/arguments.ts";
import { someOverrides } from "./arguments.ts";
import type { InstrumentSource, Overrides, ResolvedInstrument, Scalar } from "./document.ts";
import { documentOf } from "./from-instrument.ts";
import { findTarget, pathOf, valueAt, withValue, type Found, type ModuleTarget } from "./paths.ts";
import { originOf, resolveSource } from "./resolve.ts";
import { isSame } from "./same.ts";
import { isNumeric, valueFromText } from "./settings.ts";

/** What each source gives by itself. An instrument differs from that only if a program has changed it since. */
const originals = new WeakMap<InstrumentSource, ResolvedInstrument>();

function originalOf(source: InstrumentSource): ResolvedInstrument {
  const original = originals.get(source) ?? resolveSource(source, undefined);
  originals.set(source, original);
  return original;
}

const essenceOf = ({ source, scan, optimise, ...rest }: ResolvedInstrument): Instrument => rest;

/** Whether the instrument is still what its source says, apart from its scan and its optimisation. */
export const followsSource = (instrument: ResolvedInstrument): boolean =>
  instrument.source !== undefined && isSame(essenceOf(instrument), essenceOf(originalOf(instrument.source)));

/** A three-way merge: `mine` with the change from `before` to `after`, except where `mine` differs from `before`. */
function merged<T>(before: T, after: T, mine: T): T {
  if (isSame(before, after)) return mine;
  if (isSame(before, mine)) return after;
  const all = [before, after, mine] as Record<string, unknown>[];
  if (!all.every((own) => typeof own === "object" && own !== null)) return mine;
  const at = (key: string): unknown => merged(all[0][key], all[1][key], all[2][key]);
  if (Array.isArray(mine)) return mine.map((own, i) => at(String(i)) ?? own) as T;
  const entries = Object.keys({ ...all[2], ...all[1] }).map((key) => [key, at(key)]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined)) as T;
}

/** For each module, the index of the one among `others` that was written at the same place; −1 if there is none. */
function ancestorsOf(modules: readonly ModuleUse[], others: readonly ModuleUse[]): number[] {
  const keyOf = ({ module, written }: ModuleUse): string => JSON.stringify([module, written?.file, written?.entry]);
  const keys: (string | undefined)[] = others.map(keyOf);
  return modules.map((use) => {
    const key = keyOf(use);
    const named = keys.findIndex((own, i) => own === key && others[i].name === use.name);
    const index = named >= 0 ? named : keys.indexOf(key);
    if (index >= 0) keys[index] = undefined;
    return index;
  });
}

/** A later override of the same path must come last, as that one counts. */
const appended = (earlier: Overrides, later: Overrides): Overrides => ({
  ...Object.fromEntries(Object.entries(earlier).filter(([path]) => !Object.hasOwn(later, path))),
  ...later,
});

/** Sets one value that nothing else depends on. */
function withPlainValue(
  instrument: ResolvedInstrument,
  { target, parameter }: Found,
  given: Scalar,
): ResolvedInstrument {
  const value = typeof given === "string" ? valueFromText(parameter, given) : given;
  const why = target.kind === "value" ? undefined : whyBad(parameter, value);
  if (why) throw new InputError(`${target.name} ${why}`);
  return "index" in target ? withValue(instrument, target, value) : { ...instrument, [target.name]: value };
}

/** For an instrument that a program has changed: its changes stay, and all else follows the overrides. */
function withOverridesMerged(
  instrument: ResolvedInstrument,
  source: InstrumentSource,
  overrides: Overrides,
  files: InputFiles | undefined,
): ResolvedInstrument {
  const before = originalOf(source);
  const ancestors = ancestorsOf(instrument.modules, before.modules);
  const inSource = (target: ModuleTarget): ModuleTarget => ({ ...target, index: ancestors[target.index] });
  const changes = Object.entries(overrides).map(([path, value]) => ({ ...findTarget(instrument, path), path, value }));
  const translated = changes.flatMap(({ target, path, value }) => {
    if (!("index" in target)) return [[path, value]];
    return ancestors[target.index] < 0 ? [] : [[pathOf(before, inSource(target)), value]];
  });
  const all = appended(source.overrides, Object.fromEntries(translated));
  const after = resolveSource({ ...source, overrides: all }, files);
  if (after.modules.length !== before.modules.length)
    throw new InputError("this changes the number of modules, which the program has changed too; change the document");

  const modules = instrument.modules.map((use, index) =>
    ancestors[index] < 0 ? use : merged(before.modules[ancestors[index]], after.modules[ancestors[index]], use),
  );
  const rest = (own: ResolvedInstrument): Instrument => ({ ...own, modules: [], source: undefined }) as Instrument;
  const start = { ...merged(rest(before), rest(after), rest(instrument)), modules, source: after.source };
  // What is set by name wins even over the program's own value.
  return changes.reduce<ResolvedInstrument>((own, change) => {
    const { target } = change;
    if (target.kind === "parameter") return own;
    if (target.kind === "setting") return { ...own, [target.name]: after[target.name as keyof Instrument] };
    const value = ancestors[target.index] < 0 ? undefined : valueAt(after.modules[ancestors[target.index]], target);
    return value === undefined ? withPlainValue(own, change, change.value) : withValue(own, target, value);
  }, start);
}

/** Whether a value can be read without knowing the rest of the instrument. */
function isLiteral({ target, parameter }: Found, value: Scalar): boolean {
  if (typeof value !== "string") return true;
  if (target.kind === "module setting" && target.name === "when") return false;
  const canBeExpression = isNumeric(parameter) || parameter.kind === "toggle";
  return !canBeExpression || typeof valueFromText(parameter, value) !== "string";
}

/** An expression for an instrument of plain values, such as a pipe, is worked out once, against its present values. */
function withOverrideOfPlain(instrument: Instrument, path: string, value: Scalar, files?: InputFiles): Instrument {
  const found = findTarget(instrument, path);
  if (isLiteral(found, value)) return withPlainValue(instrument, found, value);
  const document = { ...documentOf(instrument), errors: [] };
  const after = resolveSource({ document, overrides: { [path]: value }, files: {} }, files);
  if (after.errors?.length) throw new InputError(after.errors);
  const { target } = found;
  if (!("index" in target)) return { ...instrument, [target.name]: after[target.name as keyof Instrument] };
  const use = after.modules[target.index];
  const cause = use.written?.causes?.[target.name];
  if (cause) throw new InputError(`${path} ${cause}`);
  return withValue(instrument, target, valueAt(use, target) ?? value);
}

/**
 * The instrument with other values, given by their paths. A path that leads nowhere is an InputError; a bad value is
 * reported when the instrument is checked or run. `files` are asked for any that the instrument has not read yet.
 */
export function withOverrides(
  instrument: ResolvedInstrument,
  overrides: Overrides,
  files?: InputFiles,
): ResolvedInstrument {
  anInstrument(instrument, "instrument");
  someOverrides(overrides, "overrides");
  const { source, scan, optimise } = instrument;
  const entries = Object.entries(overrides);
  if (entries.length === 0) return instrument;
  if (!source) return entries.reduce((own, [path, value]) => withOverrideOfPlain(own, path, value, files), instrument);
  const others = files ?? originOf(source);
  if (!followsSource(instrument)) return withOverridesMerged(instrument, source, overrides, others);
  for (const [path] of entries) findTarget(instrument, path);
  const {
    scan: _scan,
    optimise: _optimise,
    ...after
  } = resolveSource({ ...source, overrides: appended(source.overrides, overrides) }, others);
  return { ...after, ...(scan && { scan }), ...(optimise && { optimise }) };
}

/** The two parts of `PATH=VALUE`. */
export function readSetting(setting: string): [path: string, value: string] {
  const [, path, text] = /^([^=]+)=(.*)$/s.exec(setting) ?? [];
  if (!path) throw new InputError(`${quote(setting)} must be NAME=VALUE, such as Ei=5 or guide.m=3`);
  return [path.trim(), text];
}

/** Applies `PATH=VALUE`. */
export const withSetting = (instrument: ResolvedInstrument, setting: string, files?: InputFiles): ResolvedInstrument =>
  withOverrides(instrument, Object.fromEntries([readSetting(setting)]), files);

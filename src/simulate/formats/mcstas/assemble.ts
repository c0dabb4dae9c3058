/** Lines the components up as our modules, each with its place, its group and its C. */
import { InputError } from "../../../text/errors.ts";
import { moduleNamed } from "../../catalogue.ts";
import { gravityIn } from "../../engine/gravity.ts";
import type { ModuleUse } from "../../engine/instrument.ts";
import type { McStasSetup, RayCode } from "../../engine/mcstas-setup.ts";
import { placeOf } from "./axes.ts";
import type { Mapping } from "./component.ts";
import { mapInstance, type Evaluated } from "./instances.ts";
import type { Interpreter } from "./interpreter.ts";
import type { ReadText } from "./language.ts";

interface Mapped extends Evaluated {
  readonly mapping: Mapping;
  readonly when?: RayCode;
  readonly extend?: RayCode;
}

const ARM: ModuleUse = { module: "arm", parameters: {} };
const NOTHING: Mapping = { modules: [], scatters: "never" };

/** The parameters that EXTEND can read. */
const constantsOf = ({ values }: Evaluated): RayCode["constants"] =>
  Object.fromEntries(
    Object.entries(values).flatMap(([name, value]) => (typeof value === "object" ? [] : [[name, value]])),
  );

/** For the EXTEND of a component that has no modules. Its other unknown names may be that component's own. */
function listUnknownFunctions(own: Evaluated, body: RayCode["body"], interpreter: Interpreter): void {
  const known = interpreter.errors.length;
  interpreter.examine({ body, constants: constantsOf(own) }, own.instance.place);
  const found = interpreter.errors.splice(known);
  interpreter.errors.push(...found.filter(({ message }) => /^(the function|"[A-Z\d]+_\w+")/.test(message)));
}

/** Maps every component. A WHEN that is the same for all rays is settled here, and costs nothing later. */
function mapAll(all: readonly Evaluated[], interpreter: Interpreter, read: ReadText): Mapped[] {
  const conditions = all.map(
    ({ instance: { when, place } }) => when && interpreter.examine({ body: when, constants: {} }, place),
  );
  const mapped = all.map((own, index) => {
    const { extend: body, place, name } = own.instance;
    const before = { errors: interpreter.errors.length, warnings: interpreter.warnings.length };
    const mapping = interpreter.attempt(() => mapInstance(all, index, interpreter, read));
    // What is wrong with a component's values does not matter if it turns out to be switched off.
    const errors = interpreter.errors.splice(before.errors);
    const warnings = interpreter.warnings.splice(before.warnings);
    interpreter.constants.set("NAME_CURRENT_COMP", name);
    if (body && !mapping) listUnknownFunctions(own, body, interpreter);
    const code = body && mapping && { body, constants: constantsOf(own), exposes: mapping.exposes };
    return {
      ...own,
      mapping: mapping ?? NOTHING,
      errors,
      warnings,
      extend: code && interpreter.examine(code, place)?.code,
    };
  });
  return mapped.map(({ errors, warnings, ...own }, index) => {
    const condition = conditions[index];
    const holds = condition ? interpreter.constantValue(condition.prepared) : true;
    // A monitor that is switched off still writes its file.
    if (holds === false && !own.mapping.monitors) return { ...own, mapping: NOTHING, extend: undefined };
    interpreter.errors.push(...errors);
    interpreter.warnings.push(...warnings);
    return { ...own, when: holds ? undefined : condition?.code };
  });
}

/** A group reaches from its first member to its last. */
function groupsOf(all: readonly Mapped[]): McStasSetup["group"][] {
  let open: string | undefined;
  return all.map(({ instance: { group, place } }, index) => {
    if (group === undefined) return open === undefined ? undefined : { name: open, role: "between" };
    if (open !== undefined && open !== group)
      throw new InputError(`the group ${group} starts before the group ${open} has ended`, place);
    const isLast = all.findLastIndex(({ instance }) => instance.group === group) === index;
    open = isLast ? undefined : group;
    return { name: group, role: isLast ? "last" : "member" };
  });
}

/**
 * Our guides hand rays on at their exit, but McStas's leave them at the last reflection, from where they still reach a
 * component that stands a little inside the guide. So rays may fly back to each component that follows a guide, up to the first
 * that moves all of them.
 */
function mayFlyBack(all: readonly Mapped[], index: number): boolean {
  const anchorOf = ({ mapping }: Mapped): string | undefined =>
    moduleNamed(mapping.modules[0].module)?.definition.anchor;
  const movers = all
    .slice(0, index)
    .filter(({ mapping }) => mapping.modules.length > 0 && !mapping.restores && mapping.reach !== "not at all");
  const last = movers.findLast((own) => anchorOf(own) === "entrance" || !own.when);
  return last !== undefined && anchorOf(last) === "entrance";
}

/** The modules of an instrument. Arms have done their work once all places are known, and are left out. */
export function assemble(evaluated: readonly Evaluated[], interpreter: Interpreter, read: ReadText): ModuleUse[] {
  const mapped = mapAll(evaluated, interpreter, read);
  const start = Math.max(
    0,
    mapped.findIndex(({ mapping }) => mapping.modules.length > 0),
  );
  const prelude = mapped.slice(0, start).flatMap(({ extend, when, instance }) => {
    if (extend && when)
      interpreter.errors.push({ ...instance.place, message: "before the source, WHEN cannot depend on the rays" });
    return extend ?? [];
  });
  const all = mapped
    .slice(start)
    .filter(({ mapping, extend, instance }) => mapping.modules.length > 0 || extend || instance.group);
  const groups = interpreter.attempt(() => groupsOf(all)) ?? [];
  const program = interpreter.program();
  // The SPLIT of an arm that is left out goes to the next component.
  const hasSplit = (index: number): boolean =>
    mapped
      .slice(mapped.indexOf(all[index - 1]) + 1, mapped.indexOf(all[index]) + 1)
      .some(({ instance }) => instance.split);
  return all.map(({ instance, frame, mapping: { modules, ...behaviour }, when, extend }, index): ModuleUse => {
    const [{ module, parameters, place } = ARM, ...further] = modules;
    const mcstas: McStasSetup = {
      ...behaviour,
      ...(behaviour.reach !== "not at all" && mayFlyBack(all, index) && { reach: "either way" }),
      ...(behaviour.ownGravity && { ownAcceleration: gravityIn(frame, behaviour.ownGravity) }),
      component: instance.type,
      index,
      place,
      further,
      when,
      extend,
      group: groups[index],
      ...(hasSplit(index) && { split: true }),
      ...((when || extend || (index === 0 && prelude.length > 0)) && { program }),
      ...(index === 0 && { prelude, initial: interpreter.initialValues() }),
    };
    return {
      module,
      parameters,
      name: instance.name,
      place: { relativeTo: "origin", ...placeOf(frame) },
      written: instance.place,
      mcstas,
    };
  });
}

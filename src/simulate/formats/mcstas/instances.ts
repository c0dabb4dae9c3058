/** Works out each component's place and parameters, and asks its declaration for the modules that stand for it. */
import { InputError, quote } from "../../../text/errors.ts";
import { didYouMean } from "../../../text/suggest.ts";
import { multiply, IDENTITY, type Vec3 } from "../../../physics/vector.ts";
import { inverse, pointOutside, SAME_FRAME, type Frame } from "../../engine/frame.ts";
import { ourAxes, ourPoint } from "./axes.ts";
import { REQUIRED, type ComponentContext, type ComponentDefinition, type Default, type Mapping } from "./component.ts";
import { COMPONENTS } from "./components/index.ts";
import type { Expression } from "./c/syntax.ts";
import type { Interpreter } from "./interpreter.ts";
import type { Instance, ReadText, Relative } from "./language.ts";
import { rayVariableOf } from "./ray-code.ts";

type ComponentValue = Exclude<Default, typeof REQUIRED>;

export interface Evaluated {
  readonly instance: Instance;
  /** Seen from the origin, in our axes and cm. */
  readonly frame: Frame;
  /** Undefined if the component is unknown, or something is wrong with its values. */
  readonly definition?: ComponentDefinition;
  readonly values: Readonly<Record<string, ComponentValue>>;
}

const BY_NAME = new Map(COMPONENTS.map((definition) => [definition.name, definition]));

const labelOf = ({ name, type }: Instance): string => `${name} (${type})`;
const defaultsOf = ({ parameters, refused, ignored }: ComponentDefinition): Record<string, Default> => ({
  ...refused,
  ...ignored,
  ...parameters,
});

/** Reports an unknown component, and unknown or missing parameters. It needs no values, so it works whatever else failed. */
function checkNames(instance: Instance, interpreter: Interpreter): ComponentDefinition | undefined {
  const { type, args, place } = instance;
  const definition = BY_NAME.get(type);
  const { errors } = interpreter;
  if (!definition) {
    // Many different components share half of their names, so only a slip of the pen gets a suggestion.
    const hint = didYouMean(type, BY_NAME.keys(), type.length > 5 ? 2 : 1) || "; .comp files are not read";
    errors.push({ ...place, message: `${instance.name}: the component ${quote(type)} is not supported${hint}` });
    return undefined;
  }
  const defaults = defaultsOf(definition);
  const names = Object.keys(defaults);
  for (const [name, { place: where }] of args)
    if (!names.includes(name))
      errors.push({
        ...where,
        message: `${labelOf(instance)} has no parameter ${quote(name)}${didYouMean(name, names)}`,
      });
  for (const name of names)
    if (defaults[name] === REQUIRED && !args.has(name))
      errors.push({ ...place, message: `${labelOf(instance)} needs a value for ${name}` });
  return definition;
}

function valueOf(node: Expression, usual: Default, interpreter: Interpreter): ComponentValue {
  if (typeof usual === "string") return interpreter.text(node).replace(/^(NULL|0)$/, "");
  if (typeof usual === "object") return interpreter.list(node);
  const value = interpreter.number(node);
  if (!Number.isFinite(value)) throw new InputError(`this comes out as ${value}`, node.place);
  return value;
}

function valuesOf(instance: Instance, definition: ComponentDefinition, interpreter: Interpreter): Evaluated["values"] {
  const { refused = {}, ignored = {}, integers = [] } = definition;
  const entries = Object.entries(defaultsOf(definition)).map(([name, usual]) => {
    const node = instance.args.get(name);
    const given = node && interpreter.attempt(() => valueOf(node, usual, interpreter));
    const value = given ?? (usual === REQUIRED ? 0 : usual);
    if (node && String(value) !== String(usual)) {
      const start = `${labelOf(instance)}: ${name}=${typeof value === "string" ? quote(value) : String(value)}`;
      if (name in refused) interpreter.errors.push({ ...node.place, message: `${start} is not supported` });
      if (name in ignored) interpreter.warnings.push({ ...node.place, message: `${start} has no effect here` });
    }
    return [name, integers.includes(name) ? Math.trunc(Number(value)) : value] as const;
  });
  for (const [name, value] of entries)
    if (typeof value !== "object") interpreter.constants.set(`_component_${instance.name}__${name}`, value);
  return Object.fromEntries(entries);
}

/** Without ROTATED, a component has the axes of the one that its AT refers to. */
function frameOf({ at, rotated }: Instance, frames: ReadonlyMap<Instance, Frame>, interpreter: Interpreter): Frame {
  const baseOf = ({ to }: Relative): Frame => (to && frames.get(to)) ?? SAME_FRAME;
  const vectorOf = ({ values }: Relative): Vec3 => {
    const [x, y, z] = values.map((node) => Number(interpreter.attempt(() => valueOf(node, 0, interpreter)) ?? 0));
    return [x, y, z];
  };
  const turn = rotated ? ourAxes(vectorOf(rotated)) : IDENTITY;
  return { origin: pointOutside(baseOf(at), ourPoint(vectorOf(at))), axes: multiply(turn, baseOf(rotated ?? at).axes) };
}

export function evaluateInstances(instances: readonly Instance[], interpreter: Interpreter): Evaluated[] {
  const frames = new Map<Instance, Frame>();
  return instances.map((instance) => {
    const errorsBefore = interpreter.errors.length;
    interpreter.constants.set("NAME_CURRENT_COMP", instance.name);
    const definition = checkNames(instance, interpreter);
    const values = definition ? valuesOf(instance, definition, interpreter) : {};
    // Later components may ask for the parameters of one that is unknown, which is then no further mistake.
    if (!definition)
      for (const name of instance.args.keys()) interpreter.constants.set(`_component_${instance.name}__${name}`, 1);
    const frame = frameOf(instance, frames, interpreter);
    frames.set(instance, frame);
    return { instance, frame, values, definition: interpreter.errors.length === errorsBefore ? definition : undefined };
  });
}

/** The modules for component number `index`. An InputError says why there are none. */
export function mapInstance(
  all: readonly Evaluated[],
  index: number,
  interpreter: Interpreter,
  read: ReadText,
): Mapping | undefined {
  const { instance, frame, definition, values } = all[index];
  const about = (message: string): string => `${labelOf(instance)}: ${message}`;
  const found = <T>(value: T | undefined, complaint: string): T => {
    if (value === undefined) throw new InputError(about(complaint), instance.place);
    return value;
  };
  const context: ComponentContext = {
    name: instance.name,
    isGiven: (parameter) => instance.args.has(parameter),
    target: (offset) =>
      pointOutside(
        inverse(frame),
        found(all[index + offset], `target_index=${offset} leads to no component`).frame.origin,
      ),
    read: (file) =>
      found(
        read(file),
        `${quote(file)} was found neither beside the instrument nor under the folder that MCSTAS names`,
      ),
    rayVariable: (name) => (interpreter.hasVariable(name) ? rayVariableOf(name) : undefined),
    demand: (condition, complaint) => void found(condition || undefined, complaint),
    warn: (message) => void interpreter.warnings.push({ ...instance.place, message: about(message) }),
  };
  return definition?.map(values as never, context);
}

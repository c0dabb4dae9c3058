/** Runs the C of an instrument up to the first ray, and finds out what its WHEN and EXTEND need. */
import { InputError, quote, type Place, type Problem } from "../../../text/errors.ts";
import type { ResolvedParameter, Scalar } from "../../document/document.ts";
import type { Program, RayCode } from "../../engine/mcstas-setup.ts";
import { MAX_CARRIED_CELLS } from "./c/compile-expression.ts";
import { Compiler, type Execute } from "./c/compile.ts";
import { Machine } from "./c/machine.ts";
import { Effects, type Variable } from "./c/scope.ts";
import type { Expression, Statement } from "./c/syntax.ts";
import { elementOf } from "./c/types.ts";
import type { InstrumentParameter, InstrumentText } from "./language.ts";
import { declareProgram, prepareCode, rayVariableOf, type PreparedCode } from "./ray-code.ts";

/** Instruments write into their string parameters, so each has so much room. */
const STRING_ROOM = 1024;
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

export class Interpreter {
  readonly errors: Problem[];
  readonly warnings: Problem[] = [];
  /** Names that are no variables: NAME_INSTRUMENT, and the components' parameters for COMP_GETPAR. */
  readonly constants = new Map<string, number | string>();
  readonly machine = new Machine();
  readonly #compiler = new Compiler(this.machine);
  readonly #text: InstrumentText;
  readonly #outline: Pick<Program, "parameters" | "declarations">;
  readonly #declare: Execute;
  readonly #carried = new Map<Variable, Place>();
  readonly #assigned = new Set<Variable>();

  constructor(text: InstrumentText, seed: number) {
    this.#text = text;
    this.errors = this.#compiler.problems;
    this.machine.random.reseed(seed, 0, 0);
    this.#outline = {
      parameters: text.parameters.map(({ name, type }) => [name, type]),
      declarations: text.declarations,
    };
    this.#declare = declareProgram(this.#compiler, this.#outline);
    for (const name of ["NAME_INSTRUMENT", "instrument_name"]) this.constants.set(name, text.name);
    this.constants.set("instrument_source", `${text.name}.instr`);
    this.#compiler.constantNamed = (name) => this.constants.get(name);
  }

  /** Does the work, or notes why it cannot be done. */
  attempt<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.errors.push(...error.problems);
      return undefined;
    }
  }

  /** Gives a parameter the user's value, or else its default. */
  setParameter(
    { name, type, unit, place, default: written }: InstrumentParameter,
    given: Scalar | undefined,
  ): ResolvedParameter {
    const help = unit && `In ${unit}.`;
    const kind = ({ double: "real", int: "integer", string: "text" } as const)[type];
    const value = this.attempt((): Scalar => {
      if (given === undefined && !written)
        throw new InputError(`${name} has no default; give it with --set ${name}=VALUE`, place);
      if (type === "string") return given === undefined && written ? this.text(written) : String(given);
      if (typeof given === "string" && !NUMBER.test(given.trim()))
        throw new InputError(`${name} must be a number, not ${quote(given)}`, place);
      const number = given === undefined && written ? this.number(written) : Number(given);
      if (type === "int" && given !== undefined && !Number.isInteger(number))
        throw new InputError(`${name} must be a whole number, not ${number}`, place);
      return type === "int" ? Math.trunc(number) : number;
    });
    const { address } = this.#compiler.globals.variable(`_instrument_${name}`) as Variable;
    this.machine.cells[address] =
      type === "string" ? this.machine.newString(String(value ?? ""), STRING_ROOM) : Number(value ?? 0);
    return { name, declaration: { kind, help: help ?? "" }, value };
  }

  /** Runs DECLARE and INITIALIZE, and says whether they came to their end. */
  initialise(): boolean {
    const initialize = this.#block(this.#text.initialize);
    return this.errors.length === 0 && this.attempt(() => this.#declare() + initialize()) !== undefined;
  }

  /** Runs SAVE and FINALLY, or with `runs` false only checks them. They cannot see what rays will do. */
  finish(runs: boolean): void {
    const run = this.#block(this.#text.finally);
    const { used } = this.#compiler.effects.withCallees();
    for (const [variable, place] of this.#carried) {
      const start = `each ray has its own ${variable.name}`;
      if (used.has(variable))
        this.warnings.push({ ...place, message: `${start}, so FINALLY sees only its first value` });
      else if (!this.#assigned.has(variable))
        this.warnings.push({ ...place, message: `${start}, so it does not add up from ray to ray` });
    }
    if (runs) this.attempt(run);
    for (const [message, place] of this.machine.warnings) this.warnings.push({ ...place, message });
  }

  #block(body: readonly Statement[]): Execute {
    Object.assign(this.#compiler, { effects: new Effects(), locals: { size: 0 } });
    return this.#compiler.block(body);
  }

  number(node: Expression): number {
    return this.#compiler.number(node)();
  }

  /** McStas writes 0, "0" or "NULL" for no text, and all of them give the empty one. */
  text(node: Expression): string {
    const { type, get } = this.#compiler.value(node);
    const address = get();
    if (address === 0) return "";
    if (elementOf(type)?.kind !== "char") throw new InputError("this must be a text in quotes", node.place);
    return this.machine.readString(address);
  }

  /** `{1, 2, 3}`, an array, or NULL. */
  list(node: Expression): number[] {
    if (node.kind === "list") return node.items.map((item) => this.number(item));
    const { type, get } = this.#compiler.value(node);
    const address = get();
    if (address === 0) return [];
    if (type.kind !== "array") throw new InputError("this must be an array, or a list in braces", node.place);
    return Array.from(this.machine.cells.subarray(address, address + type.size));
  }

  hasVariable(name: string): boolean {
    return this.#compiler.globals.variables.has(name);
  }

  /** Checks a WHEN or an EXTEND, and notes the global variables that it changes. The code gains the constants it uses. */
  examine(given: RayCode, place: Place): { code: RayCode; prepared: PreparedCode } | undefined {
    const constants = { ...given.constants };
    const compiler = this.#compiler;
    const lookUp = compiler.constantNamed;
    compiler.constantNamed = (name) => {
      const value = lookUp(name);
      if (value !== undefined) constants[name] = value;
      return value;
    };
    const prepared = this.attempt(() => prepareCode(compiler, given));
    compiler.constantNamed = lookUp;
    if (!prepared) return undefined;
    const { effects, scope } = prepared;
    const refuse = (message: string): number => this.errors.push({ ...place, message });
    if (effects.flags.has("prints"))
      this.warnings.push({ ...place, message: "what C prints for single rays is not shown" });
    if (effects.flags.has("asks for the number of rays"))
      refuse("C that runs for each ray cannot use mcget_ncount() or mcset_ncount()");
    if (effects.flags.has("writes through a pointer"))
      refuse("C that runs for each ray cannot write to memory that all rays share");
    for (const variable of effects.changed) {
      const { name, type } = variable;
      if (scope.variables.get(name) === variable) {
        if (name in given.constants) refuse(`EXTEND cannot change the component's parameter ${name}`);
      } else if (compiler.globals.variables.get(name) !== variable)
        refuse(`rays cannot share the static variable ${name}`);
      else if (type.size > MAX_CARRIED_CELLS || type.kind === "pointer")
        refuse(
          `rays cannot change ${name}: each has its own copy of a variable, which can be no pointer, and holds at most ${MAX_CARRIED_CELLS} values`,
        );
      else if (!this.#carried.has(variable)) this.#carried.set(variable, place);
    }
    for (const variable of effects.assigned) this.#assigned.add(variable);
    for (const name of Object.keys(given.constants))
      if (!effects.used.has(scope.variables.get(name) as Variable)) Reflect.deleteProperty(constants, name);
    return { code: { ...given, constants }, prepared };
  }

  /** Once all code is examined: whether a condition holds for all rays or for none. Undefined if it depends on them. */
  constantValue({ run, effects, scope }: PreparedCode): boolean | undefined {
    const varies = [...effects.used].some((own) => this.#carried.has(own) || scope.variables.get(own.name) === own);
    return varies || effects.flags.has("random") ? undefined : this.attempt(() => run() !== 0);
  }

  program(): Program {
    return {
      ...this.#outline,
      memory: this.machine.snapshot(),
      carried: [...this.#carried.keys()].map(({ name }) => name),
    };
  }

  /** The ray variables that do not start at 0. */
  initialValues(): Record<string, number> {
    const entries = [...this.#carried.keys()].flatMap(({ name, address, type }) =>
      Array.from({ length: type.size }, (_, k) => [rayVariableOf(name, k), this.machine.cells[address + k]] as const),
    );
    return Object.fromEntries(entries.filter(([, value]) => value !== 0));
  }
}

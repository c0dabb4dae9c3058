/** Reads McStas's instrument language, with the files that it includes. Nothing is run here. */
import { InputError, quote, type Place, type Problem } from "../../../text/errors.ts";
import { pathInside } from "../../document/includes.ts";
import { MAX_MODULES } from "../../engine/beamline.ts";
import { MACROS } from "./c/library.ts";
import { MAX_TOKENS } from "./c/limits.ts";
import { parseExpression } from "./c/parse-expression.ts";
import { parseBlock } from "./c/parse.ts";
import { Preprocessor } from "./c/preprocess.ts";
import type { Expression, Statement } from "./c/syntax.ts";
import { Cursor, tokenise, unquoted, type Token } from "./c/tokens.ts";

export const MAX_INCLUDES = 100;

export interface InstrumentParameter {
  readonly name: string;
  readonly type: "double" | "int" | "string";
  readonly unit?: string;
  readonly default?: Expression;
  readonly place: Place;
}

/** The three values of AT or ROTATED, and the component that they refer to; none stands for ABSOLUTE. */
export interface Relative {
  readonly values: readonly Expression[];
  readonly to?: Instance;
}

/** One COMPONENT of the TRACE section. What it has copied from another is filled in. */
export interface Instance {
  readonly name: string;
  readonly type: string;
  readonly place: Place;
  readonly args: ReadonlyMap<string, Expression>;
  readonly at: Relative;
  readonly rotated?: Relative;
  readonly when?: Expression;
  readonly group?: string;
  readonly split?: boolean;
  readonly extend?: readonly Statement[];
}

export interface InstrumentText {
  name: string;
  readonly parameters: InstrumentParameter[];
  /** DECLARE and USERVARS, which differ in nothing here: any variable that rays change is carried by each ray. */
  readonly declarations: Statement[];
  readonly initialize: Statement[];
  /** SAVE and FINALLY. */
  readonly finally: Statement[];
  readonly instances: Instance[];
  readonly errors: Problem[];
  readonly warnings: Problem[];
}

/** Gives the text of an included file, or undefined if there is none. */
export type ReadText = (name: string) => string | undefined;

const SECTIONS = {
  DECLARE: "declarations",
  USERVARS: "declarations",
  INITIALIZE: "initialize",
  INITIALISE: "initialize",
  SAVE: "finally",
  FINALLY: "finally",
} as const;

const STARTS_A_COMPONENT = /^(COMPONENT|SPLIT|REMOVABLE|CPU)$/;

const keywordAt = (cursor: Cursor): string => cursor.peek().toUpperCase();

/** McStas reads its keywords in any case. */
function accept(cursor: Cursor, keyword: string): boolean {
  return keywordAt(cursor) === keyword && cursor.accept(cursor.peek());
}

function expect(cursor: Cursor, keyword: string): void {
  if (!accept(cursor, keyword)) throw cursor.unexpected(keyword);
}

/** The tokens up to the first keyword that matches. */
function tokensBefore(cursor: Cursor, end: RegExp): Token[] {
  const start = cursor.at;
  while (!cursor.done && !end.test(keywordAt(cursor))) cursor.at++;
  return cursor.tokens.slice(start, cursor.at);
}

class Reader {
  readonly text: InstrumentText = {
    name: "",
    parameters: [],
    declarations: [],
    initialize: [],
    finally: [],
    instances: [],
    errors: [],
    warnings: [],
  };
  readonly #read: ReadText;
  readonly #preprocessor = new Preprocessor();
  readonly #typedefs = new Set<string>();
  /** The files that are being included, outermost first. */
  readonly #open: string[] = [];
  #includes = 0;
  #tokens = 0;

  constructor(read: ReadText) {
    this.#read = read;
    for (const macro of MACROS) this.#preprocessor.define(macro, {});
  }

  instrument(content: string, file: string | undefined): void {
    const cursor = new Cursor(this.#tokenise(content, file), { file, line: 1 });
    expect(cursor, "DEFINE");
    expect(cursor, "INSTRUMENT");
    const name = cursor.next("the instrument's name", "name").text;
    this.text.name ||= name;
    for (const tokens of cursor.list()) this.#noting(() => this.#parameter(new Cursor(tokens, cursor.place)));
    while (!accept(cursor, "END")) this.#item(cursor);
  }

  #tokenise(content: string, file: string | undefined): Token[] {
    const tokens = tokenise(content, { file });
    this.#tokens += tokens.length;
    if (this.#tokens > MAX_TOKENS)
      throw new InputError(`the instrument passes the limit of ${MAX_TOKENS} words`, { file });
    return tokens;
  }

  /** Notes a mistake that leaves the rest of the file readable. */
  #noting<T>(read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.text.errors.push(...error.problems);
      return undefined;
    }
  }

  #item(cursor: Cursor): void {
    const keyword = keywordAt(cursor);
    const { place } = cursor;
    if (STARTS_A_COMPONENT.test(keyword)) return this.#component(cursor);
    if (accept(cursor, "TRACE")) return;
    if (cursor.accept("%include"))
      return this.#including(cursor.next("a file's name", "string"), (content, file) => this.instrument(content, file));
    if (Object.hasOwn(SECTIONS, keyword)) {
      cursor.at++;
      for (const statement of this.#block(cursor))
        this.text[SECTIONS[keyword as keyof typeof SECTIONS]].push(statement);
    } else if (accept(cursor, "METADATA")) {
      // It describes the instrument to other programs, and changes no ray.
      tokensBefore(cursor, /^%\}$/);
      cursor.expect("%}");
    } else if (/^(DEPENDENCY|SHELL|SEARCH)$/.test(keyword)) {
      while (!cursor.peek().startsWith('"')) cursor.next("a text in quotes");
      cursor.at++;
      if (keyword === "DEPENDENCY")
        this.text.warnings.push({ ...place, message: "DEPENDENCY has no effect, as nothing is compiled" });
      else
        this.text.errors.push({
          ...place,
          message: `${keyword} is not supported: an instrument may not run commands or load components`,
        });
    } else throw cursor.unexpected("COMPONENT, a section such as INITIALIZE, or END");
  }

  #including<T>(name: Token, use: (content: string, file: string) => T): T {
    const file = unquoted(name);
    const refusal = (cause: string): InputError =>
      new InputError(`${quote(file)} cannot be included: ${cause}`, name.place);
    if (this.#open.includes(file)) throw refusal(`it includes itself, by way of ${this.#open.join(", ")}`);
    if (++this.#includes > MAX_INCLUDES) throw refusal(`that passes the limit of ${MAX_INCLUDES} includes`);
    let content: string | undefined;
    try {
      content = this.#read(pathInside(file));
    } catch (error) {
      throw error instanceof InputError ? refusal(error.message) : error;
    }
    if (content === undefined)
      throw refusal("it was found neither beside the instrument nor under the folder that MCSTAS names");
    this.#open.push(file);
    try {
      return use(content, file);
    } finally {
      this.#open.pop();
    }
  }

  /** C with its `%include`s put in. A name without an ending is one of McStas's libraries, which only declares functions. */
  #withIncludes(tokens: readonly Token[]): Token[] {
    return tokens.flatMap((token, i) => {
      if (token.text === "%include") return [];
      if (tokens[i - 1]?.text !== "%include") return token;
      if (!token.text.includes(".")) return [];
      return this.#including(token, (content, file) => this.#withIncludes(this.#tokenise(content, file)));
    });
  }

  #block(cursor: Cursor): Statement[] {
    cursor.expect("%{");
    const tokens = tokensBefore(cursor, /^%[{}]$/);
    cursor.expect("%}");
    return this.#noting(() => parseBlock(this.#preprocessor.run(this.#withIncludes(tokens)), this.#typedefs)) ?? [];
  }

  #expression(tokens: readonly Token[], place: Place): Expression {
    const parsed = this.#noting(() => parseExpression(this.#preprocessor.run(tokens), place, this.#typedefs));
    return parsed ?? { kind: "number", text: "0", place };
  }

  /** `string mode = "wide"` or `L / "m" = 3`. The including instrument's default wins over an included one's. */
  #parameter(cursor: Cursor): void {
    const { place } = cursor;
    const words = tokensBefore(cursor, /^[=/]$/).map(({ text }) => text);
    const name = words.pop() ?? "";
    const type = { "": "double", double: "double", int: "int", string: "string", "char*": "string" }[words.join("")];
    if (!/^[a-z_]\w*$/i.test(name) || typeof type !== "string")
      throw new InputError("write a parameter as NAME=VALUE, with double, int or string before it if you like", place);
    const unit = cursor.accept("/") ? unquoted(cursor.next("a unit in quotes", "string")) : undefined;
    const value = cursor.accept("=") ? this.#expression(cursor.tokens.slice(cursor.at), place) : undefined;
    if (this.text.parameters.some((other) => other.name === name)) return;
    this.text.parameters.push({ name, type: type as InstrumentParameter["type"], unit, default: value, place });
  }

  /** `PREVIOUS`, `PREVIOUS(2)` or a name. Before the first component, PREVIOUS is the origin. */
  #reference(cursor: Cursor): Instance | undefined {
    const { instances, errors } = this.text;
    if (accept(cursor, "ABSOLUTE")) return undefined;
    if (accept(cursor, "PREVIOUS"))
      return instances.at(cursor.peek() === "(" ? -Number(cursor.list()[0]?.[0]?.text) : -1);
    const { text, place } = cursor.next("a component's name", "name");
    const found = instances.find(({ name }) => name === text);
    if (!found) errors.push({ ...place, message: `${quote(text)} is not the name of an earlier component` });
    return found;
  }

  #relative(cursor: Cursor): Relative {
    const { place } = cursor;
    const values = cursor.list().map((tokens) => this.#expression(tokens, place));
    if (values.length !== 3) throw new InputError(`AT and ROTATED take three values, not ${values.length}`, place);
    if (accept(cursor, "ABSOLUTE")) return { values };
    expect(cursor, "RELATIVE");
    return { values, to: this.#reference(cursor) };
  }

  /** `COPY` and `COPY(stem)` make a name from the component's number. */
  #instanceName(cursor: Cursor): string {
    if (!accept(cursor, "COPY") && !accept(cursor, "MYSELF")) return cursor.next("the component's name", "name").text;
    const stem = cursor.peek() === "(" ? cursor.list()[0]?.[0]?.text : "Comp";
    return `${stem}_${this.text.instances.length + 1}`;
  }

  #arguments(cursor: Cursor, copied: Instance | undefined): Map<string, Expression> {
    const args = new Map(copied?.args);
    for (const tokens of cursor.peek() === "(" ? cursor.list() : []) {
      const argument = new Cursor(tokens, cursor.place);
      const { text, place } = argument.next("a parameter's name", "name");
      argument.expect("=");
      args.set(text, this.#expression(tokens.slice(2), place));
    }
    return args;
  }

  #component(cursor: Cursor): void {
    const { instances, errors } = this.text;
    // The number after SPLIT is passed over, as the pilot run finds out how many copies pay.
    const prefixes = tokensBefore(cursor, /^COMPONENT$/).map(({ text }) => text.toUpperCase());
    const isRemovable = prefixes.includes("REMOVABLE");
    const split = prefixes.includes("SPLIT");
    const { place } = cursor;
    expect(cursor, "COMPONENT");
    const name = this.#instanceName(cursor);
    cursor.expect("=");
    let copied: Instance | undefined;
    let type: string | undefined;
    if (accept(cursor, "COPY")) {
      cursor.expect("(");
      copied = this.#reference(cursor);
      cursor.expect(")");
    } else type = cursor.next("the kind of component", "name").text;
    // As in McStas 3, a copy takes the parameters, but not WHEN, GROUP or EXTEND.
    const args = this.#arguments(cursor, copied);
    const when = accept(cursor, "WHEN") ? this.#expression(tokensBefore(cursor, /^AT$/), place) : undefined;
    expect(cursor, "AT");
    const at = this.#relative(cursor);
    const rotated = accept(cursor, "ROTATED") ? this.#relative(cursor) : undefined;
    const group = accept(cursor, "GROUP") ? cursor.next("the group's name", "name").text : undefined;
    const extend = accept(cursor, "EXTEND") ? this.#block(cursor) : undefined;
    if (keywordAt(cursor) === "JUMP") {
      errors.push({ ...cursor.place, message: "JUMP is not supported: rays meet components in the order of the file" });
      tokensBefore(cursor, /^(COMPONENT|SPLIT|REMOVABLE|CPU|%INCLUDE|SAVE|FINALLY|END)$/);
    }
    if (isRemovable && this.#open.length > 0) return;
    if (instances.length >= MAX_MODULES)
      throw new InputError(`the instrument passes the limit of ${MAX_MODULES} components`, place);
    if (instances.some((other) => other.name === name))
      errors.push({ ...place, message: `there is already a component called ${name}` });
    instances.push({ name, type: type ?? copied?.type ?? "Arm", place, args, at, rotated, when, group, extend, split });
  }
}

/** Only a file whose outline cannot be followed is an InputError; other mistakes are listed in `errors`. */
export function readLanguage(content: string, file: string | undefined, read: ReadText): InstrumentText {
  const reader = new Reader(read);
  try {
    reader.instrument(content, file);
  } catch (error) {
    throw error instanceof InputError ? new InputError([...reader.text.errors, ...error.problems]) : error;
  }
  return reader.text;
}

/** The names that a piece of C can see, and the record of what it does with the global ones. */
import type { Type } from "./types.ts";

export interface Variable {
  readonly name: string;
  readonly type: Type;
  /** Counted from the running function's frame if the variable is local. */
  readonly address: number;
  readonly isLocal: boolean;
}

/** What a piece of code may do, with all the functions that it calls. It decides what rays must carry. */
export class Effects {
  readonly used = new Set<Variable>();
  /** Given a value by `=`, or handed to a function that may do so. */
  readonly assigned = new Set<Variable>();
  /** Changed in any way. */
  readonly changed = new Set<Variable>();
  /** Used otherwise than as the target of `*=` or `/=`. */
  readonly inspected = new Set<Variable>();
  readonly flags = new Set<"random" | "prints" | "asks for the number of rays" | "writes through a pointer">();
  readonly callees = new Set<Effects>();

  /** These effects together with those of all functions that can be reached from here. */
  withCallees(): Effects {
    const all = new Effects();
    const reached = new Set<Effects>([this]);
    for (const own of reached) {
      for (const callee of own.callees) reached.add(callee);
      for (const flag of own.flags) all.flags.add(flag);
      for (const key of ["used", "assigned", "changed", "inspected"] as const)
        for (const variable of own[key]) all[key].add(variable);
    }
    return all;
  }
}

export class Scope {
  readonly variables = new Map<string, Variable>();
  readonly types = new Map<string, Type>();
  readonly outer: Scope | undefined;

  constructor(outer?: Scope) {
    this.outer = outer;
  }

  variable(name: string): Variable | undefined {
    return this.variables.get(name) ?? this.outer?.variable(name);
  }

  type(name: string): Type | undefined {
    return this.types.get(name) ?? this.outer?.type(name);
  }
}

import type { Declaration } from "../../plan/kernels/library.ts";
import { findKernel } from "../../plan/kernels/link.ts";
import {
  type ArrayName,
  type Call,
  constant,
  copyOf,
  type Expression,
  isArray,
  isBoolean,
  type Label,
  operation,
  type Pointer,
  type Routine,
  read,
  type Variable,
} from "../ir.ts";
import { BoundFunction, CallerArray, type Entry, type External } from "../program.ts";
import { KernelReader } from "./kernel.ts";
import { type Bound, type BoundArray, type BoundCallable, lengthLabel, type State } from "./state.ts";
import { bindArgument, bindSteps, type StepLinker } from "./steps.ts";

type Definition = Pick<Routine, "body" | "returns">;

function isTable({ array }: BoundArray): boolean {
  return array.kind === "storage" && array.place === "table";
}

/** Words that tell this routine from others of the same kernel. */
function ownersOf(given: readonly Bound[]): string {
  const owners = given.flatMap((item) => {
    if (item.kind !== "array") return item.kind === "object" || item.kind === "function" ? [item.name] : [];
    return item.hard !== undefined ? ["hard"] : isTable(item) ? [item.array.name] : [];
  });
  return owners.join(" ");
}

/** Makes a routine of each function, once for each set of objects, tables and functions that it is called with. */
export class Binder implements StepLinker {
  readonly state: State;
  readonly resets: Map<Routine, readonly object[]> = new Map();
  readonly #reader = new KernelReader(this);
  readonly #routines = new Map<string, Routine>();
  readonly #unfinished = new Set<string>();

  constructor(state: State) {
    this.state = state;
  }

  call(kernel: Declaration, given: readonly Bound[]): Call {
    const returns = kernel.returns === "i32" ? "number" : kernel.returns;
    if (returns !== "number" && returns !== "boolean" && returns !== "void")
      throw new Error(`${kernel.name} returns ${returns}`);
    const names = kernel.members.map(({ name }) => name);
    return this.#specialised(kernel, names, given, (inside) => ({
      returns,
      body: this.#reader.body(kernel, new Map(names.map((name, place) => [name, inside[place] as Bound]))),
    }));
  }

  invoke({ value, boolean }: BoundCallable, given: readonly Bound[]): Expression {
    let result: Expression;
    if (value instanceof BoundFunction) {
      const { callee, args } = value;
      const all = [...args.map((item, place) => bindArgument(this.state, callee, item, place)), ...given];
      result = typeof callee === "string" ? this.call(findKernel(callee), all) : this.external(callee, all);
    } else result = "steps" in value ? this.#entry(value, given) : this.external(value, given);
    return boolean && !isBoolean(result) ? operation("!=", result, constant(0)) : result;
  }

  external(external: External, given: readonly Bound[]): Call {
    const args = given.map((item): Expression | ArrayName => {
      if (
        item.kind === "object" ||
        item.kind === "function" ||
        (item.kind === "array" && item.hard !== undefined)
      )
        throw new Error(`${external.name} is not compiled here, so it takes only numbers and plain arrays`);
      return item.kind === "array" ? item.array : copyOf(item);
    });
    const parameters = args.map((item): Variable | Pointer =>
      isArray(item)
        ? { kind: "pointer", name: item.name, type: item.type }
        : { name: "value", boolean: false, signed: true },
    );
    const returns = external.result ? "number" : "void";
    return { kind: "call", callee: { name: external.name, parameters, body: [], returns, external }, args };
  }

  reset(only: readonly object[]): Call {
    const same = [...this.resets].find(
      ([, other]) => other.length === only.length && other.every((item) => only.includes(item)),
    );
    const comment = "The state that the kernels start from.";
    const callee: Routine = same?.[0] ?? {
      name: "reset",
      comment,
      parameters: [],
      body: [],
      returns: "void",
    };
    this.resets.set(callee, only);
    return { kind: "call", callee, args: [] };
  }

  /** An entry that a kernel calls. Where it states the length of an array, that is the length inside it. */
  #entry(entry: Entry, given: readonly Bound[]): Call {
    const names = entry.parameters.map(({ name }) => name);
    return this.#specialised(entry, names, given, (inside) => {
      const known = new Map(
        entry.parameters.map((item, place): [object, Bound] => [item, inside[place] as Bound]),
      );
      for (const item of entry.parameters) {
        if (!(item instanceof CallerArray) || item.length === undefined) continue;
        const length =
          typeof item.length === "number" ? constant(item.length, lengthLabel(item)) : known.get(item.length);
        known.set(item, { ...(known.get(item) as BoundArray), length: length as Expression });
      }
      return bindSteps(entry, known, this);
    });
  }

  /** Numbers and arrays that may be written stay parameters. All else is built in. */
  #specialised(
    source: Label,
    names: readonly string[],
    given: readonly Bound[],
    define: (inside: readonly Bound[]) => Definition,
  ): Call {
    if (given.length !== names.length)
      throw new Error(`${source.name} takes ${names.length} arguments, and is given ${given.length}`);
    const keys = given.map((item) => {
      if (item.kind === "object" || item.kind === "function") return this.state.idOf(item.value);
      if (item.kind !== "array") return isBoolean(item);
      return isTable(item)
        ? this.state.idOf(item.array)
        : [item.array.type, item.hard, !item.length].join("/");
    });
    const key = [this.state.idOf(source), ...keys].join();
    const args: (Expression | ArrayName)[] = [];
    const parameters: (Variable | Pointer)[] = [];
    const pass = (name: string, value: Expression): Expression => {
      const variable = { name, boolean: isBoolean(value) };
      parameters.push(variable);
      args.push(copyOf(value));
      return read(variable);
    };
    const inside = given.map((item, place): Bound => {
      const name = names[place] as string;
      if (item.kind === "object" || item.kind === "function") return item;
      if (item.kind !== "array") return pass(name, item);
      if (isTable(item)) return item;
      const array: Pointer = {
        kind: "pointer",
        name: item.hard === undefined ? name : "hard",
        type: item.array.type,
      };
      parameters.push(array);
      args.push(item.array);
      return { ...item, array, length: item.length && pass(`${name}Length`, item.length) };
    });
    let callee = this.#routines.get(key);
    if (callee === undefined) {
      if (this.#unfinished.has(key)) throw new Error(`${source.name} calls itself`);
      this.#unfinished.add(key);
      callee = {
        name: source.name,
        owner: ownersOf(given),
        comment: source.comment,
        parameters,
        ...define(inside),
      };
      this.#routines.set(key, callee);
    }
    return { kind: "call", callee, args };
  }
}

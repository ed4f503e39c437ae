import type { Declaration } from "../../plan/kernels/library.ts";
import { findUsed } from "../../plan/kernels/link.ts";
import {
  type ArrayName,
  constant,
  ELEMENT_RANGES,
  type Expression,
  type Label,
  read,
  type Storage,
  truthValue,
  type Variable,
} from "../ir.ts";
import { type ArrayType, BoundFunction, type Callable, type IntegerArray, type Program } from "../program.ts";
import { rangeOfValues } from "../range.ts";

export interface BoundObject {
  readonly kind: "object";
  readonly name: string;
  readonly type: Declaration;
  readonly value: object;
}

export interface BoundArray {
  readonly kind: "array";
  readonly array: ArrayName;
  readonly length: Expression | undefined;
  /** Where the array is packed bits that are read as LLRs: their size. */
  readonly hard?: number | undefined;
}

export interface BoundCallable {
  readonly kind: "function";
  readonly name: string;
  readonly value: Callable;
  /** Whether the kernel takes its result for a truth value. */
  readonly boolean: boolean;
}

/** What a name in a kernel stands for. */
export type Bound = Expression | BoundObject | BoundArray | BoundCallable;

/** The model's objects and arrays, each known by its identity. */
export class State {
  readonly arrays: Map<IntegerArray, Storage> = new Map();
  readonly fields: Map<object, Map<string, Variable>> = new Map();
  /** The caller's arrays whose addresses the workspace holds. */
  readonly kept: Map<object, BoundArray> = new Map();
  readonly #members = new Map<object, Map<string, Bound>>();
  readonly #ids = new Map<object, number>();
  /** Unknown on the first pass, which finds it out. */
  readonly #written: ReadonlySet<IntegerArray> | undefined;

  readonly #names: Program["names"];

  constructor(names: Program["names"], written?: ReadonlySet<IntegerArray>) {
    this.#names = names;
    this.#written = written;
  }

  idOf(item: object): number {
    if (!this.#ids.has(item)) this.#ids.set(item, this.#ids.size);
    return this.#ids.get(item) as number;
  }

  array(values: IntegerArray, label: Label): BoundArray {
    const type = values[Symbol.toStringTag] as ArrayType;
    if (!(type in ELEMENT_RANGES)) throw new Error(`${label.name} is a ${type}, which kernels do not hold`);
    const place = this.#written?.has(values) ? "workspace" : "table";
    const { length } = values;
    const array: Storage = this.arrays.get(values) ?? {
      ...label,
      name: this.#names?.get(values) ?? label.name,
      kind: "storage",
      type,
      place,
      values,
      length,
      shared: false,
      range: rangeOfValues(values),
    };
    // A field has a better name and comment than a parameter.
    if (label.owner !== undefined && array.owner === undefined) Object.assign(array, label);
    this.arrays.set(values, array);
    return { kind: "array", array, length: constant(length, lengthLabel(array)) };
  }

  /** A value of the model, as the type that `user` declares for it. */
  bind(value: unknown, type: string, label: Label, user: Declaration): Bound {
    if (typeof value === "boolean") return truthValue(value);
    if (this.kept.has(value as object)) return this.kept.get(value as object) as BoundArray;
    if (typeof value === "number" && Number.isInteger(value)) return constant(value | 0, label);
    if (ArrayBuffer.isView(value)) return this.array(value as IntegerArray, label);
    if (type.includes("=>")) {
      if (typeof value !== "object" || value === null)
        throw new Error(
          `${user.name}: for the compiler, ${label.name} must be bound(...), an entry or an external`,
        );
      return {
        kind: "function",
        name: label.name,
        value: value as Callable,
        boolean: type.endsWith("boolean"),
      };
    }
    const declared = findUsed(user, type);
    if (typeof value !== "object" || value === null || declared === undefined)
      throw new Error(`${user.name}: ${label.name} must be ${type}, and is ${value}`);
    return { kind: "object", name: label.name, type: declared, value };
  }

  member({ name: owner, type, value }: BoundObject, name: string): Bound {
    const members = this.#members.get(value) ?? new Map<string, Bound>();
    this.#members.set(value, members);
    const found = members.get(name);
    if (found !== undefined) return found;
    const member = type.members.find((item) => item.name === name);
    if (member === undefined) throw new Error(`${type.name} has no field ${name}`);
    const label = { name, owner, comment: member.comment };
    let bound = this.bind((value as Record<string, unknown>)[name], member.type, label, type);
    // The planner freezes an object that other kernels write, but this program only reads.
    if (member.mutable && !Object.isFrozen(value) && bound.kind === "constant") {
      const variable = { ...label, boolean: member.type === "boolean", fresh: bound.value };
      this.fields.set(value, (this.fields.get(value) ?? new Map<string, Variable>()).set(name, variable));
      bound = read(variable);
    }
    members.set(name, bound);
    return bound;
  }

  field(owner: object, name: string): Variable {
    const found = this.fields.get(owner)?.get(name);
    if (found === undefined) throw new Error(`${name} is readonly, or no kernel uses it`);
    return found;
  }

  /** The fields and arrays in a value of the model that kernels have used. */
  within(value: object): (Variable | Storage)[] {
    if (ArrayBuffer.isView(value)) return [this.arrays.get(value as IntegerArray) ?? []].flat();
    if (value instanceof BoundFunction)
      return value.args.flatMap((item) => (typeof item === "object" ? this.within(item) : []));
    const inner = [...(this.#members.get(value)?.keys() ?? [])].map(
      (name) => (value as Record<string, unknown>)[name],
    );
    return [
      ...(this.fields.get(value)?.values() ?? []),
      ...inner.flatMap((item) => (typeof item === "object" && item !== null ? this.within(item) : [])),
    ];
  }
}

const lengthLabels = new WeakMap<Label, Label>();

export function lengthLabel(array: Label): Label {
  const label = lengthLabels.get(array) ?? { name: `${array.name}Length` };
  lengthLabels.set(array, label);
  return label;
}

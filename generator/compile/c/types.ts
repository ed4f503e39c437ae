import {
  type ArrayName,
  allStatements,
  callsIn,
  type Expression,
  isArray,
  type Routine,
  type Variable,
} from "../ir.ts";
import { elementTypes, typeOfRange } from "../layout.ts";
import type { Module } from "../optimise.ts";
import { holds, I32, type Range } from "../range.ts";

/**
 * The types that arithmetic is done in. `int` and `unsigned int` are trusted with 16 bits. A signed type holds a
 * value exactly. An unsigned one holds it modulo its size, which is exact where the range fits.
 */
export type Computed = "int" | "unsigned int" | "int32_t" | "uint32_t";

export const SHORT: Range = [-32768, 32767];
export const UNSIGNED_SHORT: Range = [0, 65535];

export function isSigned(type: string): boolean {
  return type.startsWith("int");
}

export function isWide(type: string): boolean {
  return type.endsWith("32_t");
}

export function computed(signed: boolean, wide: boolean): Computed {
  return signed ? (wide ? "int32_t" : "int") : wide ? "uint32_t" : "unsigned int";
}

export function promoted(type: string): Computed {
  return computed(isSigned(type), isWide(type));
}

export function fitting(range: Range, signed: boolean = range[0] < 0): Computed {
  return computed(signed, !holds(signed ? SHORT : UNSIGNED_SHORT, range));
}

export const BITWISE: readonly string[] = ["&", "|", "^", "~", "<<", ">>>", "rotl"];

/** The C type of each variable, result and array. */
export class Types {
  readonly element: (array: ArrayName) => string;
  readonly #bytewise: boolean;
  /** Those that hold 32 bits with no meaning as a signed number, such as a hash. */
  readonly #patterns = new Set<Variable | Routine>();

  constructor(module: Module, wordBits: number) {
    this.element = elementTypes(module);
    this.#bytewise = wordBits === 8;
    const flows = module.routines.flatMap((routine): [Variable | Routine, Expression][] => [
      ...allStatements(routine.body).flatMap((item): [Variable | Routine, Expression][] =>
        item.kind === "assign"
          ? [[item.variable, item.value]]
          : item.kind === "return" && item.value
            ? [[routine, item.value]]
            : [],
      ),
      ...callsIn(routine.body).flatMap(({ callee, args }) =>
        args.flatMap((item, place): [Variable, Expression][] =>
          isArray(item) ? [] : [[callee.parameters[place] as Variable, item]],
        ),
      ),
    ]);
    for (let count = -1; count < this.#patterns.size; ) {
      count = this.#patterns.size;
      for (const [target, value] of flows) if (this.#isPattern(value)) this.#patterns.add(target);
    }
  }

  #isPattern(value: Expression): boolean {
    if (value.range === undefined || value.range[0] > I32[0]) return false;
    if (value.kind === "operation") return ["&", "|", "^", "~", ">>>", "rotl"].includes(value.operator);
    return value.kind === "call"
      ? this.#patterns.has(value.callee)
      : value.kind === "variable" && this.#patterns.has(value.variable);
  }

  #of(item: Variable | Routine): string {
    const range = item.range ?? [0, 0];
    if (this.#patterns.has(item)) return "uint32_t";
    return this.#bytewise && holds([0, 255], range) ? "uint8_t" : fitting(range);
  }

  variable(variable: Variable): string {
    if (variable.type !== undefined) return variable.type;
    if (variable.signed) return fitting(variable.range ?? I32, true);
    if (variable.given !== undefined) return fitting(variable.given);
    if (variable.fresh !== undefined)
      return this.#patterns.has(variable) ? "uint32_t" : typeOfRange(variable.range ?? [0, 0]);
    return variable.boolean ? "bool" : this.#of(variable);
  }

  result(routine: Routine): string {
    if (routine.returns === "void") return "void";
    if (routine.entry?.result) return routine.entry.result;
    if (routine.entry || routine.external) return fitting(routine.range ?? [0, 0], true);
    return routine.returns === "boolean" ? "bool" : this.#of(routine);
  }
}

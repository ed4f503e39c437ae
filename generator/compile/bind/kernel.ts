import type { Declaration } from "../../plan/kernels/library.ts";
import { findKernel, findUsed } from "../../plan/kernels/link.ts";
import type { Line, Lines, Term } from "../../plan/kernels/syntax.ts";
import { isPure } from "../effects.ts";
import {
  type Block,
  constant,
  copyOf,
  type Expression,
  isBoolean,
  type Operator,
  operation,
  read,
  type Statement,
  truthValue,
  type Variable,
} from "../ir.ts";
import { applyOperator, isArithmetic } from "../range.ts";
import { copyLoop, fillLoop, moveLoops } from "./loops.ts";
import type { Bound, BoundArray, BoundCallable, State } from "./state.ts";

interface Scope {
  readonly kernel: Declaration;
  readonly names: Map<string, Bound>;
}

class KernelError extends Error {}

/** JavaScript brings the operands of these back to 32 bits, so a sum under one may wrap. */
const COERCING: readonly string[] = ["|", "&", "^", "<<", ">>>", "*", "rotl"];

/** The value of an expression of constants. */
export function constantValue(value: Expression): number | undefined {
  if (value.kind === "constant") return value.value;
  if (value.kind !== "operation" || !isArithmetic(value.operator)) return undefined;
  const operands = value.operands.map(constantValue);
  return operands.includes(undefined)
    ? undefined
    : applyOperator(value.operator, operands[0] ?? 0, operands[1] ?? 0);
}

function modular(value: Expression): Expression {
  if (value.kind !== "operation" || !["+", "-", "negate"].includes(value.operator)) return value;
  return { ...value, modular: true, operands: value.operands.map(modular) };
}

/** Whether its indexes are only sums, as those of a run of elements are. */
function isPlainCopy({ index, value }: Statement & { kind: "store" }, start: Block): boolean {
  const isSum = (node: Expression): boolean =>
    node.kind === "operation"
      ? ["+", "-"].includes(node.operator) && node.operands.every(isSum)
      : node.kind === "constant" || node.kind === "variable";
  return start.length === 1 && isSum(index) && (value.kind !== "load" || isSum(value.index));
}

function asNumber(bound: Bound): Expression {
  if (bound.kind === "object" || bound.kind === "array" || bound.kind === "function")
    throw new Error("an array, object or function is chosen at run time, or used as a number");
  return copyOf(bound);
}

function asArray(bound: Bound): BoundArray {
  if (bound.kind !== "array") throw new Error("this is not an array");
  return bound;
}

function lengthOf({ array, length }: BoundArray): Expression {
  if (length === undefined) throw new Error(`the length of ${array.name} is not given`);
  return copyOf(length);
}

/** What makes the routines that a kernel calls. */
export interface Linker {
  readonly state: State;
  call(kernel: Declaration, given: readonly Bound[]): Expression;
  invoke(callable: BoundCallable, given: readonly Bound[]): Expression;
}

/** Turns the lines of a kernel into statements, with its names bound. */
export class KernelReader {
  readonly #linker: Linker;
  readonly #constants = new Map<Declaration, Expression>();

  constructor(linker: Linker) {
    this.#linker = linker;
  }

  body(kernel: Declaration, names: Map<string, Bound>): Block {
    return this.#block(kernel.body ?? [], { kernel, names });
  }

  #invoke(callable: Bound, args: readonly Term[], scope: Scope): Expression {
    if (callable.kind !== "function") throw new Error("this is not a function");
    return this.#linker.invoke(
      callable,
      args.map((item) => this.#term(item, scope)),
    );
  }

  #named(name: string, { kernel, names }: Scope): Bound {
    const local = names.get(name);
    if (local !== undefined) return local;
    const declared = findUsed(kernel, name);
    if (declared?.value === undefined) throw new Error(`${name} is not a constant`);
    if (!this.#constants.has(declared)) {
      const value = this.#number(declared.value, { kernel: declared, names: new Map() });
      const hex = JSON.stringify(declared.value).includes('"hex"');
      const label = { name, comment: declared.comment };
      this.#constants.set(
        declared,
        isBoolean(value) ? value : { ...constant(constantValue(value) ?? 0, label), hex },
      );
    }
    return this.#constants.get(declared) as Expression;
  }

  #operation(operator: string, terms: readonly Term[], scope: Scope): Bound {
    const first = this.#number(terms[0] as Term, scope);
    const known = constantValue(first);
    if (known !== undefined && operator === "?:")
      return this.#term(terms[known === 0 ? 2 : 1] as Term, scope);
    if (known !== undefined && (operator === "&&" || operator === "||"))
      return (known === 0) === (operator === "&&")
        ? truthValue(known !== 0)
        : this.#term(terms[1] as Term, scope);
    if (!isArithmetic(operator) && !["&&", "||", "?:", "within"].includes(operator))
      throw new Error(`${operator} cannot be compiled`);
    const operands = [first, ...terms.slice(1).map((term) => this.#number(term, scope))];
    const made = operation(
      operator as Operator,
      ...(COERCING.includes(operator) ? operands.map(modular) : operands),
    );
    return ["*", "<<", "abs"].includes(operator) ? { ...made, modular: true } : made;
  }

  #term(term: Term, scope: Scope): Bound {
    switch (term.kind) {
      case "number":
        return { ...constant(term.value), hex: term.hex };
      case "boolean":
        return truthValue(term.value);
      case "name":
        return this.#named(term.name, scope);
      case "member": {
        const owner = this.#term(term.of, scope);
        if (owner.kind === "object") return this.#linker.state.member(owner, term.name);
        if (term.name !== "length") throw new Error(`.${term.name} cannot be compiled`);
        return lengthOf(asArray(owner));
      }
      case "element": {
        const { array, hard } = asArray(this.#term(term.of, scope));
        const index = this.#number(term.index, scope);
        if (hard === undefined) return { kind: "load", array, index };
        return this.#linker.call(findKernel("llrOfBit"), [
          { kind: "array", array, length: undefined },
          index,
          constant(hard, HARD_LLR),
        ]);
      }
      case "operation":
        return this.#operation(term.operator, term.operands, scope);
      case "method": {
        const owner = this.#term(term.of, scope);
        if (owner.kind !== "object") throw new Error(`\`${term.name}\` gives no value`);
        return this.#invoke(this.#linker.state.member(owner, term.name), term.args, scope);
      }
      case "call": {
        const local = scope.names.get(term.name);
        if (local !== undefined) return this.#invoke(local, term.args, scope);
        const callee = term.name === scope.kernel.name ? scope.kernel : findUsed(scope.kernel, term.name);
        if (callee?.body === undefined) return this.#operation(term.name, term.args, scope);
        return this.#linker.call(
          callee,
          term.args.map((item) => this.#term(item, scope)),
        );
      }
      case "step": {
        const target = this.#term(term.target, scope);
        if (target.kind !== "variable") throw new Error("only a variable can be stepped");
        return { kind: "step", variable: target.variable, by: term.by };
      }
      default:
        throw new Error(`\`${term.text}\` cannot be compiled here`);
    }
  }

  #number(term: Term, scope: Scope): Expression {
    return asNumber(this.#term(term, scope));
  }

  #method({ of, name, args }: Term & { kind: "method" }, scope: Scope): Block {
    const target = asArray(this.#term(of, scope));
    const number = (place: number): Expression | undefined => {
      const value = args[place] && this.#number(args[place], scope);
      if (value && !isPure(value)) throw new Error(`an argument of ${name} has an effect`);
      return value;
    };
    const second = number(1) ?? constant(0);
    if (name === "set") {
      const source = asArray(this.#term(args[0] as Term, scope));
      return [copyLoop(target.array, second, source.array, constant(0), lengthOf(source))];
    }
    const [first, end] = [number(0) as Expression, number(2) ?? lengthOf(target)];
    if (name !== "fill") return moveLoops(target.array, first, second, end);
    if (first.kind === "constant" || first.kind === "variable")
      return [fillLoop(target.array, first, second, end)];
    const variable: Variable = { name: "filler", boolean: false };
    return [
      { kind: "assign", variable, value: first, declares: true },
      fillLoop(target.array, read(variable), second, end),
    ];
  }

  #statement(line: Line, scope: Scope): Block {
    switch (line.kind) {
      case "declare": {
        const value = this.#term(line.value, scope);
        if (
          value.kind === "array" ||
          value.kind === "object" ||
          value.kind === "function" ||
          (line.constant && value.kind === "constant" && (value.label || value.boolean))
        ) {
          if (!line.constant) throw new Error(`${line.name} is not a number, so it must be const`);
          scope.names.set(line.name, value);
          return [];
        }
        const variable: Variable = { name: line.name, boolean: isBoolean(value) };
        scope.names.set(line.name, read(variable));
        return [{ kind: "assign", variable, value: copyOf(value), declares: true }];
      }
      case "assign": {
        const [target, value] = [this.#number(line.target, scope), this.#number(line.value, scope)];
        if (target.kind === "load")
          return [{ kind: "store", array: target.array, index: target.index, value }];
        if (target.kind !== "variable") throw new Error("this cannot be assigned to");
        return [{ kind: "assign", variable: target.variable, value }];
      }
      case "evaluate":
        return line.value.kind === "method" && this.#term(line.value.of, scope).kind === "array"
          ? this.#method(line.value, scope)
          : [{ kind: "evaluate", value: this.#number(line.value, scope) }];
      case "if": {
        const test = this.#number(line.test, scope);
        const known = constantValue(test);
        if (known !== undefined) return this.#block(known === 0 ? line.no : line.yes, scope);
        return [{ kind: "if", test, yes: this.#block(line.yes, scope), no: this.#block(line.no, scope) }];
      }
      case "loop": {
        const inner = { ...scope, names: new Map(scope.names) };
        const start = line.start.flatMap((item) => this.#statement(item, inner));
        const [test, body] = [this.#number(line.test, inner), this.#block(line.body, inner)];
        // A C compiler would call its library for a loop that only copies or fills.
        const [only, other] = body;
        const isBulk =
          only?.kind === "store" && other === undefined && ["load", "constant"].includes(only.value.kind);
        return [
          {
            kind: "loop",
            start,
            test,
            body: isBulk && isPlainCopy(only, start) ? [{ ...only, bulk: true }] : body,
            update: this.#block(line.update, inner),
            testsLast: line.testsLast,
          },
        ];
      }
      case "return":
        return [{ kind: "return", value: line.value && this.#number(line.value, scope) }];
      default:
        return [{ kind: line.kind }];
    }
  }

  #block(lines: Lines, outer: Scope): Block {
    const scope = { ...outer, names: new Map(outer.names) };
    const block: Statement[] = [];
    for (const line of lines) {
      try {
        const [first, ...rest] = this.#statement(line, scope);
        if (first) block.push({ ...first, comment: first.comment ?? line.comment }, ...rest);
      } catch (error) {
        if (error instanceof KernelError || !(error instanceof Error)) throw error;
        throw new KernelError(`the kernel ${scope.kernel.module}, line ${line.line}: ${error.message}`, {
          cause: error,
        });
      }
      if (["return", "break", "continue"].includes(block.at(-1)?.kind ?? "")) break;
    }
    return block;
  }
}

const HARD_LLR = { name: "hardLlr", comment: "The size of LLR that a hard decision counts as." };

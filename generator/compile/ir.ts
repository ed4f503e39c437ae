import type { ArrayType, Borrowed, Entry, External, IntegerArray } from "./program.ts";
import type { Arithmetic, Range } from "./range.ts";

/** Kernels with the state bound in. No object is left: only numbers, arrays and functions. */

/** What a printer makes a name and a comment from. */
export interface Label {
  readonly name: string;
  /** The name of the object that holds it. */
  readonly owner?: string;
  readonly comment?: string | undefined;
}

export interface Variable extends Label {
  readonly boolean: boolean;
  /** For a field of the state, which lives in the workspace: its value when fresh. */
  readonly fresh?: number;
  /** For a parameter of an external, which C is given as an int wherever that holds it. */
  readonly signed?: boolean;
  /** For a field that glue reads. */
  watched?: boolean;
  /** For a parameter of an entry: what the caller may give, and its type in C. */
  readonly given?: Range;
  readonly type?: string | undefined;
  /** Of all that is assigned to it. */
  range?: Range | undefined;
}

/** An array of the model, or one of the caller's. */
export interface Storage extends Label {
  readonly kind: "storage";
  readonly type: ArrayType;
  readonly place: "table" | "workspace" | "caller" | "kept";
  readonly values?: IntegerArray;
  readonly length: number;
  /** Whether other code than the kernels sees it. */
  shared: boolean;
  borrowed?: Borrowed;
  range: Range;
}

/** A parameter that is an array. */
export interface Pointer extends Label {
  readonly kind: "pointer";
  readonly type: ArrayType;
  /** For a parameter of an entry. */
  readonly given?: Storage;
  readonly written?: boolean;
}

export type ArrayName = Storage | Pointer;

export type Operator = Arithmetic | "&&" | "||" | "?:" | "within";

/** What the analysis has found. With no range, the node is never reached. */
interface Found {
  range?: Range | undefined;
  /** In the latest evaluation. */
  latest?: Range;
}

export interface Constant extends Found {
  readonly kind: "constant";
  readonly value: number;
  readonly label?: Label;
  readonly hex?: boolean | undefined;
  readonly boolean?: boolean;
}

export interface Operation extends Found {
  readonly kind: "operation";
  readonly operator: Operator;
  readonly operands: readonly Expression[];
  /** Whether the kernel lets it pass 32 bits, and whether the analysis finds that it may. */
  readonly modular?: boolean;
  wraps?: boolean;
}

export interface Call extends Found {
  readonly kind: "call";
  readonly callee: Routine;
  /** For the callee's parameters, in their order. */
  readonly args: readonly (Expression | ArrayName)[];
}

export type Expression =
  | Constant
  | Operation
  | Call
  | (Found & { readonly kind: "variable"; readonly variable: Variable })
  | (Found & { readonly kind: "step"; readonly variable: Variable; readonly by: 1 | -1 })
  | (Found & { readonly kind: "load"; readonly array: ArrayName; readonly index: Expression });

export interface Assignment {
  readonly kind: "assign";
  readonly variable: Variable;
  readonly value: Expression;
  readonly declares?: boolean;
}

export interface Loop {
  readonly kind: "loop";
  readonly start: Block;
  readonly test: Expression;
  readonly update: Block;
  readonly body: Block;
  readonly testsLast?: boolean;
  /** The times that its body may run. */
  turns?: Range | undefined;
}

export type Statement = { readonly comment?: string | undefined } & (
  | Assignment
  | Loop
  | {
      readonly kind: "store";
      readonly array: ArrayName;
      readonly index: Expression;
      readonly value: Expression;
      /** Part of a fill or a copy, for which a C compiler might call its library. */
      readonly bulk?: boolean;
    }
  | { readonly kind: "evaluate"; readonly value: Expression }
  | { readonly kind: "if"; readonly test: Expression; readonly yes: Block; readonly no: Block }
  | { readonly kind: "return"; readonly value?: Expression | undefined }
  | { readonly kind: "break" }
  | { readonly kind: "continue" }
);

export type Block = readonly Statement[];

/** A kernel function for one set of objects and tables, an entry, or a function of another part. */
export interface Routine extends Label {
  parameters: readonly (Variable | Pointer)[];
  comment?: string | undefined;
  body: Block;
  returns: "void" | "number" | "boolean";
  readonly entry?: Entry;
  readonly external?: External;
  range?: Range | undefined;
}

export function isArray(item: Expression | ArrayName | Variable): item is ArrayName {
  return "kind" in item && (item.kind === "storage" || item.kind === "pointer");
}

export function isField(variable: Variable): boolean {
  return variable.fresh !== undefined;
}

export const ELEMENT_RANGES: Readonly<Record<ArrayType, Range>> = {
  Int8Array: [-128, 127],
  Uint8Array: [0, 255],
  Int16Array: [-32768, 32767],
  Uint16Array: [0, 65535],
  Int32Array: [-(2 ** 31), 2 ** 31 - 1],
};

export function constant(value: number, label?: Label): Constant {
  return { kind: "constant", value, range: [value, value], ...(label && { label }) };
}

export function truthValue(value: boolean): Constant {
  return { ...constant(Number(value)), boolean: true };
}

export function operation(operator: Operator, ...operands: readonly Expression[]): Operation {
  return { kind: "operation", operator, operands };
}

export function read(variable: Variable): Expression {
  return { kind: "variable", variable };
}

export const COMPARISONS: readonly Operator[] = ["<", "<=", ">", ">=", "==", "!="];

export function isBoolean(value: Expression): boolean {
  if (value.kind === "constant") return value.boolean === true;
  if (value.kind === "variable") return value.variable.boolean;
  if (value.kind === "call") return value.callee.returns === "boolean";
  if (value.kind !== "operation") return false;
  if (value.operator === "?:") return isBoolean(value.operands[1] as Expression);
  return [...COMPARISONS, "!", "&&", "||"].includes(value.operator);
}

export function operandsOf(value: Expression): readonly Expression[] {
  if (value.kind === "operation") return value.operands;
  if (value.kind === "call") return value.args.filter((item): item is Expression => !isArray(item));
  return value.kind === "load" ? [value.index] : [];
}

export function blocksOf(statement: Statement): readonly Block[] {
  if (statement.kind === "if") return [statement.yes, statement.no];
  return statement.kind === "loop" ? [statement.start, statement.body, statement.update] : [];
}

/** Its own, and not those of the statements inside it. */
export function expressionsOf(statement: Statement): readonly Expression[] {
  if (statement.kind === "store") return [statement.index, statement.value];
  if ("test" in statement) return [statement.test];
  return "value" in statement && statement.value !== undefined ? [statement.value] : [];
}

export function allStatements(block: Block, found: Statement[] = []): Statement[] {
  for (const statement of block) {
    found.push(statement);
    for (const inner of blocksOf(statement)) allStatements(inner, found);
  }
  return found;
}

export function allNodes(values: readonly Expression[], found: Expression[] = []): Expression[] {
  for (const value of values) {
    found.push(value);
    allNodes(operandsOf(value), found);
  }
  return found;
}

export function nodesIn(block: Block): Expression[] {
  return allNodes(allStatements(block).flatMap(expressionsOf));
}

export function callsIn(block: Block): Call[] {
  return nodesIn(block).filter((node) => node.kind === "call");
}

/** The entries and all that they call, each after its callees. */
export function reachable(entries: readonly Routine[], found: Set<Routine> = new Set()): Routine[] {
  for (const routine of entries) {
    if (found.has(routine)) continue;
    reachable(
      callsIn(routine.body).map(({ callee }) => callee),
      found,
    );
    found.add(routine);
  }
  return [...found];
}

/** Whether a loop with this body has a `break` or `continue` of its own. */
export function jumps(body: Block, kind: "break" | "continue"): boolean {
  return body.some(
    (item) => item.kind === kind || (item.kind === "if" && jumps([...item.yes, ...item.no], kind)),
  );
}

export function withOperands(value: Expression, change: (operand: Expression) => Expression): Expression {
  if (value.kind === "operation") return { ...value, operands: value.operands.map((item) => change(item)) };
  if (value.kind === "call")
    return { ...value, args: value.args.map((item) => (isArray(item) ? item : change(item))) };
  return value.kind === "load" ? { ...value, index: change(value.index) } : { ...value };
}

/** A copy that shares no node, since each node has its own range. */
export function copyOf(value: Expression): Expression {
  return withOperands(value, copyOf);
}

/** The block, with each statement replaced by what `change` makes of it, the inner ones first. */
export function restated(block: Block, change: (statement: Statement) => Block): Block {
  const inner = (statements: Block): Block => restated(statements, change);
  return block.flatMap((item) => {
    if (item.kind === "if") return change({ ...item, yes: inner(item.yes), no: inner(item.no) });
    if (item.kind !== "loop") return change(item);
    return change({ ...item, start: inner(item.start), body: inner(item.body), update: inner(item.update) });
  });
}

/** The block, with a change made to each expression of each statement. */
export function rewritten(block: Block, change: (value: Expression) => Expression): Block {
  return restated(block, (item) => {
    if (item.kind === "if" || item.kind === "loop") return [{ ...item, test: change(item.test) }];
    if (item.kind === "store") return [{ ...item, index: change(item.index), value: change(item.value) }];
    return ["value" in item && item.value !== undefined ? { ...item, value: change(item.value) } : item];
  });
}

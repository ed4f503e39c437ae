import type { Range } from "./range.ts";

/** What a planner asks of the compiler: functions that call kernels on the model's own state. */

export type ArrayType = "Int8Array" | "Uint8Array" | "Int16Array" | "Uint16Array" | "Int32Array";
export type IntegerArray = Int8Array | Uint8Array | Int16Array | Uint16Array | Int32Array;

/** A number that the caller gives at run time, and keeps within `range`. */
export class Scalar {
  readonly name: string;
  readonly range: Range;
  readonly type: "size_t" | "int" | undefined;

  constructor(name: string, range: Range, type?: "size_t" | "int") {
    this.name = name;
    this.range = range;
    this.type = type;
  }
}

/** An array that the caller owns. */
export class CallerArray {
  readonly name: string;
  readonly type: ArrayType;
  readonly length: number | Scalar | undefined;
  readonly written: boolean;

  constructor(name: string, type: ArrayType, length: number | Scalar | undefined, written: boolean) {
    this.name = name;
    this.type = type;
    this.length = length;
    this.written = written;
  }
}

export type Parameter = Scalar | CallerArray;

/** A number, a parameter, a step's result, or an object or typed array of the model in its fresh state. */
export type Argument = number | boolean | object;

/** A function that is not compiled here: one of a nested part, or hand-written glue above the compiled source. */
export interface External {
  /** C calls PART_NAME. For glue, `part` is the request's own name. */
  readonly part: string;
  readonly name: string;
  /** Of a nested part, from whose module AssemblyScript imports it. Glue has none. */
  readonly role?: string;
  /** What C passes first: the address of this member of the workspace, or with `true` the workspace itself. */
  readonly member?: string | true;
  /** The places, among the arguments, of the arrays that it writes. */
  readonly writes: readonly number[];
  readonly result?: Range;
}

/** A function with its first arguments given. Those of each call follow them. */
export class BoundFunction {
  readonly callee: string | External;
  readonly args: readonly Argument[];

  constructor(callee: string | External, args: readonly Argument[]) {
    this.callee = callee;
    this.args = args;
  }
}

/** What the compiler takes for a member or parameter that is a function, where the model has a closure. */
export type Callable = BoundFunction | Entry | External;

export type StepOperator =
  | "+"
  | "-"
  | "!="
  | "*"
  | "divide"
  | "<<"
  | ">>"
  | "<"
  | "<="
  | "=="
  | "!"
  | "&&"
  | "||"
  | "?:"
  | "min"
  | "max";

type Action =
  | { readonly kind: "call"; readonly kernel: string; readonly args: readonly Argument[] }
  | { readonly kind: "external"; readonly external: External; readonly args: readonly Argument[] }
  | { readonly kind: "entry"; readonly entry: Entry; readonly args: readonly Argument[] }
  | { readonly kind: "compute"; readonly operator: StepOperator; readonly args: readonly Argument[] }
  | { readonly kind: "constant"; readonly value: number; readonly label: { name: string; comment: string } }
  | { readonly kind: "reset"; readonly only: readonly object[] }
  | { readonly kind: "iterate"; readonly step: Step; readonly most: number; readonly earlyStop: boolean }
  | {
      readonly kind: "hard";
      readonly bits: CallerArray | Uint8Array;
      readonly count: number;
      readonly size: number;
    };

export class Step {
  readonly action: Action;
  /** Of the variable that holds what it gave. */
  readonly name: string;

  constructor(action: Action, name: string = "result") {
    this.action = action;
    this.name = name;
  }

  named(name: string): Step {
    return new Step(this.action, name);
  }
}

export interface Entry {
  /** In snake case. C puts the prefix in front, and AssemblyScript has it in camel case. */
  readonly name: string;
  readonly parameters: readonly Parameter[];
  /** The last gives the result. A step that comes again, here or as an argument, stands for what it gave. */
  readonly steps: readonly Step[];
  readonly comment?: string;
  /** Parameters whose addresses it keeps in the workspace, so that other entries can use them. In C only. */
  readonly keeps?: readonly CallerArray[];
  /** The type of its result in C, where that is not to be signed. */
  readonly result?: "uint8_t" | "size_t";
  /** Otherwise C has it `static`, for glue in the same file. */
  readonly exported?: boolean;
  /** How C gets the workspace, where not as a first parameter: as a pointer to const, or on its own stack. */
  readonly workspace?: "const" | "stack" | "none";
}

/** By the name of a constant in the kernels: the macro, after the prefix, that stands for it where it has this value. */
export type HeaderMacros = Readonly<
  Record<string, readonly [macro: string, value: number, signed?: boolean]>
>;

/** An array that lies in a nested part, whose own program shares it. */
export interface Borrowed {
  readonly part: string;
  readonly role: string;
  /** The member of the workspace that holds that part's, and the array's name in it. */
  readonly member: string;
  readonly name: string;
}

export interface Program {
  /** The C type, after the prefix, that holds the state, and the member of it where that is a struct of its own. */
  readonly workspace: { readonly type: string; readonly member?: string };
  readonly entries: readonly Entry[];
  /** Arrays that glue reads or writes. They are in the workspace, with the type that they have in the model. */
  readonly shared?: readonly IntegerArray[];
  /** Fields of the state that glue reads: the object, and the name in it. */
  readonly watched?: readonly (readonly [object, string])[];
  /** For arrays that belong to no object, and would else go by the first parameter that takes them. */
  readonly names?: ReadonlyMap<IntegerArray, string>;
  readonly borrowed?: ReadonlyMap<IntegerArray, Borrowed>;
  /** Macros that the header already has. */
  readonly header?: HeaderMacros;
  /** Goes before the private names, where one file holds several programs. */
  readonly prefix?: string;
}

export function scalar(name: string, low: number, high: number, type?: "size_t" | "int"): Scalar {
  return new Scalar(name, [low, high], type);
}

export function input(name: string, type: ArrayType, length?: number | Scalar): CallerArray {
  return new CallerArray(name, type, length, false);
}

export function output(name: string, type: ArrayType, length?: number | Scalar): CallerArray {
  return new CallerArray(name, type, length, true);
}

export function call(kernel: string, ...args: readonly Argument[]): Step {
  return new Step({ kind: "call", kernel, args });
}

export function bound(callee: string | External, ...args: readonly Argument[]): BoundFunction {
  return new BoundFunction(callee, args);
}

export function callExternal(external: External, ...args: readonly Argument[]): Step {
  return new Step({ kind: "external", external, args });
}

export function callEntry(entry: Entry, ...args: readonly Argument[]): Step {
  return new Step({ kind: "entry", entry, args });
}

/** An operator on numbers and on what other steps give. */
export function compute(operator: StepOperator, ...args: readonly Argument[]): Step {
  return new Step({ kind: "compute", operator, args });
}

/** As an argument: a number that the emitted code names and explains. */
export function labelled(value: number, name: string, comment: string): Step {
  return new Step({ kind: "constant", value, label: { name, comment } });
}

/** Gives what kernels write, in these objects and arrays or else everywhere, the values of the fresh state. */
export function reset(...only: readonly object[]): Step {
  return new Step({ kind: "reset", only });
}

/** Repeats a step that says whether the frame is decoded. Gives the iterations used, or -1. */
export function iterate(step: Step, most: number, earlyStop: boolean): Step {
  return new Step({ kind: "iterate", step, most, earlyStop });
}

/** As an argument: packed bits, which a kernel reads as LLRs of plus or minus `size`. They need no buffer. */
export function hardLlrs(bits: CallerArray | Uint8Array, count: number, size: number): Step {
  return new Step({ kind: "hard", bits, count, size });
}

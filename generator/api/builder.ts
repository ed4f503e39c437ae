import type { Tuning } from "../../src/core/chain/stage.ts";
import { type Compiled, compile } from "../compile/compile.ts";
import {
  type Argument,
  type BoundFunction,
  bound,
  call,
  type IntegerArray,
  type Program,
  type Step,
} from "../compile/program.ts";
import type { Request } from "../plan/part.ts";

/** A kernel, as a stage holds it. */
type Kernel = (...args: never[]) => unknown;

export function run(kernel: Kernel, ...args: readonly Argument[]): Step {
  return call(kernel.name, ...args);
}

export function partly(kernel: Kernel, ...args: readonly Argument[]): BoundFunction {
  return bound(kernel.name, ...args);
}

export function tuningOf({ target, optimize }: Request): Tuning {
  return target.core === "host" || target.core === "wasm" || target.batches
    ? "server"
    : target.tiny
      ? "size"
      : optimize;
}

/** What the entries of one program share: its buffers. */
export class Builder {
  readonly request: Request;
  readonly tuning: Tuning;
  /** AssemblyScript's kernels may read an array's length, so there no buffer serves for a shorter one. */
  readonly inC: boolean;
  private readonly buffers = new Map<string, IntegerArray>();
  private readonly names = new Map<IntegerArray, string>();

  constructor(request: Request, tuning: Tuning = tuningOf(request)) {
    this.request = request;
    this.tuning = tuning;
    this.inC = request.target.language === "c";
  }

  /** The same name and length give the same buffer. */
  buffer<T extends IntegerArray>(type: new (length: number) => T, name: string, length: number): T {
    const key = `${type.name} ${name} ${length}`;
    const array = (this.buffers.get(key) as T | undefined) ?? new type(length);
    this.buffers.set(key, array);
    this.names.set(array, name);
    return array;
  }

  compile(program: Program): Compiled {
    return compile(this.request, { ...program, names: this.names });
  }
}

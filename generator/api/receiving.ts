import type { ChainDecoding } from "../../src/core/chain/verdict.ts";
import type { Part } from "../plan/part.ts";
import type { Builder } from "./builder.ts";
import type { Suffixes } from "./nested.ts";
import { type Fused, type Loop, loopOf } from "./passes.ts";

/** What all the entries that run one chain backward share. */
export class Receiving {
  readonly builder: Builder;
  readonly decoding: ChainDecoding;
  readonly suffixes: Suffixes;
  /** The nested decoders, by suffix. */
  readonly parts: ReadonlyMap<string, Part>;
  /** The suffixes of the codes that are encoded again, to judge an answer or to count its corrections. */
  readonly encodedAgain = new Set<string>();
  private readonly states = new Map<string, object>();

  constructor(
    builder: Builder,
    decoding: ChainDecoding,
    suffixes: Suffixes,
    parts: ReadonlyMap<string, Part>,
  ) {
    this.builder = builder;
    this.decoding = decoding;
    this.suffixes = suffixes;
    this.parts = parts;
  }

  /** Entries that share a state share its kernels too. */
  state<T extends object>(key: string, make: () => T): T {
    if (!this.states.has(key)) this.states.set(key, make());
    return this.states.get(key) as T;
  }

  loop(fused: Fused): Loop {
    return this.state(`loop ${fused.from} ${fused.to}`, () => loopOf(this.builder, fused));
  }
}

export function againName(name: string, suffix: string): string {
  return `${name}_${suffix}_again`;
}

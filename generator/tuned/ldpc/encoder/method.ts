import type { LdpcLayout } from "../../../../src/math/matrix/layout.ts";
import type { Target } from "../../../../targets/target.ts";
import type { Request } from "../../../plan/part.ts";
import type { Piece } from "../../../plan/piece.ts";
import type { Field } from "../../../plan/struct.ts";
import { narrowestType, type Table } from "../../../plan/table.ts";

/** A plan for the target at hand. */
export interface Candidate {
  readonly summary: string;
  readonly pieces: readonly Piece[];
  readonly stackBytes: number;
  /** For a frame, on a machine like Cortex-M0 but with the target's width of word. */
  readonly instructions: number;
  /**
   * What AssemblyScript calls, on what, and the name of its type. Absent where the plan is only for C.
   * The model shares its plans, so this one has scratch arrays of its own.
   */
  readonly kernel?: { readonly run: string; readonly type: string; readonly plan: object };
  readonly tables: readonly Table[];
  /** C: the members of the byte-at-a-time encoder's state. */
  readonly state: readonly Field[];
  /** Whether the state is a few bytes, and `encode` only a loop over `encode_next`. */
  readonly streams?: boolean;
  source(): string;
}

/** One way to encode. */
export interface Method {
  /** Frozen: manifests record it. */
  readonly name: string;
  /** Undefined where it does not suit the code or the target. */
  plan(layout: LdpcLayout, request: Request): Candidate | undefined;
}

/** The fastest unsigned C type that counts up to `most`. */
export function counterType({ wordBits }: Target, most: number): string {
  return wordBits === 8 ? narrowestType(most) : "uint32_t";
}

/** What templates need to work on the target's words. C promotes bytes, so those are cast back. */
export function wordView({ wordBits }: Target): object {
  return {
    word: `uint${wordBits}_t`,
    wordBits,
    topBit: wordBits - 1,
    wordShift: Math.log2(wordBits),
    narrow: wordBits === 8,
  };
}

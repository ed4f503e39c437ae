import { FAILED } from "../../core/status.kernel.ts";
import { xorBit } from "../../math/algebra/bits.kernel.ts";
import { isErased } from "../../math/fixed/erased.kernel.ts";
import type { i32 } from "../../math/fixed/intrinsics.ts";
import { densify, nextWhitening, type SparseWork, type Sparsifier, sparsify } from "./sparsify.kernel.ts";

/** The whitener's first state. Each attempt adds its number to both bytes. */
const WHITENING_SEED: i32 = 0xace1;

/**
 * A message of fixed length in a block that takes a varying number of bits. The sender whitens the message in
 * one way after another until the block takes all of it, and puts the number of that attempt in front.
 */
export interface SparseFraming {
  readonly sparsifier: Sparsifier;
  readonly work: SparseWork;
  readonly messageBits: i32;
  /** 8, or 0 where the first attempt cannot fail. */
  readonly counterBits: i32;
}

function beginWhitening(work: SparseWork, attempt: i32): void {
  work.whitener = WHITENING_SEED ^ (attempt << 8) ^ attempt;
}

export function sparsifyMessage(framing: SparseFraming, message: Uint8Array, block: Uint8Array): void {
  const bits: i32 = framing.messageBits;
  for (let attempt: i32 = 0; attempt < 1 << framing.counterBits; attempt++) {
    block.fill(0);
    if (framing.counterBits > 0) block[0] = attempt;
    beginWhitening(framing.work, attempt);
    if (sparsify(framing.sparsifier, framing.work, message, bits, block, framing.counterBits) === bits)
      return;
  }
}

/** False where the block does not hold a whole message. */
export function densifyMessage(framing: SparseFraming, block: Uint8Array, message: Uint8Array): boolean {
  const bits: i32 = framing.messageBits;
  const taken: i32 = densify(framing.sparsifier, framing.work, block, framing.counterBits, message, bits);
  beginWhitening(framing.work, framing.counterBits > 0 ? (block[0] as i32) : 0);
  for (let bit: i32 = 0; bit < bits; bit++) xorBit(message, bit, nextWhitening(framing.work));
  return taken === bits;
}

/** With no outer code, the block is the signs of the LLRs. Returns 0, or -1 for a frame that is all erased. */
export function decideBlock(llr: Int8Array, block: Uint8Array): i32 {
  block.fill(0);
  for (let bit: i32 = 0; bit < llr.length; bit++) xorBit(block, bit, (llr[bit] as i32) < 0 ? 1 : 0);
  return isErased(llr) ? FAILED : 0;
}

// The loops that undo a stage's work on a frame. The model has its own, which `verify` holds these to.
import { type Blocks, putBlock, takeWord } from "../../src/core/chain/blocks.kernel.ts";
import { CERTAIN, KNOWN_ZERO } from "../../src/core/chain/frame.kernel.ts";
import { type i32, max, within } from "../../src/math/fixed/intrinsics.ts";

/** Neighbouring stages that map LLRs to LLRs, as one loop. From the air: filters, headers, filters, and a placement. */
export interface Pass {
  readonly filters: boolean;
  readonly filtersHeaders: boolean;
  readonly outer: (llr: i32) => i32;
  readonly headerBits: i32;
  readonly inner: (llr: i32) => i32;
  readonly places: boolean;
  readonly nextPlace: () => i32;
}

export function unchanged(value: i32): i32 {
  return value;
}

/** `count` LLRs follow the headers. */
export function unwrapLlrs(pass: Pass, from: Int8Array, count: i32, to: Int8Array): void {
  for (let index: i32 = pass.filtersHeaders ? 0 : pass.headerBits; index < pass.headerBits + count; index++) {
    const value: i32 = pass.outer(pass.filters ? max(-127, from[index] as i32) : (from[index] as i32));
    if (index >= pass.headerBits) {
      const plain: i32 = pass.inner(value);
      const place: i32 = pass.places ? pass.nextPlace() : index - pass.headerBits;
      if (place >= 0) to[place] = plain;
    }
  }
}

/** The other way, for a detector: from beliefs that start at `first`, to `total` about the sent bits. */
export function spreadBeliefs(
  pass: Pass,
  from: Int16Array,
  first: i32,
  count: i32,
  to: Int16Array,
  total: i32,
): void {
  for (let index: i32 = 0; index < total; index++) {
    let belief: i32 = 0;
    if (index >= pass.headerBits && index < pass.headerBits + count) {
      const place: i32 = pass.places ? pass.nextPlace() : index - pass.headerBits;
      belief = pass.inner(
        place >= 0 ? (from[first + place] as i32) : place === KNOWN_ZERO ? CERTAIN : -CERTAIN,
      );
    }
    to[index] = pass.outer(belief);
  }
}

/** Moves the first `count` to the end, so that they can be spread out where they lie. */
export function moveBeliefsUp(beliefs: Int16Array, count: i32, by: i32): void {
  for (let left: i32 = count; left > 0; left--) beliefs[left - 1 + by] = beliefs[left - 1] as i32;
}

export function clearBeliefs(beliefs: Int16Array): void {
  beliefs.fill(0);
}

export function copyLlrs(from: Int8Array, count: i32, to: Int8Array): void {
  for (let index: i32 = 0; index < count; index++) to[index] = from[index] as i32;
}

export interface BlockDecoder {
  readonly blocks: Blocks;
  readonly decode: (word: Int8Array, message: Uint8Array) => i32;
  readonly word: Int8Array;
  readonly message: Uint8Array;
}

/** 1, or -1 where any word fails. */
export function decodeInBlocks(decoder: BlockDecoder, llr: Int8Array, bits: i32, to: Uint8Array): i32 {
  let status: i32 = 1;
  let at: i32 = 0;
  for (let first: i32 = 0; first < bits; first += decoder.blocks.messageBits) {
    takeWord(decoder.blocks, llr, at, first, bits, decoder.word);
    if (decoder.decode(decoder.word, decoder.message) < 0) status = -1;
    if (!putBlock(decoder.blocks, decoder.message, first, bits, to)) status = -1;
    at += decoder.blocks.sentBits;
  }
  return status;
}

/** What a deframer knows of its last packet, beside the payload. */
export interface PacketNotes {
  length: i32;
  corrected: i32;
  iterations: i32;
}

export function notePacket(notes: PacketNotes, length: i32, corrected: i32, iterations: i32): void {
  notes.length = length;
  notes.corrected = within(corrected, 0, 1 << 24);
  notes.iterations = iterations;
}

/** For a step whose answer is not yet wanted. */
export function discard(_answer: boolean): void {}

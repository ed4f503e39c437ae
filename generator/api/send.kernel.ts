// The loops that run a stage's kernels over a frame. The model has its own, which `verify` holds these to.
import { type Blocks, putWord, takeBlock } from "../../src/core/chain/blocks.kernel.ts";
import { placedBit } from "../../src/core/chain/frame.kernel.ts";
import { byteLength } from "../../src/math/algebra/bits.kernel.ts";
import { type i32, min } from "../../src/math/fixed/intrinsics.ts";

export function copyBytes(from: Uint8Array, first: i32, count: i32, to: Uint8Array): void {
  for (let index: i32 = 0; index < count; index++) to[index] = from[first + index] as i32;
}

export function filterBytes(filter: (byte: i32) => i32, frame: Uint8Array, count: i32): void {
  for (let index: i32 = 0; index < count; index++) frame[index] = filter(frame[index] as i32);
}

/** Makes room for a header. */
export function moveFrameUp(frame: Uint8Array, count: i32, by: i32): void {
  for (let left: i32 = count; left > 0; left--) frame[left - 1 + by] = frame[left - 1] as i32;
}

export function writeHeader(byteAt: (index: i32) => i32, headerBytes: i32, frame: Uint8Array): void {
  for (let index: i32 = 0; index < headerBytes; index++) frame[index] = byteAt(index);
}

/** Byte `index` of the `total` bits that a placement sends. */
export function placedByte(nextPlace: () => i32, from: Uint8Array, total: i32, index: i32): i32 {
  const count: i32 = (total & 7) === 0 ? 8 : min(8, total - (index << 3));
  let byte: i32 = 0;
  for (let bit: i32 = 0; bit < count; bit++) byte = ((byte << 1) | placedBit(from, nextPlace())) & 0xff;
  return (byte << (8 - count)) & 0xff;
}

export function placeBytes(nextPlace: () => i32, from: Uint8Array, total: i32, to: Uint8Array): void {
  for (let index: i32 = 0; index < byteLength(total); index++)
    to[index] = placedByte(nextPlace, from, total, index);
}

/** An interleaver over whole bytes. Bit k of every sent byte comes from the same bit of a byte at the same distance. */
export interface StrideGather {
  readonly frameBytes: i32;
  /** The interleaver's stride, less whole frames. */
  readonly byteStride: i32;
  readonly distance: Uint16Array;
  readonly farthest: i32;
  readonly bitPlace: Uint8Array;
  /** The sequence of a randomiser that follows. */
  readonly randomiser: Uint8Array;
  /** The room to leave for a header. */
  readonly headerBytes: i32;
}

/** Interleaves. `frame` has room for its start again, so that no distance wraps. */
export function gatherByStride(gather: StrideGather, frame: Uint8Array, to: Uint8Array): void {
  const at = gather.distance;
  const place = gather.bitPlace;
  for (let index: i32 = 0; index < gather.farthest; index++)
    frame[gather.frameBytes + index] = frame[index] as i32;
  // Each byte becomes the sent byte that starts with its top bit.
  for (let index: i32 = 0; index < gather.frameBytes; index++) {
    let byte: i32 = (frame[index] as i32) >> 7;
    byte = (byte << 1) + (((frame[index + (at[1] as i32)] as i32) >> (place[1] as i32)) & 1);
    byte = (byte << 1) + (((frame[index + (at[2] as i32)] as i32) >> (place[2] as i32)) & 1);
    byte = (byte << 1) + (((frame[index + (at[3] as i32)] as i32) >> (place[3] as i32)) & 1);
    byte = (byte << 1) + (((frame[index + (at[4] as i32)] as i32) >> (place[4] as i32)) & 1);
    byte = (byte << 1) + (((frame[index + (at[5] as i32)] as i32) >> (place[5] as i32)) & 1);
    byte = (byte << 1) + (((frame[index + (at[6] as i32)] as i32) >> (place[6] as i32)) & 1);
    byte = (byte << 1) + (((frame[index + (at[7] as i32)] as i32) >> (place[7] as i32)) & 1);
    frame[index] = byte;
  }
  let next: i32 = 0;
  for (let index: i32 = 0; index < gather.frameBytes; index++) {
    const flips: i32 = gather.randomiser.length > 0 ? (gather.randomiser[index] as i32) : 0;
    to[gather.headerBytes + index] = (frame[next] as i32) ^ flips;
    next += gather.byteStride;
    if ((gather.frameBytes & (gather.frameBytes - 1)) === 0) next &= gather.frameBytes - 1;
    else if (next >= gather.frameBytes) next -= gather.frameBytes;
  }
}

export interface BlockEncoder {
  readonly blocks: Blocks;
  readonly encode: (message: Uint8Array, word: Uint8Array) => void;
  readonly message: Uint8Array;
  readonly word: Uint8Array;
}

export function encodeInBlocks(encoder: BlockEncoder, from: Uint8Array, bits: i32, to: Uint8Array): void {
  let at: i32 = 0;
  for (let first: i32 = 0; first < bits; first += encoder.blocks.messageBits) {
    takeBlock(encoder.blocks, from, first, bits, encoder.message);
    encoder.encode(encoder.message, encoder.word);
    putWord(encoder.blocks, encoder.word, first, bits, to, at);
    at += encoder.blocks.sentBits;
  }
}

export function byteOfFrame(frame: Uint8Array, index: i32): i32 {
  return frame[index] as i32;
}

/** Where a frame is being sent a byte at a time. */
export interface ByteStream {
  readonly totalBytes: i32;
  /** The bits of the last byte that are not padding. */
  readonly lastMask: i32;
  readonly byteAt: (index: i32) => i32;
  sent: i32;
}

export function beginByteStream(stream: ByteStream): void {
  stream.sent = 0;
}

/** Past the end, it gives zeros. */
export function nextSentByte(stream: ByteStream): i32 {
  const index: i32 = stream.sent;
  if (index >= stream.totalBytes) return 0;
  stream.sent = index + 1;
  const byte: i32 = stream.byteAt(index);
  return stream.lastMask !== 0xff && index === stream.totalBytes - 1 ? byte & stream.lastMask : byte;
}

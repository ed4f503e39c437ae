import { getBit, xorBit } from "../../math/algebra/bits.kernel.ts";
import { crcByte, crcOfBits } from "../../math/algebra/crc.kernel.ts";
import { abs, type i32, max, min } from "../../math/fixed/intrinsics.ts";

/** A packet is the sync word, then the codeword of payload and CRC, interleaved and randomised. */
export interface PacketFormat {
  readonly payloadBytes: i32;
  readonly crcBytes: i32;
  /** At the top of the word. */
  readonly crcPolynomial: i32;
  readonly sync: Uint8Array;
  readonly codeBits: i32;
  /** Bit i after the sync word is bit (i * stride) mod codeBits of the codeword. */
  readonly stride: i32;
  /** The randomiser's register in Galois form. A seed of 0 turns it off. */
  readonly randomiserTaps: i32;
  readonly randomiserSeed: i32;
  readonly nrzm: boolean;
}

export function stepRandomiser(register: i32, taps: i32): i32 {
  return (register >> 1) ^ ((register & 1) !== 0 ? taps : 0);
}

function stepInterleaver(format: PacketFormat, place: i32): i32 {
  const next: i32 = place + format.stride;
  return next >= format.codeBits ? next - format.codeBits : next;
}

function packetCrc(format: PacketFormat, block: Uint8Array, bytes: i32): i32 {
  return crcOfBits(format.crcPolynomial, format.crcBytes, block, bytes << 3);
}

/** Fills the inner code's message: the payload, its CRC, then zeros. */
export function sealPayload(format: PacketFormat, payload: Uint8Array, block: Uint8Array): void {
  block.fill(0);
  for (let index: i32 = 0; index < format.payloadBytes; index++) block[index] = payload[index] as i32;
  const crc: i32 = packetCrc(format, block, format.payloadBytes);
  for (let index: i32 = 0; index < format.crcBytes; index++) {
    block[format.payloadBytes + index] = crcByte(crc, index);
  }
}

/** Copies the payload out, and says whether its CRC holds. */
export function openPayload(format: PacketFormat, block: Uint8Array, payload: Uint8Array): boolean {
  for (let index: i32 = 0; index < format.payloadBytes; index++) payload[index] = block[index] as i32;
  return packetCrc(format, block, format.payloadBytes + format.crcBytes) === 0;
}

export function wrapCodeword(format: PacketFormat, codeword: Uint8Array, packet: Uint8Array): void {
  const syncBits: i32 = format.sync.length << 3;
  let place: i32 = 0;
  let register: i32 = format.randomiserSeed;
  let level: i32 = 0;
  packet.fill(0);
  for (let index: i32 = 0; index < syncBits + format.codeBits; index++) {
    const bit: i32 = index < syncBits ? getBit(format.sync, index) : getBit(codeword, place) ^ (register & 1);
    level = format.nrzm ? level ^ bit : bit;
    xorBit(packet, index, level);
    if (index < syncBits) continue;
    place = stepInterleaver(format, place);
    register = stepRandomiser(register, format.randomiserTaps);
  }
}

/** From a packet's LLRs to its codeword's. In NRZ-M a bit is as sure as the weaker of its two levels. */
export function unwrapLlrs(format: PacketFormat, llr: Int8Array, inner: Int8Array): void {
  const syncBits: i32 = format.sync.length << 3;
  let place: i32 = 0;
  let register: i32 = format.randomiserSeed;
  let previous: i32 = syncBits > 0 ? (llr[syncBits - 1] as i32) : 127;
  for (let index: i32 = 0; index < format.codeBits; index++) {
    const level: i32 = max(-127, llr[syncBits + index] as i32);
    let value: i32 = level;
    if (format.nrzm) {
      const size: i32 = min(abs(level), abs(previous));
      value = (level ^ previous) < 0 ? -size : size;
    }
    inner[place] = (register & 1) !== 0 ? -value : value;
    previous = level;
    place = stepInterleaver(format, place);
    register = stepRandomiser(register, format.randomiserTaps);
  }
}

/** From what the code says of its bits to what it says of the packet's. Not for NRZ-M. */
export function wrapBeliefs(format: PacketFormat, beliefs: Int16Array, out: Int16Array): void {
  let place: i32 = 0;
  let register: i32 = format.randomiserSeed;
  out.fill(0);
  for (let index: i32 = format.sync.length << 3; index < out.length; index++) {
    const belief = beliefs[place] as i32;
    out[index] = (register & 1) !== 0 ? -belief : belief;
    place = stepInterleaver(format, place);
    register = stepRandomiser(register, format.randomiserTaps);
  }
}

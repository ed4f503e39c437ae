import { setBit } from "../../math/algebra/bits.kernel.ts";
import { type i32, popcnt, within } from "../../math/fixed/intrinsics.ts";
import { asShort, clip } from "../../math/fixed/saturate.kernel.ts";

/** One step of a code. Branch (s << inputs) + c is the c-th way into state s. */
export interface Trellis {
  readonly inputs: i32;
  readonly outputs: i32;
  readonly states: i32;
  /** The state that each branch leaves. */
  readonly previous: Uint16Array;
  /** Each branch's output bits and then its input bits, the first at the top. */
  readonly labels: Uint16Array;
}

/** Turns sent LLRs back into steps. */
export interface StepReader {
  readonly llrMax: i32;
  /** The outputs that each step of the puncturing period sends, the first at the top. */
  readonly pattern: Uint8Array;
  /** The step last read: an LLR for each output, and 0 where it was punctured. */
  readonly symbols: Int16Array;
  /** For a stream: the LLRs so far of a step that is not complete. */
  readonly pending: Int8Array;
  pendingCount: i32;
  /** The place in `pattern` of the next step. */
  phase: i32;
}

/** Places bits in a caller's buffer. Those outside 0 to `limit` are dropped. */
export interface BitSink {
  readonly limit: i32;
  position: i32;
  /** For a stream: the byte that the last call left unfinished. */
  unfinished: i32;
}

/** Reads a step from `at`, and returns where the next starts. LLRs outside 0 to `count` are erasures. */
export function readStep(reader: StepReader, llr: Int8Array, at: i32, count: i32): i32 {
  const symbols = reader.symbols;
  const sent = reader.pattern[reader.phase] as i32;
  let next = at;
  for (let output: i32 = 0; output < symbols.length; output++) {
    const isSent = sent === (1 << symbols.length) - 1 ? 1 : (sent >> (symbols.length - 1 - output)) & 1;
    symbols[output] = isSent !== 0 && next >= 0 && next < count ? clip(llr[next] as i32, reader.llrMax) : 0;
    next += isSent;
  }
  reader.phase = reader.phase + 1 < reader.pattern.length ? reader.phase + 1 : 0;
  return next;
}

/** Takes one LLR of a stream. True where that completes a step, which is then in `symbols`. */
export function takeSymbol(reader: StepReader, llr: i32): boolean {
  reader.pending[reader.pendingCount] = llr;
  reader.pendingCount++;
  if (reader.pendingCount < popcnt(reader.pattern[reader.phase] as i32)) return false;
  readStep(reader, reader.pending, 0, reader.pendingCount);
  reader.pendingCount = 0;
  return true;
}

/** The cost of every label: the sum of the values of its ones. The value of its top bit is at `first`. */
export function fillCosts(values: Int16Array, first: i32, width: i32, costs: Int16Array): void {
  costs[0] = 0;
  for (
    let left: i32 = width, filled: i32 = 1;
    left > 0;
    left--, filled = within(filled << 1, 2, costs.length)
  ) {
    const value = values[first + left - 1] as i32;
    for (let low: i32 = 0; low < filled; low++) costs[filled + low] = asShort((costs[low] as i32) + value);
  }
}

/** Writes the low `count` bits of `bits`, the top one `offset` places past the sink's position. */
export function placeBits(sink: BitSink, out: Uint8Array, offset: i32, bits: i32, count: i32): void {
  for (let bit: i32 = 0; bit < count; bit++) {
    const place = sink.position + offset + bit;
    if (place >= 0 && place < sink.limit) setBit(out, place, (bits >> (count - 1 - bit)) & 1);
  }
}

/** Ends one call on a stream, and returns the whole bytes written. The next call starts with the rest. */
export function takeWholeBytes(sink: BitSink, out: Uint8Array): i32 {
  const bytes = sink.position >> 3;
  sink.unfinished = out[bytes] as i32;
  sink.position &= 7;
  return bytes;
}

/** A linear sequential circuit. A move is the next state, above the output bits. */
export interface Circuit {
  readonly inputs: i32;
  readonly outputs: i32;
  /** The move from each state on an input of 0, with any inverted outputs. */
  readonly stateMoves: Int32Array;
  /** What each input adds to a move. */
  readonly inputMoves: Int32Array;
  /** The input that takes each state a step nearer to 0. */
  readonly tailInputs: Uint8Array;
}

export function moveOf(circuit: Circuit, state: i32, input: i32): i32 {
  return (circuit.stateMoves[state] as i32) ^ (circuit.inputMoves[input] as i32);
}

/** Ends a stream. Zeros complete its last byte, unless that holds only the encoder's filler: up to `filler` zeros. */
export function takeLastBytes(sink: BitSink, out: Uint8Array, filler: i32): i32 {
  const bytes = sink.position >> 3;
  const left = sink.position & 7;
  const last = (out[bytes] as i32) & (0xff00 >> left);
  out[bytes] = last;
  return left > filler || last !== 0 ? bytes + 1 : bytes;
}

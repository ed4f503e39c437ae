import { concatBytes } from "@noble/hashes/utils.js";
import { type Inflate, Unzlib } from "fflate";
import type { InputError } from "../../../../input/errors.ts";

/** The most that deflate expands. */
export const DEFLATE_RATIO = 1032;
/** A step gives at most 4 MB. The first steps are smaller. */
const LARGEST_STEP = 4096;
const ADLER_MODULUS = 65521;

export function* inflatePieces(
  Inflater: typeof Inflate | typeof Unzlib,
  bytes: Uint8Array,
  damaged: () => InputError,
): Generator<Uint8Array> {
  const pieces: Uint8Array[] = [];
  const stream = new Inflater((piece) => pieces.push(piece));
  for (
    let start = 0, step = 128;
    start < bytes.length;
    start += step, step = Math.min(2 * step, LARGEST_STEP)
  ) {
    try {
      stream.push(bytes.subarray(start, start + step), start + step >= bytes.length);
    } catch {
      throw damaged();
    }
    yield* pieces.splice(0);
  }
}

/** Inflates a zlib stream a piece at a time, and checks its Adler-32 sum after the last. */
export function* inflate(bytes: Uint8Array, damaged: () => InputError): Generator<Uint8Array> {
  let [low, high] = [1, 0];
  for (const piece of inflatePieces(Unzlib, bytes, damaged)) {
    for (let index = 0; index < piece.length; ) {
      for (const end = Math.min(piece.length, index + 2048); index < end; index++) {
        low += piece[index] as number;
        high += low;
      }
      low %= ADLER_MODULUS;
      high %= ADLER_MODULUS;
    }
    yield piece;
  }
  const sum = bytes.subarray(-4).reduce((word, byte) => 256 * word + byte, 0);
  if (sum !== high * 2 ** 16 + low) throw damaged();
}

/** Reads forward through pieces of bytes, holding only what was asked for. */
export class ByteStream {
  private readonly pieces: Iterator<Uint8Array>;
  private readonly damaged: () => InputError;
  private held: Uint8Array = new Uint8Array(0);

  constructor(pieces: Iterable<Uint8Array>, damaged: () => InputError) {
    this.pieces = pieces[Symbol.iterator]();
    this.damaged = damaged;
  }

  peek(count: number): DataView {
    while (this.held.length < count) {
      const { done, value: piece } = this.pieces.next();
      if (done) throw this.damaged();
      this.held = this.held.length === 0 ? piece : concatBytes(this.held, piece);
    }
    return new DataView(this.held.buffer, this.held.byteOffset, count);
  }

  take(count: number): DataView {
    const view = this.peek(count);
    this.held = this.held.subarray(count);
    return view;
  }

  skip(count: number): void {
    for (let left = count; left > 0; left -= LARGEST_STEP) this.take(Math.min(left, LARGEST_STEP));
  }

  /** Runs to the end, where a checksum is tested. At most `spare` bytes may be left. */
  finish(spare: number): void {
    let left = this.held.length;
    for (let next = this.pieces.next(); !next.done && left <= spare; next = this.pieces.next())
      left += next.value.length;
    if (left > spare) throw this.damaged();
  }
}

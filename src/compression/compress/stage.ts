/** Output, or a count of the bytes that have been compressed or read back so far. */
export type Piece = Uint8Array | number;

/** Takes a file in chunks of any size. It works only as its pieces are asked for. */
export interface Stage {
  push(chunk: Uint8Array): Iterable<Piece>;
  finish(): Iterable<Piece>;
}

/** The output of `first` through `second`. */
export function chain(first: Stage, second: Stage): Stage {
  function* through(pieces: Iterable<Piece>): Generator<Piece> {
    for (const piece of pieces) yield* typeof piece === "number" ? [piece] : second.push(piece);
  }
  return {
    push: (chunk) => through(first.push(chunk)),
    *finish() {
      yield* through(first.finish());
      yield* second.finish();
    },
  };
}

/** Bytes that have come and are not yet used. */
export class ByteQueue {
  length = 0;
  private readonly chunks: Uint8Array[] = [];

  add(chunk: Uint8Array): void {
    if (chunk.length > 0) this.chunks.push(chunk);
    this.length += chunk.length;
  }

  /** The first `count` bytes, or all where there are fewer. */
  take(count: number = this.length): Uint8Array {
    const bytes = new Uint8Array(Math.min(count, this.length));
    let used = 0;
    for (let at = 0; at < bytes.length; ) {
      const chunk = this.chunks[used] as Uint8Array;
      const part = chunk.subarray(0, bytes.length - at);
      bytes.set(part, at);
      at += part.length;
      if (part.length === chunk.length) used++;
      else this.chunks[used] = chunk.subarray(part.length);
    }
    this.chunks.splice(0, used);
    this.length -= bytes.length;
    return bytes;
  }
}

export function bigEndian(value: number, bytes: number): Uint8Array {
  return new Uint8Array(bytes).map((_, at) => value >>> (8 * (bytes - 1 - at)));
}

export function readBigEndian(bytes: Uint8Array): number {
  return bytes.reduce((value, byte) => 256 * value + byte, 0);
}

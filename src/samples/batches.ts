/** Frames come in a batch for each chunk of input. A batch is lazy, so the frames before a fault are still handled. */
export type Batches<T> = AsyncGenerator<Iterable<T>>;

function* mapLazily<A, B>(items: Iterable<A>, convert: (item: A) => B): Generator<B> {
  for (const item of items) yield convert(item);
}

export async function* mapFrames<A, B>(batches: Batches<A>, convert: (frame: A) => B): Batches<B> {
  for await (const batch of batches) yield mapLazily(batch, convert);
}

/** Cuts a run of values, which comes in pieces of any size, into frames of one length. */
export class Cutter<Values extends Uint8Array | Float64Array> {
  private frame: Values;
  private filled = 0;

  /** `frame` is zeros, of the length wanted. */
  constructor(frame: Values) {
    this.frame = frame;
  }

  /** What has come of the next frame. */
  get rest(): Values {
    return this.frame.subarray(0, this.filled) as Values;
  }

  *push(values: Values): Generator<Values> {
    for (let offset = 0; offset < values.length; ) {
      const piece = values.subarray(offset, offset + this.frame.length - this.filled);
      this.frame.set(piece, this.filled);
      offset += piece.length;
      this.filled += piece.length;
      if (this.filled === this.frame.length) yield this.take(0);
    }
  }

  /** The next frame, completed with `filler`. */
  take(filler: number): Values {
    const whole = this.frame.fill(filler, this.filled).slice() as Values;
    this.filled = 0;
    return whole;
  }
}

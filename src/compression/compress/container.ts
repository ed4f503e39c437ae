import { InputError } from "../../input/errors.ts";
import { crc32 } from "../../math/algebra/crc.ts";
import { packBlock, unpackBlock, type Work } from "./block.ts";
import type { EngineMaker } from "./planes.ts";
import { ByteQueue, bigEndian, type Piece, readBigEndian, type Stage } from "./stage.ts";

// The layout is given in docs/specification.md. Files rest on it: a change needs a new version.

export const MAGIC: readonly number[] = [0x89, 0x50, 0x5a];
const VERSION = 1;
export const MOST_BLOCK_BYTES = 2 ** 22;
const LENGTH_BYTES = 3;
const CRC_BYTES = 4;

/** Turns the share of a block that is done into bytes, from `before` on. */
function* counting<Result>(work: Work<Result>, before: number, bytes: number): Generator<number, Result> {
  for (let step = work.next(); ; step = work.next()) {
    if (step.done) return step.value;
    yield before + step.value * bytes;
  }
}

/** Its counts are of the original's bytes. */
export class ContainerWriter implements Stage {
  private readonly queue = new ByteQueue();
  private readonly makeEngine: EngineMaker;
  private readonly blockBytes: number;
  private start = Uint8Array.of(...MAGIC, VERSION);
  private done = 0;
  private originalCrc = 0;
  private fileCrc = crc32(this.start);

  constructor(makeEngine: EngineMaker, blockBytes: number = MOST_BLOCK_BYTES) {
    this.makeEngine = makeEngine;
    this.blockBytes = blockBytes;
  }

  *push(chunk: Uint8Array): Generator<Piece> {
    this.queue.add(chunk);
    while (this.queue.length >= this.blockBytes) yield* this.block(this.queue.take(this.blockBytes));
  }

  *finish(): Generator<Piece> {
    if (this.queue.length > 0) yield* this.block(this.queue.take());
    yield* [this.start, bigEndian(0, LENGTH_BYTES), bigEndian(this.originalCrc, CRC_BYTES)];
  }

  private *block(data: Uint8Array): Generator<Piece> {
    const body = (yield* counting(packBlock(data, this.makeEngine), this.done, data.length)) ?? data;
    const fields = [bigEndian(data.length, LENGTH_BYTES), bigEndian(body.length, LENGTH_BYTES), body];
    for (const field of fields) this.fileCrc = crc32(field, this.fileCrc);
    this.originalCrc = crc32(data, this.originalCrc);
    this.done += data.length;
    yield* [this.start, ...fields, bigEndian(this.fileCrc, CRC_BYTES), this.done];
    this.start = new Uint8Array(0);
  }
}

/** Asks for so many bytes of the file, and is given them. */
interface Need {
  readonly bytes: number;
}

type Reading<Result = void> = Generator<Need | Piece, Result, Uint8Array>;

/** Its counts are of the compressed bytes. A block is given out before the end of the file has been checked. */
export class ContainerReader implements Stage {
  private readonly queue = new ByteQueue();
  private readonly makeEngine: EngineMaker;
  private readonly reading = this.read();
  private step = this.reading.next();
  private position = 0;
  private fileCrc = 0;

  constructor(makeEngine: EngineMaker) {
    this.makeEngine = makeEngine;
  }

  *push(chunk: Uint8Array): Generator<Piece> {
    this.queue.add(chunk);
    while (!this.step.done) {
      const { value } = this.step;
      if (typeof value === "number" || value instanceof Uint8Array) {
        yield value;
        this.step = this.reading.next();
      } else if (this.queue.length < value.bytes) return;
      else {
        this.position += value.bytes;
        this.step = this.reading.next(this.queue.take(value.bytes));
      }
    }
    if (this.queue.length > 0)
      throw new InputError(`the compressed data ends at byte ${this.position}, and something else follows.`);
  }

  finish(): Piece[] {
    if (this.step.done) return [];
    throw new InputError(`the file is cut short at byte ${this.position + this.queue.length}.`);
  }

  private *field(bytes: number): Reading<Uint8Array> {
    const field = yield { bytes };
    this.fileCrc = crc32(field, this.fileCrc);
    return field;
  }

  private *read(): Reading {
    const start = yield* this.field(MAGIC.length + 1);
    if (MAGIC.some((byte, at) => start[at] !== byte))
      throw new InputError("this is not a file that `parityforge compress` wrote.");
    if (start.at(-1) !== VERSION) {
      throw new InputError(
        `the file has format version ${start.at(-1)}, and this release reads ${VERSION}. It is damaged, or needs a newer parityforge.`,
      );
    }
    let originalCrc = 0;
    for (let block = yield* this.block(); block !== undefined; block = yield* this.block()) {
      originalCrc = crc32(block, originalCrc);
      yield block;
    }
    if (readBigEndian(yield { bytes: CRC_BYTES }) !== originalCrc)
      throw new InputError("the file is damaged: what it gives does not match the checksum of the original.");
  }

  private *block(): Reading<Uint8Array | undefined> {
    const { position } = this;
    const damaged = (cause: string): InputError =>
      new InputError(`the file is damaged: the block at byte ${position} ${cause}.`);
    const length = readBigEndian(yield* this.field(LENGTH_BYTES));
    if (length === 0) return undefined;
    if (length > MOST_BLOCK_BYTES)
      throw damaged(`claims ${length} bytes, over the limit of ${MOST_BLOCK_BYTES}`);
    const bodyLength = readBigEndian(yield* this.field(LENGTH_BYTES));
    if (bodyLength > length) throw damaged("claims to be longer than what it holds");
    const body = yield* this.field(bodyLength);
    if (readBigEndian(yield { bytes: CRC_BYTES }) !== this.fileCrc) throw damaged("fails its checksum");
    if (bodyLength === length) return body;
    const data = yield* counting(unpackBlock(body, length, this.makeEngine), position, bodyLength);
    if (data === undefined) throw damaged("cannot be decoded");
    return data;
  }
}

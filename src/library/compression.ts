import { ContainerReader, ContainerWriter, MAGIC } from "../compression/compress/container.ts";
import { type EngineMaker, modelEngine } from "../compression/compress/planes.ts";
import { PACKET_RANGE, SPARE_RANGE, SpareReader, SpareWriter } from "../compression/compress/spare.ts";
import { ByteQueue, chain, type Piece, type Stage } from "../compression/compress/stage.ts";
import { type Bytes, checkType } from "../input/arguments.ts";
import { InputError } from "../input/errors.ts";
import { checkNumber } from "../input/numbers.ts";

export interface CompressOptions {
  /** Makes the file a set of packets, of which this many percent may be lost. */
  readonly spare?: number | undefined;
  /** The bytes of each such packet. By default it depends on the file's length, up to 1,056. */
  readonly packetSize?: number | undefined;
}

export interface DecompressOptions {
  /** The longest result that is accepted; 1 GiB by default. */
  readonly maxBytes?: number | undefined;
}

export function compressor({ spare, packetSize }: CompressOptions, makeEngine: EngineMaker): Stage {
  const writer = new ContainerWriter(makeEngine);
  if (spare === undefined && packetSize !== undefined)
    throw new InputError(
      "a packet size is of use only with spare packets. Give the percentage of those too.",
    );
  if (spare === undefined) return writer;
  if (packetSize !== undefined) checkNumber("the packet size", packetSize, PACKET_RANGE);
  return chain(writer, new SpareWriter(checkNumber("spare", spare, SPARE_RANGE), packetSize));
}

/** Whatever does not start as a plain file does is searched for packets, since any of those may be lost. */
export function decompressor(makeEngine: EngineMaker): Stage {
  const start = new ByteQueue();
  let stage: Stage | undefined;
  const open = (): Iterable<Piece> => {
    const bytes = start.take();
    const reader = new ContainerReader(makeEngine);
    const isPlain = MAGIC.every((byte, at) => byte === (bytes[at] ?? byte));
    stage = isPlain ? reader : chain(new SpareReader(), reader);
    return stage.push(bytes);
  };
  return {
    push(chunk) {
      if (stage !== undefined) return stage.push(chunk);
      start.add(chunk);
      return start.length < MAGIC.length ? [] : open();
    },
    *finish() {
      if (stage === undefined) yield* open();
      yield* (stage as Stage).finish();
    },
  };
}

export function runStage(stage: Stage, input: Uint8Array, maxBytes: number = Infinity): Bytes {
  checkType("the data", input, "Uint8Array");
  const output = new ByteQueue();
  const keep = (pieces: Iterable<Piece>): void => {
    for (const piece of pieces) {
      if (typeof piece !== "number") output.add(piece);
      if (output.length > maxBytes)
        throw new InputError(`the file holds more than ${maxBytes} bytes. If that is right, raise maxBytes.`);
    }
  };
  keep(stage.push(input));
  keep(stage.finish());
  return output.take() as Bytes;
}

/** The bytes that `parityforge compress` writes. */
export function compress(data: Uint8Array, options: CompressOptions = {}): Bytes {
  return runStage(compressor(options, modelEngine), data);
}

/** Throws where the file is cut short or damaged. */
export function decompress(file: Uint8Array, { maxBytes = 2 ** 30 }: DecompressOptions = {}): Bytes {
  return runStage(
    decompressor(modelEngine),
    file,
    checkNumber("maxBytes", maxBytes, { min: 0, max: Infinity }),
  );
}

import { type Code, codeId, type Decoder, type Encoder } from "../../../core/code.ts";
import type { DecoderOptions } from "../../../core/decoding/options.ts";
import { InputError } from "../../../input/errors.ts";
import type { JsonObject } from "../../../input/json.ts";
import { byteLength, getBit } from "../../../math/algebra/bits.kernel.ts";
import { packBits, toHex } from "../../../math/algebra/bits.ts";
import type { CodeDefinition } from "../../../math/matrix/definition.ts";
import type { CheckedFrame } from "../../../math/matrix/frame.ts";
import { ParityCheckMatrix } from "../../../math/matrix/matrix.ts";
import { intRange } from "../../../math/numeric/arrays.ts";
import type { LinearDescriptor } from "./decoder.ts";
import { encodeLinear, type ParityRows } from "./linear.kernel.ts";
import { pickLinearDecoder } from "./registry.ts";

/** Matrices have a bit an element. */
export interface LinearShape {
  /** P of [I | P]. */
  readonly parity: readonly ArrayLike<number>[];
  /** Where each column of [I | P] is sent. In order, unless given. */
  readonly places?: readonly number[];
  /** Where the generator is not systematic: it is `fromMessage` times [I | P], and `toMessage` is the inverse. */
  readonly mixing?: Readonly<Record<"fromMessage" | "toMessage", readonly ArrayLike<number>[]>>;
  readonly usualDecoder?: LinearDescriptor;
}

function packRows(rows: readonly ArrayLike<number>[] = []): Uint8Array {
  return Uint8Array.from(rows.flatMap((row) => [...packBits(row)]));
}

/** A short binary code. A frame holds one block or several. */
export class LinearCode implements Code {
  readonly name: string;
  readonly family: string = "classical";
  readonly messageBits: number;
  readonly sentBits: number;
  readonly generator: ParityRows;
  readonly usualDecoder: LinearDescriptor | undefined;
  /** Whether each message bit is sent as it is. */
  readonly systematic: boolean;

  constructor(name: string, { parity, places, mixing, usualDecoder }: LinearShape, blocks: number) {
    const k = parity.length;
    const n = k + (parity[0]?.length ?? 0);
    const order = Uint16Array.from({ length: n }, (_, bit) => places?.[bit] ?? bit);
    const layout = { n, k, blocks, places: order, toMessage: packRows(mixing?.toMessage) };
    this.name = name;
    this.messageBits = blocks * k;
    this.sentBits = blocks * n;
    this.generator = { layout, rows: packRows(parity), fromMessage: packRows(mixing?.fromMessage) };
    this.usualDecoder = usualDecoder;
    this.systematic = mixing === undefined;
  }

  get id(): number {
    const { layout, rows, fromMessage } = this.generator;
    const mixing = this.systematic ? [] : [toHex(fromMessage)];
    return codeId("linear", layout.k, layout.blocks, layout.places.join(" "), toHex(rows), ...mixing);
  }

  describe(): JsonObject {
    const { n, k, blocks } = this.generator.layout;
    const { ones } = this.parityChecks().matrix;
    const messagePositions = this.systematic ? this.messagePositions() : [];
    const m = blocks * (n - k);
    const block = blocks === 1 ? {} : { blocks, blockLength: n };
    return { n: this.sentBits, m, ones, rank: m, k: this.messageBits, ...block, messagePositions };
  }

  parityChecks(): CodeDefinition {
    const { layout, rows } = this.generator;
    const { n, k, blocks, places } = layout;
    const checks = Array.from({ length: n - k }, (_, check) =>
      [...places].filter((_, bit) =>
        bit < k ? getBit(rows, 8 * bit * byteLength(n - k) + check) === 1 : bit === k + check,
      ),
    );
    const shifted = (block: number): number[][] => checks.map((row) => row.map((place) => place + block * n));
    const all = Array.from({ length: blocks }, (_, block) => shifted(block)).flat();
    return { matrix: ParityCheckMatrix.fromRows(this.sentBits, all) };
  }

  createEncoder(): Encoder {
    return { encode: (message, codeword) => encodeLinear(this.generator, message, codeword) };
  }

  createDecoder(options: DecoderOptions): Decoder {
    return pickLinearDecoder(this, options).create(this, options);
  }

  checkFrame(): CheckedFrame {
    if (!this.systematic)
      throw new InputError(
        `${this.name} is not systematic, so its checks do not give the message. Use --decoder ml.`,
      );
    return {
      constraints: this.parityChecks().matrix,
      messageColumns: Int32Array.from(this.messagePositions()),
      sentColumns: intRange(0, this.sentBits),
      shortenedColumns: new Int32Array(0),
    };
  }

  private messagePositions(): number[] {
    const { n, k, places } = this.generator.layout;
    return Array.from(
      { length: this.messageBits },
      (_, bit) => n * Math.floor(bit / k) + (places[bit % k] as number),
    );
  }
}

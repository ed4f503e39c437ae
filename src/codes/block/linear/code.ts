import { type Code, codeId, type Decoder, type Encoder } from "../../../core/code.ts";
import type { DecoderOptions } from "../../../core/decoding/options.ts";
import type { LpFrame } from "../../../decoders/lp/decoder.ts";
import type { JsonObject } from "../../../input/json.ts";
import { byteLength, getBit } from "../../../math/algebra/bits.kernel.ts";
import { packBits, toHex } from "../../../math/algebra/bits.ts";
import type { CodeDefinition } from "../../../math/matrix/definition.ts";
import { ParityCheckMatrix } from "../../../math/matrix/matrix.ts";
import { intRange } from "../../../math/numeric/arrays.ts";
import { encodeLinear, type ParityRows } from "./linear.kernel.ts";
import { pickLinearDecoder } from "./registry.ts";

/** A short binary code, [I | P] up to the order of its bits. A frame holds one block or several. */
export class LinearCode implements Code {
  readonly name: string;
  readonly family: string = "classical";
  readonly messageBits: number;
  readonly sentBits: number;
  readonly generator: ParityRows;

  /** `parity` is P, a bit an element. `places` says where each column of [I | P] is sent. */
  constructor(
    name: string,
    parity: readonly ArrayLike<number>[],
    blocks: number,
    places?: readonly number[],
  ) {
    const k = parity.length;
    const n = k + (parity[0]?.length ?? 0);
    const rows = new Uint8Array(k * byteLength(n - k));
    for (const [index, row] of parity.entries()) rows.set(packBits(row), index * byteLength(n - k));
    const order = Uint16Array.from({ length: n }, (_, bit) => places?.[bit] ?? bit);
    this.name = name;
    this.messageBits = blocks * k;
    this.sentBits = blocks * n;
    this.generator = { layout: { n, k, blocks, places: order }, rows };
  }

  get id(): number {
    const { layout, rows } = this.generator;
    return codeId("linear", layout.k, layout.blocks, layout.places.join(" "), toHex(rows));
  }

  describe(): JsonObject {
    const { n, k, blocks } = this.generator.layout;
    const { ones } = this.parityChecks().matrix;
    const messagePositions = this.messagePositions();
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

  checkFrame(): LpFrame {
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

import { mapSymbols, patternOf, type SymbolMap } from "../../channels/symbols/map.kernel.ts";
import { type Code, codeId, type Encoder, type Packing } from "../../core/code.ts";
import type { DecoderOptions } from "../../core/decoding/options.ts";
import { InputError } from "../../input/errors.ts";
import type { JsonObject } from "../../input/json.ts";
import { popcnt } from "../../math/fixed/intrinsics.ts";
import { describeGraph } from "../../math/matrix/describe.ts";
import { flagged } from "../../math/numeric/arrays.ts";
import { type FieldDecoder, fieldDecoder } from "./decoder.ts";
import { type FieldMatrix, findParity, planFieldEncoding } from "./eliminate.ts";
import { completeSymbols, type FieldEncoding } from "./encode.kernel.ts";
import { type MessageDigits, spreadDigits } from "./symbols.kernel.ts";

/** What the symbols are sent as: their binary digits, one sparse bit, or a sparse word under a watermark. */
export type Mapping = "binary" | "sparse" | "watermark";

/** The whole bits that so many digits hold. */
function bitsIn(order: number, digits: number): number {
  return (BigInt(order) ** BigInt(digits)).toString(2).length - 1;
}

/** Of the groups below 2^31, the shortest that wastes least. */
function digitsOf(order: number, positions: Int32Array): MessageDigits {
  let groupDigits = 1;
  for (let digits = 2; bitsIn(order, digits) < 31; digits++) {
    if (bitsIn(order, digits) * groupDigits > bitsIn(order, groupDigits) * digits) groupDigits = digits;
  }
  const groupBits = bitsIn(order, groupDigits);
  const messageBits =
    groupBits * Math.floor(positions.length / groupDigits) + bitsIn(order, positions.length % groupDigits);
  return { order, groupBits, groupDigits, messageBits, positions };
}

/** An LDPC code over GF(q), with the bits that each of its symbols is sent as. */
export class FieldCode implements Code {
  readonly name: string;
  readonly family: string = "gf-ldpc";
  readonly h: FieldMatrix;
  readonly mapping: Mapping;
  readonly map: SymbolMap;
  readonly digits: MessageDigits;
  readonly messageBits: number;
  readonly sentBits: number;
  readonly symbolBits: number;
  readonly density: number;
  private readonly parity: Uint8Array;
  private knownEncoding: FieldEncoding | undefined;

  constructor(name: string, h: FieldMatrix, mapping: Mapping, map: SymbolMap) {
    this.name = name;
    this.h = h;
    this.mapping = mapping;
    this.map = map;
    this.parity = findParity(h);
    this.digits = digitsOf(map.order, flagged(this.parity, 0));
    this.messageBits = this.digits.messageBits;
    if (this.messageBits === 0) throw new InputError(`${name}: H has full rank, so it carries no message.`);
    this.sentBits = h.matrix.n * map.bits;
    this.symbolBits = map.bits;
    const ones = map.patterns.reduce((sum, _, value) => sum + popcnt(patternOf(map, 0, value)), 0);
    this.density = mapping === "watermark" ? 0.5 : ones / (map.order * map.bits);
  }

  get encoding(): FieldEncoding {
    this.knownEncoding ??= planFieldEncoding(this.h, this.parity);
    return this.knownEncoding;
  }

  get id(): number {
    const { field, matrix, weights } = this.h;
    const { bits, patterns, turns, masks } = this.map;
    const tables = [weights, patterns, turns, masks].map((values) => values.join(" "));
    return codeId("gf-ldpc", field.order, field.polynomial, matrix.sha256(), bits, ...tables);
  }

  get packing(): Packing | undefined {
    if (this.mapping !== "watermark") return undefined;
    return { packetRefusal: "a watermark code is sent bare, as its receiver needs the whole frame." };
  }

  describe(): JsonObject {
    const { n, m, ones } = this.h.matrix;
    const { order: q, positions } = this.digits;
    const { mapping, symbolBits, density } = this;
    const k = positions.length;
    const graph = describeGraph(this.h.matrix);
    return {
      q,
      n,
      m,
      ones,
      rank: n - k,
      k,
      ...graph,
      mapping,
      symbolBits,
      density,
      messagePositions: [...positions],
    };
  }

  createEncoder(): Encoder {
    const { digits, encoding, map } = this;
    const symbols = new Uint8Array(this.h.matrix.n);
    return {
      encode(message, codeword) {
        spreadDigits(digits, message, symbols);
        completeSymbols(encoding, symbols);
        mapSymbols(map, symbols, codeword);
      },
    };
  }

  createDecoder(options: DecoderOptions): FieldDecoder {
    const whole = this.mapping === "binary" && this.h.field.characteristic === 2;
    return fieldDecoder(this.h, this.digits, this.map, whole ? this.map.bits : 0, options);
  }
}

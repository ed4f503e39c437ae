import { type Code, codeId, type Decoder, type Encoder, type Lengths } from "../../../core/code.ts";
import type { DecoderOptions } from "../../../core/decoding/options.ts";
import type { JsonObject } from "../../../input/json.ts";
import { GMD, pickAlgebraicDecoder } from "./decoder.ts";
import { type Divider, encodeByDivision } from "./divide.kernel.ts";
import { dividerOf } from "./divider.ts";
import { SOFT_EVIDENCE } from "./judge.kernel.ts";
import { type AlgebraicShape, generatorOf, sentParityBits } from "./shape.ts";

/** A Reed-Solomon or a binary BCH code. */
export class AlgebraicCode implements Code {
  readonly name: string;
  readonly family: string = "classical";
  readonly messageBits: number;
  readonly sentBits: number;
  readonly notes: readonly string[];
  readonly shape: AlgebraicShape;
  /** Where this is a shortened frame: the whole code, whose tables it shares. */
  private whole: AlgebraicCode | undefined;
  private divider: Divider | undefined;

  constructor(name: string, shape: AlgebraicShape, notes: readonly string[] = []) {
    this.name = name;
    this.shape = shape;
    this.notes = notes;
    this.messageBits = shape.k * shape.symbolBits * shape.depth;
    this.sentBits = this.messageBits + sentParityBits(shape) * shape.depth;
  }

  get symbolBits(): number {
    return this.shape.symbolBits;
  }

  get depth(): number {
    return this.shape.depth;
  }

  get id(): number {
    const { field, symbolBits, n, k, depth, toSent = [], punctured, inverted, anyLength } = this.shape;
    const generator = generatorOf(this.shape).join(" ");
    const modulus = symbolBits === 1 ? 0 : field.polynomial;
    const more = [punctured && `puncture ${punctured}`, inverted && "inverted", anyLength && "any length"];
    const lines = [generator, toSent.join(" "), ...more.flatMap((line) => line || [])];
    return codeId("algebraic", modulus, symbolBits, n, k, depth, ...lines);
  }

  get lengths(): Lengths | undefined {
    const { symbolBits, n, k, depth, anyLength } = this.shape;
    if (!anyLength) return undefined;
    const stepBits = symbolBits * depth;
    const shortenedTo = (messageBits: number): Code => {
      const symbols = messageBits / stepBits;
      const code = new AlgebraicCode(this.name, {
        ...this.shape,
        n: symbols + n - k,
        k: symbols,
        anyLength: false,
      });
      code.whole = this;
      return code;
    };
    return { stepBits, shortenedTo };
  }

  describe(): JsonObject {
    const { field, symbolBits, n, k, roots, first, step, depth, toSent, punctured = 0 } = this.shape;
    return {
      n: n - punctured,
      k,
      symbolBits,
      depth,
      designedDistance: roots - punctured + 1,
      corrects: (roots - punctured) >> 1,
      fieldPolynomial: `0x${field.polynomial.toString(16)}`,
      firstRoot: first,
      rootStep: step,
      basis: toSent === undefined ? "conventional" : "dual",
      generator: generatorOf(this.shape).join(symbolBits === 1 ? "" : " "),
    };
  }

  createEncoder(): Encoder {
    const owner = this.whole ?? this;
    const divider = owner.divider ?? dividerOf(owner.shape);
    owner.divider = divider;
    return { encode: (message, codeword) => encodeByDivision(divider, message, this.messageBits, codeword) };
  }

  /** With few parity bits, gmd is unsure of many words that the hard decoder gets right. */
  strongest(): DecoderOptions {
    return sentParityBits(this.shape) > SOFT_EVIDENCE ? { decoder: GMD.name } : {};
  }

  createDecoder(options: DecoderOptions): Decoder {
    return pickAlgebraicDecoder(options).create(this, options);
  }
}

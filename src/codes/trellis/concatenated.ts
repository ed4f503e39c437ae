import { type Code, codeId, type Decoder, type Encoder, FAILED } from "../../core/code.ts";
import { checkWrappable, nestedOptions, refusePrior } from "../../core/decoding/nesting.ts";
import type { DecoderOptions } from "../../core/decoding/options.ts";
import type { Ladder, Maker, Room } from "../../core/family.ts";
import type { Recipe } from "../../core/recipe.ts";
import type { JsonObject } from "../../input/json.ts";
import { bitsToLlrs, byteLength } from "../../math/algebra/bits.kernel.ts";
import { ccsdsReedSolomon } from "../block/algebraic/recipes.ts";
import { ConvolutionalCode } from "./convolutional/code.ts";
import { ccsdsConvolutional } from "./convolutional/recipes.ts";

/** An outer code's word, sent as an inner code's message. Hard decisions pass from the inner decoder to the outer. */
export class ConcatenatedCode implements Code {
  readonly name: string;
  readonly family: string = "trellis";
  readonly messageBits: number;
  readonly sentBits: number;
  readonly outer: Code;
  readonly inner: Code;

  /** A convolutional inner code is cut to the length of the outer's word. */
  constructor(recipe: Recipe, outer: Code, inner: Code) {
    const convolutional = inner instanceof ConvolutionalCode;
    if (convolutional && inner.shape.end === "stream")
      throw recipe.error("the inner code must send frames, so it cannot have end=stream.");
    this.name = recipe.text;
    this.outer = outer;
    this.inner = convolutional ? new ConvolutionalCode(inner.name, inner.shape, outer.sentBits) : inner;
    if (this.inner.messageBits !== outer.sentBits) {
      throw recipe.error(
        `the outer code sends ${outer.sentBits} bits, and the inner code takes ${inner.messageBits}. Make them equal.`,
      );
    }
    this.messageBits = outer.messageBits;
    this.sentBits = this.inner.sentBits;
  }

  get symbolBits(): number {
    return this.inner.symbolBits ?? 1;
  }

  get id(): number {
    return codeId("concatenated", this.outer.id, this.inner.id);
  }

  describe(): JsonObject {
    return {
      n: this.sentBits,
      k: this.messageBits,
      outer: this.outer.describe(),
      inner: this.inner.describe(),
    };
  }

  createEncoder(): Encoder {
    const outer = this.outer.createEncoder();
    const inner = this.inner.createEncoder();
    const between = new Uint8Array(byteLength(this.outer.sentBits));
    return {
      encode(message, codeword) {
        outer.encode(message, between);
        inner.encode(between, codeword);
      },
    };
  }

  /** The user's options are the inner decoder's. */
  optionsOfParts(options: DecoderOptions): Record<"outer" | "inner", DecoderOptions> {
    refusePrior(this.name, options, "the outer code's parity");
    return { outer: nestedOptions(this.outer, {}), inner: nestedOptions(this.inner, options) };
  }

  createDecoder(options: DecoderOptions): Decoder {
    const { outer, inner } = this.optionsOfParts(options);
    return this.joinDecoders(this.outer.createDecoder(outer), this.inner.createDecoder(inner));
  }

  /** The outer decoder has the last word, if enough was heard. */
  joinDecoders(outer: Decoder, inner: Decoder): Decoder {
    const between = new Uint8Array(byteLength(this.outer.sentBits));
    const hard = new Int8Array(this.outer.sentBits);
    const { messageBits } = this;
    return {
      settings: inner.settings,
      hardLlr: inner.hardLlr,
      detectsFailure: true,
      decode(llr, message) {
        inner.decode(llr, between);
        bitsToLlrs(between, outer.hardLlr, hard);
        // Erasures decode as zeros, which are a word of the outer code too.
        const heard = llr.reduce((count, value) => count + Number(value !== 0), 0);
        return outer.decode(hard, message) < 0 || heard < messageBits ? FAILED : 1;
      },
    };
  }
}

export const CONCATENATED_MAKERS: readonly Maker[] = [
  {
    listing: {
      code: "ccsds-rs-conv",
      summary: "the deep-space standard: ccsds-rs over ccsds-conv",
      messageBits: 1784,
      sentBits: 4092,
    },
    make(recipe) {
      if (recipe.has("bits")) throw recipe.error("the length is set by depth and shorten, and not by bits.");
      return new ConcatenatedCode(recipe, ccsdsReedSolomon(recipe), ccsdsConvolutional(recipe));
    },
  },
  {
    listing: {
      code: "concat:outer=(rs:n=204,k=188),inner=conv-k7",
      summary: "one code inside another",
      messageBits: 1504,
      sentBits: 3276,
    },
    make: (recipe, resolver) =>
      new ConcatenatedCode(
        recipe,
        resolver.code(recipe.string("outer")),
        checkWrappable(recipe, resolver.code(recipe.string("inner"))),
      ),
  },
];

/** Reed-Solomon parity takes up what the rate leaves beside the K = 7 code. */
export function concatenatedCandidates({ messageBits, sentBits }: Room): Ladder[] {
  const k = messageBits / 8;
  const n = Math.floor((sentBits / 2 - 6) / 8);
  const suits = Number.isInteger(k) && n <= 255 && n - k >= 4 && n - k <= k / 2;
  return suits ? [[`concat:outer=(rs:n=${n},k=${k},m=8),inner=conv-k7`]] : [];
}

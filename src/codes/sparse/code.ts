import { type Code, codeId, type Decoder, type Encoder } from "../../core/code.ts";
import type { DecoderKind } from "../../core/decoding/descriptor.ts";
import type { DecoderOptions } from "../../core/decoding/options.ts";
import { wrapDecoder } from "../../core/decoding/wrap.ts";
import type { Recipe } from "../../core/recipe.ts";
import { InputError, oneOf } from "../../input/errors.ts";
import type { JsonObject } from "../../input/json.ts";
import { byteLength } from "../../math/algebra/bits.kernel.ts";
import { nonGaussianOptions } from "../ldpc/decoder/non-gaussian.ts";
import { decideBlock, densifyMessage, type SparseFraming, sparsifyMessage } from "./frame.kernel.ts";
import { type Algorithm, createSparsifier, framedBits, sparseWork } from "./sparsifier.ts";

const COUNTER_BITS = 8;

/** Reads only signs, and corrects nothing. */
export const SIGNS: DecoderKind = { name: "signs", options: {} };

function plainDecoder({
  decoder = SIGNS.name,
  llrScale = 8,
  llrMax = 127,
  ...others
}: DecoderOptions): Decoder {
  oneOf("decoder for a sparsifier, which corrects nothing,", decoder, [SIGNS.name]);
  if (Object.values(others).some((value) => value !== undefined))
    throw new InputError(
      "a sparsifier alone corrects nothing, so it takes no decoder options. Use sparse-dense.",
    );
  return {
    settings: { decoder, llrScale, llrMax },
    hardLlr: llrMax,
    detectsFailure: false,
    decode: decideBlock,
  };
}

/** A sparse block, alone or as the message of an LDPC code (Ratzer 2003, section 5.3). */
export class SparseCode implements Code {
  readonly name: string;
  readonly family: string = "sparse";
  readonly algorithm: Algorithm;
  readonly p1: number;
  readonly framing: SparseFraming;
  readonly outer: Code | undefined;
  readonly blockBits: number;
  readonly messageBits: number;
  readonly sentBits: number;
  readonly density: number;

  constructor(recipe: Recipe, algorithm: Algorithm, p1: number, blockBits: number, outer?: Code) {
    const counterBits = algorithm === "constant" ? 0 : COUNTER_BITS;
    const bits = blockBits - counterBits;
    const messageBits = bits > 0 ? framedBits(algorithm, bits, p1) : 0;
    if (messageBits < 1)
      throw recipe.error(`${blockBits} bits so sparse hold no message. Take more, or raise p1.`);
    this.name = recipe.text;
    this.algorithm = algorithm;
    this.p1 = p1;
    this.outer = outer;
    this.blockBits = blockBits;
    this.messageBits = messageBits;
    this.sentBits = outer?.sentBits ?? blockBits;
    this.density = (p1 * bits + (this.sentBits - blockBits) / 2) / this.sentBits;
    this.framing = {
      sparsifier: createSparsifier(algorithm, bits, p1),
      work: sparseWork(),
      messageBits,
      counterBits,
    };
  }

  get id(): number {
    const { chance, wordCounts, weights } = this.framing.sparsifier;
    const sparsifier = [this.algorithm, chance, wordCounts.join(" "), weights.join(" ")];
    return codeId("sparse", this.outer?.id ?? "", this.blockBits, this.messageBits, ...sparsifier);
  }

  describe(): JsonObject {
    const { algorithm, p1, blockBits, density } = this;
    return { outer: this.outer?.name, algorithm, p1, blockBits, density };
  }

  createEncoder(): Encoder {
    const outer = this.outer?.createEncoder();
    const block = new Uint8Array(byteLength(this.blockBits));
    return {
      encode: (message, codeword) => {
        sparsifyMessage(this.framing, message, outer ? block : codeword);
        outer?.encode(block, codeword);
      },
    };
  }

  /** The outer decoder is told how sparse its message is. */
  outerOptions(outer: Code, options: DecoderOptions): DecoderOptions {
    if (options.prior !== undefined)
      throw new InputError(`${this.name} sets the prior itself. Leave out --prior.`);
    const patient = nonGaussianOptions(outer, options);
    return outer.createDecoder(patient).steps?.soft ? { ...patient, prior: this.p1 } : patient;
  }

  createDecoder(options: DecoderOptions): Decoder {
    const inner = this.outer?.createDecoder(this.outerOptions(this.outer, options)) ?? plainDecoder(options);
    const { prior: _, ...settings } = inner.settings;
    // The emitted decoder runs whole frames only, so the model offers no steps either.
    const { steps: _steps, ...decoder } = wrapDecoder(inner, {
      sentBits: this.sentBits,
      unwrap: (llr, same) => same.set(llr),
      unwrapFloat: (llr, same) => same.set(llr),
      envelope: {
        bytes: byteLength(this.blockBits),
        mayFail: true,
        open: (block, message) => densifyMessage(this.framing, block, message),
      },
    });
    return { ...decoder, settings };
  }
}

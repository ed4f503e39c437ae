import { type Code, codeId, type Decoder, type Encoder } from "../../core/code.ts";
import { pickDecoder } from "../../core/decoding/descriptor.ts";
import type { DecoderOptions } from "../../core/decoding/options.ts";
import type { JsonObject } from "../../input/json.ts";
import { byteLength } from "../../math/algebra/bits.kernel.ts";
import { FountainBlock } from "./block.ts";
import { ERASURE, FOUNTAIN_DECODERS, type FountainDescriptor, HADAMARD, SUM_PRODUCT } from "./decoders.ts";
import { meanDegree } from "./degrees.ts";
import { type Rateless, ratelessOf } from "./rateless.ts";
import type { Scheme } from "./scheme.ts";
import type { FountainSettings } from "./settings.ts";

export interface FountainSize {
  readonly sources: number;
  /** The symbols in a frame: the first of the endless stream. */
  readonly count: number;
  readonly symbolBits: number;
  /** Whether symbols are packets, which arrive whole or not at all, and not elements of a field. */
  readonly packets: boolean;
}

/** How a device's decoder is sized. None of this changes what is sent. */
export interface DeviceLimits {
  /** The most source symbols that may be unknown while another symbol is kept for later. */
  readonly missing: number;
  /** The bytes that the flash programs at once. */
  readonly writeUnit: number;
  /** The writes to its log that resets may cut short. */
  readonly spare: number;
}

/** A fountain as a block code. */
export class FountainCode implements Code {
  readonly name: string;
  readonly family = "fountain";
  readonly nestedDefaults = { decoder: SUM_PRODUCT.name };
  readonly messageBits: number;
  readonly sentBits: number;
  readonly symbolBits: number;
  readonly id: number;
  readonly scheme: Scheme;
  readonly size: FountainSize;
  readonly block: FountainBlock;
  readonly rateless: Rateless;
  readonly device: DeviceLimits;

  constructor(name: string, scheme: Scheme, size: FountainSize, device: DeviceLimits) {
    const { sources, count, symbolBits } = size;
    this.name = name;
    this.messageBits = sources * symbolBits;
    this.sentBits = count * symbolBits;
    this.symbolBits = symbolBits;
    this.id = codeId("fountain", scheme.text, sources, count, symbolBits);
    this.scheme = scheme;
    this.size = size;
    this.block = new FountainBlock(scheme.shape(sources), symbolBits);
    this.rateless = ratelessOf(scheme, this.block);
    this.device = device;
  }

  describe(): JsonObject {
    const { shape, isTs004, isSystematic } = this.block;
    return {
      scheme: this.scheme.title,
      sourceSymbols: shape.sources,
      sentSymbols: this.size.count,
      symbolBits: this.symbolBits,
      systematic: isSystematic,
      precodeChecks: shape.checks,
      ...(!isTs004 && { meanDegree: Number(meanDegree(shape).toFixed(3)) }),
    };
  }

  createEncoder(): Encoder {
    return {
      encode: (message, codeword) => {
        codeword.fill(0, 0, byteLength(this.sentBits));
        this.block.addSymbols(this.block.expand(message), 0, this.size.count, codeword);
      },
    };
  }

  settings(options: DecoderOptions): FountainSettings {
    return this.pickDecoder(options).settings(this.block, options);
  }

  createDecoder(options: DecoderOptions): Decoder {
    return this.pickDecoder(options).create({ block: this.block, count: this.size.count }, options);
  }

  pickDecoder(options: DecoderOptions): FountainDescriptor {
    const usual = this.size.packets ? ERASURE : this.symbolBits > 1 ? HADAMARD : SUM_PRODUCT;
    return pickDecoder(FOUNTAIN_DECODERS, options, usual, "decoder for a fountain code,");
  }
}

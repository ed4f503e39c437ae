import { type Code, codeId, type Decoder, type Encoder, FAILED } from "../../../core/code.ts";
import { pickDecoder } from "../../../core/decoding/descriptor.ts";
import type { DecoderOptions } from "../../../core/decoding/options.ts";
import type { JsonObject } from "../../../input/json.ts";
import { getBit } from "../../../math/algebra/bits.kernel.ts";
import { packSigns } from "../../../math/algebra/bits.ts";
import type { DeviceLimits, FountainSize } from "../code.ts";
import { ERASURE } from "../decoders.ts";
import { fountainSettings } from "../settings.ts";
import { RAPTORQ_TEXT, RaptorqBlock } from "./block.ts";

/** RaptorQ as a block code: a frame is the source symbols, and then the first repair symbols. */
export class RaptorqCode implements Code {
  readonly name: string;
  readonly family = "fountain";
  readonly messageBits: number;
  readonly sentBits: number;
  readonly symbolBits: number;
  readonly id: number;
  readonly size: FountainSize;
  readonly rateless: RaptorqBlock;
  readonly device: DeviceLimits;

  constructor(name: string, size: FountainSize, device: DeviceLimits) {
    const { sources, count, symbolBits } = size;
    this.name = name;
    this.messageBits = sources * symbolBits;
    this.sentBits = count * symbolBits;
    this.symbolBits = symbolBits;
    this.id = codeId("fountain", RAPTORQ_TEXT, sources, count, symbolBits);
    this.size = size;
    this.rateless = new RaptorqBlock(sources, symbolBits / 8);
    this.device = device;
  }

  describe(): JsonObject {
    const { sources, padded, ldpcChecks, hdpcChecks } = this.rateless.shape;
    return {
      scheme: RAPTORQ_TEXT,
      sourceSymbols: sources,
      paddedSymbols: padded,
      sentSymbols: this.size.count,
      symbolBits: this.symbolBits,
      systematic: true,
      precodeChecks: ldpcChecks + hdpcChecks,
    };
  }

  createEncoder(): Encoder {
    return {
      encode: (message, codeword) => {
        const symbolAt = this.rateless.sender(message);
        for (let index = 0; index < this.size.count; index++)
          codeword.set(symbolAt(index), index * this.rateless.symbolBytes);
      },
    };
  }

  /** A symbol is lost where any of its LLRs is 0. The best guess is the source symbols as they came. */
  createDecoder(options: DecoderOptions): Decoder {
    const { name } = pickDecoder([ERASURE], options, ERASURE, "decoder for RaptorQ,");
    const { symbolBits, messageBits, sentBits } = this;
    return {
      settings: { ...fountainSettings(name, "layered", options), iterations: 1 },
      hardLlr: 1,
      detectsFailure: true,
      decode: (llr, message) => {
        const receiver = this.rateless.receiver();
        for (let index = 0; index < this.size.count; index++) {
          const heard = llr.subarray(index * symbolBits, (index + 1) * symbolBits);
          if (!heard.includes(0)) receiver.add(index, packSigns(heard));
        }
        const source = receiver.source();
        message.set(source ?? packSigns(llr.subarray(0, messageBits)));
        if (source === undefined) return FAILED;
        const sent = new Uint8Array(sentBits / 8);
        this.createEncoder().encode(source, sent);
        return llr.some((value, bit) => value !== 0 && value >>> 31 !== getBit(sent, bit)) ? FAILED : 1;
      },
    };
  }
}

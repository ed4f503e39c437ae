import { type Code, codeId, type Decoder, type Encoder } from "../../core/code.ts";
import { nestedOptions, refusePrior } from "../../core/decoding/nesting.ts";
import type { DecoderOptions } from "../../core/decoding/options.ts";
import type { JsonObject } from "../../input/json.ts";
import { byteLength } from "../../math/algebra/bits.kernel.ts";
import { toHex } from "../../math/algebra/bits.ts";
import { packetDecoder } from "./decoder.ts";
import { type PacketFormat, sealPayload, wrapCodeword } from "./format.kernel.ts";

/** Any code, wrapped for the air. Its message is the payload, and its codeword the whole packet. */
export class PacketCode implements Code {
  readonly name: string;
  readonly family: string = "packet";
  readonly inner: Code;
  readonly format: PacketFormat;
  readonly messageBits: number;
  readonly sentBits: number;

  constructor(name: string, inner: Code, format: PacketFormat) {
    this.name = name;
    this.inner = inner;
    this.format = format;
    this.messageBits = 8 * format.payloadBytes;
    this.sentBits = 8 * format.sync.length + inner.sentBits;
  }

  /** A randomiser, or NRZ-M, makes any code dense. */
  get density(): number {
    const { density = 0.5, sentBits } = this.inner;
    if (this.format.randomiserTaps !== 0 || this.format.nrzm) return 0.5;
    return 0.5 + ((density - 0.5) * sentBits) / this.sentBits;
  }

  /** The inner code's, where its symbols stay whole and in step. */
  get symbolBits(): number {
    const { symbolBits = 1 } = this.inner;
    const { stride, nrzm, sync } = this.format;
    return stride === 1 && !nrzm && (8 * sync.length) % symbolBits === 0 ? symbolBits : 1;
  }

  get id(): number {
    const { payloadBytes, crcBytes, sync, stride, randomiserTaps, nrzm } = this.format;
    return codeId(
      "packet",
      this.inner.id,
      payloadBytes,
      crcBytes,
      toHex(sync),
      stride,
      randomiserTaps,
      Number(nrzm),
    );
  }

  describe(): JsonObject {
    const { payloadBytes, crcBytes, sync, stride, randomiserTaps, nrzm } = this.format;
    const randomised = randomiserTaps !== 0;
    return {
      inner: this.inner.name,
      payloadBytes,
      crcBits: 8 * crcBytes,
      sync: toHex(sync),
      stride,
      randomised,
      nrzm,
    };
  }

  createEncoder(): Encoder {
    const inner = this.inner.createEncoder();
    const block = new Uint8Array(byteLength(this.inner.messageBits));
    const codeword = new Uint8Array(byteLength(this.inner.sentBits));
    return {
      encode: (payload, packet) => {
        sealPayload(this.format, payload, block);
        inner.encode(block, codeword);
        wrapCodeword(this.format, codeword, packet);
      },
    };
  }

  createDecoder(options: DecoderOptions): Decoder {
    return packetDecoder(this.format, this.inner, this.inner.createDecoder(this.innerOptions(options)));
  }

  innerOptions(options: DecoderOptions): DecoderOptions {
    if (this.inner.messageBits > this.messageBits) refusePrior(this.name, options, "the CRC and the padding");
    return nestedOptions(this.inner, options);
  }
}

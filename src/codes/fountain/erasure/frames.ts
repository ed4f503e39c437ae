import { type Decoder, type DecoderSettings, FAILED } from "../../../core/code.ts";
import { byteLength, getBit } from "../../../math/algebra/bits.kernel.ts";
import { packSigns } from "../../../math/algebra/bits.ts";
import type { FountainBlock } from "../block.ts";
import { ErasureDecoder } from "./decoder.ts";

/** For frames of the first `count` symbols. A symbol is lost where any of its LLRs is 0. */
export function erasureFrameDecoder(block: FountainBlock, count: number, settings: DecoderSettings): Decoder {
  const { symbolBits } = block;
  return {
    settings,
    hardLlr: 1,
    detectsFailure: true,
    decode(llr, message) {
      const decoder = new ErasureDecoder(block);
      for (let index = 0; index < count; index++) {
        const heard = llr.subarray(index * symbolBits, (index + 1) * symbolBits);
        if (heard.includes(0)) continue;
        decoder.add(index, packSigns(heard));
      }
      const columns = decoder.columns();
      message.set(block.contract(columns));
      const sent = new Uint8Array(byteLength(count * symbolBits));
      block.addSymbols(columns, 0, count, sent);
      const contradicted = llr.some((value, bit) => value !== 0 && value >>> 31 !== getBit(sent, bit));
      return decoder.needed > 0 || contradicted ? FAILED : 1;
    },
  };
}

import type { Code, Decoder } from "../../src/core/code.ts";
import { decodedOf } from "../../src/library/codec.ts";
import { byteLength, getBit } from "../../src/math/algebra/bits.kernel.ts";
import { type DecodedFrames, messageOf } from "./receive.ts";

/** The lines of `--report`, for frames that follow `before` others. */
export function reporter(whole: Code, decoder: Decoder): (decoded: DecodedFrames, before: number) => string {
  const wholeEncoder = whole.createEncoder();
  const codeword = new Uint8Array(byteLength(whole.sentBits));
  return (decoded, before) => {
    const { code, place } = decoded;
    const encoder = code === whole ? wholeEncoder : code.createEncoder();
    const corrections = (frame: number): number | null => {
      const values = decoded.valuesOf(frame);
      if (values.length !== code.sentBits) return null;
      encoder.encode(messageOf(decoded, frame), codeword);
      let count = 0;
      for (let bit = 0; bit < values.length; bit++)
        count += Number((values[bit] as number) * (getBit(codeword, bit) - 0.5) > 0);
      return count;
    };
    const lines = Array.from(decoded.status, (status, frame) => {
      const { ok, iterations } = decodedOf(decoder, codeword, status);
      const line = {
        frame: before + frame + 1,
        status: ok ? "ok" : "failed",
        iterations,
        bitsCorrected: ok ? corrections(frame) : null,
        ...place,
        ...decoder.verdict?.(),
      };
      return `${JSON.stringify(line)}\n`;
    });
    return lines.join("");
  };
}

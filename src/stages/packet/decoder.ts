import type { Code, Decoder } from "../../core/code.ts";
import { wrapDecoder } from "../../core/decoding/wrap.ts";
import { byteLength } from "../../math/algebra/bits.kernel.ts";
import { openPayload, type PacketFormat, stepRandomiser, unwrapLlrs, wrapBeliefs } from "./format.kernel.ts";

/** Visits each bit after the sync word, with its place in the codeword and -1 where it is inverted. */
function forEachBit(format: PacketFormat, visit: (index: number, place: number, sign: number) => void): void {
  const { sync, codeBits, stride, randomiserTaps } = format;
  let register = format.randomiserSeed;
  for (let bit = 0; bit < codeBits; bit++) {
    visit(8 * sync.length + bit, (bit * stride) % codeBits, 1 - 2 * (register & 1));
    register = stepRandomiser(register, randomiserTaps);
  }
}

/** `unwrapLlrs`, for the reference decoders. */
function unwrapFloat(format: PacketFormat, llr: Float32Array, inner: Float32Array): void {
  forEachBit(format, (index, place, sign) => {
    const [level, previous] = [llr[index] as number, format.nrzm ? (llr[index - 1] ?? Infinity) : Infinity];
    inner[place] =
      sign * Math.sign(level) * Math.sign(previous) * Math.min(Math.abs(level), Math.abs(previous));
  });
}

/** Fails where the inner decoder does, or the CRC. A detector can iterate through the interleaver, but not NRZ-M. */
export function packetDecoder(format: PacketFormat, code: Code, decoder: Decoder): Decoder {
  return wrapDecoder(decoder, {
    sentBits: code.sentBits,
    envelope: {
      bytes: byteLength(code.messageBits),
      mayFail: format.crcBytes > 0,
      open: (block, payload) => openPayload(format, block, payload),
    },
    unwrap: (llr, inner) => unwrapLlrs(format, llr, inner),
    unwrapFloat: (llr, inner) => unwrapFloat(format, llr, inner),
    ...(!format.nrzm && {
      spread: (beliefs, out) => wrapBeliefs(format, beliefs, out),
      spreadFloat(beliefs, out) {
        out.fill(0);
        forEachBit(format, (index, place, sign) => {
          out[index] = sign * (beliefs[place] as number);
        });
      },
    }),
  });
}

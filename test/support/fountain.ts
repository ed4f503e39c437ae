import { joinChannel } from "../../src/channels/receiver.ts";
import { resolveChannel } from "../../src/channels/registry.ts";
import { fountainCodeOf } from "../../src/library/fountain.ts";
import { byteLength, getBits } from "../../src/math/algebra/bits.kernel.ts";
import { Random } from "../../src/math/random.ts";

/** The share of source symbols that come out wrong, and the decoder's CPU seconds a frame. Frames are seeded. */
export function symbolErrors(text, channelText, options, frames = 1) {
  const code = fountainCodeOf(text);
  const channel = resolveChannel(channelText, code);
  const receive = joinChannel(channel, code.createDecoder(options), code.sentBits);
  const codeword = new Uint8Array(byteLength(code.sentBits));
  const decoded = new Uint8Array(byteLength(code.messageBits));
  let [wrong, seconds] = [0, 0];
  for (let frame = 0; frame < frames; frame++) {
    const random = new Random(1, 0, frame);
    const message = random.bits(code.messageBits);
    code.createEncoder().encode(message, codeword);
    const reception = channel.open(random)(codeword);
    const before = process.cpuUsage();
    receive(reception, decoded);
    seconds += process.cpuUsage(before).user / 1e6;
    for (let first = 0; first < code.messageBits; first += code.symbolBits)
      wrong += Number(getBits(message, first, code.symbolBits) !== getBits(decoded, first, code.symbolBits));
  }
  return { rate: wrong / (frames * code.size.sources), seconds: seconds / frames };
}

/** One line of a report: rates side by side. */
export function rateList(rates) {
  return rates.map((rate) => (rate === 0 ? "0" : rate.toExponential(1))).join(" / ");
}

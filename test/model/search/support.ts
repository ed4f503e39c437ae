import { getBit, xorBit } from "../../../src/math/algebra/bits.kernel.ts";
import { quantiseLlrs } from "../../../src/math/fixed/quantise.ts";

/** A CRC that starts from 0 and ends the message: the whole is a multiple of its polynomial. */
export function crcCheck(messageBits, bits, polynomial) {
  const columns = new Int32Array(messageBits);
  for (let bit = messageBits - 1, power = 1; bit >= 0; bit--) {
    columns[bit] = power;
    power = ((power << 1) ^ ((power >>> (bits - 1)) & 1 ? polynomial : 0)) & (2 ** bits - 1);
  }
  return { bits, columns, target: 0 };
}

export function remainder({ columns }, bits) {
  return columns.reduce((sum, column, place) => (bits[place] ? sum ^ column : sum), 0);
}

/** A random message that passes `check`, or with `spoilt`, one whose CRC is off by that. */
export function sealed(code, check, random, spoilt = 0) {
  const message = random.bits(code.messageBits);
  const rest =
    remainder(
      check,
      check.columns.map((_, place) => getBit(message, place)),
    ) ^ spoilt;
  for (let bit = 0; bit < check.bits; bit++) xorBit(message, code.messageBits - 1 - bit, (rest >>> bit) & 1);
  return message;
}

/** The LLRs of a message under Gaussian noise, or with no message, of the noise alone. */
export function received(code, { settings }, message, sigma, random) {
  const word = new Uint8Array(Math.ceil(code.sentBits / 8));
  if (message) code.createEncoder().encode(message, word);
  const llrs = Float64Array.from({ length: code.sentBits }, (_, bit) => {
    const clean = message ? 1 - 2 * getBit(word, bit) : 0;
    return (2 * (clean + sigma * random.gaussian())) / sigma ** 2;
  });
  return quantiseLlrs(llrs, settings.llrScale, settings.llrMax);
}

export function decoded(code, decoder, llr) {
  const message = new Uint8Array(Math.ceil(code.messageBits / 8));
  return { ok: decoder.decode(llr, message) >= 0, message };
}

export function count(frames, holds) {
  return Array.from({ length: frames }, holds).filter(Boolean).length;
}

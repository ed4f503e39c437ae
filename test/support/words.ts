// Messages, codewords and LLRs as plain arrays, for tests that compare a codec with brute force.
import { packBits, unpackBits } from "../../src/math/algebra/bits.ts";

export function encodeBits(codec, bits) {
  return [...unpackBits(codec.encode(packBits(bits)), codec.sentBits)];
}

/** From a string of 0s and 1s to another. */
export function encodeText(codec, text) {
  return encodeBits(codec, [...text].map(Number)).join("");
}

/** Every message of a short code, with its codeword. */
export function codebook(codec) {
  return Array.from({ length: 2 ** codec.messageBits }, (_, index) => {
    const message = [...index.toString(2).padStart(codec.messageBits, "0")].map(Number);
    return { message, word: encodeBits(codec, message) };
  });
}

/** The sum of the LLRs of a word's ones: least for the likeliest word. */
export function costOf(word, llr) {
  return word.reduce((sum, bit, index) => sum + bit * llr[index], 0);
}

export function cleanLlrs(codeword, bits, size = 24) {
  return Int8Array.from(unpackBits(codeword, bits), (bit) => (bit ? -size : size));
}

export function noisyLlrs(codec, codeword, sigma, random, bits = codec.sentBits) {
  const sample = (bit) => (2 / sigma ** 2) * (1 - 2 * bit + sigma * random.gaussian());
  return codec.quantise(Array.from(unpackBits(codeword, bits), sample));
}

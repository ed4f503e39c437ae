import { packBits, unpackBits } from "../../../src/math/algebra/bits.ts";

/** Every message of a small code, with its codeword, both a bit an element. */
export function allWords(code) {
  const encoder = code.createEncoder();
  return Array.from({ length: 2 ** code.messageBits }, (_, number) => {
    const message = Uint8Array.from({ length: code.messageBits }, (_, bit) => (number >> bit) & 1);
    const codeword = new Uint8Array(Math.ceil(code.sentBits / 8));
    encoder.encode(packBits(message), codeword);
    return { message, word: unpackBits(codeword, code.sentBits) };
  });
}

/** The entry of `words` that a packed message stands for. */
export function wordOf(words, packed) {
  const bits = unpackBits(packed, words[0].message.length);
  return words[bits.reduce((number, bit, place) => number + (bit << place), 0)];
}

export function dot(bits, values) {
  return bits.reduce((sum, bit, place) => sum + bit * values[place], 0);
}

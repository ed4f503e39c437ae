import { byteLength, getBit, xorBit } from "../math/algebra/bits.kernel.ts";
import { upTo } from "../math/numeric/arrays.ts";
import { Random } from "../math/random.ts";
import type { Code } from "./code.ts";

export interface GeneratorRows {
  /** The sent bits that each message bit changes. */
  readonly rows: number[][];
  /** Whether the message of zeros sends ones, as behind a randomiser. */
  readonly offset: boolean;
}

/** Read off a code's encoder. Undefined where a random message does not give the sum of its rows. */
export function generatorRows(code: Code): GeneratorRows | undefined {
  const { messageBits, sentBits } = code;
  const encoder = code.createEncoder();
  const encode = (message: Uint8Array): Uint8Array => {
    const word = new Uint8Array(byteLength(sentBits));
    encoder.encode(message, word);
    return word;
  };
  const zero = encode(new Uint8Array(byteLength(messageBits)));
  const bits = upTo(sentBits);
  const rows = upTo(messageBits).map((bit) => {
    const message = new Uint8Array(byteLength(messageBits));
    xorBit(message, bit, 1);
    const word = encode(message);
    return bits.filter((place) => getBit(word, place) !== getBit(zero, place));
  });
  const message = new Random(1).bits(messageBits);
  const rest = encode(message);
  for (const [bit, row] of rows.entries()) for (const place of row) xorBit(rest, place, getBit(message, bit));
  return rest.every((byte, index) => byte === zero[index]) ? { rows, offset: zero.some(Boolean) } : undefined;
}

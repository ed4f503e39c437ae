import { byteLength, xorBit } from "../../../math/algebra/bits.kernel.ts";
import type { LdpcLayout } from "../../../math/matrix/layout.ts";
import type { ColumnsPlan } from "./columns.kernel.ts";
import { frameShape, perLayout } from "./shape.ts";
import { encodeTriangular } from "./triangular.kernel.ts";
import { planTriangular } from "./triangular.ts";

/** The table grows with the square of the length, and past this size the sparse plans are as fast. */
const MOST_TABLE_BYTES = 40_000;

/** For short codes. */
export const planColumns: (layout: LdpcLayout) => ColumnsPlan | undefined = perLayout((layout) => {
  const shape = frameShape(layout);
  const { messageBits, headBytes, tailBytes } = shape;
  const words = Math.ceil(tailBytes / 4);
  if (4 * words * messageBits > MOST_TABLE_BYTES) return undefined;
  const columns = new Int32Array(messageBits * words);
  const codeword = new Uint8Array(headBytes + 4 * words);
  const tail = new DataView(codeword.buffer, headBytes);
  for (let bit = 0; bit < messageBits; bit++) {
    const message = new Uint8Array(byteLength(messageBits));
    xorBit(message, bit, 1);
    encodeTriangular(planTriangular(layout), message, codeword);
    for (let index = 0; index < words; index++) columns[bit * words + index] = tail.getInt32(4 * index);
  }
  return { shape, columns, sum: new Int32Array(words), tail: new Uint8Array(tailBytes) };
});

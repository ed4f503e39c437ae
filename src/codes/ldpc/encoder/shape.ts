import { byteLength } from "../../../math/algebra/bits.kernel.ts";
import type { LdpcLayout } from "../../../math/matrix/layout.ts";
import type { FrameShape } from "./shape.kernel.ts";

/** The message bits that a codeword starts with: `count` of them in order, from bit `first`. */
function leadingMessage({ messageColumns, sentColumns }: LdpcLayout): {
  first: number;
  count: number;
} {
  const first = messageColumns.indexOf(sentColumns[0] as number);
  if (first < 0) return { first: 0, count: 0 };
  let count = 0;
  while (count < sentColumns.length && sentColumns[count] === messageColumns[first + count]) count++;
  return { first, count };
}

export function frameShape(layout: LdpcLayout): FrameShape {
  const { first, count } = leadingMessage(layout);
  const sentBits = layout.sentColumns.length;
  const headBytes = first % 8 === 0 ? Math.min(count >> 3, byteLength(sentBits) - 1) : 0;
  return {
    messageBits: layout.messageColumns.length,
    sentBits,
    headStart: first >> 3,
    headBytes,
    tailBytes: byteLength(sentBits) - headBytes,
  };
}

/** The column of each bit of the tail, or FILL. */
export function tailColumns({ sentColumns }: LdpcLayout, { headBytes }: FrameShape): Int32Array {
  return sentColumns.subarray(8 * headBytes);
}

/** Keeps what `plan` gives for as long as the layout lives: the model and the generator both ask for it. */
export function perLayout<T>(plan: (layout: LdpcLayout) => T): (layout: LdpcLayout) => T {
  const known = new WeakMap<LdpcLayout, T>();
  return (layout) => {
    if (!known.has(layout)) known.set(layout, plan(layout));
    return known.get(layout) as T;
  };
}

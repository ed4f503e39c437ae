// Frames of a code that is shortened at run time.

import type { Code } from "../../src/core/code.ts";
import { byLength } from "../../src/core/lengths.ts";
import { InputError } from "../../src/input/errors.ts";
import { byteLength } from "../../src/math/algebra/bits.kernel.ts";
import { type Batches, Cutter } from "../../src/samples/batches.ts";
import type { HardFormat, SoftFormat } from "../../src/samples/formats.ts";
import { type PlacedValues, readTextLines } from "../../src/samples/pieces.ts";
import { sourceName } from "../io/files.ts";
import type { Source } from "./raw.ts";
import { sourceAt } from "./raw.ts";
import { readCheckedPieces } from "./read.ts";

export async function* cutFrames(
  source: Source,
  format: HardFormat | SoftFormat,
  length: number,
): Batches<PlacedValues> {
  const cutter = new Cutter(new Float64Array(length) as Float64Array);
  const place = `${sourceName(source.path)}, last frame`;
  function* framesOf(pieces: Iterable<Float64Array>): Generator<PlacedValues> {
    for (const piece of pieces) for (const values of cutter.push(piece)) yield { values, place };
  }
  for await (const pieces of readCheckedPieces(source, format)) yield framesOf(pieces);
  if (cutter.rest.length > 0) yield [{ values: cutter.rest, place }];
}

/**
 * A line of text is a frame. Raw input is cut into the longest frames, and its last may be shorter.
 * `use` makes what handles the frames of one length, which come as `readPieces` gives them.
 */
export async function* framesOfAnyLength<T>(
  code: Code,
  source: Source,
  format: HardFormat | SoftFormat,
  of: "message" | "codeword",
  use: (shortened: Code) => (values: Float64Array) => T,
): Batches<T> {
  const bitsOf = (some: Code): number => (of === "message" ? some.messageBits : some.sentBits);
  if (format === "packed" && (code.messageBits % 8 !== 0 || code.sentBits % 8 !== 0))
    throw new InputError(`packed frames of ${code.name} would not tell their lengths. Use --format bytes.`);
  const inBytes = format === "bytes" || format === "hex" || format === "packed";
  const handlerFor = byLength(code, (shortened) => ({ bits: bitsOf(shortened), handle: use(shortened) }));
  function* handled(frames: Iterable<PlacedValues>): Generator<T> {
    for (const { values, place } of frames) {
      const count = values.length / (inBytes ? 8 : 1);
      if (!Number.isInteger(count)) throw new InputError(`${place}: a frame needs two hex digits a byte.`);
      const { bits, handle } = handlerFor(`${place}: this frame`, {
        of,
        unit: inBytes ? "bytes" : "bits",
        count,
      });
      yield handle(of === "message" ? values : values.subarray(0, bits));
    }
  }
  const batches =
    format === "hex" || format === "bits" || format === "llr"
      ? readTextLines(sourceAt(source.path), format, source.bitOrder)
      : cutFrames(source, format, inBytes ? 8 * byteLength(bitsOf(code)) : bitsOf(code));
  for await (const batch of batches) yield handled(batch);
}

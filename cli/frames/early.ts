import type { Code, Decoder } from "../../src/core/code.ts";
import { InputError } from "../../src/input/errors.ts";
import { byteLength } from "../../src/math/algebra/bits.kernel.ts";
import { unpackBits } from "../../src/math/algebra/bits.ts";
import type { Batches } from "../../src/samples/batches.ts";
import type { Write } from "../io/files.ts";
import type { FrameInput } from "./raw.ts";
import { readCheckedPieces } from "./read.ts";
import { type Interpretation, inputLlrs } from "./receive.ts";

/** Gathers frames, and meanwhile writes each message bit's first estimate: a line of bits for each frame. */
export async function* framesWithEstimates(
  code: Code,
  decoder: Decoder,
  input: FrameInput,
  flags: Interpretation,
  write: Write,
): Batches<Float64Array> {
  const { messageBits, sentBits } = code;
  const llrsOf = inputLlrs(code, decoder, flags);
  const length = flags.format === "bytes" || flags.format === "hex" ? 8 * byteLength(sentBits) : sentBits;
  const frame = new Float64Array(length);
  const message = new Uint8Array(byteLength(messageBits));
  const spare = flags.format === "packed" ? 7 : 0;
  let filled = 0;
  let written = 0;
  const received = (): Float64Array => frame.slice(0, Math.min(filled, sentBits));
  const estimate = async (): Promise<void> => {
    const bits = decoder.estimate?.(llrsOf(received()), message) ?? 0;
    await write(`${unpackBits(message, bits).subarray(written).join("")}${filled === length ? "\n" : ""}`);
    written = bits;
  };
  for await (const batch of readCheckedPieces(input, flags.format)) {
    for (let rest of batch) {
      while (rest.length > 0) {
        const piece = rest.subarray(0, length - filled);
        frame.set(piece, filled);
        filled += piece.length;
        rest = rest.subarray(piece.length);
        if (filled < length) break;
        await estimate();
        yield [received()];
        [filled, written] = [0, 0];
      }
    }
    if (filled > spare) await estimate();
  }
  if (filled <= spare) return;
  if (!input.pad)
    throw new InputError(
      `the last frame has ${filled} of its ${length} values. Check --format, or give --pad to fill it.`,
    );
  frame.fill(0, filled);
  filled = length;
  await estimate();
  yield [received()];
}

import type { ChainCode } from "../../src/core/chain/code.ts";
import { openFramer } from "../../src/framing/framer.ts";
import { InputError } from "../../src/input/errors.ts";
import { packBits } from "../../src/math/algebra/bits.ts";
import { type Batches, mapFrames } from "../../src/samples/batches.ts";
import type { HardFormat } from "../../src/samples/formats.ts";
import { readTextLines } from "../../src/samples/pieces.ts";
import { cutFrames } from "./any-length.ts";
import type { FrameInput } from "./raw.ts";
import { sourceAt } from "./raw.ts";
import { readHardFrames } from "./read.ts";
import type { FramePrinter } from "./write.ts";

/** A link's frames, one after another. A line of text is a payload, and raw input is cut into the longest ones. */
export function linkFrames(
  code: ChainCode,
  input: FrameInput,
  format: HardFormat,
  printer: FramePrinter,
): Batches<Uint8Array> {
  const frame = openFramer(code);
  const send = (payload: Uint8Array, what?: string): Uint8Array => {
    const sent = frame(payload, what);
    return printer.print(sent, 8 * sent.length);
  };
  const isText = format === "hex" || format === "bits";
  if (code.chain.lengthsAt(0).length === 1 || (input.pad && !isText))
    return mapFrames(readHardFrames(input, format), (payload) => send(payload));
  return mapFrames(
    isText
      ? readTextLines(sourceAt(input.path), format, input.bitOrder)
      : cutFrames(input, format, code.messageBits),
    ({ values, place }) => {
      if (values.length % 8 !== 0)
        throw new InputError(`${place}: a payload is whole bytes, and this has ${values.length} bits.`);
      return send(packBits(values.map((sign) => Number(sign < 0))), `${place}: this payload`);
    },
  );
}

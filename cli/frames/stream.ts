import type { Decoder, Stream } from "../../src/core/code.ts";
import { InputError } from "../../src/input/errors.ts";
import { packBits, toHex, unpackBits } from "../../src/math/algebra/bits.ts";
import type { Write } from "../io/files.ts";
import { type Batches, type HardFormat, readPieces } from "./read.ts";
import { type Interpretation, inputLlrs } from "./receive.ts";
import { pipeFrames } from "./write.ts";

/** A stream has no frames, but a reader of text needs line ends. */
const LINE_BYTES = 1024;

/** Prints a stream's bytes, in lines that do not depend on how they were cut up. */
function streamPrinter(format: HardFormat): (bytes: Uint8Array, last?: boolean) => Uint8Array {
  let inLine = 0;
  return (bytes, last = false) => {
    if (format === "bytes") return bytes;
    let text = "";
    for (let at = 0; at < bytes.length; ) {
      const piece = bytes.subarray(at, at + LINE_BYTES - inLine);
      text += format === "hex" ? toHex(piece) : unpackBits(piece, 8 * piece.length).join("");
      at += piece.length;
      inLine = (inLine + piece.length) % LINE_BYTES;
      if (inLine === 0) text += "\n";
    }
    return Buffer.from(last && inLine > 0 ? `${text}\n` : text);
  };
}

async function pipeStream(
  pieces: Batches<Float64Array>,
  format: HardFormat,
  write: Write,
  stream: Stream<Float64Array>,
): Promise<void> {
  const print = streamPrinter(format);
  await pipeFrames(pieces, write, (values) => print(stream.push(values)));
  await write(print(stream.finish(), true));
}

export function encodeStream(
  stream: Stream<Uint8Array>,
  path: string | undefined,
  flags: { readonly format: HardFormat; readonly outputFormat?: HardFormat; readonly pad?: true },
  write: Write,
): Promise<void> {
  let held: number[] = [];
  return pipeStream(readPieces(path, flags.format), flags.outputFormat ?? flags.format, write, {
    push(signs) {
      held = held.concat(Array.from(signs, (sign) => Number(sign < 0)));
      return stream.push(packBits(held.splice(0, held.length - (held.length % 8))));
    },
    finish() {
      if (held.length > 0 && !flags.pad)
        throw new InputError(
          `the message ends ${held.length} bits into a byte. Give --pad to fill it with zeros.`,
        );
      return Buffer.concat([stream.push(packBits(held)), stream.finish()]);
    },
  });
}

export function decodeStream(
  stream: Stream<Int8Array>,
  decoder: Decoder,
  path: string | undefined,
  flags: Interpretation & { readonly outputFormat: HardFormat },
  write: Write,
): Promise<void> {
  return pipeStream(readPieces(path, flags.format), flags.outputFormat, write, {
    push: (values) => stream.push(inputLlrs(values, decoder, flags)),
    finish: () => stream.finish(),
  });
}

import type { Samples } from "../../generator/runtime/deframer.ts";
import { type Batches, mapFrames } from "../../src/samples/batches.ts";
import type { BitOrder, HardFormat, SoftFormat } from "../../src/samples/formats.ts";
import { rawPieces, refuseNaN } from "../../src/samples/pieces.ts";
import { fileBytes, readChunksInPlace, sourceName } from "../io/files.ts";
import { rawFrameBytes } from "./blocks.ts";
import { readPieces } from "./read.ts";

const CHUNK_BYTES = 2 ** 18;

/** As `readPieces`, in the narrowest type. A piece lasts only until the next is asked for. */
export async function* readSamples(
  path: string | undefined,
  format: HardFormat | SoftFormat,
  bitOrder?: BitOrder,
): Batches<Samples> {
  if (format !== "i8" && format !== "f32")
    return yield* mapFrames(readPieces(path, format, bitOrder), (values) => new Float32Array(values));
  let count = 0;
  const pieces = rawPieces(sourceName(path), readChunksInPlace(path, CHUNK_BYTES), format === "f32" ? 4 : 1);
  yield* mapFrames(pieces, ({ buffer, byteOffset, length }) => {
    if (format === "i8") return new Int8Array(buffer, byteOffset, length);
    const floats = new Float32Array(buffer, byteOffset, length / 4);
    refuseNaN(floats, sourceName(path), count);
    count += floats.length;
    return floats;
  });
}

/** Roughly, for text. Undefined for a pipe. */
export function samplesIn(path: string | undefined, format: HardFormat | SoftFormat): number | undefined {
  const bytes = fileBytes(path);
  return bytes && (8 * bytes) / rawFrameBytes(8, format);
}

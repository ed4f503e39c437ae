import type { Decoder, Stream } from "../../src/core/code.ts";
import { streamWindow } from "../../src/identify/slips.ts";
import { InputError } from "../../src/input/errors.ts";
import { packBits } from "../../src/math/algebra/bits.ts";
import type { SourcedCode } from "../../src/registry/code-source.ts";
import { type Batches, Cutter, mapFrames } from "../../src/samples/batches.ts";
import type { HardFormat } from "../../src/samples/formats.ts";
import { type Write, withOutput } from "../io/files.ts";
import { Diagnosis, misfit } from "./diagnose.ts";
import { readCheckedPieces, readPieces } from "./read.ts";
import { adjust, findsScale, type Interpretation, inputLlrs, sourceOf } from "./receive.ts";
import { type Printing, pipeFrames, streamPrinter } from "./write.ts";

/** The scale of a stream is judged afresh for each run of this many LLRs. */
const SCALED_RUN = 256;

async function pipeStream(
  pieces: Batches<Float64Array>,
  printing: Printing,
  write: Write,
  stream: Stream<Float64Array>,
): Promise<void> {
  const print = streamPrinter(printing);
  await pipeFrames(pieces, write, (values) => print(stream.push(values)));
  await write(print(stream.finish(), true));
}

export function encodeStream(
  stream: Stream<Uint8Array>,
  path: string | undefined,
  flags: Printing & { readonly format: HardFormat; readonly pad?: true },
  write: Write,
): Promise<void> {
  let held: number[] = [];
  return pipeStream(readPieces(path, flags.format, flags.bitOrder), flags, write, {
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

/** Works on whole runs, so that the result does not depend on how the input was cut up. */
function inRuns(
  stream: Stream<Int8Array>,
  llrsOf: (values: Float64Array) => Int8Array,
): Stream<Float64Array> {
  const cutter = new Cutter(new Float64Array(SCALED_RUN) as Float64Array);
  let last: Float64Array = new Float64Array(0);
  return {
    push: (values) =>
      Buffer.concat(
        Array.from(cutter.push(values), (run) => {
          last = run;
          return stream.push(llrsOf(run));
        }),
      ),
    finish() {
      const tail = llrsOf(Float64Array.of(...last, ...cutter.rest)).subarray(last.length);
      return Buffer.concat([stream.push(tail), stream.finish()]);
    },
  };
}

export async function decodeStream(
  stream: Stream<Int8Array>,
  sourced: SourcedCode,
  decoder: Decoder,
  path: string | undefined,
  flags: Interpretation & Printing & { readonly output?: string },
): Promise<void> {
  const { code } = sourced;
  const llrsOf = inputLlrs(code, decoder, flags);
  const direct = {
    push: (values: Float64Array) => stream.push(llrsOf(values)),
    finish: () => stream.finish(),
  };
  const diagnosis = new Diagnosis(sourced, decoder, flags);
  const windows = new Cutter(new Float64Array(streamWindow(code)) as Float64Array);
  const pieces = mapFrames(readCheckedPieces(sourceOf(path, flags), flags.format), (piece) => {
    if (diagnosis.isOpen)
      for (const values of windows.push(adjust(piece, flags))) diagnosis.see({ values, code });
    return piece;
  });
  await withOutput(flags.output, (write) =>
    pipeStream(pieces, flags, write, findsScale(flags) ? inRuns(stream, llrsOf) : direct),
  );
  diagnosis.finish();
  if (diagnosis.found) throw misfit(code);
}

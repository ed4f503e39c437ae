import type { Code, Decoder } from "../../src/core/code.ts";
import { InputError, UnmetError } from "../../src/input/errors.ts";
import { decodedOf } from "../../src/library/codec.ts";
import { byteLength, getBit } from "../../src/math/algebra/bits.kernel.ts";
import type { SourcedCode } from "../../src/registry/code-source.ts";
import { type Write, withOptionalOutput, withOutput } from "../io/files.ts";
import { loadChannel } from "../options/code.ts";
import { framesOfAnyLength } from "./any-length.ts";
import { type Batches, mapFrames } from "./batches.ts";
import { Diagnosis, misfit } from "./diagnose.ts";
import { framesByLine, framesOfStream, isStream } from "./drifting.ts";
import { framesWithEstimates } from "./early.ts";
import { erasedPageFault } from "./erased-page.ts";
import { type HardFormat, isHard } from "./formats.ts";
import { readHardFrames, readSoftFrames } from "./read.ts";
import { frameReceiver, type Interpretation, type Received, signsOf, sourceOf } from "./receive.ts";
import { firstBytes, framePrinter, pipeFrames } from "./write.ts";

export interface DecodeFlags extends Interpretation {
  readonly output?: string;
  readonly outputFormat: HardFormat;
  readonly report?: string;
  readonly early?: string;
  readonly pad?: true;
  readonly length?: number;
}

/** After this many, failed frames are only counted. */
const NAMED_FAILURES = 10;

/** `shortened` is the frame's own code, where that is not the whole one. */
type Reception = Received & { readonly shortened?: Code };

function reporter(whole: Code, decoder: Decoder): (frame: number, received: Reception) => string {
  const encoder = whole.createEncoder();
  const codeword = new Uint8Array(byteLength(whole.sentBits));
  return (frame, { message, status, values, place, shortened }) => {
    const code = shortened ?? whole;
    const { ok, iterations } = decodedOf(decoder, message, status);
    (shortened?.createEncoder() ?? encoder).encode(message, codeword);
    const corrected = values.filter(
      (value, bit) => value !== 0 && Number(value < 0) !== getBit(codeword, bit),
    );
    const bitsCorrected = ok && values.length === code.sentBits ? corrected.length : null;
    const line = {
      frame,
      status: ok ? "ok" : "failed",
      iterations,
      bitsCorrected,
      ...place,
      ...decoder.verdict?.(),
    };
    return `${JSON.stringify(line)}\n`;
  };
}

/** Decodes input that is cut into frames. Every frame is written, and then any failure is thrown. */
export async function decodeFrames(
  sourced: SourcedCode,
  decoder: Decoder,
  path: string | undefined,
  flags: DecodeFlags,
): Promise<void> {
  const { code } = sourced;
  const diagnosis = new Diagnosis(sourced, decoder, flags);
  const { format } = flags;
  const channel = flags.channel === undefined ? undefined : loadChannel(flags.channel, code);
  if (flags.stream && channel?.follow === undefined)
    throw new InputError("--stream follows frames that drift, so it needs --channel with indel or deletion.");
  const receive = frameReceiver(code, decoder, flags, channel);
  const input = {
    ...sourceOf(path, flags),
    length: channel?.sampleCount ?? code.sentBits,
    pad: flags.pad ?? false,
  };
  let frames = 0;
  let failures = 0;
  let misfits = 0;

  const receptions = (writeEarly?: Write): Batches<Reception> => {
    if (writeEarly !== undefined)
      return mapFrames(framesWithEstimates(code, decoder, input, flags, writeEarly), receive);
    if (channel?.follow !== undefined && isStream(flags))
      return framesOfStream(path, flags, channel.follow(code, decoder));
    if (channel?.lengths !== undefined) return framesByLine(path, flags, receive);
    if (code.lengths !== undefined && channel === undefined && !flags.pad) {
      return framesOfAnyLength(code, input, format, "codeword", (shortened) => {
        const receiveShort = frameReceiver(
          shortened,
          shortened.createDecoder(decoder.settings),
          flags,
          undefined,
        );
        return (values) => ({ ...receiveShort(values), shortened });
      });
    }
    return isHard(format)
      ? mapFrames(readHardFrames(input, format), (bits) => receive(signsOf(bits, input.length)))
      : mapFrames(readSoftFrames(input, format), receive);
  };
  const run = async (write: Write, writeReport?: Write, writeEarly?: Write): Promise<void> => {
    const reportLine = writeReport && reporter(code, decoder);
    const printer = framePrinter(flags, "messages");
    const decodeFrame = async (received: Reception): Promise<Uint8Array> => {
      frames++;
      if (received.fault !== undefined) misfits++;
      if (received.status < 0 && ++failures <= NAMED_FAILURES) {
        const fault = received.fault ?? erasedPageFault(code, received.values);
        console.error(`Frame ${frames} failed to decode${fault === undefined ? "." : `: ${fault}`}`);
      }
      diagnosis.see(received);
      if (reportLine !== undefined) await writeReport?.(reportLine(frames, received));
      return printer.print(received.message, (received.shortened ?? code).messageBits);
    };
    await pipeFrames(receptions(writeEarly), write, decodeFrame);
    await write(printer.finish());
  };
  await withOutput(flags.output, (write) =>
    withOptionalOutput(flags.report, (writeReport) =>
      withOptionalOutput(flags.early, (writeEarly) =>
        run(firstBytes(write, flags.length), writeReport, writeEarly),
      ),
    ),
  );
  diagnosis.finish();
  if (failures > 0) {
    const advice =
      misfits > frames / 2
        ? " Each line was taken for a frame. If line ends mean nothing, give --stream."
        : " No usual slip makes them decode.";
    const hint = failures === frames && !diagnosis.found ? advice : "";
    throw new UnmetError(
      `${failures} of ${frames} frames could not be decoded. The output holds the best guess for each.${hint}`,
    );
  }
  if (diagnosis.found) throw misfit(code);
}

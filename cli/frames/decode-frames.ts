import { frameBinding } from "../../generator/runtime/frames.ts";
import type { EngineChoice } from "../../generator/simulation/engine.ts";
import type { Channel } from "../../src/channels/channel.ts";
import type { Code, Decoder } from "../../src/core/code.ts";
import { InputError, UnmetError } from "../../src/input/errors.ts";
import type { SourcedCode } from "../../src/registry/code-source.ts";
import { type Batches, mapFrames } from "../../src/samples/batches.ts";
import { type HardFormat, isHard } from "../../src/samples/formats.ts";
import { type Write, withOptionalOutput, withOutput } from "../io/files.ts";
import { loadChannel } from "../options/code.ts";
import { framesOfAnyLength } from "./any-length.ts";
import { decodeBlocks } from "./decode-blocks.ts";
import { Diagnosis, misfit } from "./diagnose.ts";
import { framesByLine, framesOfStream, isStream } from "./drifting.ts";
import { framesWithEstimates } from "./early.ts";
import { Engine } from "./engine.ts";
import { erasedPageFault } from "./erased-page.ts";
import type { FrameInput } from "./raw.ts";
import { readHardFrames, readSoftFrames } from "./read.ts";
import {
  asFrames,
  type DecodedFrames,
  frameReceiver,
  type Interpretation,
  messageOf,
  type Received,
  signsOf,
  sourceOf,
} from "./receive.ts";
import { reporter } from "./report.ts";
import { firstBytes, framePrinter, pipeFrames } from "./write.ts";

export interface DecodeFlags extends Interpretation {
  readonly output?: string;
  readonly outputFormat: HardFormat;
  readonly report?: string;
  readonly early?: string;
  readonly pad?: true;
  readonly length?: number;
  readonly engine: EngineChoice;
}

/** After this many, failed frames are only counted. */
const NAMED_FAILURES = 10;

/** For what the kernels do not take: a channel, early estimates, varying lengths or floating-point decoders. */
function decodeSingly(
  code: Code,
  decoder: Decoder,
  input: FrameInput,
  flags: DecodeFlags,
  channel: Channel | undefined,
  writeEarly: Write | undefined,
): Batches<DecodedFrames> {
  const { format } = flags;
  const receive = frameReceiver(code, decoder, flags, channel);
  const whole = (batches: Batches<Received>): Batches<DecodedFrames> =>
    mapFrames(batches, (received) => asFrames(code, received));
  if (writeEarly !== undefined)
    return whole(mapFrames(framesWithEstimates(code, decoder, input, flags, writeEarly), receive));
  if (channel?.follow !== undefined && isStream(flags))
    return whole(framesOfStream(input.path, flags, channel.follow(code, decoder)));
  if (channel?.lengths !== undefined) return whole(framesByLine(input.path, flags, receive));
  if (code.lengths !== undefined && channel === undefined && !flags.pad) {
    return framesOfAnyLength(code, input, format, "codeword", (shortened) => {
      const receiveShort = frameReceiver(
        shortened,
        shortened.createDecoder(decoder.settings),
        flags,
        undefined,
      );
      return (values) => asFrames(shortened, receiveShort(values));
    });
  }
  return whole(
    isHard(format)
      ? mapFrames(readHardFrames(input, format), (bits) => receive(signsOf(bits, input.length)))
      : mapFrames(readSoftFrames(input, format), receive),
  );
}

function takesBlocks(code: Code, decoder: Decoder, { channel, early, pad, report }: DecodeFlags): boolean {
  if (channel !== undefined || early !== undefined || decoder.decodeFloat !== undefined) return false;
  return (
    (code.lengths === undefined || pad === true) && (decoder.verdict === undefined || report === undefined)
  );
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
  const channel = flags.channel === undefined ? undefined : loadChannel(flags.channel, code);
  if (flags.stream && channel?.follow === undefined)
    throw new InputError("--stream follows frames that drift, so it needs --channel with indel or deletion.");
  const inBlocks = takesBlocks(code, decoder, flags);
  if (!inBlocks && flags.engine !== "auto" && flags.engine !== "model")
    throw new InputError(
      `--engine ${flags.engine} takes only integer decoders and frames of one length, with no --channel or --early.`,
    );
  const engine = new Engine({ sourced, options: decoder.settings, choice: flags.engine }, frameBinding(code));
  const input = {
    ...sourceOf(path, flags),
    length: channel?.sampleCount ?? code.sentBits,
    pad: flags.pad ?? false,
  };
  let frames = 0;
  let failures = 0;
  let misfits = 0;

  const count = (decoded: DecodedFrames): void => {
    const { status, valuesOf } = decoded;
    if (decoded.fault !== undefined) misfits++;
    for (let frame = 0; frame < status.length; frame++) {
      const verdict = status[frame] as number;
      if (verdict < 0 && ++failures <= NAMED_FAILURES) {
        const fault = decoded.fault ?? erasedPageFault(code, valuesOf(frame));
        console.error(
          `Frame ${frames + frame + 1} failed to decode${fault === undefined ? "." : `: ${fault}`}`,
        );
      }
      if (diagnosis.isOpen)
        diagnosis.see({
          code: decoded.code,
          values: valuesOf(frame),
          status: verdict,
          message: messageOf(decoded, frame),
        });
    }
    frames += status.length;
  };
  const run = async (write: Write, writeReport?: Write, writeEarly?: Write): Promise<void> => {
    const reportLines = writeReport && reporter(code, decoder);
    const printer = framePrinter(flags, "messages");
    const batches = inBlocks
      ? decodeBlocks(code, decoder, input, flags, engine)
      : decodeSingly(code, decoder, input, flags, channel, writeEarly);
    await pipeFrames(batches, write, async (decoded) => {
      if (reportLines !== undefined) await writeReport?.(reportLines(decoded, frames));
      count(decoded);
      return printer.printMany(decoded.messages, decoded.code.messageBits);
    });
    await write(printer.finish());
  };
  await engine.during(() =>
    withOutput(flags.output, (write) =>
      withOptionalOutput(flags.report, (writeReport) =>
        withOptionalOutput(flags.early, (writeEarly) =>
          run(firstBytes(write, flags.length), writeReport, writeEarly),
        ),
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

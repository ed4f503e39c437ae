import { DEFRAMER_BINDING, type FoundPacket } from "../../generator/runtime/deframer.ts";
import type { DecoderOptions } from "../../src/core/code.ts";
import { openDeframer } from "../../src/framing/deframer.ts";
import { UnmetError } from "../../src/input/errors.ts";
import type { SourcedCode } from "../../src/registry/code-source.ts";
import { mapFrames } from "../../src/samples/batches.ts";
import { withOptionalOutput, withOutput } from "../io/files.ts";
import type { DecodeFlags } from "./decode-frames.ts";
import { whyUnheard } from "./diagnose.ts";
import { Engine } from "./engine.ts";
import { readSamples, samplesIn } from "./samples.ts";
import { Search } from "./search.ts";
import { formatFrame, pipeFrames } from "./write.ts";

/** Where no packet is found, slips are tried on so many of the first samples. */
const HEAD_SAMPLES = 2 ** 18;

function reportLine(
  frame: number,
  { payload, position, inverted, corrected, iterations }: FoundPacket,
): string {
  const line = { frame, status: "ok", iterations, position, inverted, corrected, length: payload.length };
  return `${JSON.stringify(line)}\n`;
}

/** Searches input that has no frame boundaries, and writes the payload of each packet that decodes. */
export async function findPackets(
  sourced: SourcedCode,
  options: DecoderOptions,
  path: string | undefined,
  flags: DecodeFlags,
): Promise<void> {
  const engine = new Engine({ sourced, options, choice: flags.engine }, DEFRAMER_BINDING);
  const search = new Search(openDeframer(sourced.code, options), engine, samplesIn(path, flags.format));
  const head = new Float32Array(HEAD_SAMPLES);
  let [frames, kept] = [0, 0];
  const batches = mapFrames(readSamples(path, flags.format, flags.bitOrder), (samples) => {
    const wanted = samples.subarray(0, HEAD_SAMPLES - kept);
    head.set(wanted, kept);
    kept += wanted.length;
    return samples;
  });
  await engine.during(() =>
    withOutput(flags.output, (write) =>
      withOptionalOutput(flags.report, async (writeReport) => {
        const print = async (packets: readonly FoundPacket[]): Promise<Uint8Array> => {
          for (const [index, packet] of packets.entries())
            await writeReport?.(reportLine(frames + index + 1, packet));
          frames += packets.length;
          return Buffer.concat(
            packets.map(({ payload }) =>
              formatFrame(payload, 8 * payload.length, flags.outputFormat, flags.bitOrder),
            ),
          );
        };
        await pipeFrames(search.packetsIn(batches), write, print);
        await write(await print(search.finish()));
      }),
    ),
  );
  if (frames === 0)
    throw new UnmetError(`no packet was found. ${whyUnheard(sourced, head.subarray(0, kept), flags)}`);
}

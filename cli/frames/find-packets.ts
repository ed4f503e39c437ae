import type { DecoderOptions } from "../../src/core/code.ts";
import { openDeframer, type Packet } from "../../src/framing/deframer.ts";
import { UnmetError } from "../../src/input/errors.ts";
import type { SourcedCode } from "../../src/registry/code-source.ts";
import { withOptionalOutput, withOutput } from "../io/files.ts";
import type { DecodeFlags } from "./decode-frames.ts";
import { readPieces } from "./read.ts";
import { formatFrame, pipeFrames } from "./write.ts";

/** Searches input that has no frame boundaries, and writes the payload of each packet that decodes. */
export async function findPackets(
  { code }: SourcedCode,
  options: DecoderOptions,
  path: string | undefined,
  flags: DecodeFlags,
): Promise<void> {
  const deframer = openDeframer(code, options);
  let frame = 0;
  await withOutput(flags.output, (write) =>
    withOptionalOutput(flags.report, async (writeReport) => {
      const print = async (packets: readonly Packet[]): Promise<Uint8Array> => {
        for (const { payload, position, inverted, corrected, iterations } of packets) {
          const line = {
            frame: ++frame,
            status: "ok",
            iterations,
            position,
            inverted,
            corrected,
            length: payload.length,
          };
          await writeReport?.(`${JSON.stringify(line)}\n`);
        }
        return Buffer.concat(
          packets.map(({ payload }) =>
            formatFrame(payload, 8 * payload.length, flags.outputFormat, flags.bitOrder),
          ),
        );
      };
      await pipeFrames(readPieces(path, flags.format, flags.bitOrder), write, (samples) =>
        print(deframer.push(samples)),
      );
      await write(await print(deframer.finish()));
    }),
  );
  if (frame === 0)
    throw new UnmetError("no packet was found. Check the CODE and --format, and give one sample a bit.");
}

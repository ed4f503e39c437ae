import type { Code, Decoder } from "../../src/core/code.ts";
import { UnmetError } from "../../src/input/errors.ts";
import { packetReceiver } from "../../src/stages/packet/receiver.ts";
import { withOptionalOutput, withOutput } from "../io/files.ts";
import type { DecodeFlags } from "./decode-frames.ts";
import { readPieces } from "./read.ts";
import { formatFrame, pipeFrames } from "./write.ts";

/** Searches input that has no frame boundaries, and writes the payload of each packet that decodes. */
export async function findPackets(
  code: Code,
  decoder: Decoder,
  path: string | undefined,
  flags: DecodeFlags,
): Promise<void> {
  const receive = packetReceiver(code, decoder);
  let frame = 0;
  await withOutput(flags.output, (write) =>
    withOptionalOutput(flags.report, (writeReport) =>
      pipeFrames(readPieces(path, flags.format, flags.bitOrder), write, async (samples) => {
        const packets = receive(samples);
        for (const { position, inverted, iterations } of packets) {
          frame++;
          await writeReport?.(`${JSON.stringify({ frame, status: "ok", iterations, position, inverted })}\n`);
        }
        return Buffer.concat(
          packets.map(({ payload }) =>
            formatFrame(payload, code.messageBits, flags.outputFormat, flags.bitOrder),
          ),
        );
      }),
    ),
  );
  if (frame === 0)
    throw new UnmetError("no packet was found. Check the CODE and --format, and give one sample a bit.");
}

import type { Command } from "commander";
import { byteLength } from "../src/math/algebra/bits.kernel.ts";
import { HARD_FORMATS, type HardFormat, readHardFrames } from "./frames/read.ts";
import { encodeStream } from "./frames/stream.ts";
import { formatFrame, pipeFrames } from "./frames/write.ts";
import { withOutput } from "./io/files.ts";
import { addCodeArgument, type CodeFlags, loadCode } from "./options/code.ts";
import { addExamples, choiceOption } from "./options/common.ts";

interface Flags extends CodeFlags {
  readonly output?: string;
  readonly format: HardFormat;
  readonly outputFormat?: HardFormat;
  readonly pad?: true;
}

async function encode(text: string, path: string | undefined, flags: Flags): Promise<void> {
  const { code } = loadCode(text, flags);
  const { messageBits, sentBits } = code;
  const encoder = code.createEncoder();
  const stream = encoder.openStream?.();
  if (stream !== undefined)
    return withOutput(flags.output, (write) => encodeStream(stream, path, flags, write));
  const messages = readHardFrames({ path, length: messageBits, pad: flags.pad ?? false }, flags.format);
  // A file of ordinary bytes would lose its bits in these places without a word.
  let unwarnedPadding = flags.format === "bytes" ? 0xff >> (messageBits % 8 || 8) : 0;
  await withOutput(flags.output, (write) =>
    pipeFrames(messages, write, (message) => {
      if (((message.at(-1) ?? 0) & unwarnedPadding) !== 0) {
        console.error(
          `A message has ${messageBits} bits, so the last ${8 - (messageBits % 8)} of every ${message.length} bytes are not sent.`,
        );
        unwarnedPadding = 0;
      }
      const codeword = new Uint8Array(byteLength(sentBits));
      encoder.encode(message, codeword);
      return formatFrame(codeword, sentBits, flags.outputFormat ?? flags.format);
    }),
  );
}

export function define(command: Command): void {
  addCodeArgument(command.description("encode messages with the model"))
    .argument("[in]", "a file of messages (default: standard input)")
    .option("-o, --output <file>", "where to write the codewords (default: standard output)")
    .addOption(
      choiceOption("--format <format>", "hex and bits are text, a frame a line", HARD_FORMATS).default(
        "bytes",
      ),
    )
    .addOption(choiceOption("--output-format <format>", "where it differs from --format", HARD_FORMATS))
    .option("--pad", "fill a short last frame of bytes with zeros")
    .action(encode);
  addExamples(command, "echo 0123456789abcdef | parityforge encode ccsds-tc128 --format hex");
}

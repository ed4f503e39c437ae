import type { Command } from "commander";
import { InputError } from "../src/input/errors.ts";
import { byteLength } from "../src/math/algebra/bits.kernel.ts";
import { type BitOrder, bitOrderOption, HARD_FORMATS, type HardFormat } from "./frames/formats.ts";
import { readHardFrames } from "./frames/read.ts";
import { encodeStream } from "./frames/stream.ts";
import { framePrinter, pipeFrames } from "./frames/write.ts";
import { sourceName, withOutput } from "./io/files.ts";
import { addCodeArgument, type CodeFlags, loadCode } from "./options/code.ts";
import { addExamples, choiceOption } from "./options/common.ts";

interface Flags extends CodeFlags {
  readonly output?: string;
  readonly format: HardFormat;
  readonly outputFormat?: HardFormat;
  readonly bitOrder?: BitOrder;
  readonly pad?: true;
}

/** Pad bits are not sent. In raw bytes they are data. In hex, which was written a frame at a time, they may be litter. */
function paddingCheck(
  messageBits: number,
  path: string | undefined,
  format: HardFormat,
): (message: Uint8Array) => void {
  let mask = 0xff >> (messageBits % 8 || 8);
  let frames = 0;
  return (message) => {
    frames++;
    if (((message.at(-1) ?? 0) & mask) === 0) return;
    const cause = `${sourceName(path)}, frame ${frames}: a message has ${messageBits} bits, and the ${8 - (messageBits % 8)} pad bits after them are not all 0`;
    if (format === "bytes")
      throw new InputError(`${cause}, so data would be lost. To send a file, use --format packed.`);
    console.error(`parityforge: note: ${cause}. They are not sent.`);
    mask = 0;
  };
}

async function encode(text: string, path: string | undefined, given: Flags): Promise<void> {
  const flags = { outputFormat: given.format, ...given };
  const { code } = loadCode(text, flags);
  const { messageBits, sentBits } = code;
  const encoder = code.createEncoder();
  const stream = encoder.openStream?.();
  if (stream !== undefined)
    return withOutput(flags.output, (write) => encodeStream(stream, path, flags, write));
  const input = { path, bitOrder: flags.bitOrder, length: messageBits, pad: flags.pad ?? false };
  const checkPadding = paddingCheck(messageBits, path, flags.format);
  const printer = framePrinter(flags, "codewords");
  await withOutput(flags.output, async (write) => {
    await pipeFrames(readHardFrames(input, flags.format), write, (message) => {
      checkPadding(message);
      const codeword = new Uint8Array(byteLength(sentBits));
      encoder.encode(message, codeword);
      return printer.print(codeword, sentBits);
    });
    await write(printer.finish());
  });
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
    .addOption(bitOrderOption())
    .option("--pad", "fill a short last frame of raw input with zeros")
    .action(encode);
  addExamples(command, "echo 0123456789abcdef | parityforge encode ccsds-tc128 --format hex");
}

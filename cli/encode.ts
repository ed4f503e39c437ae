import type { Command } from "commander";
import { ChainCode } from "../src/core/chain/code.ts";
import type { Code } from "../src/core/code.ts";
import { InputError } from "../src/input/errors.ts";
import { byteLength } from "../src/math/algebra/bits.kernel.ts";
import { packBits } from "../src/math/algebra/bits.ts";
import { mapFrames } from "../src/samples/batches.ts";
import { type BitOrder, HARD_FORMATS, type HardFormat } from "../src/samples/formats.ts";
import { framesOfAnyLength } from "./frames/any-length.ts";
import { bitOrderOption } from "./frames/bit-order.ts";
import { linkFrames } from "./frames/link-frames.ts";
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
  path: string | undefined,
  format: HardFormat,
): (message: Uint8Array, messageBits: number) => void {
  let noted = false;
  let frames = 0;
  return (message, messageBits) => {
    frames++;
    if (noted || ((message.at(-1) ?? 0) & (0xff >> (messageBits % 8 || 8))) === 0) return;
    const cause = `${sourceName(path)}, frame ${frames}: a message has ${messageBits} bits, and the ${8 - (messageBits % 8)} pad bits after them are not all 0`;
    if (format === "bytes")
      throw new InputError(`${cause}, so data would be lost. To send a file, use --format packed.`);
    console.error(`parityforge: note: ${cause}. They are not sent.`);
    noted = true;
  };
}

async function encode(text: string, path: string | undefined, given: Flags): Promise<void> {
  const flags = { outputFormat: given.format, ...given };
  const { code } = loadCode(text, flags);
  const stream = code.createEncoder().openStream?.();
  if (stream !== undefined)
    return withOutput(flags.output, (write) => encodeStream(stream, path, flags, write));
  const input = { path, bitOrder: flags.bitOrder, length: code.messageBits, pad: flags.pad ?? false };
  const checkPadding = paddingCheck(path, flags.format);
  const printer = framePrinter(flags, "codewords");
  const encoderOf = (some: Code): ((message: Uint8Array) => Uint8Array) => {
    const encoder = some.createEncoder();
    return (message) => {
      checkPadding(message, some.messageBits);
      const codeword = new Uint8Array(byteLength(some.sentBits));
      encoder.encode(message, codeword);
      return printer.print(codeword, some.sentBits);
    };
  };
  const codewords =
    code instanceof ChainCode && code.isLink
      ? linkFrames(code, input, flags.format, printer)
      : code.lengths === undefined || flags.pad
        ? mapFrames(readHardFrames(input, flags.format), encoderOf(code))
        : framesOfAnyLength(code, input, flags.format, "message", (shortened) => {
            const encodeFrame = encoderOf(shortened);
            return (signs) => encodeFrame(packBits(signs.map((sign) => Number(sign < 0))));
          });
  await withOutput(flags.output, async (write) => {
    await pipeFrames(codewords, write, (printed) => printed);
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

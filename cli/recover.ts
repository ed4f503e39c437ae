import type { Command } from "commander";
import { askPair, askSensor } from "../src/compression/distributed/requests.ts";
import { createServer } from "../src/compression/distributed/server.ts";
import { sourceSettings } from "../src/compression/distributed/settings.ts";
import { InputError, UnmetError } from "../src/input/errors.ts";
import { asSourceCode } from "../src/library/source-codec.ts";
import { byteLength } from "../src/math/algebra/bits.kernel.ts";
import { checkDecoderOptions } from "../src/registry/decoders.ts";
import type { Batches } from "../src/samples/batches.ts";
import { HARD_FORMATS, type HardFormat } from "../src/samples/formats.ts";
import { readHardFrames } from "./frames/read.ts";
import { framePrinter, pipeFrames } from "./frames/write.ts";
import { isStandardStream, sourceName, withOutput } from "./io/files.ts";
import { addCodeArgument, type CodeFlags, loadCode } from "./options/code.ts";
import { addExamples, choiceOption, integerOption } from "./options/common.ts";

interface Flags extends CodeFlags {
  readonly output?: string;
  readonly format: HardFormat;
  readonly side?: string;
  readonly previous?: true;
  readonly pair?: string;
  readonly iterations?: number;
}

async function* oneByOne(batches: Batches<Uint8Array>): AsyncGenerator<Uint8Array, undefined> {
  for await (const batch of batches) yield* batch;
}

async function recover(text: string, path: string | undefined, flags: Flags): Promise<void> {
  const { format, side, pair, previous, iterations } = flags;
  if ([side, pair, previous].filter((given) => given !== undefined).length !== 1)
    throw new InputError("say what the server knows: give one of --side FILE, --previous and --pair FILE.");
  const otherPath = side ?? pair;
  if (otherPath === "-" && isStandardStream(path))
    throw new InputError("only one input can be standard input.");
  const code = asSourceCode(loadCode(text, flags).code);
  const { messageBits, sentBits } = code;
  const server = createServer(code.createBlindDecoder(sourceSettings(checkDecoderOptions({ iterations }))));
  const frames = (from: string | undefined, length: number): Batches<Uint8Array> =>
    readHardFrames(
      { path: from, length, pad: false, received: length === sentBits && format === "packed" },
      format,
    );
  const others =
    otherPath === undefined
      ? undefined
      : oneByOne(frames(otherPath, pair === undefined ? messageBits : sentBits));
  const printer = framePrinter({ outputFormat: format }, "messages");
  let last: Uint8Array = new Uint8Array(byteLength(messageBits));
  let [count, bytes] = [0, [0, 0]];

  const answer = (
    stream: Uint8Array,
    other: Uint8Array,
  ): [readonly Uint8Array[] | undefined, readonly number[]] => {
    if (pair !== undefined) {
      const { readings, bytes } = askPair(server, stream, other, code.keys.share ?? 0.5);
      return [readings, bytes];
    }
    const { reading, bytes } = askSensor(server, other, stream);
    return [reading && [reading], [bytes]];
  };
  const convert = async (stream: Uint8Array): Promise<Uint8Array> => {
    count++;
    const other = others === undefined ? last : (await others.next()).value;
    if (other === undefined)
      throw new InputError(`${sourceName(otherPath)} has no frame ${count}. It needs one for each stream.`);
    const [readings, asked] = answer(stream, other);
    if (readings === undefined)
      throw new UnmetError(`no reading fits stream ${count}: it is damaged, too short, or of another code.`);
    last = readings[0] as Uint8Array;
    bytes = asked.map((more, sensor) => more + (bytes[sensor] as number));
    return Buffer.concat(readings.map((reading) => printer.print(reading, messageBits)));
  };
  try {
    await withOutput(flags.output, async (write) => {
      await pipeFrames(frames(path, sentBits), write, convert);
      await write(printer.finish());
      // Side information may be left over, but a second sensor's readings would be lost.
      if (pair !== undefined && (await others?.next())?.done === false)
        throw new InputError(
          `${sourceName(pair)} has more than the ${count} streams of ${sourceName(path)}. They must pair up.`,
        );
    });
  } finally {
    await others?.return(undefined);
  }
  if (count === 0) return;
  const rates = bytes.map((sent) => ((8 * sent) / (count * messageBits)).toFixed(3));
  console.error(`${count} frames needed ${bytes.join(" + ")} bytes: ${rates.join(" + ")} bits a bit.`);
}

export function define(command: Command): void {
  addCodeArgument(
    command.description("recover a sensor's readings from as little of their streams as will do"),
  )
    .argument("[in]", "streams, as `encode` writes them (default: standard input)")
    .option("-o, --output <file>", "where to write the readings (default: standard output)")
    .addOption(
      choiceOption(
        "--format <format>",
        "of every file; hex and bits are a frame a line",
        HARD_FORMATS,
      ).default("bytes"),
    )
    .option("--side <file>", "for each stream, a reading like the one that is sought")
    .option("--previous", "take the reading before as side information, and zeros for the first")
    .option("--pair <file>", "a second sensor's streams; the two sensors' readings are written in turn")
    .addOption(integerOption("--iterations <n>", "the most for each attempt (default: 60)", 1, 10_000))
    .action(recover);
  addExamples(
    command,
    "parityforge recover syndrome:code=ccsds-tc512 streams.bin --side neighbour.bin -o readings.bin",
  );
}

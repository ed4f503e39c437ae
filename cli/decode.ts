import type { Command } from "commander";
import { ENGINE_CHOICES } from "../generator/simulation/engine.ts";
import { ChainCode } from "../src/core/chain/code.ts";
import { InputError } from "../src/input/errors.ts";
import { optionsOver } from "../src/registry/decoders.ts";
import { HARD_FORMATS, type HardFormat, isHard, SOFT_FORMATS } from "../src/samples/formats.ts";
import { bitOrderOption } from "./frames/bit-order.ts";
import { type DecodeFlags, decodeFrames } from "./frames/decode-frames.ts";
import { findPackets } from "./frames/find-packets.ts";
import { decodeStream } from "./frames/stream.ts";
import { claimOutput } from "./io/places.ts";
import { withReadingProgress } from "./io/reading-progress.ts";
import { addCodeArgument, type CodeFlags, loadCode } from "./options/code.ts";
import {
  addDecoderOptions,
  addExamples,
  choiceOption,
  decoderOptionsOf,
  integerOption,
  numberOption,
} from "./options/common.ts";

interface Flags extends CodeFlags, Omit<DecodeFlags, "outputFormat"> {
  readonly outputFormat?: HardFormat;
  readonly find?: true;
}

function refuseFlags(flags: Flags, names: readonly (keyof Flags)[], reason: string): void {
  const given = names.find((name) => flags[name] !== undefined);
  if (given !== undefined) throw new InputError(`--${given} cannot be used here: ${reason}.`);
}

async function decode(text: string, path: string | undefined, given: Flags, command: Command): Promise<void> {
  const { format, outputFormat = isHard(format) ? format : format === "llr" ? "hex" : "bytes" } = given;
  const flags = { ...given, outputFormat };
  if (flags.output === undefined) claimOutput(undefined, "the messages");
  if (outputFormat !== "packed") refuseFlags(flags, ["length"], "it cuts a file that is written as packed");
  const sourced = loadCode(text, flags);
  const { code } = sourced;
  const options = optionsOver(flags.channel, code, decoderOptionsOf(command));
  const decoder = code.createDecoder(options);
  if (decoder.estimate === undefined)
    refuseFlags(flags, ["early"], "it needs a code that gives early estimates, such as icg");
  if (flags.early !== undefined) refuseFlags(flags, ["channel"], "early estimates are made from LLRs");
  // Frames that vary in length can be told apart only by a search.
  if (flags.find || (code instanceof ChainCode && code.frame !== code.chain)) {
    refuseFlags(flags, ["length"], "--find writes whole payloads");
    refuseFlags(
      flags,
      ["channel", "stream", "scale", "invert"],
      "--find works out the polarity and scale itself",
    );
    return findPackets(sourced, options, path, flags);
  }
  const stream = decoder.openStream?.();
  if (stream === undefined) return decodeFrames(sourced, decoder, path, flags);
  refuseFlags(flags, ["report", "channel", "stream", "length"], `${code.name} has no frames`);
  return decodeStream(stream, sourced, decoder, path, flags);
}

export function define(command: Command): void {
  const formats = [...HARD_FORMATS, ...SOFT_FORMATS];
  addCodeArgument(command.description("decode frames"))
    .argument("[in]", "a file of received frames (default: standard input)")
    .option("-o, --output <file>", "where to write the messages (default: standard output)")
    .addOption(
      choiceOption("--format <format>", "hex, bits and llr are text, a frame a line", formats).default(
        "bytes",
      ),
    )
    .addOption(
      choiceOption("--output-format <format>", "default: the input's; hex for llr; else bytes", HARD_FORMATS),
    )
    .addOption(bitOrderOption())
    .option("--channel <channel>", "take the input as samples of this channel, such as bsc:p=0.05")
    .option("--stream", "with an indel channel: line ends mean nothing, so find the frames")
    .option("--find", "search a stream of samples for the packets of a link or a packet: CODE")
    .option("--invert", "the input has 0 and 1 swapped")
    .addOption(
      numberOption("--scale <x>", "multiply the input by this (default: what floats need)", {
        min: 1e-9,
        max: 1e9,
      }),
    )
    .option("--report <file>", "write a JSON line for each frame")
    .option("--early <file>", "also write early estimates, as bits, while each frame arrives")
    .addOption(choiceOption("--engine <name>", "all give the same bits", ENGINE_CHOICES).default("auto"))
    .option("--pad", "fill a short last frame of raw input")
    .addOption(
      integerOption(
        "--length <bytes>",
        "with packed output: the length of the file that was sent",
        0,
        Number.MAX_SAFE_INTEGER,
      ),
    );
  addExamples(
    addDecoderOptions(command).action((text: string, path: string | undefined, flags: Flags) =>
      withReadingProgress(path, flags.output, () => decode(text, path, flags, command)),
    ),
    "parityforge decode ccsds-tc128 frames.txt --format llr --output-format hex",
    "demodulator | parityforge decode ccsds-tc512 --format f32 --report frames.jsonl > messages.bin",
  );
}

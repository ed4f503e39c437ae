import type { Command } from "commander";
import { InputError } from "../../src/input/errors.ts";
import { packSigns } from "../../src/math/algebra/bits.ts";
import { Random } from "../../src/math/random.ts";
import { HARD_FORMATS, type HardFormat } from "../../src/samples/formats.ts";
import { readHardFrames } from "../frames/read.ts";
import { formatFrame, pipeFrames } from "../frames/write.ts";
import { withOutput } from "../io/files.ts";
import { addCodeArgument, type CodeFlags, loadChannel, loadCode } from "../options/code.ts";
import { addExamples, choiceOption, seedOption } from "../options/common.ts";

interface ApplyFlags extends CodeFlags {
  readonly channel: string;
  readonly output?: string;
  readonly format: HardFormat;
  readonly outputFormat: "bits" | "llr" | "f32";
  readonly seed: number;
}

function formatSamples(samples: Float32Array, format: ApplyFlags["outputFormat"]): Uint8Array {
  if (format === "f32") return new Uint8Array(samples.slice().buffer);
  if (format === "llr")
    return Buffer.from(`${Array.from(samples, (sample) => Number(sample.toPrecision(6))).join(" ")}\n`);
  if (samples.some((sample) => Math.abs(sample) !== 1))
    throw new InputError("this channel gives more than bits. Use --output-format llr or f32.");
  return formatFrame(packSigns(samples), samples.length, "bits");
}

function apply(text: string, path: string | undefined, flags: ApplyFlags): Promise<void> {
  const { code } = loadCode(text, flags);
  const send = loadChannel(flags.channel, code).open(new Random(flags.seed));
  const codewords = readHardFrames({ path, length: code.sentBits, pad: false, received: true }, flags.format);
  return withOutput(flags.output, (write) =>
    pipeFrames(codewords, write, (codeword) => formatSamples(send(codeword).samples, flags.outputFormat)),
  );
}

export function defineApply(command: Command): void {
  addCodeArgument(command.description("pass codewords through a channel, to test a receiver"))
    .argument("[in]", "a file of codewords (default: standard input)")
    .requiredOption("--channel <channel>", "`simulate --help` lists them")
    .option("-o, --output <file>", "where to write the samples (default: standard output)")
    .addOption(choiceOption("--format <format>", "as for encode", HARD_FORMATS).default("bytes"))
    .addOption(
      choiceOption("--output-format <format>", "bits and llr are text, a frame a line", [
        "bits",
        "llr",
        "f32",
      ]).default("bits"),
    )
    .addOption(seedOption())
    .action(apply);
  addExamples(
    command,
    "parityforge channel apply marker:code=D frames.bin --channel indel:ins=0.02,del=0.02",
  );
}

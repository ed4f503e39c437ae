import { type Command, Option } from "commander";
import { partFor } from "../../generator/choose/choose.ts";
import { portableSource } from "../../generator/folder/portable.ts";
import type { Role } from "../../generator/plan/part.ts";
import type { Reference, Stimulus } from "../../generator/verify/golden-model/stimulus.ts";
import type { Decoder } from "../../src/core/code.ts";
import { flagOf } from "../../src/core/decoding/options.ts";
import { InputError } from "../../src/input/errors.ts";
import { type AnyDecoderSettings, optionsOver } from "../../src/registry/decoders.ts";
import { settlePoint } from "../../src/simulation/simulate.ts";
import { readFolder } from "../folder/read.ts";
import { isFolder, readFileIfPresent } from "../io/files.ts";
import { type CodeFlags, loadCode } from "../options/code.ts";
import {
  addDecoderOptions,
  choiceOption,
  decoderOptionsOf,
  numberOption,
  seedOption,
} from "../options/common.ts";
import { INPUT_FORMATS, type InputFormat, readOwnLlrs } from "./own-llrs.ts";

/** The model that `vectors` and `verify --command` run, and the frames that they give it. */
export interface GoldenModel extends Reference {
  readonly text: string;
  /** The decoder, unless a folder has only an encoder. */
  readonly role: Role;
  readonly stimulus: Stimulus;
}

interface Flags extends CodeFlags {
  readonly channel?: string;
  readonly at?: number;
  readonly seed: number;
  readonly frames?: number;
  readonly invert?: true;
  readonly input?: string;
  readonly inputFormat?: InputFormat;
  readonly fullRange?: true;
}

export function addGoldenModelOptions(command: Command): Command {
  command
    .option(
      "--channel <channel>",
      "draw frames from this, such as awgn:ebn0=2 (default: frames of every kind)",
    )
    .addOption(numberOption("--at <x>", "the channel's main parameter", { min: -1e9, max: 1e9 }))
    .addOption(seedOption())
    .addOption(
      new Option("--input <file>", "your own LLRs, a frame a line, in place of drawn ones").conflicts([
        "channel",
        "at",
      ]),
    )
    .addOption(
      choiceOption("--input-format <format>", "how they are written (default: by the file)", INPUT_FORMATS),
    )
    .option("--invert", "a positive LLR, posterior or message favours 1")
    .option("--full-range", "add frames with every value of the input's width, the most negative too");
  return addDecoderOptions(command);
}

function modelOf(text: string, command: Command): Omit<GoldenModel, "stimulus" | "inverted"> {
  const options = decoderOptionsOf(command);
  if (!isFolder(text)) {
    const { code, source } = loadCode(text, command.opts());
    const decoder = code.createDecoder(optionsOver(command.opts<Flags>().channel, code, options));
    return { text: portableSource(source).text, code, decoder, role: "decoder" };
  }
  const { chosen } = readFolder(text);
  const recorded = partFor(chosen, "decoder")?.model;
  const [given] = Object.keys(options);
  if (recorded !== undefined && given !== undefined)
    throw new InputError(
      `${text} records its own decoder. Drop ${flagOf(given)}, or name a code in place of the folder.`,
    );
  const decoder = recorded ?? chosen.code.createDecoder(options);
  return {
    text: chosen.source.text,
    code: chosen.code,
    decoder,
    role: recorded || given ? "decoder" : "encoder",
  };
}

/** The width of the decoder's input. Only some decoders record it. */
function inputBitsOf({ settings }: Decoder, command: Command): { bits: number; wordBits: number } {
  const { llrBits: recorded }: AnyDecoderSettings = settings;
  const { bits = 8, llrBits = Math.min(8, bits) } = decoderOptionsOf(command);
  return { bits: recorded ?? llrBits, wordBits: recorded ?? 8 };
}

/** `text` is a CODE, or an emitted folder. `usualFrames` are drawn where the user gives no count. */
export async function goldenModelOf(
  text: string,
  command: Command,
  usualFrames: number,
): Promise<GoldenModel> {
  const model = modelOf(text, command);
  const { code, decoder } = model;
  const { channel, at, seed, frames, invert, input, inputFormat, fullRange } = command.opts<Flags>();
  if (inputFormat !== undefined && input === undefined)
    throw new InputError("--input-format goes with --input.");
  const widths = inputBitsOf(decoder, command);
  const ownInput =
    input === undefined
      ? undefined
      : { path: input, format: inputFormat, most: frames ?? Infinity, ...widths };
  const drawsNoise = channel !== undefined || at !== undefined;
  return {
    ...model,
    inverted: invert === true,
    stimulus: {
      seed,
      count: frames ?? usualFrames,
      channel: drawsNoise ? settlePoint(code, { channel, at, file: readFileIfPresent }).channel : undefined,
      own: ownInput && (await readOwnLlrs(ownInput, code, decoder)),
      fullRangeBits: fullRange && widths.bits,
    },
  };
}

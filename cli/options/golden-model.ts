import type { Command } from "commander";
import { partFor } from "../../generator/choose/choose.ts";
import { portableSource } from "../../generator/folder/portable.ts";
import type { Role } from "../../generator/plan/part.ts";
import type { FrameSource } from "../../generator/plan/probes/trace.ts";
import type { Code, Decoder } from "../../src/core/code.ts";
import { flagOf } from "../../src/core/decoding/options.ts";
import { InputError } from "../../src/input/errors.ts";
import { optionsOver } from "../../src/registry/decoders.ts";
import { settlePoint } from "../../src/simulation/simulate.ts";
import { readFolder } from "../folder/read.ts";
import { isFolder, readFileIfPresent } from "../io/files.ts";
import { type CodeFlags, loadCode } from "./code.ts";
import { addDecoderOptions, decoderOptionsOf, numberOption, seedOption } from "./common.ts";

/** The model that `vectors` and `verify --command` run, and the frames that they give it. */
export interface GoldenModel {
  readonly text: string;
  readonly code: Code;
  readonly decoder: Decoder;
  /** The decoder, unless a folder has only an encoder. */
  readonly role: Role;
  readonly frames: FrameSource;
}

interface Flags extends CodeFlags {
  readonly channel?: string;
  readonly at?: number;
  readonly seed: number;
}

export function addGoldenModelOptions(command: Command): Command {
  command
    .option(
      "--channel <channel>",
      "draw frames from this, such as awgn:ebn0=2 (default: frames of every kind)",
    )
    .addOption(numberOption("--at <x>", "the channel's main parameter", { min: -1e9, max: 1e9 }))
    .addOption(seedOption());
  return addDecoderOptions(command);
}

function modelOf(text: string, command: Command): Omit<GoldenModel, "frames"> {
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

/** `text` is a CODE, or an emitted folder. */
export function goldenModelOf(text: string, command: Command): GoldenModel {
  const model = modelOf(text, command);
  const { channel, at, seed } = command.opts<Flags>();
  if (channel === undefined && at === undefined) return { ...model, frames: { seed } };
  return {
    ...model,
    frames: { seed, channel: settlePoint(model.code, { channel, at, file: readFileIfPresent }).channel },
  };
}

import type { Command } from "commander";
import { channelType } from "../src/channels/registry.ts";
import { optionsOver } from "../src/registry/decoders.ts";
import { comparedAt } from "../src/simulation/search.ts";
import { startProgress } from "./io/progress.ts";
import { formatTable, printJson, rounded } from "./io/terminal.ts";
import { addCodeArgument, type CodeFlags, loadCode } from "./options/code.ts";
import {
  addDecoderOptions,
  addExamples,
  decoderOptionsOf,
  integerOption,
  numberOption,
  seedOption,
  workersOption,
} from "./options/common.ts";
import { type OperatingPoint, type Tuned, tune } from "./tune/search.ts";

interface TuneFlags extends CodeFlags {
  readonly channel: string;
  readonly fer?: number;
  readonly errors: number;
  readonly seed: number;
  readonly workers?: number;
  readonly json?: boolean;
}

function print(tuned: Tuned, label: string): void {
  const row = (name: string, { at, lossDb }: OperatingPoint): (string | number)[] => [
    name,
    rounded(at, 3),
    lossDb === null ? "" : Number(lossDb.toFixed(2)),
  ];
  const float = tuned.float === null ? [] : [["float", rounded(tuned.float.at, 3)]];
  console.log(`To reach a frame error rate of ${tuned.fer} on ${tuned.channel}:\n`);
  console.log(
    formatTable([
      ["", label, "loss against float (dB)"],
      ...float,
      row("defaults", tuned.defaults),
      row("tuned", tuned),
    ]),
  );
  const same = JSON.stringify(tuned.settings) === JSON.stringify(tuned.defaults.settings);
  console.log(
    `\n${same ? "Nothing beat the defaults, which are" : "Give these to generate, simulate or decode"}:\n  ${tuned.flags}`,
  );
  if (!same && (tuned.settings.levels ?? tuned.settings.offsets) !== undefined)
    console.log("With --levels or --offsets, vector targets decode one frame at a time.");
}

async function run(text: string, flags: TuneFlags, command: Command): Promise<void> {
  const sourced = loadCode(text, flags);
  const { channel, errors, seed, fer = comparedAt(sourced.code) } = flags;
  const progress = await startProgress();
  const tuned = await tune(
    sourced,
    optionsOver(channel, sourced.code, decoderOptionsOf(command)),
    { channel, fer, errors, seed },
    { progress, workers: flags.workers },
  ).finally(progress.stop);
  if (flags.json) printJson(tuned);
  else print(tuned, channelType(channel).parameter(sourced.code).label);
}

export function define(command: Command): void {
  command.description("find a decoder's best scale, offsets, levels and caps, and its loss against float");
  addCodeArgument(command)
    .option("--channel <channel>", "as for simulate, without its main key", "awgn")
    .addOption(
      numberOption(
        "--fer <rate>",
        "the frame error rate to tune at (default: 0.01, or 0.1 for a long code)",
        { min: 1e-9, max: 0.5 },
      ),
    )
    .addOption(
      integerOption(
        "--errors <n>",
        "frame errors in a measurement; more is slower and surer",
        10,
        1e6,
      ).default(100),
    )
    .addOption(seedOption())
    .addOption(workersOption())
    .option("--json", "print JSON");
  addDecoderOptions(command)
    .addHelpText("after", "\nA decoder option that you give is kept, and the others are searched.")
    .action(run);
  addExamples(
    command,
    "parityforge tune ccsds-tc512 --bits 4",
    "parityforge tune ft8 --channel bsc --fer 1e-3 --json",
  );
}

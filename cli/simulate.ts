import { constants } from "node:os";
import type { Command } from "commander";
import { ENGINE_CHOICES, type EngineChoice } from "../generator/simulation/engine.ts";
import { CHANNELS, resolveChannel } from "../src/channels/registry.ts";
import { Recipe } from "../src/core/recipe.ts";
import { InputError } from "../src/input/errors.ts";
import { checkShardable, parseShard, type Shard, WHOLE_RUN } from "../src/simulation/shards.ts";
import { COUNT_RANGE, DEFAULT_LIMITS } from "../src/simulation/simulate.ts";
import { parsePoints, planSweep, stopRule } from "../src/simulation/sweep.ts";
import { checkWritable, readFileIfPresent, writeOutput } from "./io/files.ts";
import { catchStopSignals } from "./io/signals.ts";
import { formatTable } from "./io/terminal.ts";
import { addCodeArgument, type CodeFlags, codeText, printNotes } from "./options/code.ts";
import {
  addDecoderOptions,
  addExamples,
  choiceOption,
  decoderOptionsOf,
  integerOption,
  numberOption,
  repeatedOption,
  seedOption,
  workersOption,
} from "./options/common.ts";
import { Checkpoint } from "./simulation/checkpoint.ts";
import { addReportOptions, formatResult, type ReportFlags, writeReport } from "./simulation/report.ts";
import { runSweep } from "./simulation/run.ts";
import { runOnSlurm } from "./simulation/slurm.ts";

const DEFAULT_SLURM_SHARDS = 8;

interface SimulateFlags extends CodeFlags, ReportFlags {
  readonly channel: string;
  readonly at?: readonly number[];
  readonly sweep?: string;
  readonly errors?: number;
  readonly frames?: number;
  readonly time?: number;
  readonly seed: number;
  readonly engine: EngineChoice;
  readonly workers?: number;
  readonly checkpoint?: string;
  readonly shard?: Shard;
  readonly slurm?: number;
  readonly sbatch?: readonly string[];
}

function checkFlags(flags: SimulateFlags): void {
  const { channel, at, errors = null, frames = null } = flags;
  if (at === undefined && new Recipe(channel).name === channel.trim()) {
    throw new InputError(
      "give the points to measure, such as --at 1,2,3, or a channel with its key, such as awgn:ebn0=2.",
    );
  }
  if (flags.shard !== undefined) checkShardable("--shard", { errors, frames });
  if (flags.slurm !== undefined) checkShardable("--slurm", { errors, frames });
  else if (flags.sbatch !== undefined) throw new InputError("--sbatch needs --slurm.");
  for (const path of [flags.output, flags.checkpoint]) checkWritable(path);
}

/** The first signal asks `work` to stop, and a second ends the process at once. */
async function untilStopped<T>(work: (signal: AbortSignal) => Promise<T>): Promise<[T, AbortSignal]> {
  const controller = new AbortController();
  const stop = (signal: NodeJS.Signals): void => {
    process.exitCode = 128 + constants.signals[signal];
    if (controller.signal.aborted) process.exit();
    controller.abort();
  };
  const release = catchStopSignals(stop);
  try {
    return [await work(controller.signal), controller.signal];
  } finally {
    release();
  }
}

async function simulate(code: string, flags: SimulateFlags, command: Command): Promise<void> {
  checkFlags(flags);
  const request = {
    ...flags,
    code: codeText(code, flags),
    decoder: decoderOptionsOf(command),
    limits: stopRule(flags.errors, flags.frames, flags.time),
  };
  const sweep = planSweep(request, readFileIfPresent);
  const notes = sweep.points.flatMap(
    ({ channel, sourced }) => resolveChannel(channel, sourced.code, sweep.file).notes ?? [],
  );
  printNotes(sweep.channel, [...new Set(notes)]);
  if (flags.plot !== undefined && sweep.sweep === null)
    throw new InputError("--plot needs points to draw. Give --at.");
  const { shard = WHOLE_RUN, slurm, engine, workers } = flags;
  const checkpoint = new Checkpoint(sweep, shard, flags.checkpoint);
  const [{ result, discard }, { aborted }] = await untilStopped((signal) =>
    slurm === undefined
      ? runSweep(sweep, { shard, checkpoint, engine, workers, signal })
      : runOnSlurm(sweep, { shards: slurm, sbatch: flags.sbatch ?? [], engine, workers, signal }),
  );
  if (aborted) {
    // A file that was asked for appears only when it is whole.
    if (flags.output === undefined) await writeOutput(undefined, formatResult(result, flags));
    console.error(`Stopped early.${checkpoint.works ? " The same command goes on from here." : ""}`);
  } else {
    await writeReport(result, flags);
    discard();
  }
}

export function define(command: Command): void {
  command.description("measure a code's error rates on a channel, with random messages");
  addCodeArgument(command)
    .option("--channel <channel>", "one of the channels below", "awgn")
    .option("--at <list>", "values of the channel's main key: 1,2,2.5 or FROM:STEP:TO", parsePoints)
    .option("--sweep <key>", "let --at set another key: code.KEY or channel.KEY")
    .addOption(numberOption("--errors <n>", "end a point at this many frame errors", COUNT_RANGE))
    .addOption(numberOption("--frames <n>", "end a point at this many frames, over all shards", COUNT_RANGE))
    .addOption(
      numberOption("--time <seconds>", "end a point after this long", { min: 0.001, max: 1e9 }).conflicts([
        "shard",
        "slurm",
      ]),
    )
    .addOption(seedOption());
  addReportOptions(command)
    .optionsGroup("Where it runs:")
    .addOption(choiceOption("--engine <name>", "all give the same counts", ENGINE_CHOICES).default("auto"))
    .addOption(workersOption())
    .option("--checkpoint <file>", "keep progress here, in place of the cache")
    .option("--shard <i/n>", "run share I of N of the frames, for `merge`", parseShard)
    .addOption(
      integerOption("--slurm [shards]", "run shards as a Slurm job array, and merge them", 1, 10_000)
        .preset(String(DEFAULT_SLURM_SHARDS))
        .conflicts(["shard", "checkpoint"]),
    )
    .addOption(
      repeatedOption(
        "--sbatch <option>",
        "pass this to sbatch, such as --sbatch=--time=2:00:00; may be repeated",
      ),
    );
  const channels = formatTable(CHANNELS.map(({ example, summary }) => [`  ${example}`, summary]));
  const { errors, frames } = DEFAULT_LIMITS;
  addDecoderOptions(command)
    .addHelpText(
      "after",
      `\nWith no limit given, a point ends at ${errors} errors or ${frames} frames.\n\nChannels:\n${channels}`,
    )
    .action(simulate);
  addExamples(
    command,
    "parityforge simulate wifi-1944-1/2 --channel awgn --at 1:0.25:2 --bits 6 --plot wifi.svg",
    "parityforge simulate ccsds-tc512 --channel bsc --at 0.04 --frames 1e6 --shard 1/4 -o shard-1.json",
  );
}

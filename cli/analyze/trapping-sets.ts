import type { Command } from "commander";
import { findTrappingSets } from "../../src/analysis/trapping-sets.ts";
import { resolveChannel } from "../../src/channels/registry.ts";
import { LdpcCode } from "../../src/codes/ldpc/code.ts";
import { InputError } from "../../src/input/errors.ts";
import { Random } from "../../src/math/random.ts";
import { readFileIfPresent } from "../io/files.ts";
import { addCodeArgument, type CodeFlags, loadCode } from "../options/code.ts";
import {
  addDecoderOptions,
  addExamples,
  decoderOptionsOf,
  integerOption,
  seedOption,
} from "../options/common.ts";
import { listed } from "./codewords.ts";
import { addJsonOption, type ReportFlags, report } from "./report.ts";

interface Flags extends CodeFlags, ReportFlags {
  readonly channel?: string;
  readonly trials?: number;
  readonly maxBits: number;
  readonly seed: number;
}

/** Trials times the ones of H, by default: a few seconds. */
const WORK = 2e7;
const SHOWN_CLASSES = 12;

function run(text: string, flags: Flags, command: Command): Promise<void> {
  const { code } = loadCode(text, flags);
  if (!(code instanceof LdpcCode))
    throw new InputError(`trapping sets belong to binary LDPC codes, and ${code.name} is not one.`);
  const decoder = code.createDecoder(decoderOptionsOf(command));
  const { trials = Math.min(10_000, Math.ceil(WORK / code.layout.matrix.ones)), maxBits: mostBits } = flags;
  const channel =
    flags.channel === undefined ? undefined : resolveChannel(flags.channel, code, readFileIfPresent);
  const classes = findTrappingSets(code, decoder, {
    trials,
    mostBits,
    channel,
    random: new Random(flags.seed),
  });
  const rows = classes
    .slice(0, SHOWN_CLASSES)
    .map(({ bits, checks, sets, hits, leastErrors, example }) => [
      bits,
      checks,
      sets,
      hits,
      leastErrors,
      listed(example),
    ]);
  const heading = ["wrong bits", "failed checks", "sets", "hits", "least errors", "the columns of one"];
  return report(
    {
      json: { code: code.name, channel: flags.channel, trials, classes, decoder: decoder.settings },
      facts: [
        ["trials", trials],
        [`trapped in ${mostBits} bits or fewer`, classes.reduce((sum, { hits }) => sum + hits, 0)],
      ],
      table: rows.length > 0 ? [heading, ...rows] : undefined,
    },
    flags,
  );
}

export function defineTrappingSets(command: Command): void {
  addCodeArgument(command.description("the small sets of wrong bits that an LDPC decoder cannot leave"))
    .option("--channel <channel>", "noise on the other bits, with all its keys (default: none)")
    .addOption(integerOption("--trials <n>", "frames to try (default: a few seconds' worth)", 1, 1e9))
    .addOption(integerOption("--max-bits <n>", "the largest set to look for", 2, 100).default(12))
    .addOption(seedOption());
  addExamples(
    addDecoderOptions(addJsonOption(command)).action(run),
    "parityforge analyze trapping-sets wifi-648-1/2 --bits 4 --channel awgn:ebn0=4",
  );
}

import type { Command } from "commander";
import { lightCodewords } from "../../src/analysis/codewords.ts";
import { Random } from "../../src/math/random.ts";
import { addCodeArgument, type CodeFlags, loadCode } from "../options/code.ts";
import { addExamples, integerOption, seedOption } from "../options/common.ts";
import { addJsonOption, type ReportFlags, report } from "./report.ts";

interface Flags extends CodeFlags, ReportFlags {
  readonly trials?: number;
  readonly seed: number;
}

/** Trials times the bits of the generator matrix, by default: a few seconds. */
const WORK = 4e8;
const SHOWN_BITS = 12;

export function listed(positions: readonly number[]): string {
  return `${positions.slice(0, SHOWN_BITS).join(" ")}${positions.length > SHOWN_BITS ? " ..." : ""}`;
}

function run(text: string, flags: Flags): Promise<void> {
  const { code } = loadCode(text, flags);
  const { trials = Math.min(2000, Math.ceil(WORK / code.messageBits / code.sentBits)), seed } = flags;
  const { exact, weights } = lightCodewords(code, trials, new Random(seed));
  const distance = weights[0]?.weight;
  return report(
    {
      json: { code: code.name, exact, distance, trials: exact ? undefined : trials, weights },
      facts: [[exact ? "minimum distance" : `minimum distance, at most (${trials} trials)`, distance]],
      table: [
        ["weight", exact ? "words" : "words found", "the sent bits of one"],
        ...weights.map(({ weight, count, example }) => [weight, count, listed(example)]),
      ],
    },
    flags,
  );
}

export function defineCodewords(command: Command): void {
  addCodeArgument(command.description("the lightest codewords of a linear code"))
    .addOption(
      integerOption("--trials <n>", "information sets to try (default: a few seconds' worth)", 1, 1e9),
    )
    .addOption(seedOption());
  addExamples(addJsonOption(command).action(run), "parityforge analyze codewords ccsds-tc128");
}

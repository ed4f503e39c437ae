import type { Command } from "commander";
import { flipCounts, interaction, patternChance } from "../../src/analysis/flip-law.ts";
import { resolveChannel } from "../../src/channels/registry.ts";
import { InputError } from "../../src/input/errors.ts";
import { readFileIfPresent } from "../io/files.ts";
import { rounded } from "../io/terminal.ts";
import { addExamples, integerOption } from "../options/common.ts";
import { addCurveOptions, type ReportFlags, report } from "./report.ts";

interface Flags extends ReportFlags {
  readonly channel: string;
  readonly length: number;
}

const PAIRS = ["00", "01", "10", "11"];

function run(flags: Flags): Promise<void> {
  const { channel, length } = flags;
  const { flipChance } = resolveChannel(
    channel,
    { messageBits: length, sentBits: length },
    readFileIfPresent,
  );
  if (flipChance === undefined)
    throw new InputError("the law of the noise is known for bsc, markov-noise and polya.");
  const flips = flipCounts(flipChance, length).map((chance) => rounded(chance, 8));
  const pairs = PAIRS.map((pair) => [pair, patternChance(flipChance, [...pair].map(Number))] as const);
  const weight = interaction(flipChance);
  const mean = flips.reduce((sum, chance, count) => sum + chance * count, 0);
  return report(
    {
      json: {
        channel,
        length,
        pairs: Object.fromEntries(pairs),
        interaction: weight,
        linear: weight === 0,
        flips,
      },
      facts: [
        [`mean flips in ${length} bits`, mean],
        ["chance of none", flips[0]],
        ["ln P(00) + ln P(11) - ln P(01) - ln P(10)", weight],
        ["the log-likelihood is linear in the bits", weight === 0 ? "yes" : "no"],
      ],
      table: [["flips of two bits", "chance"], ...pairs],
      plot: {
        x: { label: `flips in ${length} bits` },
        y: { label: "chance", logarithmic: true },
        series: [
          { name: channel, style: "solid", points: flips.flatMap((y, x) => (y > 1e-12 ? { x, y } : [])) },
        ],
      },
    },
    flags,
  );
}

export function defineNoise(command: Command): void {
  command
    .description("the law of a channel's flips in a block, and whether it gives LP decoding a linear cost")
    .requiredOption("--channel <channel>", "bsc, markov-noise or polya, with all its keys")
    .addOption(integerOption("--length <n>", "bits in the block", 1, 10_000).default(200));
  addExamples(
    addCurveOptions(command).action(run),
    "parityforge analyze noise --channel polya:rho=0.05,delta=2 --plot law.svg",
  );
}

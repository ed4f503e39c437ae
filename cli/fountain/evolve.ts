import type { Command } from "commander";
import { readSegments } from "../../src/channels/piecewise/channel.ts";
import { resolveChannel } from "../../src/channels/registry.ts";
import type { FountainCode } from "../../src/codes/fountain/code.ts";
import { degreeChances } from "../../src/codes/fountain/degrees.ts";
import { bitErrorRate, evolveMajority, optimiseMajority } from "../../src/codes/fountain/evolution.ts";
import { Recipe } from "../../src/core/recipe.ts";
import { InputError, oneOf } from "../../src/input/errors.ts";
import { fountainCodeOf } from "../../src/library/fountain.ts";
import { formatTable, printJson } from "../io/terminal.ts";
import { addExamples, integerOption } from "../options/common.ts";

interface Flags {
  readonly channel: string;
  readonly iterations: number;
  readonly search?: true;
  readonly maxDegree: number;
  readonly json?: true;
}

function meanFlip(channel: string, code: FountainCode): number {
  const recipe = new Recipe(channel);
  const name = oneOf("channel for majority decoding,", recipe.name, ["bsc", "piecewise-bsc"]);
  resolveChannel(channel, code);
  if (name === "bsc") return recipe.number("p", { min: 0, max: 0.5 });
  const segments = readSegments(recipe, code.sentBits);
  return segments.reduce((sum, { from, to, flip }) => sum + (to - from) * flip, 0) / code.sentBits;
}

function evolve(text: string, flags: Flags): void {
  const code = fountainCodeOf(text);
  const { block, size } = code;
  if (block.isSystematic || block.shape.checks > 0)
    throw new InputError(`density evolution takes a plain LT code, and ${text} is ${code.scheme.title}.`);
  const problem = {
    stretch: size.count / size.sources,
    flip: meanFlip(flags.channel, code),
    iterations: flags.iterations,
  };
  const weights = flags.search
    ? optimiseMajority(problem, Math.min(flags.maxDegree, size.sources))
    : [...degreeChances(block.shape)];
  const degrees = flags.search && weights.map((pair) => pair.join(":")).join("+");
  const rounds = evolveMajority(weights, problem).map((votes, round) => ({
    iteration: round + 1,
    ...votes,
    ber: bitErrorRate(votes),
  }));
  if (flags.json) {
    printJson({ code: code.name, channel: flags.channel, degrees, rounds });
    return;
  }
  const rows = rounds.map(({ iteration, wrong, tied, ber }) => [
    iteration,
    ...[wrong, tied, ber].map((chance) => chance.toExponential(2)),
  ]);
  console.log(formatTable([["iteration", "wrong", "tied", "bit error rate"], ...rows]));
  if (degrees !== undefined) console.log(`\ndegrees=${degrees}`);
}

export function defineEvolve(command: Command): void {
  command
    .description("predict majority decoding of a long LT code, or find degrees that suit it")
    .argument("<code>", "an LT code, for its rate and its degrees")
    .requiredOption("--channel <channel>", "bsc or piecewise-bsc, with its keys")
    .addOption(integerOption("--iterations <n>", "rounds of decoding", 1, 200).default(20))
    .option("--search", "search for the degrees with the lowest bit error rate, and show those")
    .addOption(
      integerOption("--max-degree <d>", "the highest degree that the search may use", 1, 1000).default(88),
    )
    .option("--json", "print JSON")
    .action(evolve);
  addExamples(command, "parityforge fountain evolve lt:k=7000,n=28000 --channel bsc:p=0.11 --search");
}

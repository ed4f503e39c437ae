import type { Command } from "commander";
import { optimiseDegrees, studyOf } from "../../src/analysis/evolution/optimise.ts";
import { needsChart } from "../../src/analysis/evolution/threshold.ts";
import { SweptParameter } from "../../src/channels/swept-parameter.ts";
import { loadLpSolver } from "../../src/decoders/lp/highs.ts";
import { InputError, UnmetError } from "../../src/input/errors.ts";
import { LIMITS } from "../../src/math/matrix/limits.ts";
import { resolveCode } from "../../src/registry/resolve.ts";
import { startProgress } from "../io/progress.ts";
import { printNotes } from "../options/code.ts";
import { addExamples, integerOption, numberOption } from "../options/common.ts";
import { addJsonOption, type ReportFlags, report } from "./report.ts";
import { addEvolutionOptions, evolutionOf, type StudyFlags } from "./subject.ts";
import { thresholdFindings } from "./threshold.ts";

interface Flags extends StudyFlags, ReportFlags {
  readonly rate: number;
  readonly maxDegree: number;
  readonly length: number;
}

/** The recipe, with 4-cycles allowed where its columns are too heavy for its length to avoid them. */
function buildable(recipe: string): string {
  try {
    resolveCode(recipe);
    return recipe;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { name } = resolveCode(`${recipe},girth=4`);
    printNotes(name, ["its 4-cycles will cost much of the gain. Raise --length, or lower --max-degree."]);
    return name;
  }
}

async function run(flags: Flags, command: Command): Promise<void> {
  const { rate, channel, maxDegree, length } = flags;
  const rows = Math.round((1 - rate) * length);
  if (maxDegree > rows)
    throw new InputError(
      `a column of ${maxDegree} ones does not fit in ${rows} rows. Raise --length, or lower --max-degree.`,
    );
  const problem = { ...evolutionOf(flags, command), rate, channel, maxDegree };
  const regular = studyOf(problem, [[3, 1]]);
  if (needsChart(regular, new SweptParameter(channel, regular.size, problem.file).channel(0.5)))
    throw new InputError(
      "degrees are optimised for a detector that runs once. Add estimate=none to the channel.",
    );
  await loadLpSolver();
  const progress = await startProgress();
  let tried = 0;
  let columns: ReturnType<typeof optimiseDegrees>;
  try {
    columns = optimiseDegrees(problem, (detail) => progress.update(tried / (++tried + 3), detail));
  } finally {
    progress.stop();
  }
  if (columns === undefined)
    throw new UnmetError(`no degrees up to ${maxDegree} give this decoder a threshold. Raise --max-degree.`);
  const ensemble = `rate=${Number(rate.toPrecision(6))},columns=${columns.map((pair) => pair.join(":")).join("+")}`;
  const recipe = buildable(`irregular:n=${length},${ensemble},seed=1`);
  const { json, facts } = thresholdFindings(studyOf(problem, columns), channel);
  await report({ json: { recipe, ensemble, ...json }, facts: [["recipe", recipe], ...facts] }, flags);
}

export function defineOptimize(command: Command): void {
  command
    .description("the column degrees with the best threshold, as a recipe")
    .addOption(numberOption("--rate <r>", "such as 1/2", { min: 0.05, max: 0.95 }).makeOptionMandatory())
    .option("--channel <channel>", "as for simulate, without its main key", "awgn")
    .addOption(integerOption("--max-degree <d>", "the most ones in a column", 3, 50).default(10))
    .addOption(
      integerOption("--length <n>", "the bits of the recipe's code", 100, LIMITS.columns).default(10_000),
    );
  addExamples(
    addEvolutionOptions(addJsonOption(command)).action(run),
    "parityforge analyze optimize --rate 1/2 --channel awgn --max-degree 8 --bits 5",
  );
}

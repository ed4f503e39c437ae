import type { Command } from "commander";
import { readErrorTrace, TRACE_FORMATS, type TraceFormat } from "../../src/channels/markov/error-trace.ts";
import { burstRecipe, fitBursts, MAX_FITTED_STATES } from "../../src/channels/markov/fit.ts";
import { sum } from "../../src/math/numeric/arrays.ts";
import { readInput, sourceName } from "../io/files.ts";
import { printJson } from "../io/terminal.ts";
import { addExamples, choiceOption, integerOption } from "../options/common.ts";

async function fit(
  path: string | undefined,
  flags: { format: TraceFormat; states: number; json?: true },
): Promise<void> {
  const trace = readErrorTrace(sourceName(path), await readInput(path), flags.format);
  const errors = sum(trace);
  const { model, fittedBits, entropy } = fitBursts(trace, flags.states);
  const channel = burstRecipe(model);
  if (flags.json) {
    const flips = model.states.map(({ flip }) => flip);
    return printJson({
      channel,
      bits: trace.length,
      errors,
      fittedBits,
      entropy,
      flips,
      transitions: model.transitions,
    });
  }
  console.error(
    `${errors} errors in ${trace.length} bits. The model leaves ${entropy.toPrecision(4)} bits of doubt about each.`,
  );
  if (errors < 50 * flags.states ** 2)
    console.error("That is few errors to fit so many states to. Record more, or lower --states.");
  console.log(channel);
}

export function defineFit(command: Command): void {
  command
    .description("print the burst channel that best explains a trace: 0 for a right bit, 1 for a wrong one")
    .argument("[trace]", "a file (default: standard input)")
    .addOption(
      choiceOption("--format <format>", "bytes holds eight bits each", TRACE_FORMATS).default("text"),
    )
    .addOption(integerOption("--states <n>", "states of the model", 1, MAX_FITTED_STATES).default(2))
    .option("--json", "print JSON")
    .action(fit);
  addExamples(command, "parityforge channel fit errors.txt");
}

import { type Command, Option } from "commander";
import { loadSolverFor } from "../../generator/simulation/solver.ts";
import { type DecoderOptions, flagOf } from "../../src/core/decoding/options.ts";
import { parseBytes, parseNumber, type Range } from "../../src/input/numbers.ts";
import { DEFAULT_SEED, SEED_RANGE } from "../../src/math/random.ts";
import { checkDecoderOptions, DECODER_OPTIONS } from "../../src/registry/decoders.ts";

export function numberOption(flags: string, help: string, range: Range): Option {
  const option = new Option(flags, help);
  return option.argParser((text) => parseNumber(option.long ?? flags, text, range));
}

export function integerOption(flags: string, help: string, min: number, max: number): Option {
  return numberOption(flags, help, { min, max, integer: true });
}

export function bytesOption(flags: string, help: string): Option {
  const option = new Option(flags, help);
  return option.argParser((text) => parseBytes(option.long ?? flags, text));
}

/** Numbers joined by commas. */
function numbersOption(flags: string, help: string, range: Range): Option {
  const option = new Option(flags, help);
  return option.argParser((text) =>
    text.split(",").map((item) => parseNumber(option.long ?? flags, item, range)),
  );
}

export function choiceOption(flags: string, help: string, choices: readonly string[]): Option {
  return new Option(flags, help).choices(choices);
}

export function addExamples(command: Command, ...lines: readonly string[]): Command {
  const title = lines.length > 1 ? "Examples" : "Example";
  return command.addHelpText("after", `\n${title}:\n${lines.map((line) => `  ${line}`).join("\n")}`);
}

export function addDecoderOptions(command: Command): Command {
  for (const [key, spec] of Object.entries(DECODER_OPTIONS)) {
    const flag = flagOf(key);
    const option =
      spec.kind === "number"
        ? numberOption(`${flag} <number>`, spec.help, spec.range)
        : spec.kind === "numbers"
          ? numbersOption(`${flag} <list>`, spec.help, spec.range)
          : spec.kind === "word"
            ? new Option(`${flag} <name>`, spec.help)
            : new Option(spec.kind === "on-by-default" ? flag.replace("--", "--no-") : flag, spec.help);
    command.addOption(option.helpGroup("Decoder options:"));
  }
  return command.hook("preAction", () => loadSolverFor(command.opts()));
}

/** The decoder options that the user gave, and no defaults. */
export function decoderOptionsOf(command: Command): DecoderOptions {
  const given = Object.keys(DECODER_OPTIONS).filter((key) => command.getOptionValueSource(key) === "cli");
  return checkDecoderOptions(Object.fromEntries(given.map((key) => [key, command.getOptionValue(key)])));
}

export function seedOption(): Option {
  return numberOption("--seed <s>", "fixes whatever is drawn at random", SEED_RANGE).default(DEFAULT_SEED);
}

/** A flag that may be given more than once. */
export function repeatedOption(flags: string, help: string): Option {
  return new Option(flags, help).argParser((text, earlier: string[] = []) => [...earlier, text]);
}

export function workersOption(): Option {
  return integerOption("--workers <n>", "cores to use; all by default", 1, 1024);
}

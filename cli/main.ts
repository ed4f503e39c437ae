import { InputError, UnmetError } from "../src/input/errors.ts";
import { VERSION } from "../targets/version.ts";
import { COMMAND_GROUPS } from "./commands.ts";
import { claimOutputs } from "./io/places.ts";
import { endIfStopped } from "./io/signals.ts";
import { guardStandardOutput } from "./io/standard-output.ts";

async function run(args: readonly string[]): Promise<void> {
  const { Command, CommanderError } = await import("commander");
  const program = new Command("parityforge")
    .description("Writes and checks firmware encoders and server decoders for error-correcting codes.")
    .version(VERSION)
    .enablePositionalOptions()
    .hook("preAction", (_program, command) => claimOutputs(command.opts()))
    .exitOverride();
  const named = args.find((word) => word !== "help" && !word.startsWith("-"));
  for (const [job, group] of Object.entries(COMMAND_GROUPS)) {
    for (const [name, [summary, load]] of Object.entries(group)) {
      const command = program.command(name).summary(summary).helpGroup(`${job}:`);
      if (name === named) (await load()).define(command);
    }
  }
  program
    .commandsGroup("Learn more:")
    .helpCommand("help [command]", "show a command's options and examples")
    .configureHelp({ subcommandTerm: (command) => command.name() });
  try {
    await program.parseAsync(args, { from: "user" });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  }
}

guardStandardOutput();
const args = process.argv.slice(2);
try {
  if (args.length === 1 && args[0] === "--version") console.log(VERSION);
  else await run(args);
} catch (error) {
  const fromSystem = error instanceof Error && "syscall" in error;
  if (!(error instanceof InputError || error instanceof UnmetError || fromSystem)) throw error;
  console.error(`parityforge: ${error.message}`);
  process.exitCode = error instanceof UnmetError ? 1 : 2;
}
endIfStopped();

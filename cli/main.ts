import { InputError, UnmetError } from "../src/input/errors.ts";
import { VERSION } from "../targets/version.ts";
import { COMMANDS } from "./commands.ts";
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
  const all = Object.entries(COMMANDS);
  const named = all.filter(([name]) => name === args[0]);
  for (const [name, load] of named.length > 0 ? named : all) (await load()).define(program.command(name));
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

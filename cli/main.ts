import { InputError, UnmetError } from "../src/input/errors.ts";
import { VERSION } from "../targets/version.ts";
import { COMMANDS } from "./commands.ts";

async function run(args: readonly string[]): Promise<void> {
  const { Command, CommanderError } = await import("commander");
  const program = new Command("parityforge")
    .description("Writes and checks firmware encoders and server decoders for error-correcting codes.")
    .version(VERSION)
    .enablePositionalOptions()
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

// A reader that has seen enough, such as `head`, closes the pipe.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") console.error(`parityforge: cannot write the output: ${error.message}`);
  process.exit(error.code === "EPIPE" ? undefined : 2);
});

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

import { Command } from "commander";
import { vi } from "vitest";
import { COMMANDS } from "../../cli/commands.ts";

/** The standard output of a command that must succeed and reads no standard input. It costs no start-up. */
export async function outputOf(args, cwd = process.cwd()) {
  const program = new Command("parityforge").enablePositionalOptions().exitOverride();
  (await COMMANDS[args[0]]()).define(program.command(args[0]));
  let output = "";
  const spies = [
    vi.spyOn(console, "error").mockImplementation(() => {}),
    vi.spyOn(console, "log").mockImplementation((line = "") => {
      output += `${line}\n`;
    }),
    vi.spyOn(process.stdout, "write").mockImplementation((piece, ...rest) => {
      output += Buffer.from(piece);
      rest.find((item) => typeof item === "function")?.();
      return true;
    }),
  ];
  const before = process.cwd();
  process.chdir(cwd);
  try {
    await program.parseAsync(args.map(String), { from: "user" });
    if (process.exitCode) throw new Error(`parityforge ${args.join(" ")} exited ${process.exitCode}`);
    return output;
  } finally {
    process.exitCode = undefined;
    process.chdir(before);
    for (const spy of spies) spy.mockRestore();
  }
}

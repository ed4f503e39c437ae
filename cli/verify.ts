import type { Command } from "commander";
import { contentHash } from "../generator/folder/manifest.ts";
import { findOverflow } from "../generator/size/overflow.ts";
import { changedTable, isOfAnotherRelease } from "../generator/verify/tables.ts";
import { type Verdict, verifyFiles } from "../generator/verify/verify.ts";
import { InputError } from "../src/input/errors.ts";
import { readCodecFiles, readFolder } from "./folder/read.ts";
import { formatTable, printJson } from "./io/terminal.ts";
import { addBuildOptions, buildOptionsOf } from "./options/build.ts";
import { addExamples, choiceOption, integerOption, numberOption } from "./options/common.ts";
import { addGoldenModelOptions, goldenModelOf } from "./verify/golden-model.ts";
import { type CommandFlags, verifyCommand } from "./verify/own-command.ts";

interface Flags extends Partial<CommandFlags> {
  readonly frames?: number;
  readonly json?: true;
}

const USUAL_FRAMES = 32;
const BUILD_FLAGS = ["cc", "cflags", "mcu"];
const SHARED_FLAGS = ["frames", "json"];
const REGENERATE = "Regenerate it, with the command at the top of its sources.";

/** A flag of the other mode would be ignored, and the user would trust a check that was not made. */
function refuseStrayFlags(command: Command, withCommand: boolean): void {
  const stray = command.options.find((option) => {
    const key = option.attributeName();
    const given = command.getOptionValueSource(key) === "cli" && !SHARED_FLAGS.includes(key);
    return given && BUILD_FLAGS.includes(key) === withCommand;
  });
  if (stray === undefined) return;
  throw new InputError(
    withCommand
      ? `${stray.long} has no use with --command, which builds nothing.`
      : `${stray.long} goes with --command. A folder is checked as its parityforge.json records it.`,
  );
}

async function verifyFolder(folder: string, { frames }: Flags, command: Command): Promise<Verdict> {
  const { manifest, chosen } = readFolder(folder);
  const files = readCodecFiles(folder, chosen);
  const overflow = await findOverflow(chosen, { ...buildOptionsOf(command), files });
  if (overflow !== undefined) return { ok: false, builds: [], failure: { kind: "size", message: overflow } };
  const hashes = manifest.files;
  const check = async (decodableOnly: boolean): Promise<Verdict> => {
    const verdict = await verifyFiles(chosen, files, { ...buildOptionsOf(command), frames, decodableOnly });
    const failure = verdict.failure ?? changedTable(chosen, files, hashes);
    return { ...verdict, ok: failure === undefined, failure };
  };
  const whole = await check(false);
  const isUnedited = [...files].every(([path, content]) => contentHash(content) === hashes[path]);
  if (whole.failure?.kind !== "mismatch" || !isUnedited || !isOfAnotherRelease(chosen, hashes)) return whole;
  const verdict = await check(true);
  if (verdict.failure === undefined) return { ...verdict, outdated: whole.failure.message };
  const message = `${verdict.failure.message}. Another release wrote this folder, and the fault may have been mended since. ${REGENERATE}`;
  return { ...verdict, failure: { ...verdict.failure, message } };
}

function printVerdict(subject: string, { builds, failure, outdated }: Verdict): void {
  for (const { method, frames } of builds) {
    const rows = Object.entries(frames).map(([name, count]) => [
      `  ${name}`,
      count,
      count === 1 ? "frame agrees" : "frames agree",
    ]);
    console.log([`${method}:`, formatTable(rows)].join("\n").trimEnd());
  }
  if (failure !== undefined) console.log(`FAILED: ${failure.message}`);
  else if (outdated === undefined) console.log(`Verified: ${subject} matches the model bit for bit.`);
  else {
    console.log(`Verified: ${subject} matches the model bit for bit on frames that can be decoded.`);
    console.log(
      `Another release wrote it, and it finds packets or refuses noise in a way that has been mended since (${outdated}). ${REGENERATE}`,
    );
  }
}

async function verify(text: string, flags: Flags, command: Command): Promise<void> {
  refuseStrayFlags(command, flags.command !== undefined);
  const verdict =
    flags.command === undefined
      ? await verifyFolder(text, flags, command)
      : await verifyCommand(await goldenModelOf(text, command, USUAL_FRAMES), {
          ...flags,
          command: flags.command,
        });
  if (flags.json) printJson(verdict);
  else printVerdict(flags.command === undefined ? text : "the command", verdict);
  if (!verdict.ok) process.exitCode = 1;
}

export function define(command: Command): void {
  command
    .description("run an emitted folder on its target, or your own implementation, against the model")
    .argument("<dir>", "a folder that `generate` wrote; with --command, a code will do");
  addBuildOptions(command)
    .addOption(
      integerOption(
        "--frames <count>",
        `the most frames for each function; with --command, how many (default: ${USUAL_FRAMES})`,
        1,
        100_000,
      ),
    )
    .option("--json", "print JSON")
    .optionsGroup("For your own implementation:")
    .option("--command <command>", "a shell command that answers frames on standard input, as below")
    .addOption(choiceOption("--role <role>", "what it is (default: decoder)", ["encoder", "decoder"]))
    .addOption(
      numberOption("--timeout <seconds>", "how long it may be silent (default: 60)", { min: 0.1, max: 1e6 }),
    );
  addGoldenModelOptions(command)
    .action(verify)
    .addHelpText(
      "after",
      `
A decoder reads a line of integer LLRs for each frame. After each iteration it may write
"posteriors P0 P1 ...". Then it writes the message in hex, and may add the iterations used, or -1.
An encoder reads a message in hex, and writes the codeword in hex. Lines that start with # are skipped.`,
    );
  addExamples(
    command,
    "parityforge verify device",
    "parityforge verify portable --mcu mips",
    "parityforge verify ccsds-tc128 --bits 6 --command ./my-decoder",
  );
}

import type { Command } from "commander";
import { OUTPUT_FORMATS, type OutputFormat, writeMatrixFile } from "../src/codes/ldpc/formats/write.ts";
import { InputError } from "../src/input/errors.ts";
import { isStandardStream, writeOutput } from "./io/files.ts";
import { addCodeArgument, type CodeFlags, loadCode, parityChecksOf, printNotes } from "./options/code.ts";
import { addExamples, choiceOption } from "./options/common.ts";

interface Flags extends CodeFlags {
  readonly to?: OutputFormat;
  readonly output?: string;
}

async function convert(text: string, flags: Flags): Promise<void> {
  const format = flags.to ?? OUTPUT_FORMATS.find((name) => flags.output?.toLowerCase().endsWith(`.${name}`));
  if (format === undefined) throw new InputError(`choose a format with --to: ${OUTPUT_FORMATS.join(", ")}.`);
  if (format === "pchk" && isStandardStream(flags.output) && process.stdout.isTTY) {
    throw new InputError("a .pchk file is binary. Name a file with -o.");
  }
  const { code } = loadCode(text, flags);
  const { content, notes } = writeMatrixFile(code.name, parityChecksOf(code), format);
  await writeOutput(flags.output, content);
  printNotes(code.name, notes);
}

export function define(command: Command): void {
  addCodeArgument(command)
    .description("write a code's parity-check matrix in another tool's format")
    .addOption(choiceOption("--to <format>", "by default, the ending of the output file", OUTPUT_FORMATS))
    .option("-o, --output <file>", "instead of standard output")
    .action(convert);
  addExamples(command, "parityforge convert wifi-648-1/2 --to alist -o wifi.alist");
}

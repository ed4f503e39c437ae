import type { Command } from "commander";
import { SPARE_RANGE } from "../src/compression/compress/spare.ts";
import { InputError } from "../src/input/errors.ts";
import { type CompressOptions, compressor } from "../src/library/compression.ts";
import { pump } from "./compress/pump.ts";
import { isStandardStream, withOutput } from "./io/files.ts";
import { addExamples, bytesOption, numberOption } from "./options/common.ts";

interface Flags extends CompressOptions {
  readonly output?: string;
}

async function compress(input: string | undefined, flags: Flags): Promise<void> {
  if (isStandardStream(flags.output) && process.stdout.isTTY)
    throw new InputError("a compressed file is binary. Give -o FILE, or a pipe.");
  await withOutput(flags.output, (write) => pump(input, (engine) => compressor(flags, engine), write));
}

export function define(command: Command): void {
  command
    .description("compress a file, with a fountain code as the entropy coder")
    .argument("[input]", "the file (default: standard input)")
    .option("-o, --output <file>", "where to write (default: standard output)")
    .addOption(
      numberOption("--spare <percent>", "write packets, of which this share may be lost", SPARE_RANGE),
    )
    .addOption(
      bytesOption("--packet-size <bytes>", "with --spare: the length of each (default: up to 1,056)"),
    )
    .action(compress);
  addExamples(
    command,
    "parityforge compress book.txt -o book.pz",
    "parityforge compress log.txt --spare 20 -o log.pz",
  );
}

import type { Command } from "commander";
import { decompressor } from "../src/library/compression.ts";
import { pump } from "./compress/pump.ts";
import { withWholeOutput } from "./compress/whole-output.ts";
import { addExamples } from "./options/common.ts";

export function define(command: Command): void {
  command
    .description("restore a compressed file, and write nothing if it is damaged")
    .argument("[input]", "the compressed file, or what is left of its packets (default: standard input)")
    .option("-o, --output <file>", "where to write (default: standard output)")
    .action((input: string | undefined, { output }: { output?: string }) =>
      withWholeOutput(output, (write) => pump(input, decompressor, write)),
    );
  addExamples(command, "parityforge decompress book.pz -o book.txt");
}

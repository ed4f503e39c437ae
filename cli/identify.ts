import type { Command } from "commander";
import { quoteWord } from "../generator/folder/command-line.ts";
import { decodeWords, identifyFile, type Reading, readingsOf } from "../src/identify/file.ts";
import type { Identification } from "../src/identify/identify.ts";
import { UnmetError } from "../src/input/errors.ts";
import { HARD_FORMATS, SOFT_FORMATS } from "../src/samples/formats.ts";
import { bitOrderOption } from "./frames/bit-order.ts";
import { sourceAt } from "./frames/raw.ts";
import { fileBytes, isStandardStream } from "./io/files.ts";
import { printJson } from "./io/terminal.ts";
import { addExamples, choiceOption } from "./options/common.ts";

interface Flags extends Partial<Reading> {
  readonly json?: true;
}

function show(path: string, reading: Reading, { links, samples }: Identification, json: boolean): void {
  const rows = links.map((link) => ({
    code: link.code,
    frames: link.frames,
    corrected: link.corrected,
    command: decodeWords(path, reading, link).map(quoteWord).join(" "),
  }));
  if (json) {
    printJson({ format: reading.format, samples, candidates: rows });
    return;
  }
  for (const [rank, { code, frames, corrected }] of rows
    .filter((row) => 2 * row.frames > (rows[0]?.frames ?? 0))
    .entries())
    console.error(
      `${rank === 0 ? "" : "also "}${code}: ${frames} checked frame${frames === 1 ? "" : "s"}, ${corrected} bits corrected`,
    );
  if (rows[0] !== undefined) console.log(rows[0].command);
}

async function run(path: string, flags: Flags): Promise<void> {
  const source = sourceAt(path);
  const readings = await readingsOf(source, flags, !isStandardStream(path) && fileBytes(path) !== undefined);
  const { reading, found, cut, refusal } = await identifyFile(source, readings);
  show(path, reading, found, flags.json === true);
  if (found.links.length === 0) throw new UnmetError(refusal);
  if (cut !== undefined) console.error(`parityforge: note: ${source.name}: ${cut}`);
}

export function define(command: Command): void {
  command
    .description(
      "name the link of an unknown signal, and print the decode command that gives the most checked frames",
    )
    .argument("<file>", "soft samples, one a bit, or bits")
    .addOption(
      choiceOption("--format <format>", "as for decode (default: by the file's name and content)", [
        ...HARD_FORMATS,
        ...SOFT_FORMATS,
      ]),
    )
    .addOption(bitOrderOption())
    .option("--json", "print every link that fits, as JSON")
    .action(run);
  addExamples(command, "parityforge identify pass.f32");
}

import { extname, join } from "node:path";
import type { Command } from "commander";
import { checkName } from "../generator/choose/name.ts";
import { jsonText } from "../generator/plan/probes/json.ts";
import { stimulusFrames } from "../generator/verify/golden-model/stimulus.ts";
import { cHeader, hexFiles, testBenchFiles, traceFrames } from "../generator/verify/golden-model/vectors.ts";
import { InputError } from "../src/input/errors.ts";
import { isFolder, isStandardStream, readFileIfPresent, writeOutput } from "./io/files.ts";
import { replaceFiles } from "./io/replace.ts";
import { addCodeArgument } from "./options/code.ts";
import { addExamples, choiceOption, integerOption } from "./options/common.ts";
import { addGoldenModelOptions, goldenModelOf } from "./verify/golden-model.ts";

interface Flags {
  readonly format?: "hex" | "sv" | "json" | "c";
  readonly name: string;
  readonly out?: string;
}

const USUAL_FRAMES = 8;
const OWN_FILE = "// parityforge vectors:";

function writeHexFolder(folder: string, files: ReadonlyMap<string, string>): void {
  for (const file of files.keys()) {
    const present = readFileIfPresent(join(folder, file));
    if (present !== undefined && new TextDecoder().decode(present.subarray(0, OWN_FILE.length)) !== OWN_FILE)
      throw new InputError(
        `${join(folder, file)} was not written by parityforge. Move it, or choose another folder.`,
      );
  }
  replaceFiles([{ folder, files, written: [...files.keys()], removed: [] }]);
  console.error(`Wrote ${[...files.keys()].join(", ")} to ${folder}.`);
}

async function vectors(text: string, flags: Flags, command: Command): Promise<void> {
  const { out } = flags;
  const format = flags.format ?? (extname(out ?? "") === ".h" ? "c" : "json");
  const folderOf = { hex: hexFiles, sv: testBenchFiles, json: undefined, c: undefined }[format];
  if (folderOf !== undefined && isStandardStream(out))
    throw new InputError(
      `--format ${format} writes a file for each memory. Name a folder for them with --out.`,
    );
  const name = checkName(flags.name);
  const model = await goldenModelOf(text, command, USUAL_FRAMES);
  const all = { ...model, name, traces: traceFrames(model, stimulusFrames(model, model.stimulus)) };
  if (folderOf !== undefined) return writeHexFolder(out as string, folderOf(all));
  const inFolder = out !== undefined && isFolder(out);
  const path = inFolder ? join(out, format === "c" ? "vectors.h" : "vectors.json") : out;
  await writeOutput(path, format === "c" ? cHeader(all) : jsonText(all));
}

export function define(command: Command): void {
  addCodeArgument(command.description("write inputs, outputs and every iteration's state, for a test bench"))
    .addOption(
      choiceOption(
        "--format <format>",
        "hex is for $readmemh, and sv adds a SystemVerilog test bench (default: json)",
        ["hex", "sv", "json", "c"],
      ),
    )
    .option("-o, --out <path>", "a file, or for hex and sv a folder (default: standard output)")
    .addOption(
      integerOption(
        "--frames <count>",
        `how many frames (default: ${USUAL_FRAMES}, or all of --input)`,
        1,
        100_000,
      ),
    )
    .option("--name <name>", "the prefix of C symbols and Verilog parameters", "golden");
  addExamples(
    addGoldenModelOptions(command).action(vectors),
    "parityforge vectors ccsds-tc128 --bits 6 --iterations 10 --format hex --out bench",
    "parityforge vectors ccsds-tc128 --saturation symmetric --no-freeze --full-range --format sv --out bench",
    "parityforge vectors ccsds-tc128 --channel awgn:ebn0=3 --format c --out vectors.h",
  );
}

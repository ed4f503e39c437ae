import type { Command } from "commander";
import { quoteWord } from "../generator/folder/command-line.ts";
import {
  type Identification,
  type Identified,
  identify,
  MOST_IDENTIFIED_SAMPLES,
} from "../src/identify/identify.ts";
import { InputError, UnmetError } from "../src/input/errors.ts";
import {
  type BitOrder,
  bitOrderOption,
  HARD_FORMATS,
  type HardFormat,
  SOFT_FORMATS,
  type SoftFormat,
} from "./frames/formats.ts";
import { guessFormats } from "./frames/guess-format.ts";
import { readPieces } from "./frames/read.ts";
import { fileBytes, isStandardStream, readChunks, sourceName } from "./io/files.ts";
import { printJson } from "./io/terminal.ts";
import { addExamples, choiceOption } from "./options/common.ts";

interface Reading {
  readonly format: HardFormat | SoftFormat;
  readonly bitOrder?: BitOrder | undefined;
}

interface Flags extends Partial<Reading> {
  readonly json?: true;
}

async function readingsOf(path: string, { format, bitOrder }: Flags): Promise<Reading[]> {
  const isFile = !isStandardStream(path) && fileBytes(path) !== undefined;
  let formats = format === undefined ? [] : [format];
  if (format === undefined) {
    for await (const head of readChunks(path)) {
      if (!isFile) throw new InputError(`${sourceName(path)} can be read only once, so give --format.`);
      formats = guessFormats(path, head);
      break;
    }
  }
  if (formats.length === 0) throw new InputError(`${sourceName(path)} is empty.`);
  return formats.flatMap((each) => {
    const hasOrder = each === "bytes" || each === "packed" || each === "hex";
    const orders = hasOrder && bitOrder === undefined && isFile ? [undefined, "lsb" as const] : [bitOrder];
    return orders.map((order) => ({ format: each, bitOrder: order }));
  });
}

/** One more than is searched, where the file has it. */
async function readSamples(path: string, { format, bitOrder }: Reading): Promise<Float32Array> {
  const samples = new Float32Array(MOST_IDENTIFIED_SAMPLES + 1);
  let count = 0;
  for await (const pieces of readPieces(path, format, bitOrder)) {
    for (const piece of pieces) {
      samples.set(piece.subarray(0, samples.length - count), count);
      count += piece.length;
      if (count >= samples.length) return samples;
    }
  }
  return samples.subarray(0, count);
}

function commandFor(path: string, { format, bitOrder }: Reading, { code, find }: Identified): string {
  const file = path.startsWith("-") && path !== "-" ? `./${path}` : path;
  const words = ["parityforge", "decode", code, file, ...(find ? ["--find"] : []), "--format", format];
  if (bitOrder === "lsb") words.push("--bit-order", "lsb");
  return [...words, "--output-format", "hex"].map(quoteWord).join(" ");
}

function show(path: string, reading: Reading, { links, samples }: Identification, json: boolean): void {
  const rows = links.map((link) => ({
    code: link.code,
    frames: link.frames,
    corrected: link.corrected,
    command: commandFor(path, reading, link),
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
  const readings = await readingsOf(path, flags);
  let markers = 0;
  let cut = "";
  for (const [order, reading] of readings.entries()) {
    const samples = await readSamples(path, reading).catch((error: unknown) => {
      if (order === 0 || !(error instanceof InputError)) throw error;
      return new Float32Array(0);
    });
    const found = identify(samples);
    markers = Math.max(markers, found.markers);
    if (samples.length > found.samples) cut ||= `Only its first ${found.samples} samples were searched.`;
    if (found.links.length === 0 && !(flags.json && order === readings.length - 1)) continue;
    show(path, reading, found, flags.json === true);
    if (found.links.length === 0) break;
    if (samples.length > found.samples) console.error(`parityforge: note: ${sourceName(path)}: ${cut}`);
    return;
  }
  const formats = [...new Set(readings.map(({ format }) => format))].join(" or ");
  const clue =
    markers > 1
      ? `The CCSDS sync marker is there ${markers} times, but no Reed-Solomon code fits what follows it.`
      : "It needs one sample a bit, after clock recovery.";
  throw new UnmetError(`nothing fits ${sourceName(path)}, read as ${formats}. ${clue} ${cut}`.trim());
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

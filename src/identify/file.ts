// Identifying a recording whose format is unknown too.
import { InputError } from "../input/errors.ts";
import type { BitOrder, HardFormat, SoftFormat } from "../samples/formats.ts";
import { guessFormats } from "../samples/guess-format.ts";
import { type ByteSource, readSamplePieces } from "../samples/pieces.ts";
import { type Identification, type Identified, identify, MOST_IDENTIFIED_SAMPLES } from "./identify.ts";

export interface Reading {
  readonly format: HardFormat | SoftFormat;
  readonly bitOrder?: BitOrder | undefined;
}

export interface FileIdentification {
  /** The first that fits, or else the last that was tried. */
  readonly reading: Reading;
  readonly found: Identification;
  /** Set where the file goes on past what was searched. */
  readonly cut: string | undefined;
  /** What to say where no link was found. */
  readonly refusal: string;
}

/** The ways to read it, the likeliest first. Only a file can be read more than once. */
export async function readingsOf(
  { name, chunks }: ByteSource,
  { format, bitOrder }: { readonly [Key in keyof Reading]?: Reading[Key] | undefined },
  isFile: boolean,
): Promise<Reading[]> {
  let formats = format === undefined ? [] : [format];
  if (format === undefined) {
    for await (const head of chunks()) {
      if (!isFile) throw new InputError(`${name} can be read only once, so give --format.`);
      formats = guessFormats(name, head);
      break;
    }
  }
  if (formats.length === 0) throw new InputError(`${name} is empty.`);
  return formats.flatMap((each) => {
    const hasOrder = each === "bytes" || each === "packed" || each === "hex";
    const orders = hasOrder && bitOrder === undefined && isFile ? [undefined, "lsb" as const] : [bitOrder];
    return orders.map((order) => ({ format: each, bitOrder: order }));
  });
}

/** One more than is searched, where the file has it. */
async function readSamples(source: ByteSource, { format, bitOrder }: Reading): Promise<Float32Array> {
  const samples = new Float32Array(MOST_IDENTIFIED_SAMPLES + 1);
  let count = 0;
  for await (const pieces of readSamplePieces(source, format, bitOrder)) {
    for (const piece of pieces) {
      samples.set(piece.subarray(0, samples.length - count), count);
      count += piece.length;
      if (count >= samples.length) return samples;
    }
  }
  return samples.subarray(0, count);
}

/** `progress` is told the share of the work that is done. */
export async function identifyFile(
  source: ByteSource,
  readings: readonly Reading[],
  progress?: (share: number) => void,
): Promise<FileIdentification> {
  let markers = 0;
  let cut: string | undefined;
  for (let order = 0; ; order++) {
    const reading = readings[order] as Reading;
    const samples = await readSamples(source, reading).catch((error: unknown) => {
      if (order === 0 || !(error instanceof InputError)) throw error;
      return new Float32Array(0);
    });
    // The first reading is usually right, so each takes two thirds of what is left of the bar.
    const found = identify(samples, (share) => progress?.(1 - (1 - (2 / 3) * share) / 3 ** order));
    markers = Math.max(markers, found.markers);
    const isCut = samples.length > found.samples;
    if (isCut || found.links.length > 0)
      cut = isCut ? `Only its first ${found.samples} samples were searched.` : undefined;
    if (found.links.length === 0 && order + 1 < readings.length) continue;
    const formats = [...new Set(readings.map(({ format }) => format))].join(" or ");
    const clue =
      markers > 1
        ? `The CCSDS sync marker is there ${markers} times, but no Reed-Solomon code fits what follows it.`
        : "It needs one sample a bit, after clock recovery.";
    return {
      reading,
      found,
      cut,
      refusal: `nothing fits ${source.name}, read as ${formats}. ${clue} ${cut ?? ""}`.trim(),
    };
  }
}

/** The command that decodes it. */
export function decodeWords(
  path: string,
  { format, bitOrder }: Reading,
  { code, find }: Pick<Identified, "code" | "find">,
): string[] {
  const file = path.startsWith("-") && path !== "-" ? `./${path}` : path;
  const words = ["parityforge", "decode", code, file, ...(find ? ["--find"] : []), "--format", format];
  if (bitOrder === "lsb") words.push("--bit-order", "lsb");
  return [...words, "--output-format", "hex"];
}

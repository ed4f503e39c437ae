import { flagWords, quoteWord } from "../../generator/folder/command-line.ts";
import { openDeframer, type Packet } from "../../src/framing/deframer.ts";
import { decodeWords, identifyFile, type Reading, readingsOf } from "../../src/identify/file.ts";
import { oneOf, UnmetError } from "../../src/input/errors.ts";
import { HARD_FORMATS, SOFT_FORMATS } from "../../src/samples/formats.ts";
import { type ByteSource, readSamplePieces } from "../../src/samples/pieces.ts";
import { summaryOf } from "./catalogue.ts";
import { blaming } from "./errors.ts";
import { EXAMPLE_NOTE, exampleRecording } from "./example.ts";
import { codeOf, decoderOptionsOf, type Subject } from "./subject.ts";

/** A link with no sync word gives payloads alone. `length` is in samples. */
export interface HeardPacket extends Partial<Pick<Packet, "position" | "inverted" | "corrected">> {
  readonly payload: Uint8Array;
  readonly length?: number;
}

export interface Heard {
  readonly name: string;
  /** From 0 to 1, which only the last report has. */
  readonly progress: number;
  /** The best first. It is empty while they are being tried. */
  readonly links: readonly { readonly code: string; readonly about: string; readonly frames: number }[];
  readonly format: string;
  readonly samples: number;
  readonly packets: readonly HeardPacket[];
  /** It gives the same packets. */
  readonly command: string;
  readonly notes: readonly string[];
}

export interface RecordingInput {
  readonly file: File | "example";
  /** Empty to guess it. */
  readonly format: string;
  /** Where the link is known. */
  readonly link: Subject | undefined;
  /** It only makes the page ask again. */
  readonly attempt: number;
}

type Report = (heard: Heard) => void;

const CHUNK_BYTES = 2 ** 16;
const REPORT_MS = 300;
const MOST_PACKETS = 20_000;
/** Of the progress bar. */
const IDENTIFYING = 0.6;

function sourceOf(file: File, onRead?: (share: number) => void): ByteSource {
  return {
    name: file.name,
    async *chunks() {
      for (let first = 0; first < file.size; first += CHUNK_BYTES) {
        onRead?.(first / file.size);
        yield new Uint8Array(await file.slice(first, first + CHUNK_BYTES).arrayBuffer());
      }
    },
  };
}

function linkOf(code: string, frames: number): Heard["links"][number] {
  return { code, frames, about: summaryOf(code).split(";")[0] || "A link from your file" };
}

/** Searches the whole file, a piece at a time. */
async function search(
  file: File,
  link: Subject,
  reading: Reading,
  known: Heard,
  report: Report,
): Promise<Heard> {
  const options = decoderOptionsOf(link);
  const deframer = blaming("link", () => openDeframer(codeOf(link).code, options));
  const words = [...decodeWords(file.name, reading, { code: link.code, find: true }), ...flagWords(options)];
  const packets: HeardPacket[] = [];
  const keep = (found: readonly Packet[]): void => {
    for (const { llr, ...packet } of found) packets.push({ ...packet, length: llr.length });
  };
  let [samples, reported] = [0, 0];
  const heard = (progress: number): Heard => ({
    ...known,
    format: reading.format,
    command: words.map(quoteWord).join(" "),
    progress,
    samples,
    packets,
  });
  const source = sourceOf(file, (share) => {
    if (performance.now() - reported < REPORT_MS) return;
    report(heard(known.progress + (1 - known.progress) * share));
    reported = performance.now();
  });
  for await (const pieces of readSamplePieces(source, reading.format, reading.bitOrder)) {
    for (const piece of pieces) {
      keep(deframer.push(piece));
      samples += piece.length;
    }
    if (packets.length < MOST_PACKETS) continue;
    return {
      ...heard(1),
      notes: [...known.notes, `The page stops after ${packets.length} packets. The command gives them all.`],
    };
  }
  keep(deframer.finish());
  return heard(1);
}

async function hear({ file: given, format, link }: RecordingInput, report: Report): Promise<Heard> {
  const file = given === "example" ? exampleRecording() : given;
  const named =
    format === ""
      ? undefined
      : blaming("format", () => oneOf("--format", format, [...HARD_FORMATS, ...SOFT_FORMATS]));
  const readings = await readingsOf(sourceOf(file), { format: named }, true);
  const notes = given === "example" ? [EXAMPLE_NOTE] : [];
  const nothing: Heard = {
    name: file.name,
    progress: 0,
    links: [],
    format,
    samples: 0,
    packets: [],
    command: "",
    notes,
  };

  if (link !== undefined) {
    const known = { ...nothing, links: [linkOf(link.code, 0)] };
    let heard = known;
    for (const reading of readings) {
      const tried = await search(file, link, reading, known, report);
      if (heard === known || tried.packets.length > 0) heard = { ...tried, links: known.links };
      if (tried.packets.length > 0) break;
    }
    return heard;
  }

  const { reading, found, refusal } = await identifyFile(sourceOf(file), readings, (share) =>
    report({ ...nothing, progress: IDENTIFYING * share }),
  );
  const [best] = found.links;
  if (best === undefined) throw new UnmetError(refusal);
  const links = found.links
    .filter(({ frames }) => 2 * frames > best.frames)
    .map(({ code, frames }) => linkOf(code, frames));
  const known = { ...nothing, progress: IDENTIFYING, links };
  if (best.find) return search(file, { code: best.code, files: {} }, reading, known, report);
  const command = decodeWords(file.name, reading, best).map(quoteWord).join(" ");
  const packets = best.payloads.map((payload) => ({ payload }));
  return { ...known, progress: 1, format: reading.format, samples: found.samples, packets, command };
}

export function run(input: RecordingInput, report: Report): Promise<Heard> {
  return blaming("recording", () => hear(input, report));
}

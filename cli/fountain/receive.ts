import * as fs from "node:fs";
import { join } from "node:path";
import { type Command, Option } from "commander";
import { MAX_SYMBOL_BYTES } from "../../src/codes/fountain/family.ts";
import { ID_BYTES, packetLength } from "../../src/codes/fountain/transfer/packet.ts";
import { FileReceiver, type Tally } from "../../src/codes/fountain/transfer/receiver.ts";
import { schemeOf } from "../../src/codes/fountain/transfer/scheme.ts";
import { PacketSplitter } from "../../src/codes/fountain/transfer/stream.ts";
import { InputError } from "../../src/input/errors.ts";
import { checkWritable, fileError, isFolder, isStandardStream, readChunks, withOutput } from "../io/files.ts";
import { noteInput } from "../io/places.ts";
import { printJson } from "../io/terminal.ts";
import { addExamples, bytesOption } from "../options/common.ts";
import { MAX_SENT_BYTES } from "./send.ts";

interface Flags {
  readonly output?: string;
  readonly maxSize: number;
  readonly code?: string;
  readonly id?: string;
  readonly stopEarly?: true;
  readonly json?: true;
}

/** Undefined stands for what came in a packet's place, and was not one. */
type Arrivals = Iterable<Uint8Array | undefined> | AsyncIterable<Uint8Array | undefined>;

function* packetsInFolder(folder: string): Generator<Uint8Array | undefined> {
  let path = folder;
  try {
    for (const name of fs.readdirSync(folder).sort()) {
      path = join(folder, name);
      noteInput(path);
      const stats = fs.statSync(path, { throwIfNoEntry: false });
      if (stats?.isFile())
        yield stats.size > packetLength(MAX_SYMBOL_BYTES) ? undefined : fs.readFileSync(path);
    }
  } catch (error) {
    throw fileError("read", path, error);
  }
}

async function* packetsInStream(path: string | undefined): AsyncGenerator<Uint8Array | undefined> {
  const splitter = new PacketSplitter();
  for await (const chunk of readChunks(path)) yield* splitter.push(chunk);
  yield* splitter.push(new Uint8Array(0), true);
}

function arrivalsFrom(source: string | undefined): Arrivals {
  const folder = !isStandardStream(source) && isFolder(source);
  return folder ? packetsInFolder(source) : packetsInStream(source);
}

function parseId(text: string): string {
  if (/^[\da-f]{1,64}$/i.test(text)) return text.toLowerCase().slice(0, 2 * ID_BYTES);
  throw new InputError(`--id takes the start of the file's SHA-256 in hex, not ${JSON.stringify(text)}.`);
}

function describe({ accepted, duplicate, damaged, foreign }: Tally): string {
  return `Packets: ${accepted} accepted, ${duplicate} duplicate, ${damaged} damaged, ${foreign} foreign.`;
}

async function receive(source: string | undefined, flags: Flags): Promise<void> {
  const { output, id, code } = flags;
  if (isStandardStream(output) && flags.json)
    throw new InputError("the file and --json would share standard output. Give -o FILE.");
  checkWritable(output);
  const scheme = code === undefined ? undefined : schemeOf(code);
  const receiver = new FileReceiver({ maxBytes: flags.maxSize, scheme, id });
  let warned = false;
  for await (const packet of arrivalsFrom(source)) {
    receiver.add(packet);
    if (!flags.stopEarly || receiver.needed !== 0 || warned) continue;
    if (receiver.files.size === 1) break;
    const [one, other] = receiver.files;
    console.error(
      `parityforge: note: reading to the end, since there are several files, such as ${one} and ${other}. To stop early, choose one with --id.`,
    );
    warned = true;
  }
  const { tally } = receiver;
  let ok = false;
  try {
    if (!flags.json) console.error(describe(tally));
    const pieces = receiver.finish();
    await withOutput(output, async (write) => {
      for (const piece of pieces) await write(piece);
    });
    ok = true;
  } finally {
    if (flags.json) printJson({ ok, ...tally });
  }
  if (!flags.json) console.error(`Rebuilt ${tally.id} (${tally.bytes} bytes).`);
}

export function defineReceive(command: Command): void {
  command
    .description("rebuild a file from enough of its packets")
    .argument("[source]", "a folder of packets, or a file that holds a stream (default: standard input)")
    .option("-o, --output <file>", "where to write the file (default: standard output)")
    .addOption(
      bytesOption("--max-size <bytes>", "the longest file that a packet may claim").default(
        MAX_SENT_BYTES,
        "1024M",
      ),
    )
    .addOption(
      new Option(
        "--id <hex>",
        "the start of the wanted file's SHA-256 (default: the file with most packets)",
      ).argParser(parseId),
    )
    .option("--code <code>", "the sender's, unless it was raptor, lt or lt:systematic=yes")
    .option("--stop-early", "stop once the file is whole; where several files have come, only with --id")
    .option("--json", "print the counts as JSON")
    .action(receive);
  addExamples(command, "parityforge fountain receive packets -o firmware.bin");
}

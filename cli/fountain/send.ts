import * as fs from "node:fs";
import { join } from "node:path";
import type { Command } from "commander";
import { MAX_SYMBOL_BYTES } from "../../src/codes/fountain/family.ts";
import { MAX_BLOCK_SYMBOLS, PACKET_NUMBERS, packetLength } from "../../src/codes/fountain/transfer/packet.ts";
import { schemeOf } from "../../src/codes/fountain/transfer/scheme.ts";
import { FileSender } from "../../src/codes/fountain/transfer/sender.ts";
import { InputError } from "../../src/input/errors.ts";
import { checkNumber } from "../../src/input/numbers.ts";
import { fileError, isStandardStream, readInput, withOutput } from "../io/files.ts";
import { addExamples, bytesOption, integerOption } from "../options/common.ts";

/** The sender holds the file in memory. */
export const MAX_SENT_BYTES = 2 ** 30;
const STREAM_PIECE_BYTES = 2 ** 16;

interface Flags {
  readonly symbolSize: number;
  readonly count?: number;
  readonly first: number;
  readonly out?: string;
  readonly code: string;
  readonly blockSymbols: number;
}

interface Numbers {
  readonly first: number;
  readonly end: number;
}

/** Packets of an older file would compete with the new ones. */
function checkEmpty(folder: string): void {
  if (folder === "") throw new InputError("the output folder has an empty name.");
  try {
    if (fs.existsSync(folder) && fs.readdirSync(folder).length > 0)
      throw new InputError(`${folder} is not empty. Empty it, or choose another folder.`);
  } catch (error) {
    throw fileError("write to", folder, error);
  }
}

function writeFolder(sender: FileSender, { first, end }: Numbers, folder: string): void {
  const digits = Math.max(6, String(end - 1).length);
  // A file is named for its place in the order of sending, which is not its packet's number.
  const pathOf = (place: number): string => join(folder, `${String(place).padStart(digits, "0")}.pkt`);
  let made: string | undefined;
  let place = first - 1;
  try {
    made = fs.mkdirSync(folder, { recursive: true });
    for (const packet of sender.packets(first, end)) fs.writeFileSync(pathOf(++place), packet);
  } catch (error) {
    for (; place >= first; place--) fs.rmSync(pathOf(place), { force: true });
    if (made !== undefined) fs.rmSync(made, { recursive: true, force: true });
    throw fileError("write to", folder, error);
  }
}

function writeStream(sender: FileSender, { first, end }: Numbers): Promise<void> {
  const each = Math.ceil(STREAM_PIECE_BYTES / packetLength(sender.transfer.symbolBytes));
  return withOutput(undefined, async (write) => {
    const piece: Uint8Array[] = [];
    for (const packet of sender.packets(first, end))
      if (piece.push(packet) === each) await write(Buffer.concat(piece.splice(0)));
    await write(Buffer.concat(piece));
  });
}

async function send(path: string, flags: Flags): Promise<void> {
  const { out, first } = flags;
  const symbolBytes = checkNumber("--symbol-size", flags.symbolSize, {
    min: 1,
    max: MAX_SYMBOL_BYTES,
    integer: true,
  });
  const scheme = schemeOf(flags.code);
  if (!isStandardStream(out)) checkEmpty(out);
  else if (process.stdout.isTTY) throw new InputError("packets are binary. Give --out DIR, or a pipe.");
  const file = await readInput(path, MAX_SENT_BYTES);
  const sender = new FileSender(file, scheme, symbolBytes, flags.blockSymbols);
  const { symbols, count: blocks, numberLimit } = sender.blocks;
  const count = flags.count ?? sender.blocks.usualPackets;
  if (first + count > numberLimit)
    throw new InputError(`packet numbers end at ${numberLimit - 1}. Lower --first or --count.`);
  const numbers = { first, end: first + count };
  if (isStandardStream(out)) await writeStream(sender, numbers);
  else writeFolder(sender, numbers, out);
  const { id, length } = sender.transfer;
  console.error(
    `Sent ${id} (${length} bytes${blocks > 1 ? `, in ${blocks} blocks` : ""}) as ${count} packets of ` +
      `${packetLength(symbolBytes)} bytes. A receiver needs at least ${symbols}${count < symbols ? ", so these alone are too few" : ""}.`,
  );
}

export function defineSend(command: Command): void {
  command
    .description("turn a file into packets")
    .argument("<file>", "the file, or - for standard input")
    .addOption(
      bytesOption("--symbol-size <bytes>", "the file's bytes in a packet, which is 32 longer").default(1024),
    )
    .addOption(
      integerOption("--count <n>", "packets to write (default: enough to lose a fifth)", 1, PACKET_NUMBERS),
    )
    .addOption(
      integerOption(
        "--first <n>",
        "the lowest packet number, to go on from an earlier run",
        0,
        PACKET_NUMBERS - 1,
      ).default(0),
    )
    .option(
      "--out <dir>",
      "a new or empty folder, for one packet a file (default: a stream on standard output)",
    )
    .option("--code <code>", "raptor, raptorq or lt, with any keys but sizes", "raptor")
    .addOption(
      integerOption("--block-symbols <n>", "the most symbols in a block", 1, MAX_BLOCK_SYMBOLS).default(8192),
    )
    .action(send);
  addExamples(command, "parityforge fountain send firmware.bin --symbol-size 256 --count 600 --out packets");
}

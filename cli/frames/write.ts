import { setImmediate } from "node:timers/promises";
import { byteLength } from "../../src/math/algebra/bits.kernel.ts";
import { packBits, reverseEachByte, toHex, unpackBits } from "../../src/math/algebra/bits.ts";
import { upTo } from "../../src/math/numeric/arrays.ts";
import type { Batches } from "../../src/samples/batches.ts";
import type { BitOrder, HardFormat } from "../../src/samples/formats.ts";
import type { Write } from "../io/files.ts";
import { inputStopped, stopInputOnSignal } from "../io/signals.ts";

export interface Printing {
  readonly outputFormat: HardFormat;
  readonly bitOrder?: BitOrder | undefined;
}

export interface FramePrinter {
  print(frame: Uint8Array, bits: number): Uint8Array;
  /** Frames that lie back to back, each in whole bytes. */
  printMany(frames: Uint8Array, bits: number): Uint8Array;
  /** The last part of a byte, which `packed` holds back. */
  finish(): Uint8Array;
}

function hexLines(bytes: Uint8Array, size: number): Uint8Array {
  const digits = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("hex");
  let text = "";
  for (let at = 0; at < digits.length; at += 2 * size) text += `${digits.slice(at, at + 2 * size)}\n`;
  return Buffer.from(text, "latin1");
}

/** One frame on its own, so that `packed` is `bytes`. */
export function formatFrame(
  frame: Uint8Array,
  bits: number,
  format: HardFormat,
  bitOrder?: BitOrder,
): Uint8Array {
  if (format === "unpacked") return unpackBits(frame, bits);
  if (format === "bits") return Buffer.from(`${unpackBits(frame, bits).join("")}\n`);
  const bytes = bitOrder === "lsb" ? reverseEachByte(frame) : frame;
  return format === "hex" ? Buffer.from(`${toHex(bytes)}\n`) : bytes;
}

/** Packed messages are taken for a file, so zeros that fall short of a byte are the filling of its last frame. */
export function framePrinter(
  { outputFormat, bitOrder }: Printing,
  of: "messages" | "codewords",
): FramePrinter {
  let held: Uint8Array = new Uint8Array(0);
  const packed = (bits: Uint8Array): Uint8Array =>
    formatFrame(packBits(bits), bits.length, "bytes", bitOrder);
  const printer: FramePrinter = {
    printMany(frames, bits) {
      const size = byteLength(bits);
      if (outputFormat === "bytes" || (outputFormat === "packed" && bits % 8 === 0 && held.length === 0))
        return formatFrame(frames, 8 * frames.length, "bytes", bitOrder);
      if (outputFormat === "hex")
        return hexLines(bitOrder === "lsb" ? reverseEachByte(frames) : frames, size);
      return Buffer.concat(
        upTo(frames.length / size).map((at) =>
          printer.print(frames.subarray(at * size, (at + 1) * size), bits),
        ),
      );
    },
    print(frame, bits) {
      if (outputFormat !== "packed") return formatFrame(frame, bits, outputFormat, bitOrder);
      const all = Buffer.concat([held, unpackBits(frame, bits)]);
      const whole = all.length - (all.length % 8);
      held = all.subarray(whole);
      return packed(all.subarray(0, whole));
    },
    finish: () => (of === "codewords" || held.includes(1) ? packed(held) : new Uint8Array(0)),
  };
  return printer;
}

/** A stream has no frames, but a reader of text needs line ends. */
const LINE_BYTES = 1024;

/** Prints a stream's bytes, in lines that do not depend on how they were cut up. */
export function streamPrinter({
  outputFormat,
  bitOrder,
}: Printing): (bytes: Uint8Array, last?: boolean) => Uint8Array {
  const print = (bytes: Uint8Array): Uint8Array =>
    formatFrame(bytes, 8 * bytes.length, outputFormat, bitOrder);
  if (outputFormat !== "hex" && outputFormat !== "bits") return print;
  let inLine = 0;
  return (bytes, last = false) => {
    const text: Uint8Array[] = [];
    for (let at = 0; at < bytes.length; ) {
      const piece = bytes.subarray(at, at + LINE_BYTES - inLine);
      at += piece.length;
      inLine = (inLine + piece.length) % LINE_BYTES;
      text.push(inLine === 0 ? print(piece) : print(piece).subarray(0, -1));
    }
    return Buffer.concat(last && inLine > 0 ? [...text, Buffer.from("\n")] : text);
  };
}

/** Passes on no more than `length` bytes. */
export function firstBytes(write: Write, length: number = Infinity): Write {
  let left = length;
  return (data) => {
    const kept = data.length > left ? data.slice(0, left) : data;
    left -= kept.length;
    return write(kept);
  };
}

/** Slow frames are written one by one; quick ones are gathered for about this long. */
const FLUSH_MS = 20;

/**
 * Writes what `convert` makes of each frame. Nothing is held back while waiting for input.
 * A radio's pipe has no end but a signal, so that ends the input, and the frames so far are kept.
 */
export async function pipeFrames<T>(
  batches: Batches<T>,
  write: Write,
  convert: (frame: T) => Uint8Array | Promise<Uint8Array>,
): Promise<void> {
  const held: Uint8Array[] = [];
  let flushed = performance.now();
  const flush = async (): Promise<void> => {
    if (held.length > 0) await write(Buffer.concat(held.splice(0)));
    // Signals are heard only between turns of the event loop.
    await setImmediate();
    flushed = performance.now();
  };
  const release = stopInputOnSignal();
  try {
    for await (const batch of batches) {
      for (const frame of batch) {
        held.push(await convert(frame));
        if (performance.now() - flushed > FLUSH_MS) await flush();
        if (inputStopped.aborted) return;
      }
      await flush();
    }
  } catch (error) {
    if (!inputStopped.aborted) throw error;
  } finally {
    await flush().finally(release);
  }
}

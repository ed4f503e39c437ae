import { setImmediate } from "node:timers/promises";
import { toHex, unpackBits } from "../../src/math/algebra/bits.ts";
import type { Write } from "../io/files.ts";
import { inputStopped, stopInputOnSignal } from "../io/signals.ts";
import type { Batches, HardFormat } from "./read.ts";

/** Slow frames are written one by one; quick ones are gathered for about this long. */
const FLUSH_MS = 20;

export function formatFrame(frame: Uint8Array, bits: number, format: HardFormat): Uint8Array {
  if (format === "bytes") return frame;
  return Buffer.from(`${format === "hex" ? toHex(frame) : unpackBits(frame, bits).join("")}\n`);
}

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

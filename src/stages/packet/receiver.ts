import type { Code, Decoder } from "../../core/code.ts";
import { InputError } from "../../input/errors.ts";
import { clamp } from "../../math/numeric/arrays.ts";
import { PacketCode } from "./code.ts";
import { findPacket } from "./finder.kernel.ts";
import { createFinder } from "./finder.ts";

export interface Packet {
  readonly payload: Uint8Array;
  /** The place of its first sample in the stream, from 0. */
  readonly position: number;
  readonly inverted: boolean;
  readonly iterations: number;
  /** What the decoder was given, after scaling. */
  readonly llr: Int8Array;
}

/** Takes the next samples of a stream, at any scale, and gives the packets that end in them. */
export type Receive = (samples: ArrayLike<number>) => Packet[];

/** The gain to 16 bits changes only when the level leaves this range, so that it holds through a packet. */
export const SAMPLE_LEVELS = { least: 32, usual: 512, most: 8192, memory: 64 } as const;

export function packetReceiver(code: Code, decoder: Decoder): Receive {
  const finder = code instanceof PacketCode ? createFinder(code, decoder) : undefined;
  if (finder === undefined) {
    throw new InputError(
      `${code.name} has no sync word to search for. Wrap it, as in packet:code=ccsds-tc512.`,
    );
  }
  const { least, usual, most, memory } = SAMPLE_LEVELS;
  const llr = new Int8Array(code.sentBits);
  let [level, gain, count] = [0, 1, 0];
  return (samples) => {
    const packets: Packet[] = [];
    for (let index = 0; index < samples.length; index++) {
      const sample = samples[index] as number;
      const size = Math.abs(sample);
      if (size > 0 && size < Infinity) {
        level = level === 0 ? size : level + (size - level) / memory;
        if (level * gain < least || level * gain > most) gain = usual / level;
      }
      count++;
      const polarity = findPacket(finder, clamp(sample * gain, -32767, 32767) | 0, llr);
      if (polarity === 0) continue;
      const payload = new Uint8Array(code.messageBits / 8);
      const iterations = decoder.decode(llr, payload);
      if (iterations < 0) continue;
      packets.push({
        payload,
        position: count - code.sentBits,
        inverted: polarity < 0,
        iterations,
        llr: llr.slice(),
      });
      finder.held = 0;
    }
    return packets;
  };
}

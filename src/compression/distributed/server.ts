import { InputError } from "../../input/errors.ts";
import { PROBABILITY_ONE } from "../../math/fixed/logarithm.kernel.ts";
import { isWholeStream } from "./decoder.kernel.ts";
import {
  addDifference,
  type BlindDecoder,
  joinStreams,
  recoverDifference,
  recoverReading,
  wantedBytes,
} from "./server.kernel.ts";

export interface Recovery {
  /** Present only where it gives every byte that came, the CRC included. */
  readonly reading: Uint8Array | undefined;
  /** Otherwise: how many bytes, in all, to try again with. 0 where the stream has no more. */
  readonly wanted: number;
  /** Those of a successful attempt. */
  readonly iterations: number;
}

/** The server's end for one sensor, or one pair. It learns the correlation from each reading that it recovers. */
export interface SourceServer {
  /** The bytes to ask for at first. */
  firstRequest(): number;
  /** A reading, from the start of its stream and a reading like it. */
  recover(side: Uint8Array, received: Uint8Array): Recovery;
  /** The XOR of two sensors' readings, from the start of each one's stream. */
  difference(first: Uint8Array, second: Uint8Array): Recovery;
  /** Both readings, from the start of the first sensor's stream and the rest of the second's. */
  join(difference: Uint8Array, start: Uint8Array, rest: Uint8Array): [Uint8Array, Uint8Array] | undefined;
  /** By place in a word: the chance that a bit differs, or 0 before the first reading. */
  flipChances(): number[];
}

function checkBytes(what: string, data: Uint8Array, least: number, most: number): void {
  if (data?.[Symbol.toStringTag] !== "Uint8Array")
    throw new InputError(`${what} must be of type Uint8Array.`);
  if (data.length < least || data.length > most) {
    throw new InputError(
      `${what} has ${data.length} bytes, and must have ${least === most ? least : `${least} to ${most}`}.`,
    );
  }
}

export function createServer(blind: BlindDecoder): SourceServer {
  const { plan, reading } = blind.decoder;
  const learnt = new Int32Array(blind.flips.length);
  const recovery = (status: number, bytes: number): Recovery =>
    status < 0
      ? { reading: undefined, wanted: wantedBytes(blind, learnt, bytes), iterations: 0 }
      : { reading: reading.slice(), wanted: 0, iterations: status };
  return {
    firstRequest: () => wantedBytes(blind, learnt, 0),
    recover(side, received) {
      checkBytes("the side information", side, reading.length, reading.length);
      checkBytes("the stream", received, 0, plan.bytes);
      return recovery(recoverReading(blind, learnt, side, received, received.length), received.length);
    },
    difference(first, second) {
      for (const stream of [first, second]) checkBytes("a stream", stream, 0, plan.bytes);
      const bytes = Math.min(first.length, second.length);
      return recovery(recoverDifference(blind, learnt, first, second, bytes), bytes);
    },
    join(difference, start, rest) {
      if (!isWholeStream(plan, plan.bytes))
        throw new InputError("joining needs whole streams. Leave out the key bytes.");
      checkBytes("the difference", difference, reading.length, reading.length);
      checkBytes("the start of the stream", start, plan.crcBytes, plan.bytes);
      checkBytes("the rest of the stream", rest, plan.bytes - start.length, plan.bytes - start.length);
      const joined = new Uint8Array(plan.bytes);
      joined.set(start);
      joined.set(rest, start.length);
      if (!joinStreams(blind, difference, joined, start.length)) return undefined;
      const other = new Uint8Array(reading.length);
      addDifference(blind, difference, other);
      return [reading.slice(), other];
    },
    flipChances: () => Array.from(learnt, (flip) => flip / PROBABILITY_ONE),
  };
}

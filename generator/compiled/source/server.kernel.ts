import {
  addDifference,
  type BlindDecoder,
  joinStreams,
} from "../../../src/compression/distributed/server.kernel.ts";
import { FAILED } from "../../../src/core/status.kernel.ts";
import type { i32 } from "../../../src/math/fixed/intrinsics.ts";

/** Only a reading that has passed the CRC is handed out. */
export function handOutReading(blind: BlindDecoder, status: i32, reading: Uint8Array): i32 {
  if (status >= 0) reading.set(blind.decoder.reading);
  return status;
}

export function joinReadings(
  blind: BlindDecoder,
  difference: Uint8Array,
  joined: Uint8Array,
  split: i32,
  first: Uint8Array,
  second: Uint8Array,
): i32 {
  if (!joinStreams(blind, difference, joined, split)) return FAILED;
  addDifference(blind, difference, second);
  first.set(blind.decoder.reading);
  return 1;
}

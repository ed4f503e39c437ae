import { FAILED } from "../../../src/core/status.kernel.ts";
import type { i32 } from "../../../src/math/fixed/intrinsics.ts";

/** A detector, and a decoder that it iterates with. */
export interface DetectorLoop {
  readonly iterations: i32;
  readonly earlyStop: boolean;
  /** The decoder's iterations between two passes of the detector. */
  readonly interval: i32;
  /** What the decoder says of each bit, and what the detector says. */
  readonly extrinsic: Int16Array;
  readonly llr: Int8Array;
  readonly detect: (samples: Int8Array) => void;
  readonly begin: (llr: Int8Array) => void;
  readonly step: () => boolean;
  readonly tell: (extrinsic: Int16Array) => void;
  readonly update: (llr: Int8Array) => void;
  readonly finish: (message: Uint8Array) => void;
}

/** Goes on from the detector's first pass. */
export function iterateWithDetector(loop: DetectorLoop, samples: Int8Array, message: Uint8Array): i32 {
  loop.begin(loop.llr);
  let holds = loop.step();
  let used: i32 = 1;
  for (let due: i32 = loop.interval; used < loop.iterations && (!loop.earlyStop || !holds); used++) {
    if (loop.interval === 1 || used === due) {
      loop.tell(loop.extrinsic);
      loop.detect(samples);
      loop.update(loop.llr);
      due = used + loop.interval;
    }
    holds = loop.step();
  }
  loop.finish(message);
  return holds ? used : FAILED;
}

export function receiveIfItFits(
  decodeSamples: (samples: Int8Array, count: i32, message: Uint8Array) => i32,
  leastSamples: i32,
  mostSamples: i32,
  samples: Int8Array,
  count: i32,
  message: Uint8Array,
): i32 {
  if (count >= leastSamples && count <= mostSamples) return decodeSamples(samples, count, message);
  message.fill(0);
  return FAILED;
}

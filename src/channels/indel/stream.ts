import type { Code, Decoder } from "../../core/code.ts";
import { byteLength } from "../../math/algebra/bits.kernel.ts";
import type { Follower, Receiver, StreamFrame } from "../channel.ts";
import type { DriftModel } from "../models.kernel.ts";
import { quantiseSamples, SIGNS } from "../plan.ts";
import { driftWork } from "./detector.ts";
import { SLOPE_SHIFT } from "./drift.kernel.ts";
import {
  type DriftFollower,
  type FrameTrial,
  holdDriftingSample,
  nextDriftingFrame,
} from "./stream.kernel.ts";

/** The checks of a shorter frame say too little about a start. */
const LEAST_CHECKED_BITS = 1000;

/** For the padding of two frames, and the doubt about where they start. */
const SPARE_SAMPLES = 32;

/** A follower, but for the functions that it calls. `hasSoft` says whether the decoder gives extrinsic LLRs. */
export function followerState(
  model: DriftModel,
  { messageBits }: Code,
  { foreknown }: Decoder,
  hasSoft: boolean,
): Omit<DriftFollower, "receive" | "ask" | "encode"> {
  const { bits, drift, slope } = model;
  const mean = (bits * slope) >> SLOPE_SHIFT;
  const trial = (): FrameTrial => ({
    message: new Uint8Array(byteLength(messageBits)),
    status: 0,
    position: 0,
    length: 0,
  });
  return {
    model,
    grid: driftWork(model),
    mean,
    foreknown: foreknown ?? new Int16Array(bits),
    asksChecks: hasSoft && bits >= LEAST_CHECKED_BITS,
    llr: new Int8Array(bits),
    extrinsic: new Int16Array(bits),
    codeword: new Uint8Array(byteLength(bits)),
    // Twice the drift is kept before the expected frame. After it come two frames, each with its drift and its slack.
    held: new Int8Array(2 * mean + 6 * drift + SPARE_SAMPLES),
    heldCount: 0,
    window: { samples: new Int8Array(mean + 2 * drift), count: 0, before: 0 },
    trial: trial(),
    lost: trial(),
    found: trial(),
    stage: 0,
    next: 0,
    searched: 0,
    inStep: false,
  };
}

/** Finds frames in a stream that has lost and gained bits. */
export function streamFollower(
  model: DriftModel,
  code: Code,
  decoder: Decoder,
  receive: Receiver,
  hasSoft: boolean = decoder.steps?.soft !== undefined,
): Follower {
  const { steps } = decoder;
  const encoder = code.createEncoder();
  const follower: DriftFollower = {
    ...followerState(model, code, decoder, hasSoft),
    receive: (samples, count, before, message) =>
      receive(
        { samples: Float32Array.from(samples.subarray(0, count)), slack: { before, after: count } },
        message,
      ),
    ask(llr, extrinsic) {
      steps?.begin(llr);
      steps?.step();
      steps?.soft?.extrinsic(extrinsic);
    },
    encode: (message, codeword) => encoder.encode(message, codeword),
  };
  let taken = 0;
  const gather = (frames: StreamFrame[], ended: boolean): StreamFrame[] => {
    while (nextDriftingFrame(follower, ended)) {
      const { message, status, position, length } = follower.found;
      frames.push({ message: message.slice(), status, position: taken - position, length });
    }
    return frames;
  };
  return {
    push(samples) {
      const frames: StreamFrame[] = [];
      for (const sample of quantiseSamples(samples, SIGNS)) {
        holdDriftingSample(follower, sample);
        taken++;
        gather(frames, false);
      }
      return frames;
    },
    finish: () => gather([], true),
  };
}

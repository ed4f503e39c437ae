import type { Channel } from "../../../src/channels/channel.ts";
import { type DetectorPlan, quantiseSamples } from "../../../src/channels/plan.ts";
import { joinChannel } from "../../../src/channels/receiver.ts";
import { type Code, type Decoder, FAILED } from "../../../src/core/code.ts";
import type { Codec } from "../../../src/library/codec.ts";
import { byteLength } from "../../../src/math/algebra/bits.kernel.ts";
import { upTo } from "../../../src/math/numeric/arrays.ts";
import { Random } from "../../../src/math/random.ts";
import type { CaseSet, Probe, ProbeCase } from "../../../targets/probe.ts";
import type { Request } from "../../plan/part.ts";
import { render } from "../../plan/print/render.ts";
import {
  bitsField,
  int16Bytes,
  int16Field,
  joinBytes,
  NUMBER_BYTES,
  numberBytes,
  signedView,
} from "../../plan/probes/bytes.ts";
import { frameCount, TestFrames } from "../../plan/probes/frames.ts";

type Corruption = (samples: Int8Array, random: Random, lengths: { least: number; most: number }) => Int8Array;

function noise(length: number, random: Random): Int8Array {
  return new Int8Array(length).map(() => random.below(256));
}

/** What may happen to a frame after the channel. A frame that fails shows a fault best, as its guess is chaotic. */
const KINDS: readonly (readonly [label: string, corrupt: Corruption])[] = [
  ["frame from the channel", (samples) => samples],
  ["longest frame, of pure noise", (_, random, { most }) => noise(most, random)],
  [
    "frame with erased and flipped samples",
    (samples, random) => samples.map((sample) => sample * ([0, -1][random.below(20)] ?? 1)),
  ],
  ["frame one sample too long", (_, random, { most }) => noise(most + 1, random)],
  ["shortest frame", (samples, _, { least }) => new Int8Array(least).map((_, index) => samples[index] ?? 0)],
  ["frame at full scale", (samples) => samples.map((sample) => (sample < 0 ? -128 : 127))],
  ["erased frame", (samples) => samples.fill(0)],
];

/** Frames pass through the channel itself, and then the whole loop is held to the model's. */
export function receiveProbe(
  code: Code,
  model: Decoder,
  channel: Channel,
  plan: DetectorPlan,
  request: Request,
): Probe {
  const lengths = channel.lengths ?? { least: code.sentBits, most: code.sentBits };
  const messageBytes = byteLength(code.messageBits);
  const frames = new TestFrames(code);
  const asFloats = (samples: Int8Array): Float32Array =>
    Float32Array.from(samples, (sample) => sample / plan.samples.scale);
  const known = (kind: number, index: number): ProbeCase => {
    const [label, corrupt] = KINDS[kind] ?? (KINDS[0] as (typeof KINDS)[number]);
    const random = new Random(1, 3, index);
    const arrived = quantiseSamples(
      channel.open(random)(frames.random(index).codeword).samples,
      plan.samples,
    );
    const samples = corrupt(arrived, random, lengths).subarray(0, lengths.most + 1);
    const message = new Uint8Array(messageBytes);
    const fits = samples.length >= lengths.least && samples.length <= lengths.most;
    const status = fits
      ? joinChannel(channel, model, code.sentBits)({ samples: asFloats(samples) }, message)
      : FAILED;
    return {
      label,
      input: joinBytes(numberBytes(samples.length), samples),
      expected: joinBytes(message, int16Bytes([status])),
      fields: [bitsField("message", messageBytes), int16Field("status")],
    };
  };
  const kindsOf = (set: CaseSet): number[] =>
    ({
      golden: [0],
      typical: upTo(frameCount(code, 4096, 1, 8)).fill(0),
      worst: [1],
      thorough: upTo(KINDS.length + frameCount(code, 8192, 1, 16)),
    })[set];
  return {
    name: "receive",
    role: "decoder",
    entries: [`${request.name}_receive`],
    workspaceType: `${request.name}_receiver`,
    c: {
      buffers: { samples: lengths.most + 1, message: messageBytes },
      body: render("receiver/probe", request).trimEnd(),
    },
    run(loaded, input) {
      try {
        const samples = asFloats(signedView(input.subarray(NUMBER_BYTES)));
        const { message, ok, iterations } = (loaded as Codec).receive(samples);
        return joinBytes(message, int16Bytes([ok ? iterations : FAILED]));
      } catch (error) {
        if (!(error instanceof RangeError)) throw error;
        return joinBytes(new Uint8Array(messageBytes), int16Bytes([FAILED]));
      }
    },
    cases: (set) => kindsOf(set).map(known),
  };
}

import type { Channel } from "../../../src/channels/channel.ts";
import { type DetectorPlan, integerSamples, isWide } from "../../../src/channels/plan.ts";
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

/** Samples are held in 16 bits here, whatever their width. `top` is the largest. */
type Corruption = (
  samples: Int16Array,
  random: Random,
  bounds: { least: number; most: number; top: number },
) => Int16Array;

function noise(length: number, random: Random, top: number): Int16Array {
  const wrapped = (value: number): number => (value > top ? value - 2 * (top + 1) : value);
  return new Int16Array(length).map(() => wrapped(random.below(2 * (top + 1))));
}

/** The samples that a frame may have. */
export function sampleCounts(
  { lengths, sampleCount }: Channel,
  { sentBits }: Code,
): { least: number; most: number } {
  return lengths ?? { least: sampleCount ?? sentBits, most: sampleCount ?? sentBits };
}

/** What may happen to a frame after the channel. A frame that fails shows a fault best, as its guess is chaotic. */
const KINDS: readonly (readonly [label: string, corrupt: Corruption])[] = [
  ["frame from the channel", (samples) => samples],
  ["longest frame, of pure noise", (_, random, { most, top }) => noise(most, random, top)],
  [
    "frame with erased and flipped samples",
    (samples, random) => samples.map((sample) => sample * ([0, -1][random.below(20)] ?? 1)),
  ],
  ["frame one sample too long", (_, random, { most, top }) => noise(most + 1, random, top)],
  ["shortest frame", (samples, _, { least }) => new Int16Array(least).map((_, index) => samples[index] ?? 0)],
  ["frame at full scale", (samples, _, { top }) => samples.map((sample) => (sample < 0 ? ~top : top))],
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
  const wide = isWide(plan.samples);
  const lengths = { ...sampleCounts(channel, code), top: wide ? 32767 : 127 };
  // A detector that learns is given each frame twice, so that what it has learnt shows.
  const learns = plan.kind === "urn";
  const messageBytes = byteLength(code.messageBits);
  const frames = new TestFrames(code);
  const asFloats = (samples: ArrayLike<number>): Float32Array =>
    Float32Array.from(samples, (sample) => sample / plan.samples.scale);
  const known = (kind: number, index: number): ProbeCase => {
    const [label, corrupt] = KINDS[kind] ?? (KINDS[0] as (typeof KINDS)[number]);
    const random = new Random(1, 3, index);
    const arrived = Int16Array.from(
      integerSamples(channel.open(random)(frames.random(index).codeword).samples, plan.samples),
    );
    const samples = corrupt(arrived, random, lengths).subarray(0, lengths.most + 1);
    const message = new Uint8Array(messageBytes);
    const fits = samples.length >= lengths.least && samples.length <= lengths.most;
    const receive = joinChannel(channel, model, code.sentBits);
    if (fits && learns) receive({ samples: asFloats(samples) }, message);
    const status = fits ? receive({ samples: asFloats(samples) }, message) : FAILED;
    return {
      label,
      input: joinBytes(
        numberBytes(samples.length),
        wide ? int16Bytes([...samples]) : Int8Array.from(samples),
      ),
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
    entries: ["receive", ...(learns ? ["receive_begin"] : [])].map((entry) => `${request.name}_${entry}`),
    workspaceType: `${request.name}_receiver`,
    c: {
      buffers: { ...(!wide && { samples: lengths.most + 1 }), message: messageBytes },
      ...(wide && { helpers: `static int16_t wide_samples[${lengths.most + 1}];` }),
      body: render("receiver/probe", request, { wide, learns }).trimEnd(),
    },
    run(loaded, input) {
      try {
        const bytes = input.slice(NUMBER_BYTES);
        const samples = asFloats(wide ? new Int16Array(Uint8Array.from(bytes).buffer) : signedView(bytes));
        if (learns) {
          (loaded as { receiveBegin(): void }).receiveBegin();
          (loaded as Codec).receive(samples);
        }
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

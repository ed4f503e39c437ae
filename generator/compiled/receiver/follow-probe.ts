import type { Channel, StreamFrame } from "../../../src/channels/channel.ts";
import { streamFollower } from "../../../src/channels/indel/stream.ts";
import type { DriftModel } from "../../../src/channels/models.kernel.ts";
import { joinChannel } from "../../../src/channels/receiver.ts";
import { type Code, type Decoder, FAILED } from "../../../src/core/code.ts";
import type { Codec } from "../../../src/library/codec.ts";
import { byteLength } from "../../../src/math/algebra/bits.kernel.ts";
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
import { TestFrames } from "../../plan/probes/frames.ts";

/** A stream is pushed in pieces of this many samples. */
const PIECE = 37;

/** A search of noise tries a start for every four samples, which is slow for longer frames. */
const MOST_SEARCHED_BITS = 1200;

/** Each stream, as its stretches: a frame, the last few samples of one, or noise as long as one. */
const STREAMS = {
  "stream of two frames": ["frame", "frame"],
  "stream that is joined late": ["end", "frame", "frame"],
  "stream with a lost frame, and noise at its end": ["frame", "noise", "frame", "noise"],
} as const;
type Label = keyof typeof STREAMS;

const END_SAMPLES = 21;

function bytesOf(frames: readonly StreamFrame[]): Uint8Array {
  const each = frames.map(({ message, status, position, length }) =>
    joinBytes(int16Bytes([status]), numberBytes(position), numberBytes(length), message),
  );
  return joinBytes(...each, [frames.length]);
}

/** Frames pass through the channel back to back, and the search of them is held to the model's. */
export function followProbe(
  code: Code,
  model: Decoder,
  channel: Channel,
  drift: DriftModel,
  hasSoft: boolean,
  request: Request,
): Probe {
  const frames = new TestFrames(code);
  const known = (label: Label, index: number): ProbeCase => {
    const random = new Random(1, 4, index);
    const send = channel.open(random);
    const samples = STREAMS[label].flatMap((kind, order) => {
      const arrived = [...send(frames.random(order).codeword).samples];
      return kind === "noise"
        ? arrived.map(() => random.below(256) - 128)
        : arrived.slice(kind === "end" ? -END_SAMPLES : 0);
    });
    const follower = streamFollower(drift, code, model, joinChannel(channel, model, code.sentBits), hasSoft);
    const found = [...follower.push(samples), ...follower.finish()];
    const place = (name: string) => ({ name, bytes: NUMBER_BYTES, valueBits: 32 }) as const;
    return {
      label,
      frames: STREAMS[label].length,
      input: joinBytes(numberBytes(samples.length), Int8Array.from(samples)),
      expected: bytesOf(found),
      fields: [
        ...found.flatMap(() => [
          int16Field("status"),
          place("position"),
          place("length"),
          bitsField("message", byteLength(code.messageBits)),
        ]),
        { name: "frames found", bytes: 1, valueBits: 8 },
      ],
    };
  };
  const labels = Object.keys(STREAMS) as Label[];
  const counts: Record<CaseSet, number> = {
    golden: 0,
    typical: 1,
    worst: 2,
    thorough: code.sentBits > MOST_SEARCHED_BITS ? 2 : 3,
  };
  return {
    name: "follow",
    role: "decoder",
    entries: ["follow_begin", "follow", "follow_finish"].map((entry) => `${request.name}_${entry}`),
    workspaceType: `${request.name}_follower`,
    method: "openReceiver",
    c: {
      buffers: { piece: PIECE },
      helpers: render("receiver/follow-callback", request),
      body: render("receiver/follow-probe", request, { piece: PIECE }).trimEnd(),
    },
    run(loaded, input) {
      const receiver = (loaded as Codec).openReceiver();
      const found = [...receiver.push(signedView(input.subarray(NUMBER_BYTES))), ...receiver.finish()];
      return bytesOf(found.map((frame) => ({ ...frame, status: frame.ok ? frame.iterations : FAILED })));
    },
    cases: (set) => labels.slice(0, counts[set]).map(known),
  };
}

import type { Codec } from "../../../src/library/codec.ts";
import { byteLength } from "../../../src/math/algebra/bits.kernel.ts";
import type { CaseSet, Probe, ProbeCase } from "../../../targets/probe.ts";
import type { Feature, Part } from "../part.ts";
import { bitsField, joinBytes, NUMBER_BYTES, numberBytes } from "./bytes.ts";
import { frameCount, type TestFrames } from "./frames.ts";

export type Body = (template: string) => string;

export function encoderProbes(
  { name, code }: Part,
  frames: TestFrames,
  body: Body,
): Partial<Record<Feature, Probe>> {
  const message = byteLength(code.messageBits);
  const codeword = byteLength(code.sentBits);
  const cases = (set: CaseSet): ProbeCase[] =>
    frames.sent(set).map((frame) => ({
      label: frame.label,
      input: frame.message,
      expected: frame.codeword,
      fields: [bitsField("codeword", codeword)],
    }));
  const mostFrames = frameCount(code, 600_000, 37, 300);
  const batch = (count: number): ProbeCase => {
    const sent = Array.from({ length: count }, (_, index) => frames.random(index));
    return {
      label: `batch of ${count} frames`,
      frames: count,
      input: joinBytes(numberBytes(count), ...sent.map((frame) => frame.message)),
      expected: joinBytes(...sent.map((frame) => frame.codeword)),
      fields: sent.map((_, index) => bitsField(`codeword of frame ${index}`, codeword)),
    };
  };
  return {
    encode: {
      name: "encode",
      role: "encoder",
      entries: [`${name}_encode`],
      c: { buffers: { message, codeword }, body: body("encode") },
      run: (loaded, input) => (loaded as Codec).encode(input),
      cases,
    },
    encodeStream: {
      name: "encode_stream",
      role: "encoder",
      entries: [`${name}_encode_begin`, `${name}_encode_next`],
      workspaceType: `${name}_encoder`,
      c: { buffers: { message }, body: body("encode-stream") },
      cases,
    },
    encodeBatch: {
      name: "encode_batch",
      role: "encoder",
      entries: [`${name}_encode_batch`],
      workspaceType: `${name}_batch_encoder`,
      c: {
        buffers: { messages: mostFrames * message, codewords: mostFrames * codeword },
        body: body("encode-batch"),
      },
      run: (loaded, input) => (loaded as Codec).encodeBatch(input.subarray(NUMBER_BYTES)),
      cases: (set) =>
        ({ golden: [2], thorough: [0, 1, mostFrames], typical: [32], worst: [32] })[set].map(batch),
    },
  };
}

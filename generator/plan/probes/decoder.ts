import { type Decoder, FAILED } from "../../../src/core/code.ts";
import type { Codec, Decoded } from "../../../src/library/codec.ts";
import { bitsToLlrs, byteLength } from "../../../src/math/algebra/bits.kernel.ts";
import { packBits } from "../../../src/math/algebra/bits.ts";
import type { Probe, ProbeCase } from "../../../targets/probe.ts";
import type { Feature, Part } from "../part.ts";
import {
  bitsField,
  int16Bytes,
  int16Field,
  joinBytes,
  NUMBER_BYTES,
  numberBytes,
  signedView,
} from "./bytes.ts";
import type { Body } from "./encoder.ts";
import { frameCount, type ReceivedFrame, type TestFrames } from "./frames.ts";

function resultBytes({ ok, iterations, message }: Decoded): Uint8Array {
  return joinBytes(message, int16Bytes([ok ? iterations : FAILED]));
}

type Stepper = Pick<Codec, "decodeBegin" | "decodeStep" | "decodeFinish"> & {
  posteriors(): ArrayLike<number>;
};

/** The input is a count of steps, then LLRs. Posteriors show a wrong table entry even where the message survives it. */
function runSteps(stepper: Stepper, input: Uint8Array): Uint8Array {
  stepper.decodeBegin(signedView(input.subarray(1)));
  const done = Array.from({ length: input[0] as number }, () => Number(stepper.decodeStep()));
  return joinBytes(done, int16Bytes(stepper.posteriors()), stepper.decodeFinish());
}

export function decoderProbes(
  { name, code }: Part,
  model: Decoder,
  frames: TestFrames,
  body: Body,
): Partial<Record<Feature, Probe>> {
  const message = byteLength(code.messageBits);
  const llr = code.sentBits;
  const common = { role: "decoder", workspaceType: `${name}_decoder` } as const;
  const answer = (input: Int8Array): Uint8Array => {
    const decoded = new Uint8Array(message);
    const status = model.decode(input, decoded);
    return joinBytes(decoded, int16Bytes([status]));
  };
  const fields = (of: string = ""): ProbeCase["fields"] => [
    bitsField(`message${of}`, message),
    int16Field(`status${of}`),
  ];

  const hardCase = (frame: ReceivedFrame): ProbeCase => {
    const input = packBits(frame.llr.map((value) => Number(value < 0)));
    const asLlrs = new Int8Array(llr);
    bitsToLlrs(input, model.hardLlr, asLlrs);
    input[input.length - 1] = (input.at(-1) as number) | (0xff >> (llr % 8 || 8));
    return { label: `${frame.label}, as hard decisions`, input, expected: answer(asLlrs), fields: fields() };
  };

  const mostFrames = frameCount(code, 300_000, 37, 300);
  const batchCase = (received: readonly ReceivedFrame[]): ProbeCase => ({
    label: `batch of ${received.length} frames`,
    frames: received.length,
    input: joinBytes(numberBytes(received.length), ...received.map((frame) => frame.llr)),
    expected: joinBytes(...received.map((frame) => answer(frame.llr))),
    fields: received.flatMap((frame, index) => fields(` of frame ${index} (${frame.label})`)),
  });
  const repeated = (few: readonly ReceivedFrame[], count: number): ReceivedFrame[] =>
    Array.from({ length: count }, (_, index) => few[index % few.length] as ReceivedFrame);

  const probes: Partial<Record<Feature, Probe>> = {
    decode: {
      ...common,
      name: "decode",
      entries: [`${name}_decode`],
      c: { buffers: { llr, message }, body: body("decode") },
      run: (loaded, input) => resultBytes((loaded as Codec).decode(signedView(input))),
      cases: (set) =>
        frames.received(model, set).map((frame) => ({
          label: frame.label,
          input: joinBytes(frame.llr),
          expected: answer(frame.llr),
          fields: fields(),
        })),
    },
    decodeHard: {
      ...common,
      name: "decode_hard",
      entries: [`${name}_decode_hard`],
      c: { buffers: { codeword: byteLength(llr), message }, body: body("decode-hard") },
      run: (loaded, input) => resultBytes((loaded as Codec).decodeHard(input)),
      cases: (set) => {
        // Hard decisions cost about 2 dB, so the noisy frame may fail; the saturating and quiet ones should not.
        const kinds = { golden: [2], thorough: [0, 2, 5, 7], typical: [5, 13], worst: [1] }[set];
        return kinds.map((index) => hardCase(frames.mixed(model, index)));
      },
    },
    decodeBatch: {
      name: "decode_batch",
      role: "decoder",
      workspaceType: `${name}_batch_decoder`,
      entries: [`${name}_decode_batch`],
      c: {
        buffers: { llr: mostFrames * llr, messages: mostFrames * message },
        helpers: `static int16_t batch_status[${mostFrames}];`,
        body: body("decode-batch"),
      },
      run: (loaded, input) =>
        joinBytes(
          ...(loaded as Codec).decodeBatch(signedView(input.subarray(NUMBER_BYTES))).map(resultBytes),
        ),
      cases: (set) => {
        if (set === "golden") return [batchCase(frames.received(model, set).slice(0, 2))];
        if (set !== "thorough") return [batchCase(repeated(frames.received(model, set), 32))];
        const mixed = Array.from({ length: mostFrames }, (_, index) => frames.mixed(model, index));
        return [[], mixed.slice(0, 1), mixed].map(batchCase);
      },
    },
  };

  const { steps } = model;
  if (steps === undefined) return probes;
  const stepper: Stepper = {
    decodeBegin: (input) => steps.begin(input),
    decodeStep: () => steps.step(),
    posteriors: () => steps.posteriors,
    decodeFinish() {
      const decoded = new Uint8Array(message);
      steps.finish(decoded);
      return decoded;
    },
  };
  const stepsCase = ([index, count]: readonly [number, number]): ProbeCase => {
    const frame = frames.mixed(model, index);
    const input = joinBytes([count], frame.llr);
    return {
      label: `${frame.label}, after ${count} steps`,
      input,
      expected: runSteps(stepper, input),
      fields: [
        { name: "results of the steps", bytes: count, valueBits: 8 },
        int16Field("posteriors", steps.posteriors.length),
        bitsField("message", message),
      ],
    };
  };
  const thorough: readonly (readonly [number, number])[] = [
    [0, 2],
    [1, 0],
    [1, 3],
    [2, 4],
    [3, 2],
    [4, 1],
    [6, 5],
  ];
  probes.decodeSteps = {
    ...common,
    name: "decode_steps",
    entries: ["decode_begin", "decode_step", "decode_finish", "posterior"].map((entry) => `${name}_${entry}`),
    c: { buffers: { llr, message }, body: body("decode-steps") },
    method: "decodeBegin",
    run: (loaded, input) => runSteps(loaded as Codec, input),
    cases: (set) => (set === "thorough" ? thorough : thorough.slice(0, 1)).map(stepsCase),
  };
  return probes;
}

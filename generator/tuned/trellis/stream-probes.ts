import type { ConvolutionalCode } from "../../../src/codes/trellis/convolutional/code.ts";
import type { ConvolutionalMethod } from "../../../src/codes/trellis/convolutional/method.ts";
import { findPhase } from "../../../src/codes/trellis/convolutional/phase.kernel.ts";
import { convolutionalMethod } from "../../../src/codes/trellis/convolutional/registry.ts";
import {
  createAligner,
  decoderSpareBytes,
  decoderStream,
  ENCODER_SPARE_BYTES,
  encoderStream,
  inPhaseStream,
} from "../../../src/codes/trellis/convolutional/stream.ts";
import type { DecoderSettings, Stream } from "../../../src/core/code.ts";
import { hardLlrOf } from "../../../src/core/decoding/settings.ts";
import type { Codec } from "../../../src/library/codec.ts";
import { bitsToLlrs } from "../../../src/math/algebra/bits.kernel.ts";
import { Random } from "../../../src/math/random.ts";
import type { CaseSet, Probe, ProbeCase } from "../../../targets/probe.ts";
import type { Request } from "../../plan/part.ts";
import { render } from "../../plan/print/render.ts";
import { bitsField, joinBytes, NUMBER_BYTES, numberBytes, signedView } from "../../plan/probes/bytes.ts";

/** The probes push pieces of 1, 2, 3 and so on, up to this size. */
const LONGEST_PIECE = 23;
const MOST_MESSAGE_BYTES = 61;

function runWhole<Input>(stream: Stream<Input>, input: Input): Uint8Array {
  return joinBytes(stream.push(input), stream.finish());
}

/** The input is a count, and then that many bytes. */
function streamCase(label: string, input: ArrayLike<number>, field: string, expected: Uint8Array): ProbeCase {
  return {
    label,
    input: joinBytes(numberBytes(input.length), input),
    expected,
    fields: [bitsField(field, expected.length)],
  };
}

function messagesFor(set: CaseSet): Uint8Array[] {
  const lengths = set === "thorough" ? [0, 1, 8, 30, MOST_MESSAGE_BYTES] : [8];
  return lengths.map((bytes) => new Random(1, bytes).bits(8 * bytes));
}

export function streamEncoderProbe(code: ConvolutionalCode, request: Request): Probe {
  const { name } = request;
  return {
    name: "stream_encode",
    role: "encoder",
    entries: ["_begin", "", "_finish"].map((end) => `${name}_stream_encode${end}`),
    workspaceType: `${name}_encoder`,
    c: {
      buffers: { input: LONGEST_PIECE, output: LONGEST_PIECE * code.trellis.outputs + ENCODER_SPARE_BYTES },
      get body() {
        return render("trellis/probes/stream", request, {
          verb: "encode",
          type: "uint8_t",
          longest: LONGEST_PIECE,
        });
      },
    },
    run: (loaded, input) => runWhole((loaded as Codec).openEncoder(), input.subarray(NUMBER_BYTES)),
    cases: (set) =>
      messagesFor(set).map((message) =>
        streamCase(
          `stream of ${message.length} bytes`,
          message,
          "stream",
          runWhole(encoderStream(code), message),
        ),
      ),
  };
}

/** Noisy streams, each joined a symbol later than the last, with some LLRs at the ends of their range. */
function receivedStreams(code: ConvolutionalCode, settings: DecoderSettings, set: CaseSet): Int8Array[] {
  const random = new Random(2);
  return messagesFor(set).map((message, missed) => {
    const sent = runWhole(encoderStream(code), message);
    const llr = new Int8Array(8 * sent.length);
    bitsToLlrs(sent, hardLlrOf(settings), llr);
    const noisy = (value: number): number => [-value, 0, value < 0 ? -128 : 127][random.below(64)] ?? value;
    return llr.subarray(missed).map(noisy);
  });
}

export function streamDecoderProbes(
  code: ConvolutionalCode,
  settings: DecoderSettings,
  request: Request,
  window: number,
): Probe[] {
  const { name } = request;
  const casesOf =
    (field: string, answer: (llr: Int8Array) => Uint8Array): Probe["cases"] =>
    (set) =>
      receivedStreams(code, settings, set).map((llr) =>
        streamCase(`stream of ${llr.length} LLRs`, llr, field, answer(llr)),
      );
  const { search } = createAligner(code, settings.llrMax);
  const fresh = (): ConvolutionalMethod => convolutionalMethod(code, settings);
  return [
    {
      name: "stream_decode",
      role: "decoder",
      entries: ["_begin", "", "_finish"].map((end) => `${name}_stream_decode${end}`),
      workspaceType: `${name}_decoder`,
      c: {
        buffers: { input: LONGEST_PIECE, output: (LONGEST_PIECE >> 1) + decoderSpareBytes(code, window) },
        get body() {
          return render("trellis/probes/stream", request, {
            verb: "decode",
            type: "int8_t",
            longest: LONGEST_PIECE,
          });
        },
      },
      cases: casesOf("message", (llr) => runWhole(inPhaseStream(code, fresh()), llr)),
    },
    {
      name: "stream_phase",
      role: "decoder",
      entries: [`${name}_stream_phase`],
      workspaceType: `${name}_phase_search`,
      c: {
        buffers: { llr: Math.ceil((8 * MOST_MESSAGE_BYTES) / code.streamRate) + 32 },
        get body() {
          return render("trellis/probes/phase", request);
        },
      },
      cases: casesOf("phase", (llr) =>
        Uint8Array.of(0, 1).map((expected) => findPhase(search, llr, llr.length, expected)),
      ),
    },
    {
      name: "stream_join",
      role: "decoder",
      entries: [],
      run: (loaded, input) =>
        runWhole((loaded as Codec).openDecoder(), signedView(input.subarray(NUMBER_BYTES))),
      cases: casesOf("message", (llr) => runWhole(decoderStream(code, fresh()), llr)),
    },
  ];
}

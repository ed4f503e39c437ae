import type { ConvolutionalCode } from "../../../src/codes/trellis/convolutional/code.ts";
import type { DelayedBcjr } from "../../../src/codes/trellis/convolutional/delayed.kernel.ts";
import type { ConvolutionalMethod, ViterbiMethod } from "../../../src/codes/trellis/convolutional/method.ts";
import {
  createAligner,
  decoderSpareBytes,
  ENCODER_SPARE_BYTES,
  endless,
} from "../../../src/codes/trellis/convolutional/stream.ts";
import type { Viterbi } from "../../../src/codes/trellis/viterbi.kernel.ts";
import type { Probe } from "../../../targets/probe.ts";
import { calledKernels, type KernelPlan } from "../../plan/bind.ts";
import type { LoaderExtension, Request } from "../../plan/part.ts";
import { render } from "../../plan/print/render.ts";
import { field } from "../../plan/struct.ts";
import type { Plan } from "../../plan/to-part.ts";
import { patternTable } from "./circuit.ts";
import { streamDecoderProbes, streamEncoderProbe } from "./stream-probes.ts";
import { survivorsOf } from "./survivors.ts";

/** The loader hands a stream to WebAssembly in pieces of this many bytes or LLRs. */
const PIECE = 4096;

function loaderFor(request: Request, end: "Encoder" | "Decoder"): LoaderExtension {
  const data = { end, input: end === "Encoder" ? "Uint8Array" : "Int8Array", piece: PIECE };
  return {
    exports: ["open", "inputOf", "outputOf", "push", "finish"].map((verb) => `${verb}${end}`),
    get methods() {
      return render("trellis/stream-loader.js", request, data);
    },
    get types() {
      return render("trellis/stream-loader.d.ts", request, data);
    },
  };
}

/** Adds the functions of an endless stream to a plan for frames. */
export function withEncoderStream(code: ConvolutionalCode, request: Request, plan: Plan): Plan {
  const { c, kernel } = plan;
  const { outputs, inputs } = code.trellis;
  return {
    ...plan,
    loader: loaderFor(request, "Encoder"),
    probes: [streamEncoderProbe(code, request)],
    c: {
      ...c,
      header: "trellis/stream-encoder.h",
      fields: inputs > 1 ? [...c.fields, field("uint8_t", "gathered")] : c.fields,
      data: { ...c.data, stream: { spareBytes: ENCODER_SPARE_BYTES, full: 2 ** inputs } },
    },
    kernel: {
      template: "trellis/stream-encoder.ts",
      constants: { ...kernel.constants, stream: ["TrellisEncoder", endless(code.trellisEncoder())] },
      calls: {
        ...kernel.calls,
        open: "beginTrellisStream(stream)",
        push: "pushTrellisStream(stream, input, count, output)",
        close: "finishTrellisStream(stream, output)",
      },
      data: {
        end: "Encoder",
        input: "Uint8Array",
        piece: PIECE,
        room: PIECE * outputs + ENCODER_SPARE_BYTES,
      },
    },
  };
}

/** How AssemblyScript decodes a stream that is in phase. */
interface StreamDecoding extends Pick<KernelPlan, "constants"> {
  readonly kernels: readonly string[];
  readonly decoding: { readonly open: string; readonly push: string; readonly close: string };
}

function byKernels(type: string, state: Viterbi | DelayedBcjr, stem: string): StreamDecoding {
  const decoding = {
    open: `begin${stem}Stream(stream)`,
    push: `push${stem}(stream, aligned, ready, output)`,
    close: `finish${stem}Stream(stream, rest, filler)`,
  };
  return { constants: { stream: [type, endless(state)] }, kernels: calledKernels(decoding), decoding };
}

function byVectors(state: Viterbi): StreamDecoding {
  return {
    constants: {
      streamReader: ["StepReader", state.paths.reader],
      streamSink: ["BitSink", endless(state).sink],
    },
    kernels: ["takeLastBytes", "takeSymbol", "takeWholeBytes"],
    decoding: {
      open: "beginVectorStream()",
      push: "pushVectorStream(aligned, ready, output)",
      close: "finishVectorStream(rest, filler)",
    },
  };
}

export const PHASE_SEARCH = {
  name: "phase_search",
  meaning: "The workspace of the search for a stream's phase",
};

/** What a decoder's stream adds in either language. `frames` is how the same unit decodes frames, where it does. */
export function decoderStream(
  code: ConvolutionalCode,
  method: Exclude<ConvolutionalMethod, { kind: "frame" }>,
  request: Request,
  frames?: Plan,
): { view: object; kernel: KernelPlan; loader: LoaderExtension; probes: readonly Probe[] } {
  const { settings, state } = method;
  const kernel = frames?.kernel;
  const aligner = createAligner(code, settings.llrMax);
  const spareBytes = decoderSpareBytes(code, state.window);
  const aligned = 2 * (PIECE + aligner.sample.length);
  const { constants, kernels, decoding } =
    method.kind === "delayed"
      ? byKernels("DelayedBcjr", method.state, "Delayed")
      : frames?.c.vector
        ? byVectors(method.state)
        : byKernels("Viterbi", method.state, "Viterbi");
  return {
    loader: loaderFor(request, "Decoder"),
    probes: streamDecoderProbes(code, settings, request, state.window),
    view: {
      spareBytes,
      filler: aligner.filler,
      phases: aligner.search.phases,
      sample: aligner.sample.length,
    },
    kernel: {
      ...kernel,
      template: "trellis/stream-decoder.ts",
      constants: { ...kernel?.constants, aligner: ["Aligner", aligner], ...constants },
      kernels: [...(kernel?.kernels ?? []), ...kernels],
      calls: {
        ...kernel?.calls,
        openAligner: "beginAligner(aligner)",
        align: "pushAligner(aligner, input, count, aligned)",
        closeAligner: "finishAligner(aligner, aligned)",
        filler: "fillerOf(aligner)",
      },
      data: {
        ...kernel?.data,
        end: "Decoder",
        input: "Int8Array",
        piece: PIECE,
        aligned,
        decoding,
        spareBytes,
        room: aligned / 2 + 2 * spareBytes,
      },
    },
  };
}

export function withDecoderStream(
  code: ConvolutionalCode,
  method: ViterbiMethod,
  request: Request,
  plan: Plan,
): Plan {
  const { c } = plan;
  const { trellis } = code;
  const { view, ...stream } = decoderStream(code, method, request, plan);
  const survivors = survivorsOf(
    trellis,
    c.fields.some(({ name, type }) => name === "metrics" && type === "int8_t"),
  );
  const searchFields = [
    field(survivors.data.metric, "metrics", 2 * trellis.states),
    field("uint8_t", "choices", survivors.data.rowBytes),
  ];
  return {
    ...plan,
    ...stream,
    c: {
      ...c,
      header: c.header ?? "trellis/stream-decoder.h",
      tables: c.vector ? c.tables : { ...c.tables, ...survivors.tables },
      fields: [
        ...c.fields,
        field("int8_t", "pending", trellis.outputs),
        field("uint8_t", "pending_count"),
        field("uint8_t", "unfinished"),
        ...(patternTable(code) ? [field("uint8_t", "phase")] : []),
      ],
      structs: [{ ...PHASE_SEARCH, fields: searchFields }],
      data: { ...survivors.data, ...c.data, findsBest: true, stream: view },
    },
  };
}

import type { ConvolutionalCode } from "../../../src/codes/trellis/convolutional/code.ts";
import type { ConvolutionalMethod } from "../../../src/codes/trellis/convolutional/method.ts";
import { createAligner, endless } from "../../../src/codes/trellis/convolutional/stream.ts";
import type { Decoder } from "../../../src/core/code.ts";
import { compile } from "../../compile/compile.ts";
import { type CompiledDecoder, compiledDecoder, unitOf } from "../../compile/parts.ts";
import { call, type Entry, input, output, reset, scalar } from "../../compile/program.ts";
import { titleOf } from "../../compiled/trellis/title.ts";
import { kernelUnit } from "../../plan/bind.ts";
import type { Part, Request } from "../../plan/part.ts";
import { render } from "../../plan/print/render.ts";
import { declareStructs } from "../../plan/struct.ts";
import { decoderStream, PHASE_SEARCH } from "./stream.ts";

type Delayed = Extract<ConvolutionalMethod, { kind: "delayed" }>;

/** A piece's decided bits are counted in 31 bits, and a search for the phase sums its costs in as many. */
const MOST_LLRS = { piece: 2 ** 28, search: 32_000 };

function streamEntries({ state }: Delayed, filler: number): Entry[] {
  const stream = endless(state);
  const count = scalar("count", 0, MOST_LLRS.piece, "size_t");
  const [llr, out] = [input("llr", "Int8Array", count), output("out", "Uint8Array")];
  const entries: Entry[] = [
    {
      name: "stream_decode_begin",
      parameters: [],
      steps: [call("beginDelayedStream", stream), reset(stream.sink)],
    },
    {
      name: "stream_decode",
      parameters: [llr, count, out],
      steps: [call("pushDelayed", stream, llr, count, out)],
      result: "size_t",
    },
    {
      name: "stream_decode_finish",
      parameters: [out],
      steps: [call("finishDelayedStream", stream, out, filler)],
      result: "size_t",
    },
  ];
  return entries.map((entry) => ({ ...entry, exported: true }));
}

export function delayedDecoder(
  code: ConvolutionalCode,
  method: Delayed,
  model: Decoder,
  request: Request,
): Part {
  const { state, endCost, settings } = method;
  const frames: CompiledDecoder = {
    plan: "bcjr-delayed",
    summary: `BCJR decoding that decides each step ${state.window - 1} steps after it arrives. ${titleOf(code)}`,
    decode: (llr, message) => [call("statusOf", call("decodeDelayed", state, endCost, llr, message))],
  };
  if (code.shape.end !== "stream") return compiledDecoder(code, request, model, frames);
  const { view, kernel, ...around } = decoderStream(code, method, request);
  if (request.target.language !== "c") {
    const part = compiledDecoder(code, request, model, { ...frames, ...around });
    return { ...part, units: [...part.units, { ...kernelUnit(request, kernel), suffix: "stream" }] };
  }
  const { search, filler } = createAligner(code, settings.llrMax);
  const count = scalar("count", 0, MOST_LLRS.search, "size_t");
  const parameters = [
    input("llr", "Int8Array", count),
    count,
    scalar("expected", 0, search.phases - 1, "size_t"),
  ];
  const phase = compile(request, {
    workspace: { type: PHASE_SEARCH.name },
    prefix: "phase",
    entries: [
      {
        name: "stream_phase",
        parameters,
        steps: [call("findPhase", search, ...parameters)],
        exported: true,
        result: "size_t",
      },
    ],
  });
  const part = compiledDecoder(code, request, model, {
    ...frames,
    ...around,
    entries: streamEntries(method, filler),
    prototypes: `${declareStructs(request, { ...PHASE_SEARCH, fields: phase.fields })}\n\n${render("trellis/stream-decoder.h", request, { stream: view })}`,
  });
  return { ...part, units: [...part.units, { ...unitOf(phase), suffix: "phase" }] };
}

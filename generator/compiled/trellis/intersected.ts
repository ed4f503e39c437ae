import { IntersectedCode } from "../../../src/codes/trellis/intersected/code.ts";
import type { Decoder } from "../../../src/core/code.ts";
import type { DecoderOptions } from "../../../src/core/decoding/options.ts";
import type { Codec } from "../../../src/library/codec.ts";
import { byteLength } from "../../../src/math/algebra/bits.kernel.ts";
import type { Probe } from "../../../targets/probe.ts";
import { compiledDecoder } from "../../compile/parts.ts";
import { call, input, output, scalar } from "../../compile/program.ts";
import { I32 } from "../../compile/range.ts";
import { bufferedEncoder } from "../../compile/stream.ts";
import { nestedRequest } from "../../plan/nested.ts";
import type { Emitter, Part, Request } from "../../plan/part.ts";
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

function encoderPart(code: IntersectedCode, inner: Part, request: Request): Part {
  const state = {
    ...code.intersectedEncoder(),
    encodeInner: { part: inner.name, role: "encoder", name: "encode", writes: [1] },
  };
  return bufferedEncoder(code, request, {
    plan: "twice",
    summary: `A convolutional code intersected with ${code.matrix.m} checks. It is encoded twice: the first time shows which checks fail.`,
    inner: [inner],
    encode: (message, codeword) => [call("encodeIntersected", state, message, codeword)],
  });
}

/** The input is a count, and then that many LLRs. */
function estimateProbe(code: IntersectedCode, model: Decoder, request: Request): Probe {
  const { name } = request;
  const messageBytes = byteLength(code.messageBits);
  return {
    name: "estimate",
    role: "decoder",
    entries: [`${name}_estimate`],
    workspaceType: `${name}_decoder`,
    c: {
      buffers: { llr: code.sentBits, message: messageBytes },
      get body() {
        return render("trellis/probes/estimate", request);
      },
    },
    run(loaded, input) {
      const { message, bits } = (loaded as Codec).estimate(signedView(input.subarray(NUMBER_BYTES)));
      return joinBytes(message, int16Bytes([bits]));
    },
    cases: (set) =>
      (set === "thorough" ? [0, 0.01, 0.5, 1] : [0.5]).map((share, index) => {
        const llr = new TestFrames(code)
          .mixed(model, 8 * index)
          .llr.subarray(0, Math.round(share * code.sentBits));
        const message = new Uint8Array(messageBytes);
        const bits = model.estimate?.(llr, message) ?? 0;
        return {
          label: `the first ${llr.length} LLRs of a noisy frame`,
          input: joinBytes(numberBytes(llr.length), llr),
          expected: joinBytes(message, int16Bytes([bits])),
          fields: [bitsField("message", messageBytes), int16Field("bits")],
        };
      }),
  };
}

function decoderPart(code: IntersectedCode, options: DecoderOptions, request: Request): Part {
  const [model, { state }] = [code.createDecoder(options), code.method(options)];
  const parameters = [
    input("llr", "Int8Array", code.sentBits),
    scalar("count", 0, I32[1], "size_t"),
    output("message", "Uint8Array", byteLength(code.messageBits)),
  ];
  return compiledDecoder(code, request, model, {
    plan: "intersected",
    summary: "BCJR and sum-product decoding in turn, until the signs are a word of both codes.",
    steps: {
      begin: (llr) => [call("beginIntersected", state, llr)],
      step: call("stepIntersected", state),
      finish: (message) => [call("finishIntersected", state, message)],
      posteriors: state.frame.pass.posteriors,
    },
    entries: [
      {
        name: "estimate",
        parameters,
        steps: [call("estimateIntersected", state, ...parameters)],
        exported: true,
        result: "size_t",
      },
    ],
    prototypes: render("trellis/estimate.h", request, state),
    probes: [estimateProbe(code, model, request)],
    loader: {
      exports: ["estimate"],
      methods: render("trellis/estimate-loader.js", request),
      types: render("trellis/estimate-loader.d.ts", request),
    },
  });
}

export const INTERSECTED_EMITTER: Emitter<IntersectedCode> = {
  accepts: (code): code is IntersectedCode => code instanceof IntersectedCode,
  encoders: (code, request, planner) =>
    planner
      .encoders(code.inner, nestedRequest(request, "inner"))
      .slice(0, 1)
      .map((inner) => encoderPart(code, inner, request)),
  decoders: (code, options, request) => [decoderPart(code, options, request)],
};

import { BCJR_VALUE_MAX } from "../../../src/codes/trellis/bcjr.kernel.ts";
import { IntersectedCode } from "../../../src/codes/trellis/intersected/code.ts";
import {
  INTERSECTED_MESSAGE_MAX,
  type IntersectedDecoder,
} from "../../../src/codes/trellis/intersected/intersected.kernel.ts";
import type { Decoder } from "../../../src/core/code.ts";
import type { Codec } from "../../../src/library/codec.ts";
import { byteLength } from "../../../src/math/algebra/bits.kernel.ts";
import type { Probe } from "../../../targets/probe.ts";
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
import { field, indexType } from "../../plan/struct.ts";
import { type Table, table } from "../../plan/table.ts";
import { decoderParts, encoderParts, type Plan } from "../../plan/to-part.ts";
import { frameView, passInstructions } from "./bcjr.ts";
import { patternTable, traitsOf } from "./circuit.ts";
import { trellisPieces } from "./prices.ts";

const TYPICAL_ITERATIONS = 2;

function sharedTables(
  { matrix }: IntersectedCode,
  reserved: Uint8Array,
  prefix: string,
): Record<string, Table> {
  return {
    reserved: table(
      `${prefix}reserved`,
      "Packed: the inputs of the convolutional code that are not message bits.",
      reserved,
      { hex: true },
    ),
    rowStart: table(
      `${prefix}row_start`,
      "The first edge of each check, and the end of the last.",
      matrix.rowStart,
    ),
  };
}

function encoderPlan(code: IntersectedCode, inner: readonly Part[]): Plan {
  const state = code.intersectedEncoder();
  const { m: checks, ones } = code.matrix;
  const syndromeBytes = byteLength(checks);
  const inputBytes = state.inputs.length;
  return {
    plan: "twice",
    summary: `A convolutional code intersected with ${checks} checks. It is encoded twice: the first time shows which checks fail.`,
    inner,
    kernel: {
      template: "shared/kernel/encode.ts",
      constants: { encoder: ["IntersectedEncoder", state] },
      calls: { encode: "encodeIntersected(encoder, message, codeword)" },
    },
    c: {
      template: "trellis/intersected-encoder.c",
      tables: {
        ...sharedTables(code, state.reserved, ""),
        edgeBits: table("edge_bits", "The sent bit of each edge.", state.edgeBits),
        solution: table(
          "solution",
          "For each reserved input: the checks whose failures add up to it.",
          state.solution,
          { hex: true },
        ),
      },
      fields: [
        field(indexType(code.sentBits / 8), "sent"),
        field("uint8_t", "codeword", byteLength(code.sentBits)),
      ],
      data: { checks, syndromeBytes, inputBytes },
    },
    cost: {
      pieces: trellisPieces({ intersectedEncoder: true, intersectedEncoderBytes: syndromeBytes > 2 }),
      stack: 48,
      localBytes: inputBytes + syndromeBytes,
      instructions: 50 * code.inner.messageBits + 20 * ones + 8 * checks * syndromeBytes,
    },
  };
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

function decoderPlan(
  code: IntersectedCode,
  state: IntersectedDecoder,
  model: Decoder,
  request: Request,
): Plan {
  const { matrix } = code;
  const view = frameView(state.frame);
  const iteration = passInstructions(state.frame.pass, 3 * state.frame.steps) + 200 * matrix.ones;
  return {
    plan: "intersected",
    summary: "BCJR and sum-product decoding in turn, until the signs are a word of both codes.",
    probes: [estimateProbe(code, model, request)],
    loader: {
      exports: ["estimate"],
      methods: render("trellis/estimate-loader.js", request),
      types: render("trellis/estimate-loader.d.ts", request),
    },
    kernel: {
      template: "trellis/iterative.ts",
      constants: { decoder: ["IntersectedDecoder", state] },
      calls: {
        begin: "beginIntersected(decoder, llr)",
        step: "stepIntersected(decoder)",
        finish: "finishIntersected(decoder, message)",
        estimate: "estimateIntersected(decoder, llr, count, message)",
      },
      data: { posteriors: "decoder.frame.pass.posteriors" },
    },
    c: {
      template: "trellis/intersected-decoder.c",
      header: "trellis/estimate.h",
      tables: {
        ...view.tables,
        ...sharedTables(code, state.reserved, "decoder_"),
        pattern: patternTable(code.inner),
        edgePlaces: table(
          "edge_places",
          "Where each edge's bit stands among the values and posteriors.",
          state.edgePlaces,
        ),
      },
      fields: [
        ...view.fields,
        field("int16_t", "prefixes", state.prefixes.length),
        field("int8_t", "messages", matrix.ones),
      ],
      data: {
        ...view.data,
        checks: matrix.m,
        edges: matrix.ones,
        delaySteps: state.delaySteps,
        posteriors: "posteriors",
        valueMax: BCJR_VALUE_MAX,
        messageMax: INTERSECTED_MESSAGE_MAX,
      },
    },
    cost: {
      pieces: trellisPieces({ intersected: true, ...traitsOf(code.inner), exact: view.exact }),
      stack: 176,
      instructions: TYPICAL_ITERATIONS * iteration,
      worstInstructions: (model.settings.iterations ?? 1) * iteration,
    },
  };
}

export const INTERSECTED_EMITTER: Emitter<IntersectedCode> = {
  accepts: (code): code is IntersectedCode => code instanceof IntersectedCode,
  encoders(code, request, planner) {
    // In AssemblyScript the kernel holds the inner encoder itself.
    const inner =
      request.target.language === "c" ? planner.encoders(code.inner, nestedRequest(request, "inner")) : [];
    return encoderParts(code, request, [encoderPlan(code, inner.slice(0, 1))]);
  },
  decoders(code, options, request) {
    const model = code.createDecoder(options);
    return decoderParts(code, request, model, decoderPlan(code, code.method(options).state, model, request));
  },
};

import { BCJR_VALUE_MAX } from "../../../src/codes/trellis/bcjr.kernel.ts";
import { TurboCode } from "../../../src/codes/trellis/turbo/code.ts";
import type { TurboDecoder } from "../../../src/codes/trellis/turbo/turbo.kernel.ts";
import type { Emitter, Request } from "../../plan/part.ts";
import { bitQueue } from "../../plan/queue.ts";
import { field } from "../../plan/struct.ts";
import { type Table, table } from "../../plan/table.ts";
import { decoderParts, encoderParts, type Plan } from "../../plan/to-part.ts";
import { bcjrView, passInstructions } from "./bcjr.ts";
import { circuitView } from "./circuit.ts";
import { trellisPieces } from "./prices.ts";

const TYPICAL_ITERATIONS = 2;

function orderTable({ layout }: TurboCode, name: string): Table {
  return table(name, "The message bit that the second half takes at each step.", layout.order);
}

function layoutView({ layout }: TurboCode): object {
  return { stride: layout.stride, tailSteps: layout.tailSteps, alternates: layout.stride === 2 };
}

function encoderPlan(code: TurboCode, request: Request): Plan {
  const { machine, layout, messageBits } = code;
  const circuit = circuitView(request, machine, true);
  const queue = bitQueue(messageBits + 2 * layout.tailSteps, 3);
  return {
    plan: "steps",
    summary: `A turbo code of rate 1/${layout.stride}, from two recursive codes of ${2 ** machine.memory} states.`,
    kernel: {
      template: "shared/kernel/encode.ts",
      constants: { layout: ["TurboLayout", layout], circuit: ["Circuit", machine] },
      calls: { encode: "encodeTurbo(layout, circuit, message, codeword)" },
    },
    c: {
      template: "trellis/turbo-encoder.c",
      tables: { ...circuit.tables, order: orderTable(code, "interleaver") },
      fields: [...queue.fields, field(circuit.stateType, "memory", 2)],
      data: { ...circuit.data, ...queue.data, ...layoutView(code) },
    },
    cost: {
      pieces: trellisPieces({ turboEncoder: true, stepsTerms: circuit.terms }),
      stack: 64,
      instructions: 80 * messageBits,
    },
  };
}

function decoderPlan(code: TurboCode, state: TurboDecoder, iterations: number): Plan {
  const { messageBits, sentBits, layout } = code;
  const view = bcjrView(state.pass, 2);
  const iteration = passInstructions(state.pass, 6 * (messageBits + layout.tailSteps));
  return {
    plan: "turbo",
    summary: "Turbo decoding, which stops once the two halves agree on every message bit.",
    kernel: {
      template: "trellis/iterative.ts",
      constants: { decoder: ["TurboDecoder", state] },
      calls: {
        begin: "beginTurbo(decoder, llr)",
        step: "stepTurbo(decoder)",
        finish: "finishTurbo(decoder, message)",
      },
      data: { posteriors: "decoder.posteriors" },
    },
    c: {
      template: "trellis/turbo-decoder.c",
      tables: { ...view.tables, order: orderTable(code, "order") },
      fields: [
        ...view.fields,
        field("int16_t", "extrinsic", messageBits),
        field("int16_t", "beliefs", messageBits),
        field("int8_t", "channel", sentBits),
      ],
      data: {
        ...view.data,
        ...layoutView(code),
        laps: 0,
        posteriors: "beliefs",
        valueMax: BCJR_VALUE_MAX,
        damped: state.quarters < 4,
        quarters: state.quarters,
      },
    },
    cost: {
      pieces: trellisPieces({ turbo: true, exact: view.exact }),
      stack: 136,
      instructions: TYPICAL_ITERATIONS * iteration,
      worstInstructions: iterations * iteration,
    },
  };
}

export const TURBO_EMITTER: Emitter<TurboCode> = {
  accepts: (code): code is TurboCode => code instanceof TurboCode,
  encoders: (code, request) => encoderParts(code, request, [encoderPlan(code, request)]),
  decoders(code, options, request) {
    const { settings, state } = code.method(options);
    return decoderParts(
      code,
      request,
      code.createDecoder(options),
      decoderPlan(code, state, settings.iterations),
    );
  },
};

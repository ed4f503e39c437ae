import { TurboCode } from "../../../src/codes/trellis/turbo/code.ts";
import { turboDecoder } from "../../compiled/trellis/bcjr.ts";
import type { Emitter, Request } from "../../plan/part.ts";
import { bitQueue } from "../../plan/queue.ts";
import { field } from "../../plan/struct.ts";
import { type Table, table } from "../../plan/table.ts";
import { encoderParts, type Plan } from "../../plan/to-part.ts";
import { circuitView } from "./circuit.ts";
import { trellisPieces } from "./prices.ts";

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

export const TURBO_EMITTER: Emitter<TurboCode> = {
  accepts: (code): code is TurboCode => code instanceof TurboCode,
  encoders: (code, request) => encoderParts(code, request, [encoderPlan(code, request)]),
  decoders: (code, options, request) => [turboDecoder(code, options, request)],
};

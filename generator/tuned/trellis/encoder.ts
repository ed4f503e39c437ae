import type { ConvolutionalCode } from "../../../src/codes/trellis/convolutional/code.ts";
import { moveOf } from "../../../src/codes/trellis/trellis.kernel.ts";
import { byteLength } from "../../../src/math/algebra/bits.kernel.ts";
import { titleOf } from "../../compiled/trellis/title.ts";
import type { KernelPlan } from "../../plan/bind.ts";
import type { Request } from "../../plan/part.ts";
import { hexLiteral, lastByteMask } from "../../plan/print/literals.ts";
import { bitQueue } from "../../plan/queue.ts";
import { field, indexType } from "../../plan/struct.ts";
import { narrowestType, table } from "../../plan/table.ts";
import type { Plan } from "../../plan/to-part.ts";
import { affineMap, circuitView, isFeedForward, patternTable } from "./circuit.ts";
import { trellisPieces } from "./prices.ts";
import { withEncoderStream } from "./stream.ts";

/** The response to four message bits must fit a 32-bit word. */
const MOST_NIBBLE_MEMORY = 12;

/** A code without feedback is a filter: its output is the sum of its responses to each four message bits. */
function nibblePlan(code: ConvolutionalCode, kernel: KernelPlan): Plan | undefined {
  const { machine, end } = code.shape;
  const isFilter = isFeedForward(machine) && machine.outputs === 2 && patternTable(code) === undefined;
  const wholeBytes = code.messageBits % 8 === 0 && (end === "terminated" || end === "truncated");
  if (!isFilter || !wholeBytes || machine.memory > MOST_NIBBLE_MEMORY) return undefined;
  const inversion = moveOf(machine, 0, 0);
  const responses = Array.from({ length: 16 }, (_, nibble) => {
    let response = 0;
    for (let step = 0, move = 0; step < 16; step++) {
      move = moveOf(machine, move >> 2, step < 4 ? (nibble >> (3 - step)) & 1 : 0) ^ inversion;
      response |= (move & 3) << (8 * (step >> 2) + 6 - 2 * (step & 3));
    }
    return response >>> 0;
  });
  const flips = 0x55 * inversion;
  const hex = (byte: number): string | false => byte !== 0 && hexLiteral(byte, 8);
  const tailBits = code.sentBits - 2 * code.messageBits;
  const tail = Array.from({ length: byteLength(tailBits) }, (_, byte) => ({
    shift: 8 * (byte + 1),
    flips: hex(flips & (0xff00 >> Math.min(8, tailBits - 8 * byte))),
  }));
  return {
    plan: "nibbles",
    summary: `${titleOf(code)} Four message bits are encoded at a time.`,
    kernel,
    c: {
      template: "trellis/nibbles.c",
      tables: {
        responses: table(
          "responses",
          "What each four message bits add to the next bytes sent, the first byte lowest.",
          responses,
          { hex: true },
        ),
      },
      fields: [
        field("const uint8_t *", "message"),
        field("uint32_t", "pending"),
        field(indexType(code.sentBits / 8), "sent"),
      ],
      data: {
        flips: hex(flips),
        tail,
        padMask: flips > 0 && lastByteMask(code.sentBits),
      },
    },
    cost: {
      pieces: trellisPieces({ filter: true, filterInverts: flips > 0, filterTail: tail.length }),
      stack: 24,
      instructions: 20 + (19 * code.messageBits) / 8,
    },
  };
}

function steppedPlan(code: ConvolutionalCode, request: Request, kernel: KernelPlan): Plan {
  const { machine, end, pattern } = code.shape;
  const circuit = circuitView(request, machine, end === "terminated");
  const queue = bitQueue(code.steps, machine.outputs);
  const messageSteps = code.messageBits / machine.inputs;
  const { circularStarts } = code.trellisEncoder();
  const circular = end === "tail-biting";
  const starts =
    circular && !isFeedForward(machine)
      ? affineMap(
          request,
          "starts",
          "The start that a message leads back to, by where it leads from 0",
          machine.memory,
          (state) => circularStarts[state] as number,
        )
      : undefined;
  const punctured = patternTable(code, "sent_outputs");
  const phaseType = narrowestType(pattern.length - 1);
  return {
    plan: "steps",
    summary: titleOf(code),
    kernel,
    c: {
      template: "trellis/steps.c",
      tables: { ...circuit.tables, startsTable: starts?.table, pattern: punctured },
      fields: [
        ...queue.fields,
        field(circuit.stateType, "memory"),
        ...(punctured ? [field(phaseType, "phase")] : []),
      ],
      data: {
        ...circuit.data,
        ...queue.data,
        messageSteps,
        inputReader: machine.inputs === 1 ? "bit" : "message_input",
        hasTail: code.steps > messageSteps,
        period: pattern.length,
        phaseType,
        topOutput: 2 ** (machine.outputs - 1),
        circular: circular && {
          firstStep: starts ? 0 : messageSteps - machine.tailSteps,
          starts: starts?.terms,
        },
      },
    },
    cost: {
      pieces: trellisPieces({
        steps: true,
        stepsPunctured: punctured !== undefined,
        stepsCircular: circular,
        stepsInputs: machine.inputs > 1,
        stepsTerms: circuit.terms,
        stepsStream: end === "stream",
      }),
      stack: 68,
      instructions: code.steps * (45 + 15 * machine.inputs + (punctured ? 20 * machine.outputs : 0)),
    },
  };
}

export function convolutionalEncoderPlans(code: ConvolutionalCode, request: Request): Plan[] {
  const kernel: KernelPlan = {
    template: "shared/kernel/encode.ts",
    constants: { encoder: ["TrellisEncoder", code.trellisEncoder()] },
    calls: { encode: "encodeTrellis(encoder, message, codeword)" },
  };
  const stepped = steppedPlan(code, request, kernel);
  if (code.shape.end === "stream") return [withEncoderStream(code, request, stepped)];
  return [nibblePlan(code, kernel), stepped].filter((plan) => plan !== undefined);
}

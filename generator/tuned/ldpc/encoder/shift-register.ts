import { planShiftRegister } from "../../../../src/codes/ldpc/encoder/shift-register.ts";
import { byteLength } from "../../../../src/math/algebra/bits.kernel.ts";
import { hexLiteral, lastByteMask } from "../../../plan/print/literals.ts";
import { render } from "../../../plan/print/render.ts";
import { field, pointerBytes } from "../../../plan/struct.ts";
import { narrowestType } from "../../../plan/table.ts";
import { counterType, type Method } from "./method.ts";
import { encoderPieces } from "./prices.ts";

export const SHIFT_REGISTER: Method = {
  name: "shift-register",
  plan(layout, request) {
    const plan = planShiftRegister(layout);
    if (plan === undefined) return undefined;
    const { messageBits: k, sentBits } = plan;
    const taps = [...plan.taps];
    const length = (k >> 3) + 2;
    // A tap within a byte of the end reads bits that the same step makes.
    const near = taps.reduce((mask, tap) => mask | (k - tap < 8 ? 0x80 >> (k - tap) : 0), 0);
    const sentType = narrowestType(byteLength(sentBits));
    return {
      summary: `Encodes with a shift register of ${k} stages and ${taps.length} taps, a byte at a time.`,
      pieces: encoderPieces({ shiftRegister: 1 }),
      stackBytes: (request.target.wordBits === 32 ? 8 : 3) * pointerBytes(request.target),
      instructions: byteLength(sentBits) * (30 + 6 * taps.length + 5 * length + (near === 0 ? 0 : 60)),
      kernel: { run: "encodeShiftRegister", type: "ShiftRegisterPlan", plan },
      tables: [],
      streams: true,
      state: [field(sentType, "sent"), field("uint8_t", "stages", length)],
      source: () =>
        render("ldpc/encoder/shift-register.c", request, {
          k,
          taps: taps.map((tap) => ({
            tap,
            byte: tap >> 3,
            next: (tap >> 3) + 1,
            left: tap & 7,
            right: 8 - (tap & 7),
          })),
          near: near !== 0 && hexLiteral(near, 8),
          end: { byte: k >> 3, next: length - 1, left: 8 - (k & 7), right: k & 7 },
          messageMask: lastByteMask(k),
          lastMask: lastByteMask(sentBits),
          counter: counterType(request.target, length),
          sentType,
        }),
    };
  },
};

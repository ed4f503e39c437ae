import { planAccumulate } from "../../../../src/codes/ldpc/encoder/accumulate.ts";
import { byteLength } from "../../../../src/math/algebra/bits.kernel.ts";
import { render } from "../../../plan/print/render.ts";
import { field, pointerBytes } from "../../../plan/struct.ts";
import { narrowestType, table } from "../../../plan/table.ts";
import { counterType, type Method } from "./method.ts";
import { encoderPieces } from "./prices.ts";

/** For each message bit of the rows, how far it can turn before it wraps round its group. */
function roomToTurn(rows: Int32Array, group: number): Int32Array {
  const room = rows.map((bit) => group - 1 - (bit % group));
  for (let at = 0; at < rows.length; at += (rows[at] as number) + 1) room[at] = 0;
  return room;
}

export const ACCUMULATE: Method = {
  name: "accumulate",
  plan(layout, request) {
    const plan = planAccumulate(layout);
    if (plan === undefined) return undefined;
    const { target } = request;
    const { messageBits, sentBits, columns, stride, group } = plan;
    const turns = stride > 0;
    const grouped = turns && group < columns;
    const masked = turns && !grouped && (group & (group - 1)) === 0;
    const rows = table("rows", "The first checks, each a count and then so many message bits.", plan.rows);
    const room = table(
      "room",
      "How far each of those bits turns before it wraps.",
      roomToTurn(plan.rows, group),
    );
    const length = plan.rows.length;
    const highestBit = turns && !masked ? columns + group : columns - 1;
    const sentType = narrowestType(byteLength(sentBits));
    const ones = layout.matrix.ones - 2 * layout.matrix.m;
    return {
      summary:
        "Encodes as a running sum of message bits, a byte at a time" +
        (turns ? ", with their addresses computed from a short table." : "."),
      pieces: encoderPieces({
        accumulate: 1,
        turns: Number(turns),
        wraps: Number(turns && !masked),
        skips: Number(columns > messageBits),
        groups: Number(grouped),
        longTable: Number(length > 255) + Number(highestBit > 255),
      }),
      stackBytes: (target.wordBits === 32 ? 9 : highestBit > 255 ? 7 : 3) * pointerBytes(target),
      instructions: ones * (grouped ? 24 : 18) + 24 * (sentBits - messageBits) + 2 * sentBits,
      kernel: { run: "encodeAccumulate", type: "AccumulatePlan", plan },
      tables: grouped ? [rows, room] : [rows],
      streams: true,
      state: [
        field("const uint8_t *", "message"),
        field(sentType, "sent"),
        field(narrowestType(length), "at"),
        ...(turns ? [field(narrowestType(group - stride), "turn")] : []),
        field("uint8_t", "parity"),
      ],
      source: () =>
        render("ldpc/encoder/accumulate.c", request, {
          rows,
          room,
          length,
          turns,
          grouped,
          shortened: columns > messageBits,
          mask: masked && group - 1,
          stride,
          group,
          messageBytes: messageBits / 8,
          lastByte: byteLength(sentBits) - 1,
          lastBits: sentBits % 8,
          sentType,
          atType: narrowestType(length),
          turnType: narrowestType(group - stride),
          index: counterType(target, length),
          bit: counterType(target, highestBit),
          counter: counterType(target, 8),
        }),
    };
  },
};

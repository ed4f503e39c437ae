import type { ColumnsPlan } from "../../../../src/codes/ldpc/encoder/columns.kernel.ts";
import { planColumns } from "../../../../src/codes/ldpc/encoder/columns.ts";
import { byteLength } from "../../../../src/math/algebra/bits.kernel.ts";
import { hexLiteral } from "../../../plan/print/literals.ts";
import { pointerBytes } from "../../../plan/struct.ts";
import { table } from "../../../plan/table.ts";
import { buffered } from "./buffered.ts";
import { counterType, type Method, wordView } from "./method.ts";
import { encoderPieces } from "./prices.ts";

/** A sum of up to this many words is kept in variables. */
const MOST_HELD_WORDS = 4;

function columnBytes({ shape, columns, sum }: ColumnsPlan): Uint8Array {
  const { messageBits, tailBytes } = shape;
  return Uint8Array.from({ length: messageBits * tailBytes }, (_, index) => {
    const byte = index % tailBytes;
    return (
      (columns[Math.floor(index / tailBytes) * sum.length + (byte >> 2)] as number) >> (24 - 8 * (byte & 3))
    );
  });
}

export const COLUMNS: Method = {
  name: "columns",
  plan(layout, request) {
    const plan = planColumns(layout);
    if (plan === undefined) return undefined;
    const { target } = request;
    const { messageBits, headBytes, tailBytes } = plan.shape;
    const wide = target.wordBits === 32;
    const values = wide ? plan.columns : columnBytes(plan);
    const words = values.length / messageBits;
    const held = wide && words <= MOST_HELD_WORDS;
    const columns = table("columns", "For each message bit, what it adds to the tail.", values, {
      type: wide ? "uint32_t" : "uint8_t",
      hex: true,
      perLine: words * Math.ceil(4 / words),
    });
    return {
      summary: "Encodes by adding a column of the generator matrix for each message bit that is set.",
      pieces: encoderPieces({
        columns: 1,
        head: Number(headBytes > 0),
        heldWords: held ? words : 0,
        longTable: Number(values.length > 255),
      }),
      stackBytes: (wide ? 10 : 5) * pointerBytes(target) + (wide ? 4 * words : 0),
      instructions: messageBits * (7 + words * (held ? 1 : wide ? 4.5 : 2.5)) + 8 * (headBytes + tailBytes),
      kernel: {
        run: "encodeColumns",
        type: "ColumnsPlan",
        plan: { ...plan, sum: plan.sum.map(() => 0), tail: plan.tail.map(() => 0) },
      },
      tables: [columns],
      ...buffered("columns", request, plan.shape, () => ({
        ...wordView(target),
        columns,
        words,
        held: held && [...new Array(words).keys()],
        messageBytes: byteLength(messageBits),
        lastMessageByte: byteLength(messageBits) - 1,
        padMask:
          messageBits % 8 !== 0 &&
          hexLiteral(2 ** target.wordBits - 2 ** (target.wordBits - (messageBits % 8)), target.wordBits),
        tailParts: Array.from({ length: held ? tailBytes : 0 }, (_, at) =>
          at % 4 === 3 ? `sum${at >> 2}` : `(sum${at >> 2} >> ${24 - 8 * (at % 4)})`,
        ),
        byteWords: 8 * words,
        wordBytes: target.wordBits / 8,
        counter: counterType(target, Math.max(tailBytes, byteLength(messageBits))),
      })),
    };
  },
};

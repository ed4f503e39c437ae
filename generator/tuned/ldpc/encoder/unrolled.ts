import { bestSchedule } from "../../../../src/codes/ldpc/encoder/rotate/schedule.ts";
import { termCount } from "../../../../src/codes/ldpc/encoder/rotate/simplify.ts";
import { byteLength } from "../../../../src/math/algebra/bits.kernel.ts";
import { upTo } from "../../../../src/math/numeric/arrays.ts";
import { hexLiteral } from "../../../plan/print/literals.ts";
import { render } from "../../../plan/print/render.ts";
import { field, pointerBytes } from "../../../plan/struct.ts";
import { narrowestType } from "../../../plan/table.ts";
import { type Piece, printPiece } from "./gather.ts";
import type { Method } from "./method.ts";
import { encoderPieces } from "./prices.ts";
import { type Statement, straightLine } from "./straight-line.ts";

/** Terms times words, by the width of a word. Past this the code outgrows a small chip's flash. */
const MOST_WORD_TERMS = { 8: 220, 32: 1000 } as const;
/** The instructions that an AVR takes to shift a byte by so many places. */
const BYTE_SHIFT_STEPS = [0, 1, 2, 3, 2, 3, 4, 3];
const PIECES_A_LINE = 4;

/** The XOR of the pieces, as a value of `bits` bits. */
function printSum(
  pieces: readonly Piece[],
  keep: number | undefined,
  wordBits: number,
  bits: number,
): string {
  const [only] = pieces;
  if (only === undefined) return "0u";
  if (pieces.length === 1 && only.word.bits === bits && only.shift === 0 && (only.mask ?? keep) === undefined)
    return only.word.name;
  const texts = pieces.map((piece) => printPiece(piece, wordBits));
  const sum = upTo(Math.ceil(texts.length / PIECES_A_LINE))
    .map((line) => texts.slice(line * PIECES_A_LINE, (line + 1) * PIECES_A_LINE).join(" ^ "))
    .join("\n        ^ ");
  const bare = texts.length === 1 && sum.endsWith(")") && !sum.startsWith("(uint") ? sum.slice(1, -1) : sum;
  const masked = keep === undefined ? bare : `(${bare}) & ${hexLiteral(keep, wordBits)}`;
  if (bits > 8) return masked;
  return /^\w+$/.test(masked) ? `(uint8_t)${masked}` : `(uint8_t)(${masked})`;
}

function printStatement(statement: Statement, name: string, wordBits: number): string {
  if (statement.kind === "store") {
    const { at, bits } = statement.to;
    const value = printSum(statement.pieces, undefined, wordBits, bits);
    return bits === 8 ? `codeword[${at}] = ${value};` : `${name}_store(&codeword[${at}], ${value});`;
  }
  const { word } = statement;
  const declaration = `const uint${word.bits}_t ${word.name}`;
  if (statement.kind === "sum")
    return `${declaration} = ${printSum(statement.pieces, statement.keep, wordBits, wordBits)};`;
  const { at, bits } = statement.from;
  return `${declaration} = ${bits === 8 ? `message[${at}]` : `${name}_load(&message[${at}])`};`;
}

/** Pairs of pieces that a compiler makes into one rotation. */
function fullTurns(statement: Statement, wordBits: number): number {
  const pieces = statement.kind === "load" ? [] : statement.pieces;
  return pieces.filter((a) => pieces.some((b) => a.word === b.word && a.shift - b.shift === wordBits)).length;
}

export const ROTATE_UNROLLED: Method = {
  name: "rotate-unrolled",
  plan(layout, request) {
    const { target } = request;
    const { wordBits } = target;
    const schedule = target.language === "c" ? bestSchedule(layout) : undefined;
    if (schedule === undefined) return undefined;
    const { z } = schedule;
    const blockWords = Math.ceil(z / wordBits);
    const codewordBytes = byteLength(layout.sentColumns.length);
    if (Math.max(termCount(schedule) * blockWords, codewordBytes) > MOST_WORD_TERMS[wordBits])
      return undefined;

    // RV32 has neither unaligned loads nor a byte swap, so whole words gain it nothing.
    const slotBits = 2 * z > wordBits && target.core !== "rv32" ? wordBits : 8;
    const statements = straightLine(layout, schedule, wordBits, slotBits);
    const loads = statements.flatMap((statement) => (statement.kind === "load" ? [statement.from] : []));
    const stores = statements.flatMap((statement) => (statement.kind === "store" ? [statement.to] : []));
    const wordSlots = [...loads, ...stores].filter(({ bits }) => bits > 8).length;
    const aligns = wordSlots > 0 && target.core === "armv6-m";
    const pieces = statements.flatMap((statement) => (statement.kind === "load" ? [] : statement.pieces));
    const shifts = pieces.filter(({ shift }) => shift !== 0);
    const heldWords = (schedule.inputs + 2) * blockWords;
    const traits = {
      unrolled: 1,
      fullTurns: statements.reduce((sum, statement) => sum + fullTurns(statement, wordBits), 0),
      rightShifts: shifts.filter(({ shift }) => shift < 0).length,
      sums: statements.length - loads.length - stores.length,
      pieces: pieces.length - statements.length + loads.length,
      shifts: shifts.length,
      shiftPlaces:
        wordBits === 32
          ? 0
          : shifts.reduce((sum, { shift }) => sum + (BYTE_SHIFT_STEPS[Math.abs(shift)] ?? 0), 0),
      masks:
        pieces.filter(({ mask }) => mask !== undefined).length +
        statements.filter((statement) => statement.kind === "sum" && statement.keep !== undefined).length,
      byteSlots: loads.length + stores.length - wordSlots,
      wordSlots,
      aligns: Number(aligns),
      // The more words are held, the more often an operand comes from the stack.
      spills: pieces.length * Math.max(0, Math.log2(heldWords / (wordBits === 8 ? 16 : 6))),
    };
    const copies = aligns ? byteLength(layout.messageColumns.length) + codewordBytes : 0;
    return {
      summary: `Encodes by ${termCount(schedule)} rotate-and-XOR steps on ${z}-bit blocks, unrolled.`,
      pieces: encoderPieces(traits),
      stackBytes: 9 * pointerBytes(target) + (1.5 * heldWords * wordBits) / 8 + copies,
      instructions:
        traits.pieces +
        traits.shifts +
        2 * (traits.masks + wordSlots) +
        traits.byteSlots +
        0.3 * traits.spills,
      tables: [],
      state: [field(narrowestType(codewordBytes), "sent"), field("uint8_t", "codeword", codewordBytes)],
      source: () =>
        render("ldpc/encoder/unrolled.c", request, {
          z,
          inputs: schedule.inputs,
          aligns,
          loadsWords: loads.some(({ bits }) => bits > 8),
          storesWords: stores.some(({ bits }) => bits > 8),
          lines: statements.map((statement) => printStatement(statement, request.name, wordBits)),
        }),
    };
  },
};

import type { AlgebraicCode } from "../../../src/codes/block/algebraic/code.ts";
import { dividerOf } from "../../../src/codes/block/algebraic/divider.ts";
import { sentParityBits } from "../../../src/codes/block/algebraic/shape.ts";
import { byteLength } from "../../../src/math/algebra/bits.kernel.ts";
import type { Cost } from "../../plan/cost/estimate.ts";
import type { Request } from "../../plan/part.ts";
import { field, indexType } from "../../plan/struct.ts";
import { type Table, table } from "../../plan/table.ts";
import type { Plan } from "../../plan/to-part.ts";
import {
  frameView,
  lengthMacros,
  NIBBLE_MEANING,
  nibbleSums,
  parityBytesOf,
  polynomialText,
  rootsText,
  titleOf,
  wordsView,
} from "./algebraic-view.ts";
import { byteLengthsOf, encodeLengthProbe } from "./lengths.ts";
import { classicalPieces } from "./prices.ts";

/** How the parity is laid out behind the message, whichever way it was found. */
function parityView(code: AlgebraicCode) {
  const { field: tables, inverted = false, punctured = 0 } = code.shape;
  const parityBits = code.sentBits - code.messageBits;
  const parityBytes = parityBytesOf(code);
  const straddle = code.messageBits % 8;
  const masked = (inverted || punctured > 0) && parityBits % 8 > 0;
  return {
    roots: rootsText(code),
    fieldPolynomial: polynomialText(tables.polynomial),
    inverted,
    parityBytes,
    wordParityBits: sentParityBits(code.shape),
    wordParityBytes: byteLength(sentParityBits(code.shape)),
    lastParity: masked
      ? { at: parityBytes - 1, mask: `0x${((0xff00 >> (parityBits % 8)) & 0xff).toString(16)}` }
      : undefined,
    wholeBytes: code.messageBits >> 3,
    straddleBack: 8 - straddle,
    /** Whether starting within a byte takes the parity into one more. */
    spills: byteLength(straddle + parityBits) > parityBytes,
  };
}

/** What templates/block/divide.c prints: a register of bytes, which takes `stepBits` at a time. */
function registerView(code: AlgebraicCode, { name }: Request, stepBits: number, bytes: number): object {
  const { anyLength, inverted } = code.shape;
  const symbol =
    stepBits === 8
      ? "message[symbol]"
      : `${name}_symbol(message, symbol${stepBits > 1 ? ` * ${stepBits}u` : ""})`;
  return {
    stepBits,
    bytes,
    steps: anyLength ? (stepBits > 1 ? `(bits / ${stepBits}u)` : "bits") : `${code.messageBits / stepBits}u`,
    input: inverted ? `${symbol} ^ 0x${(2 ** stepBits - 1).toString(16)}u` : symbol,
    registerBytes: bytes + (stepBits >> 3) + Number(stepBits % 8 > 0),
    byteShift: stepBits >> 3,
    bitShift: stepBits % 8,
    bitShiftBack: 8 - (stepBits % 8),
    bytewise: stepBits === 8,
    secondBit: (2 ** stepBits) >> 2,
    words: undefined,
  };
}

/** Fastest first. */
export function algebraicEncoders(code: AlgebraicCode, request: Request): Plan[] {
  const divider = dividerOf(code.shape);
  const { stepBits, depth } = divider;
  const bytes = byteLength(divider.parityBits);
  const lengths = byteLengthsOf(code);
  const view = { ...frameView(code, request), ...parityView(code) };
  const { straddle, parityBytes, anyLength } = view;
  const plan = (
    name: string,
    how: string,
    template: string,
    rows: Table,
    data: object,
    cost: Cost,
  ): Plan => ({
    plan: name,
    summary: `${titleOf(code)}, encoded by division, ${how}.`,
    ...lengthMacros(code, request),
    ...(lengths && {
      probes: [encodeLengthProbe(code, lengths, request)],
      loader: { exports: ["encodeLength"], methods: "", types: "" },
    }),
    kernel: {
      template: "block/encoder.ts",
      constants: { divider: ["Divider", divider] },
      calls: {
        encode: `encodeByDivision(divider, message, ${code.messageBits}, codeword)`,
        encodeLength: "encodeByDivision(divider, message, messageBits, codeword)",
      },
      data: { anyLength },
    },
    c: {
      template,
      header: lengths && "block/encoder.h",
      tables: { rows },
      fields: [
        field("const uint8_t *", "message"),
        field(indexType(code.sentBits / 8), "sent"),
        field("uint8_t", "parity", parityBytes + Number(view.spills)),
      ],
      data: { ...view, ...data },
    },
    cost: {
      ...cost,
      pieces: [
        ...cost.pieces,
        ...classicalPieces({ divideLengths: anyLength, divideInverts: view.inverted }),
      ],
    },
  });
  const inBytes = (name: string, how: string, rows: Table, nibbles: boolean, perByte: number): Plan => {
    const groups = Array.from({ length: Math.ceil(stepBits / 4) }, (_, group) => ({
      shift: 4 * group,
      first: 16 * group,
      entry: `row${group} + byte`,
    }));
    const data = { ...registerView(code, request, stepBits, bytes), groups: nibbles ? groups : undefined };
    return plan(name, how, "block/divide.c", rows, data, {
      pieces: classicalPieces({
        [nibbles || stepBits === 1 ? "divideNibbles" : "divideBits"]: true,
        divideTwoBytes: bytes === 2,
        divideBytes: bytes > 2,
        divideSymbols: stepBits > 1 && stepBits !== 8,
        divideStraddles: straddle > 0,
        divideBitRows: !nibbles && stepBits > 1 && bytes > 2,
        divideLanes: depth > 1,
        divideSymbolLanes: depth > 1 && stepBits !== 8,
      }),
      stack: stepBits === 8 ? 56 : 80,
      localBytes: bytes + (straddle > 0 ? parityBytes : 0),
      instructions:
        (code.messageBits / stepBits) * (30 + (stepBits === 8 ? 0 : 14 * stepBits) + perByte * bytes),
    });
  };
  const style = { hex: true, perLine: bytes };
  const nibbleRows = table("rows", NIBBLE_MEANING, nibbleSums(divider).flat(), style);
  const bitRows = table(
    "rows",
    "What each bit of feedback adds to the register, first bit first.",
    divider.rows,
    style,
  );
  const plans = [
    inBytes("nibbles", "four bits of feedback at a time", nibbleRows, true, 6 + 3 * Math.ceil(stepBits / 4)),
    inBytes("bits", "a bit of feedback at a time", bitRows, false, 6 + 4 * stepBits),
  ];
  const words = wordsView(code, request);
  if (words === undefined) return plans;
  const inWords = plan(
    "words",
    "a byte at a time in a register of words",
    "block/words-encoder.c",
    words.rows(),
    { words },
    {
      pieces: classicalPieces({
        words: true,
        word: words.single ? 0 : words.count,
        wordsStraddle: straddle > 0,
        divideLanes: depth > 1,
      }),
      stack: 48,
      localBytes: 8 * words.count,
      instructions: byteLength(code.messageBits) * (18 + 7 * words.count) + 12 * parityBytes + 40,
    },
  );
  return [inWords, ...plans];
}

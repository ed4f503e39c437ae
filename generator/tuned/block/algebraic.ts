import { AlgebraicCode } from "../../../src/codes/block/algebraic/code.ts";
import type { Divider } from "../../../src/codes/block/algebraic/divide.kernel.ts";
import { byteLength } from "../../../src/math/algebra/bits.kernel.ts";
import type { Emitter } from "../../plan/part.ts";
import { field, indexType } from "../../plan/struct.ts";
import { narrowestType, type Table, table } from "../../plan/table.ts";
import { decoderParts, encoderParts, type Plan } from "../../plan/to-part.ts";
import { classicalPieces } from "./prices.ts";

function titleOf({ shape }: AlgebraicCode): string {
  const { n, k, symbolBits, depth } = shape;
  return `A (${n},${k}) ${symbolBits === 1 ? "BCH" : "Reed-Solomon"} code${depth > 1 ? `, interleaved ${depth} deep` : ""}`;
}

/** Sixteen rows for each four bits of feedback, from the lowest: the sums of the rows of those bits. */
function nibbleRows({ stepBits, rows }: Divider): Table {
  const bytes = rows.length / stepBits;
  const sums: number[][] = [];
  for (let low = 0; low < stepBits; low += 4) {
    const group = [Array<number>(bytes).fill(0)];
    for (let bit = low; bit < Math.min(low + 4, stepBits); bit++) {
      const row = rows.subarray((stepBits - 1 - bit) * bytes);
      group.push(...group.map((sum) => sum.map((byte, at) => byte ^ (row[at] as number))));
    }
    sums.push(...group);
  }
  return table("rows", "What each value of each four bits of feedback adds to the register.", sums.flat(), {
    hex: true,
    perLine: bytes,
  });
}

function encoderPlans(code: AlgebraicCode): Plan[] {
  const divider = code.divider();
  const { stepBits, steps, parityBits, depth } = divider;
  const bytes = byteLength(parityBits);
  const straddle = code.messageBits % 8;
  const parityBytes = byteLength(parityBits * depth) + Number(straddle > 0);
  const groups = Array.from({ length: Math.ceil(stepBits / 4) }, (_, group) => ({
    shift: 4 * group,
    first: 16 * group,
    entry: `row${group} + byte`,
  }));
  const data = {
    stepBits,
    steps,
    parityBits,
    depth,
    bytes,
    parityBytes,
    registerBytes: bytes + (stepBits >> 3) + Number(stepBits % 8 > 0),
    byteShift: stepBits >> 3,
    bitShift: stepBits % 8,
    bitShiftBack: 8 - (stepBits % 8),
    bytewise: stepBits === 8,
    interleaved: depth > 1,
    wholeBytes: code.messageBits >> 3,
    straddle,
    straddleBack: 8 - straddle,
    secondBit: (2 ** stepBits) >> 2,
  };
  const plan = (name: string, how: string, rows: Table, nibbles: boolean, perByte: number): Plan => ({
    plan: name,
    summary: `${titleOf(code)}, encoded by division, ${how}.`,
    kernel: {
      template: "shared/kernel/encode.ts",
      constants: { divider: ["Divider", divider] },
      calls: { encode: "encodeByDivision(divider, message, codeword)" },
    },
    c: {
      template: "block/divide.c",
      tables: { rows },
      fields: [
        field("const uint8_t *", "message"),
        field(indexType(code.sentBits / 8), "sent"),
        field("uint8_t", "parity", parityBytes),
      ],
      data: { ...data, groups: nibbles ? groups : undefined },
    },
    cost: {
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
      instructions: depth * steps * (30 + (stepBits === 8 ? 0 : 14 * stepBits) + perByte * bytes),
    },
  });
  const bitRows = table(
    "rows",
    "What each bit of feedback adds to the register, first bit first.",
    divider.rows,
    { hex: true, perLine: bytes },
  );
  return [
    plan("nibbles", "four bits of feedback at a time", nibbleRows(divider), true, 6 + 3 * groups.length),
    plan("bits", "a bit of feedback at a time", bitRows, false, 6 + 4 * stepBits),
  ];
}

function decoderPlan(code: AlgebraicCode): Plan {
  const state = code.errataDecoder();
  const { field: tables, length, symbolBits, depth, toSent, fromSent } = state;
  const roots = state.syndromes.length;
  const element = narrowestType(tables.order - 1);
  const dual = toSent.length > 0;
  return {
    plan: "berlekamp-massey",
    summary: `Each word survives e errors and f erasures while 2e + f <= ${roots}.`,
    kernel: {
      template: "shared/kernel/decode.ts",
      constants: { state: ["ErrataDecoder", state] },
      calls: { decode: "decodeErrata(state, llr, message)" },
      data: { canFail: true },
    },
    c: {
      template: "block/errata.c",
      tables: {
        exp: table("exp", "Powers of alpha, twice over, and then zeros for products with 0.", tables.exp),
        logs: table("log", "Logarithms. That of 0 leads to the zeros of the table of powers.", tables.log),
        rootLogs: table(
          "root_logs",
          "The logarithm of each root of the generator polynomial.",
          state.rootLogs,
        ),
        termLogs: table(
          "term_logs",
          "The logarithm of what each term of the locator is multiplied by from one place to the next.",
          state.termLogs,
        ),
        fromSent: dual ? table("from_sent", "From the dual basis.", fromSent, { hex: true }) : undefined,
        toSent: dual ? table("to_sent", "To the dual basis.", toSent, { hex: true }) : undefined,
      },
      fields: [
        field(element, "syndromes", roots),
        field(element, "locator", roots + 1),
        field(element, "earlier", roots + 1),
        field(element, "places", roots),
        field(element, "values", roots),
      ],
      data: {
        length,
        symbolBits,
        depth,
        roots,
        element,
        messageSymbols: state.messageSymbols,
        firstLocatorLog: state.firstLocatorLog,
        period: tables.order - 1,
        bytewise: symbolBits === 8,
        binary: symbolBits === 1,
      },
    },
    cost: {
      pieces: classicalPieces({
        errata: true,
        errataSymbols: symbolBits > 1 && symbolBits !== 8,
        errataLanes: depth > 1,
        errataWide: tables.order > 32,
      }),
      stack: 120,
      instructions: depth * (length * (18 * roots + 25 * symbolBits + 40) + 30 * roots ** 2),
      worstInstructions: depth * (length * (36 * roots + 25 * symbolBits + 60) + 80 * roots ** 2),
    },
  };
}

export const ALGEBRAIC_EMITTER: Emitter<AlgebraicCode> = {
  accepts: (code): code is AlgebraicCode => code instanceof AlgebraicCode,
  encoders: (code, request) => encoderParts(code, request, encoderPlans(code)),
  decoders: (code, options, request) =>
    decoderParts(code, request, code.createDecoder(options), decoderPlan(code)),
};

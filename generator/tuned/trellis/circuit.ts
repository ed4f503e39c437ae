import type { Machine } from "../../../src/codes/trellis/circuit.ts";
import type { ConvolutionalCode } from "../../../src/codes/trellis/convolutional/code.ts";
import { moveOf } from "../../../src/codes/trellis/trellis.kernel.ts";
import type { Amounts } from "../../plan/cost/prices.ts";
import type { Request } from "../../plan/part.ts";
import { readTable } from "../../plan/print/render.ts";
import { narrowestType, type Table, table } from "../../plan/table.ts";

/** An affine function of a word, as a sum of one table entry for each four of its bits. */
export interface AffineMap {
  readonly table: Table;
  /** C expressions in `value`, to be XORed. */
  readonly terms: readonly string[];
}

export function affineMap(
  request: Request,
  name: string,
  meaning: string,
  bits: number,
  map: (value: number) => number,
): AffineMap {
  const shifts = Array.from({ length: Math.ceil(bits / 4) }, (_, group) => 4 * group);
  const values = shifts.flatMap((shift) =>
    Array.from(
      { length: 2 ** Math.min(4, bits - shift) },
      (_, nibble) => map(nibble << shift) ^ (shift > 0 ? map(0) : 0),
    ),
  );
  const entries = table(name, `${meaning}, as a part for each four bits.`, values, { hex: true, perLine: 8 });
  const index = (shift: number): string =>
    shift === 0 ? "value & 15u" : `${4 * shift}u + ((value >> ${shift}) & 15u)`;
  return {
    table: entries,
    terms: shifts.map((shift) => readTable(request, entries, bits <= 4 ? "value" : index(shift))),
  };
}

/** Whether zeros alone flush the circuit. */
export function isFeedForward({ tailInputs }: Machine): boolean {
  return tailInputs.every((input) => input === 0);
}

/** What templates/trellis/circuit.c reads. */
export function circuitView(
  request: Request,
  machine: Machine,
  hasTail: boolean,
): { tables: Record<string, Table | undefined>; data: object; stateType: string; terms: number } {
  const { inputs, outputs, memory } = machine;
  const moves = affineMap(
    request,
    "moves",
    "The next state, above the outputs, for a state above an input",
    memory + inputs,
    (value) => moveOf(machine, value >> inputs, value % 2 ** inputs),
  );
  const tail =
    hasTail && !isFeedForward(machine)
      ? affineMap(
          request,
          "tail",
          "The input that takes a state toward 0",
          memory,
          (state) => machine.tailInputs[state] as number,
        )
      : undefined;
  const stateType = narrowestType(2 ** memory - 1);
  const word = memory + outputs <= 16 ? "unsigned int" : "uint32_t";
  return {
    tables: { movesTable: moves.table, tailTable: tail?.table },
    data: { inputs, outputs, moves: moves.terms, tail: tail?.terms, word, stateType },
    stateType,
    terms: moves.terms.length + (tail?.terms.length ?? 0),
  };
}

/** Undefined where every step sends every output. */
export function patternTable(
  { shape, trellis }: ConvolutionalCode,
  name: string = "pattern",
): Table | undefined {
  if (shape.pattern.every((sent) => sent === 2 ** trellis.outputs - 1)) return undefined;
  return table(name, "The outputs that each step sends, the first at the top.", shape.pattern, {
    hex: true,
  });
}

/** What adds to the size of any decoder of the code. */
export function traitsOf(code: ConvolutionalCode): Amounts<"punctured" | "severalInputs" | "stream"> {
  return {
    punctured: patternTable(code) !== undefined,
    severalInputs: code.trellis.inputs > 1,
    stream: code.shape.end === "stream",
  };
}

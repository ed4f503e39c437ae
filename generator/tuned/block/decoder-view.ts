// What templates/block/algebraic-decoder.c prints. Strings are expressions in C, where `place` counts a word's symbols.
import type { AlgebraicCode } from "../../../src/codes/block/algebraic/code.ts";
import type { GmdDecoder } from "../../../src/codes/block/algebraic/gmd.kernel.ts";
import {
  PLAIN_EVIDENCE,
  SEARCH_EVIDENCE,
  SOFT_EVIDENCE,
  SOFTPLUS_SHIFT,
  STEEPEST_SLOPE,
} from "../../../src/codes/block/algebraic/judge.kernel.ts";
import { type AlgebraicShape, sentParityBits } from "../../../src/codes/block/algebraic/shape.ts";
import type { Request } from "../../plan/part.ts";
import { narrowestType } from "../../plan/table.ts";
import { frameView, polynomialText, rootsText } from "./algebraic-view.ts";

interface Macro {
  readonly macro: string;
  readonly value: number;
  readonly comment: string | undefined;
}

function macrosOf(code: AlgebraicCode): Macro[] {
  const { symbolBits, n, k, roots, first, step, depth, punctured = 0, anyLength } = code.shape;
  const macro = (wanted: boolean, name: string, value: number, comment?: string): Macro[] =>
    wanted ? [{ macro: name, value, comment }] : [];
  return [
    ...macro(true, "ROOTS", roots, `The generator polynomial's roots are ${rootsText(code)}.`),
    ...macro(first > 1, "FIRST_ROOT", first),
    ...macro(step > 1, "ROOT_STEP", step),
    ...macro(symbolBits === 1, "MOST_ERRORS", roots / 2),
    ...macro(true, "PARITY", n - k, `${symbolBits === 1 ? "Bits" : "Symbols"} of one word.`),
    ...macro(!anyLength, "LENGTH", n),
    ...macro(punctured > 0, "PUNCTURED", punctured),
    ...macro(depth > 1, "DEPTH", depth, "Words in a frame, interleaved by symbol."),
  ];
}

function gmdView(
  shape: AlgebraicShape,
  { flips, trials, weakest, softplus }: GmdDecoder,
  prefix: string,
): object {
  const { symbolBits, roots, punctured = 0 } = shape;
  const binary = symbolBits === 1;
  const halfParity = (roots - punctured) >> 1;
  return {
    flips,
    trials,
    halfParity,
    ranked: weakest.length,
    flippable: `${prefix}_${binary ? "RANKED" : "FLIPS"}`,
    hardLimit: binary ? `${prefix}_MOST_ERRORS` : `${punctured}u, ${halfParity}u`,
    sentParityBits: sentParityBits(shape),
    plainEvidence: PLAIN_EVIDENCE,
    searchEvidence: SEARCH_EVIDENCE,
    softEvidence: SOFT_EVIDENCE,
    softplusShift: SOFTPLUS_SHIFT,
    softplusLast: softplus.length - 1,
    steepestSlope: STEEPEST_SLOPE,
  };
}

export function decoderView(code: AlgebraicCode, request: Request, gmd: GmdDecoder | undefined): object {
  const { field, symbolBits, first, step, depth, punctured = 0, inverted, anyLength } = code.shape;
  const { name } = request;
  const prefix = name.toUpperCase();
  const [binary, bytewise] = [symbolBits === 1, symbolBits === 8];
  const length = anyLength ? "work->length" : `${prefix}_LENGTH`;
  const inFrame = depth > 1 ? `((place * ${prefix}_DEPTH) + work->lane)` : "place";
  const firstBit = binary ? "place" : `(${inFrame} * ${prefix}_FIELD_BITS)`;
  const read = bytewise
    ? `${name}_read_byte(llr, hard, ${inFrame})`
    : `${name}_read_bits(llr, hard, ${firstBit}, ${binary ? "1u" : `${prefix}_FIELD_BITS`})`;
  const lessPunctured = (count: string): string =>
    punctured > 0 ? `(${count} - ${prefix}_PUNCTURED)` : count;
  const messageSymbols = `(${length} - ${prefix}_PARITY)`;
  const stepBits = symbolBits * depth;
  return {
    ...frameView(code, request),
    macros: macrosOf(code),
    gmd: gmd && gmdView(code.shape, gmd, prefix),
    unit: binary ? "bits" : "symbols",
    binary,
    bytewise,
    punctured,
    element: narrowestType(field.order - 1),
    fieldBits: field.bits,
    fieldPolynomial: polynomialText(field.polynomial),
    period: field.order - 1,
    wideField: field.bits > 8,
    stepped: step > 1,
    multipliesLogs: step > 1 || first > 1,
    /** The logarithm of the first root, raised to the locator whose logarithm is `step`. */
    firstPower: first > 1 ? `${name}_multiply_logs(step, ${prefix}_FIRST_ROOT)` : first === 1 && "step",
    locatorLog: `${name}_locator_log(${anyLength ? "work, " : ""}place)`,
    length,
    sent: lessPunctured(length),
    sentParity: lessPunctured(`${prefix}_PARITY`),
    messageSymbols,
    messageBits: anyLength ? "bits" : `${prefix}_MESSAGE_BITS`,
    messageBytes: anyLength ? "(bits / 8u)" : `${prefix}_MESSAGE_BYTES`,
    bitsOfLength: binary ? messageSymbols : `${messageSymbols} * ${stepBits}u`,
    symbolsOfBits: binary ? "bits" : `(bits / ${stepBits}u)`,
    inFrame,
    firstBit,
    readSymbol: inverted ? `${read} ^ 0x${(2 ** symbolBits - 1).toString(16)}u` : read,
    mendArguments: (binary ? anyLength : depth > 1) ? "work, message" : "message",
  };
}

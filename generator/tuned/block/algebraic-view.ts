// What the encoders and decoders of Reed-Solomon and BCH codes print alike. Strings are expressions in C.
import type { AlgebraicCode } from "../../../src/codes/block/algebraic/code.ts";
import type { Divider } from "../../../src/codes/block/algebraic/divide.kernel.ts";
import { dividerOf } from "../../../src/codes/block/algebraic/divider.ts";
import { byteLength } from "../../../src/math/algebra/bits.kernel.ts";
import { upTo } from "../../../src/math/numeric/arrays.ts";
import type { Request } from "../../plan/part.ts";
import { render } from "../../plan/print/render.ts";
import { type Table, table } from "../../plan/table.ts";
import { byteLengthsOf } from "./lengths.ts";

/** Beyond this, a register written out word by word would take more flash than it is worth. */
const MOST_WORDS = 32;

export function titleOf({ shape }: AlgebraicCode): string {
  const { n, k, symbolBits, depth, punctured = 0 } = shape;
  const kind = symbolBits === 1 ? "BCH" : `${punctured > 0 ? "punctured " : ""}Reed-Solomon`;
  return `A (${n - punctured},${k}) ${kind} code${depth > 1 ? `, interleaved ${depth} deep` : ""}`;
}

/** Such as x^4 + x + 1, from the bits of a number. */
export function polynomialText(polynomial: number): string {
  const powers = upTo(32 - Math.clz32(polynomial)).filter((power) => (polynomial >> power) & 1);
  const terms = powers.toReversed().map((power) => ["1", "x"][power] ?? `x^${power}`);
  return `${terms.join(" + ")} (0x${polynomial.toString(16)})`;
}

export function rootsText({ shape }: AlgebraicCode): string {
  const { symbolBits, roots, first, step } = shape;
  const powers = `alpha^${step === 1 ? "i" : `(${step} i)`} for i = ${first} to ${first + roots - 1}`;
  return symbolBits === 1 ? `${powers}, and their conjugates` : powers;
}

/** Sixteen rows for each four bits of feedback, from the lowest: the sums of the rows of those bits. */
export function nibbleSums({ stepBits, rows }: Divider): number[][] {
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
  return sums;
}

export const NIBBLE_MEANING = "What each value of each four bits of feedback adds to the register.";

/** Division in a register of 32-bit words. */
export interface WordsView {
  readonly count: number;
  readonly registerBytes: number;
  /** Whether templates/block/one-word.c prints it, and not words.c. */
  readonly single: boolean;
  /** Of its functions, which the encoder and the decoder both have. */
  readonly prefix: string;
  rows(): Table;
}

/** A binary remainder that fits a word, four bits at a time, as a CRC is found. */
function oneWordView(code: AlgebraicCode, name: string, prefix: string): WordsView & Record<string, unknown> {
  const { inverted = false, anyLength } = code.shape;
  const [whole, rest] = [code.messageBits >> 3, code.messageBits % 8];
  const shift = (word: string, count: number): string => `${prefix}_shift(${word}, ${count}u)`;
  const sums = (): number[] =>
    nibbleSums(dividerOf(code.shape, 4)).map((row) =>
      upTo(4).reduce((sum, at) => 256 * sum + (row[at] ?? 0), 0),
    );
  return {
    count: 1,
    registerBytes: 4,
    single: true,
    prefix,
    inverted,
    rowsName: `${name}_rows`,
    wholeBytes: anyLength ? "bits / 8u" : whole,
    last: rest > 0 && {
      byte: inverted ? `(message[${whole}] ^ 0xffu)` : `message[${whole}]`,
      mask: `0x${((0xff00 >> rest) & 0xff).toString(16)}`,
      shifted: rest > 4 ? shift(shift("word", 4), rest - 4) : shift("word", rest),
    },
    rows: () =>
      table("rows", "What the four bits that leave the register add to it.", sums(), {
        type: "uint32_t",
        hex: true,
        perLine: 8,
      }),
  };
}

/** A byte at a time. */
interface ManyWordsView extends WordsView {
  readonly layout: string;
  /** Where each byte of a word lies in the register, after the word's first. */
  readonly bytes: readonly { readonly at: number; readonly shift: number }[];
  readonly steps: readonly { readonly word: string; readonly next: string }[];
  /** Set where a message may end within a byte. */
  readonly padding: string | undefined;
  readonly end: string;
  readonly input: string;
  readonly low: string;
  readonly high: string;
}

/** Undefined where the code or the target does not suit. */
export function wordsView(
  code: AlgebraicCode,
  { name, target }: Request,
  prefix: string = name,
): WordsView | undefined {
  const { symbolBits, n, k } = code.shape;
  const count = Math.ceil(((n - k) * symbolBits) / 32);
  if ((symbolBits !== 1 && symbolBits !== 8) || count > MOST_WORDS || target.core === "mcs51")
    return undefined;
  return symbolBits === 1 && count === 1
    ? oneWordView(code, name, prefix)
    : manyWordsView(code, name, prefix, count);
}

function manyWordsView(code: AlgebraicCode, name: string, prefix: string, count: number): ManyWordsView {
  const { inverted, anyLength } = code.shape;
  const spare = -code.messageBits & 7;
  const times = (row: string): string => (count === 1 ? row : `(${row}) * ${count}u`);
  const pack = (row: readonly number[], word: number): number =>
    upTo(4).reduce((sum, byte) => sum + (row[word + byte * count] ?? 0) * 256 ** byte, 0);
  return {
    count,
    registerBytes: 4 * count,
    single: false,
    prefix,
    layout:
      count === 1
        ? "The register's first byte is the word's lowest."
        : `Word i holds bytes i, i + ${count}, i + ${2 * count} and i + ${3 * count} of the register, so a shift by a byte moves whole words.`,
    bytes: upTo(4).map((byte) => ({ at: byte * count, shift: 8 * byte })),
    steps: upTo(count).map((word) => ({
      word: `word${word}`,
      next: word + 1 < count ? `word${word + 1}` : "rest",
    })),
    padding: spare === 0 ? undefined : anyLength ? "(unsigned int)(0u - bits) & 7u" : `${spare}u`,
    end: anyLength
      ? spare === 0
        ? "(bits / 8u)"
        : "((bits + 7u) / 8u)"
      : `${name.toUpperCase()}_MESSAGE_BYTES`,
    input: inverted ? "(message[byte] ^ 0xffu)" : "message[byte]",
    low: times("feedback & 15u"),
    high: times("16u + (feedback >> 4)"),
    rows() {
      const words = nibbleSums(dividerOf(code.shape, 8)).flatMap((row) =>
        upTo(count).map((word) => pack(row, word)),
      );
      return table("rows", NIBBLE_MEANING, words, {
        type: "uint32_t",
        hex: true,
        perLine: count > 1 ? count : 8,
      });
    },
  };
}

export interface FrameView {
  readonly anyLength: boolean;
  readonly interleaved: boolean;
  readonly depth: number;
  /** The bits of the longest message's last byte, where it is not full. */
  readonly straddle: number;
  /** Whether the code carries a message of `bytes`. */
  readonly carries: string;
}

export function frameView(code: AlgebraicCode, { name }: Request): FrameView {
  const { depth, anyLength = false } = code.shape;
  const prefix = name.toUpperCase();
  const stepped =
    (byteLengthsOf(code)?.stepBytes ?? 1) > 1 ? ` && ((bytes % ${prefix}_LENGTH_STEP) == 0u)` : "";
  return {
    anyLength,
    interleaved: depth > 1,
    depth,
    straddle: code.messageBits % 8,
    carries: `(bytes > 0u) && (bytes <= ${prefix}_LENGTH_MAX)${stepped}`,
  };
}

/** For the header, where the length is chosen at run time. */
export function lengthMacros(code: AlgebraicCode, request: Request): { readonly macros?: string } {
  const lengths = byteLengthsOf(code);
  return lengths ? { macros: render("block/lengths.h", request, lengths) } : {};
}

export function parityBytesOf(code: AlgebraicCode): number {
  return byteLength(code.sentBits - code.messageBits);
}

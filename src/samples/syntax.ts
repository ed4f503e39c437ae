import { quote } from "../input/text/text.ts";

/** A row holds something that its format does not. The reader adds the file and line. */
export class RowError extends Error {}

/** How one row of a text format turns into values. */
export interface RowSyntax {
  /** What a value is called. */
  readonly unit: string;
  values(row: string, expected: number | undefined): number[];
}

function tokens(row: string, separators: RegExp): string[] {
  return row.split(separators).filter((token) => token !== "");
}

export const HEX: RowSyntax = {
  unit: "hex digits",
  values(row) {
    const digits = row
      .replace(/\b0x([\da-f])u?\b/gi, "0$1")
      .replace(/(?<=^|[\s,;"'])0x([\da-f]+)u?|\\x/gi, "$1")
      .replace(/[\s,;:_"']|(?<=[\da-f]{2})-(?=[\da-f]{2})/gi, "");
    const bad = /[^\da-f]/i.exec(digits);
    if (bad !== null) throw new RowError(`${quote(bad[0])} is not a hex digit. Check --format.`);
    return Array.from(digits, (digit) => Number.parseInt(digit, 16));
  },
};

export const BITS: RowSyntax = {
  unit: "bits",
  values: (row) =>
    tokens(row, /[\s,;_"']+/).flatMap((token) => {
      const digits = /^(?:0b)?([01]+)$|^([01])\.0*(?:e[+-]?0+)?$/i.exec(token);
      if (digits === null) throw new RowError(`${quote(token)} is not made of 0 and 1. Check --format.`);
      return Array.from(digits[1] ?? digits[2] ?? "", Number);
    }),
};

/** `1,5 -2,25` has decimal commas; `1,5,-2`, `1, 5` and any row with a point do not. */
function hasDecimalCommas(row: string, expected: number | undefined): boolean {
  if (row.includes(".") || !row.includes(",")) return false;
  const words = tokens(row, /[\s;]+/);
  return words.every((word) => /^[^,]*(\d,\d[^,]*)?$/.test(word)) && (words.length > 1 || expected !== 2);
}

function parseLlr(token: string): number {
  if (/^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(token)) {
    if (/^[01]{16,}$|^0[01]{2,}$/.test(token))
      throw new RowError(`${quote(token)} looks like bits, not LLRs. Use --format bits.`);
    return Number(token);
  }
  if (/^[+-]?(inf|infinity|∞)$/i.test(token)) return token.startsWith("-") ? -Infinity : Infinity;
  if (/^[+-]?nan$/i.test(token))
    throw new RowError("an LLR is NaN. Write 0 for a bit of which nothing is known.");
  throw new RowError(`${quote(token)} is not a number. Check --format.`);
}

export const LLRS: RowSyntax = {
  unit: "LLRs",
  values(row, expected) {
    const plain = row.replace(/"([+-]?\d+),(\d+(?:e[+-]?\d+)?)"/gi, "$1.$2").replace(/["']/g, "");
    const pointed = hasDecimalCommas(plain, expected) ? plain.replaceAll(",", ".") : plain;
    return tokens(pointed, /[\s,;]+/).map(parseLlr);
  },
};

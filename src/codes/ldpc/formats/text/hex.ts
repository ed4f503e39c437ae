import { fault } from "../../../../input/text/place.ts";
import { quote } from "../../../../input/text/text.ts";
import type { Source } from "../source.ts";

const WORD = /(?<![\w@'])(?:0x|\d*'h)?([\da-f][\da-f_]*)[uh]?(?![\w'])/gi;
const COE_HEAD = /memory_initialization_(?:radix\s*=\s*(\d+)\s*;|vector\s*=)/gi;

function isWords(line: string): boolean {
  return /\w/.test(line) && !/\w/.test(line.replace(WORD, ""));
}

/** Refuses what looks hexadecimal, since some of its words would pass for decimal. */
function checkDecimal(source: Source, text: string): void {
  const hex = /\b(?!\d+e[+-]?\d)\d+[a-f][\da-f]*\b|\b[a-f]{2,}\b|'h/i;
  const isHex = (line: string): boolean =>
    isWords(line) &&
    /\b\d/.test(line) &&
    (hex.test(line) || /(?:\b[a-f]\d*\b.*\d|\d\s+[a-f]\d*\b)/i.test(line.slice(0, 200)));
  const line = /[a-f]/i.test(text) ? text.split("\n").findIndex(isHex) : -1;
  const rom = source.lift !== undefined && /\.(mem|hex|coe)$/i.test(source.name) && /\b\d\d/.test(text);
  if (line < 0 && !rom) return;
  const cause = "the numbers look hexadecimal. Add radix=16 to the CODE, or radix=10 if they are not.";
  throw fault(source, line < 0 ? undefined : line + 1, cause);
}

/** A row of H in hexadecimal. As in a memory, a word wider than `n` has its spare zeros on the left. */
function bitsOf(source: Source, words: readonly string[], line: number): string {
  const bits = words
    .join("")
    .replace(/./g, (digit) => Number.parseInt(digit, 16).toString(2).padStart(4, "0"));
  const spare = bits.length - (source.n ?? bits.length);
  const [kept, dropped] =
    words.length === 1
      ? [bits.slice(spare), bits.slice(0, spare)]
      : [bits.slice(0, source.n), bits.slice(bits.length - spare)];
  if (spare < 0 || dropped.includes("1")) throw fault(source, line, `this row is not ${source.n} bits wide.`);
  return kept.replace(/./g, "$& ");
}

/** Writes hexadecimal as decimal: C's `0x1f` always, and bare words where `radix=16` or a .coe file says so. */
export function toDecimal(source: Source, text: string): string {
  let { radix } = source;
  const body = text.replace(COE_HEAD, (head, stated: string | undefined) => {
    if (stated !== undefined) radix ??= Number(stated);
    return head.replace(/[^\n]/g, "");
  });
  if (radix !== 16) {
    const decimal = body.replace(
      /\b0x([\da-f]+)u?l?\b|\b(\d+)ul?\b/gi,
      (_, hex, digits) => digits ?? `${Number.parseInt(hex, 16)}`,
    );
    if (radix === undefined) checkDecimal(source, decimal);
    else if (radix !== 10)
      throw fault(source, undefined, `radix ${radix} is not read. Save it in radix 10 or 16.`);
    return decimal;
  }
  const packed = source.lift === undefined && source.format === undefined;
  let count = 0;
  const inLine = (given: string, index: number): string => {
    const line = given.replace(/^\s*@([\da-f]+)/i, (address, digits) => {
      if (Number.parseInt(digits, 16) === count) return "";
      throw fault(source, index + 1, `${quote(address)} skips or repeats words. List every word, in order.`);
    });
    if (!isWords(line)) return line;
    const words = Array.from(line.matchAll(WORD), ([, digits = ""]) => digits.replaceAll("_", ""));
    count += words.length;
    if (packed && words.some((word) => word.length > 1)) return bitsOf(source, words, index + 1);
    return line.replace(WORD, (_, digits: string) => `${Number.parseInt(digits.replaceAll("_", ""), 16)}`);
  };
  return body.split("\n").map(inLine).join("\n");
}

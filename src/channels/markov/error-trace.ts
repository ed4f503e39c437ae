import { InputError } from "../../input/errors.ts";
import { decodeText, quote, stripComment } from "../../input/text/text.ts";
import { unpackBits } from "../../math/algebra/bits.ts";

export const TRACE_FORMATS = ["text", "bytes"] as const;
export type TraceFormat = (typeof TRACE_FORMATS)[number];

/** A run of digits, or one flag as a spreadsheet or NumPy prints it. */
function flagsOf(word: string): string | undefined {
  if (/^[01]+$/.test(word)) return word;
  if (/^(true|false)$/i.test(word)) return /^t/i.test(word) ? "1" : "0";
  return /^([01])(?:\.0*)?(?:e[+-]?0+)?$/i.exec(word)?.[1];
}

const SEPARATORS = /[\s,;"'[\](){}]+/;

/** It starts with a word, and has no more bits than words: `x` and `Trace of node 1` do, and `errors: 0110` does not. */
function isTitle(words: readonly string[]): boolean {
  const bits = words.map((word) => flagsOf(word) ?? "");
  const strays = bits.filter((run) => run === "").length;
  if (bits[0] !== "" || bits.join("").length > strays) return false;
  return words.some(
    (word) => /^\P{N}*\p{L}/u.test(word) && !/^(#.*|[+-]?inf(inity)?|nan?|n\/a|null|none)$/i.test(word),
  );
}

function cellsOf(line: string): number {
  return line.split(/[,;\t]/).filter((cell) => cell.trim() !== "").length;
}

function readText(path: string, bytes: Uint8Array): Uint8Array {
  const runs: string[] = [];
  let title = "";
  for (const [index, line] of decodeText(bytes).split("\n").entries()) {
    // A lone 1,0 could be one flag with a decimal comma, or two flags.
    const content = stripComment(line).replace(/\b([01]),0+(?=\s*;)|(?<=;\s*)([01]),0+\b/g, "$1$2");
    const words = content.split(SEPARATORS).filter((word) => word !== "");
    if (runs.length === 0 && isTitle(words)) {
      title = content;
      continue;
    }
    if (runs.length === 0 && cellsOf(title) > 1 && cellsOf(content) === cellsOf(title)) {
      throw new InputError(
        `${path}:${index + 1}: this is a table with the columns ${quote(title.trim())}, which would be read as one ` +
          "run of bits. Keep only the column of errors. If the rows do follow one another, remove the heading.",
      );
    }
    const flags = words.map((word) => flagsOf(word) ?? { word });
    const strays = flags.filter((flag) => typeof flag !== "string");
    if (/(^|[,;])\s*[,;][\s,;]*[01]|^\s*""\s*$/.test(content))
      throw new InputError(
        `${path}:${index + 1}: a cell is empty, which would shift every later bit. Fill it with 0 or 1.`,
      );
    if (strays[0] !== undefined) {
      throw new InputError(
        `${path}:${index + 1}: ${quote(strays[0].word)} is not made of 0 and 1. A trace holds only a 0 for each ` +
          "right bit and a 1 for each wrong one, and comments after a #. If they are packed eight to a byte, choose the format bytes.",
      );
    }
    if (flags.length > 0) runs.push(flags.join(""));
  }
  return new TextEncoder().encode(runs.join("")).map((digit) => digit & 1);
}

/** One element a bit: 1 where it arrived wrong. */
export function readErrorTrace(path: string, bytes: Uint8Array, format: TraceFormat): Uint8Array {
  const errors = format === "bytes" ? unpackBits(bytes, 8 * bytes.length) : readText(path, bytes);
  if (errors.length > 0) return errors;
  throw new InputError(`${path} holds no trace. Write a 0 for each right bit and a 1 for each wrong one.`);
}

import type { Recipe } from "../../core/recipe.ts";
import { InputError } from "../../input/errors.ts";
import { parseNumber } from "../../input/numbers.ts";
import { FILL, type LdpcLayout } from "../../math/matrix/layout.ts";
import { LIMITS } from "../../math/matrix/limits.ts";
import { intRange } from "../../math/numeric/arrays.ts";

/** A count of bits, taken from the end, or ranges of columns with both ends included. */
type Selection = number | readonly (readonly [number, number])[];

/** The `shorten` and `puncture` keys of a recipe. */
export interface FrameKeys {
  readonly shorten: Selection;
  /** `message` is every message bit, which leaves a code that is not systematic. */
  readonly puncture: Selection | "message";
}

export type Frame = Pick<LdpcLayout, "messageColumns" | "shortenedColumns" | "sentColumns">;

export const WHOLE_FRAME: FrameKeys = { shorten: 0, puncture: 0 };

function readSelection(recipe: Recipe, key: string): Selection {
  const range = { min: 0, max: LIMITS.columns, integer: true };
  const items = recipe.list(key, "0");
  if (items.length === 1 && !/\d\s*-/.test(recipe.string(key, "0"))) return recipe.integer(key, range, 0);
  return items.map((item) => {
    const what = `${recipe.text}: each column of ${key}`;
    const [first = 0, last = first, ...more] = item.split("-").map((end) => parseNumber(what, end, range));
    if (last < first || more.length > 0) throw recipe.error(`${item} in ${key} is not a range FIRST-LAST.`);
    return [first, last];
  });
}

export function readFrameKeys(recipe: Recipe): FrameKeys {
  const shorten = readSelection(recipe, "shorten");
  return {
    shorten,
    puncture: recipe.string("puncture", "0") === "message" ? "message" : readSelection(recipe, "puncture"),
  };
}

function maskOf(n: number, columns: Iterable<number>): Uint8Array {
  const mask = new Uint8Array(n);
  for (const column of columns) if (column !== FILL) mask[column] = 1;
  return mask;
}

/** Marks the columns of the ranges, which must all be among `allowed`. */
function markRanges(
  ranges: Exclude<Selection, number>,
  allowed: Uint8Array,
  refuse: (column: number) => InputError,
): Uint8Array {
  const mask = new Uint8Array(allowed.length);
  for (const [first, last] of ranges) {
    for (let column = first; column <= last; column++) {
      if (allowed[column] !== 1) throw refuse(column);
      mask[column] = 1;
    }
  }
  return mask;
}

function shorten(name: string, n: number, frame: Frame, selection: Selection): Frame {
  const { messageColumns, shortenedColumns, sentColumns } = frame;
  const refuse = (column: number): InputError =>
    new InputError(
      `${name}: column ${column} cannot be shortened, as it holds no message bit. See \`inspect\`.`,
    );
  const chosen =
    typeof selection === "number"
      ? maskOf(n, messageColumns.subarray(Math.max(0, messageColumns.length - selection)))
      : markRanges(selection, maskOf(n, messageColumns), refuse);
  const kept = messageColumns.filter((column) => chosen[column] === 0);
  if (kept.length === 0) {
    throw new InputError(
      `${name}: shorten must leave a message bit, and the code has ${messageColumns.length}.`,
    );
  }
  for (const column of shortenedColumns) chosen[column] = 1;
  return {
    messageColumns: kept,
    shortenedColumns: intRange(0, n).filter((column) => chosen[column] === 1),
    sentColumns: sentColumns.filter((column) => chosen[column] !== 1),
  };
}

function puncture(name: string, n: number, frame: Frame, selection: FrameKeys["puncture"]): Frame {
  const { messageColumns, sentColumns } = frame;
  let kept: Int32Array;
  const isMessage = maskOf(n, messageColumns);
  if (selection === "message") kept = sentColumns.filter((column) => isMessage[column] !== 1);
  else if (typeof selection === "number") {
    const isParity = (column: number): boolean => isMessage[column] === 0;
    const parityBits = sentColumns.filter(isParity).length;
    if (selection > parityBits) {
      throw new InputError(`${name}: puncture=${selection} is more than the ${parityBits} parity bits sent.`);
    }
    let seen = 0;
    kept = sentColumns.filter((column) => !isParity(column) || seen++ < parityBits - selection);
  } else {
    const refuse = (column: number): InputError =>
      new InputError(
        `${name}: column ${column} cannot be punctured, as it is not sent. Columns count from 0.`,
      );
    const chosen = markRanges(selection, maskOf(n, sentColumns), refuse);
    kept = sentColumns.filter((column) => chosen[column] !== 1);
  }
  if (kept.length < messageColumns.length) {
    throw new InputError(
      `${name}: puncture leaves ${kept.length} bits to carry a message of ${messageColumns.length}. Puncture fewer.`,
    );
  }
  return { ...frame, sentColumns: kept };
}

/** Shortens, then punctures, a frame over `n` columns. */
export function trimFrame(name: string, n: number, frame: Frame, keys: FrameKeys): Frame {
  const shortened = keys.shorten === 0 ? frame : shorten(name, n, frame, keys.shorten);
  return keys.puncture === 0 ? shortened : puncture(name, n, shortened, keys.puncture);
}

import { MAX_FRAME_BITS } from "../../../core/family.ts";
import type { Recipe } from "../../../core/recipe.ts";
import { BitMatrix } from "../../../math/algebra/bit-matrix.ts";
import { upTo } from "../../../math/numeric/arrays.ts";
import { LinearCode, type LinearShape } from "./code.ts";
import { MOST_CHECKS, MOST_SEARCHED_BITS } from "./decoder.ts";

export const MAX_LENGTH = 4096;

export function isShort(n: number, k: number): boolean {
  return n <= MAX_LENGTH && (n - k <= MOST_CHECKS || k <= MOST_SEARCHED_BITS);
}

export function checkShort(recipe: Recipe, n: number, k: number): void {
  if (k >= n) throw recipe.error(`k = ${k} leaves no parity in a block of n = ${n}. Make k less than n.`);
  if (isShort(n, k)) return;
  throw recipe.error(
    `a (${n},${k}) code is too long to decode exactly: that needs n <= ${MAX_LENGTH}, and k <= ` +
      `${MOST_SEARCHED_BITS} or n - k <= ${MOST_CHECKS}. Use a BCH or an LDPC code.`,
  );
}

export function build(recipe: Recipe, shape: LinearShape): LinearCode {
  const n = shape.parity.length + (shape.parity[0]?.length ?? 0);
  const blocks = recipe.integer("blocks", { min: 1, max: Math.floor(MAX_FRAME_BITS / n) }, 1);
  return new LinearCode(recipe.text, shape, blocks);
}

/** The given columns of each row. */
function columnsOf(rows: readonly ArrayLike<number>[], columns: readonly number[]): number[][] {
  return rows.map((row) => columns.map((column) => row[column] as number));
}

function split(rows: readonly ArrayLike<number>[], n: number, information: readonly number[]): LinearShape {
  const taken = new Set(information);
  const others = upTo(n).filter((place) => !taken.has(place));
  return { parity: columnsOf(rows, others), places: [...information, ...others] };
}

/** Reducing [G | I] gives the systematic form, and beside it the matrix that takes G there. */
function reduced(recipe: Recipe, rows: readonly ArrayLike<number>[], n: number): LinearShape {
  const k = rows.length;
  const supports = rows.map((row, index) => [...upTo(n).filter((place) => row[place] === 1), n + index]);
  const matrix = BitMatrix.fromSupports(supports, upTo(n + k));
  const pivots = matrix.reduce(n);
  if (pivots.length < k) {
    throw recipe.error(
      `the generator has ${k} rows and only ${pivots.length} are independent, so two messages would be sent alike. ` +
        "Leave out each row that is a sum of others.",
    );
  }
  const block = (first: number, length: number): Uint8Array[] =>
    upTo(k).map((row) => new Uint8Array(length).map((_, column) => matrix.get(row, first + column)));
  return {
    ...split(block(0, n), n, pivots),
    mixing: { fromMessage: columnsOf(rows, pivots), toMessage: block(n, k) },
  };
}

/** The codeword is the message times `rows`, as they are written. */
export function fromGenerator(recipe: Recipe, rows: readonly ArrayLike<number>[]): LinearCode {
  const n = rows[0]?.length ?? 0;
  checkShort(recipe, n, rows.length);
  const all = upTo(n);
  const weights = all.map((place) => rows.reduce((sum, row) => sum + (row[place] as number), 0));
  const message = rows.map((row) => all.findIndex((place) => row[place] === 1 && weights[place] === 1));
  return build(recipe, message.includes(-1) ? reduced(recipe, rows, n) : split(rows, n, message));
}

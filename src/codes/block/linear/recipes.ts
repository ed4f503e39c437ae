import type { Code } from "../../../core/code.ts";
import type { Maker, Resolver } from "../../../core/family.ts";
import { generatorRows } from "../../../core/generator-rows.ts";
import type { Recipe } from "../../../core/recipe.ts";
import { unpackBits } from "../../../math/algebra/bits.ts";
import { popcnt } from "../../../math/fixed/intrinsics.ts";
import { ParityCheckMatrix } from "../../../math/matrix/matrix.ts";
import { upTo } from "../../../math/numeric/arrays.ts";
import { Random } from "../../../math/random.ts";
import { LdpcCode } from "../../ldpc/code.ts";
import { build, checkShort, fromGenerator, MAX_LENGTH } from "./build.ts";
import type { LinearCode } from "./code.ts";

const MOST_HAMMING_CHECKS = 12;

/**
 * The rows of P are the m-bit numbers with two ones or more: the longest first, and ascending within a length.
 * For m = 3 that is MacKay's (7,4) code.
 */
function hamming(recipe: Recipe, extendedByDefault: boolean): LinearCode {
  const m = recipe.integer("m", { min: 2, max: MOST_HAMMING_CHECKS });
  const columns = upTo(2 ** m)
    .filter((column) => popcnt(column) >= 2)
    .sort((a, b) => Math.clz32(a) - Math.clz32(b) || a - b);
  const k = recipe.integer("k", { min: 1, max: columns.length }, columns.length);
  const extended = recipe.flag("extended", extendedByDefault);
  const parity = columns.slice(0, k).map((column) => {
    const row = Array.from({ length: m }, (_, check) => (column >> (m - 1 - check)) & 1);
    return extended ? [...row, ~popcnt(column) & 1] : row;
  });
  return build(recipe, { parity });
}

function readRows(recipe: Recipe, key: string): number[][] {
  const rows = recipe.list(key);
  if (rows.some((row) => !/^[01]+$/.test(row) || row.length !== rows[0]?.length)) {
    throw recipe.error(
      `${key} takes rows of 0s and 1s, all of one length, joined by +. For a matrix file, write code=FILE.`,
    );
  }
  return rows.map((row) => [...row].map(Number));
}

/** The same words as another code, read off its encoder. */
function fromCode(recipe: Recipe, code: Code): LinearCode {
  checkShort(recipe, code.sentBits, code.messageBits);
  const generator = generatorRows(code);
  if (generator === undefined) throw recipe.error(`${code.name} is not linear.`);
  if (generator.offset)
    throw recipe.error(`${code.name} is not linear: it sends ones for a message of zeros.`);
  const dense = (ones: readonly number[]): Uint8Array => {
    const row = new Uint8Array(code.sentBits);
    for (const place of ones) row[place] = 1;
    return row;
  };
  return fromGenerator(recipe, generator.rows.map(dense));
}

function linear(recipe: Recipe, resolver: Resolver): LinearCode {
  if (["g", "h", "code", "n"].filter((key) => recipe.has(key)).length !== 1)
    throw recipe.error(
      "give one of g=ROW+ROW, h=ROW+ROW, code=FILE, code=(CODE), or n and k for a random code.",
    );
  if (recipe.has("g")) return fromGenerator(recipe, readRows(recipe, "g"));
  if (recipe.has("code")) return fromCode(recipe, resolver.code(recipe.string("code")));
  if (recipe.has("h")) {
    const rows = readRows(recipe, "h");
    const ones = rows.map((row) => row.flatMap((bit, column) => (bit === 1 ? [column] : [])));
    const matrix = ParityCheckMatrix.fromRows(rows[0]?.length ?? 0, ones);
    return fromCode(recipe, new LdpcCode(recipe.text, { matrix }));
  }
  const n = recipe.integer("n", { min: 2, max: MAX_LENGTH });
  const k = recipe.integer("k", { min: 1, max: MAX_LENGTH });
  checkShort(recipe, n, k);
  const random = new Random(recipe.seed());
  return build(recipe, { parity: Array.from({ length: k }, () => unpackBits(random.bits(n - k), n - k)) });
}

export const LINEAR_MAKERS: readonly Maker[] = [
  {
    listing: { code: "repetition:n=3", summary: "each bit, n times", messageBits: 1, sentBits: 3 },
    make: (recipe) =>
      build(recipe, { parity: [Array(recipe.integer("n", { min: 2, max: MAX_LENGTH }) - 1).fill(1)] }),
  },
  {
    listing: { code: "hamming:m=3", summary: "Hamming code with m checks", messageBits: 4, sentBits: 7 },
    make: (recipe) => hamming(recipe, false),
  },
  {
    listing: {
      code: "extended-hamming:m=3",
      summary: "Hamming code that also detects two errors",
      messageBits: 4,
      sentBits: 8,
    },
    make: (recipe) => hamming(recipe, true),
  },
  {
    listing: {
      code: "linear:n=16,k=8,seed=1",
      summary: "any short linear code: random, or by g=, h= or code=",
      messageBits: 8,
      sentBits: 16,
    },
    make: linear,
  },
];

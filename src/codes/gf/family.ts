import type { SymbolMap } from "../../channels/symbols/map.kernel.ts";
import type { Family, Resolver } from "../../core/family.ts";
import type { Recipe } from "../../core/recipe.ts";
import { GaloisField, isPrime } from "../../math/algebra/field.ts";
import { popcnt } from "../../math/fixed/intrinsics.ts";
import { upTo } from "../../math/numeric/arrays.ts";
import { binaryEntropy } from "../../math/numeric/probability.ts";
import { Random } from "../../math/random.ts";
import { IRREGULAR, MACKAY } from "../ldpc/constructions/irregular.ts";
import { FieldCode, type Mapping } from "./code.ts";
import { FIELD_DECODERS } from "./decoder.ts";
import type { FieldMatrix } from "./eliminate.ts";

const MAPPINGS: ReadonlyMap<string, Mapping> = new Map([
  ["gf-ldpc", "binary"],
  ["sparse-ldpc", "sparse"],
  ["watermark", "watermark"],
]);

/** Streams of the recipe's seed. The matrix takes stream 0. */
const STREAMS = { weights: 1, map: 2 };
const MOST_ORDER = 256;

function readField(recipe: Recipe, known: number | undefined): GaloisField {
  const q = recipe.integer("q", { min: 2, max: MOST_ORDER }, known);
  if (known !== undefined && q !== known)
    throw recipe.error(`the matrix is over GF(${known}), not GF(${q}).`);
  if (q > MOST_ORDER) throw recipe.error(`a field has at most ${MOST_ORDER} elements here, not ${q}.`);
  const binary = (q & (q - 1)) === 0;
  if (!binary && !isPrime(q)) throw recipe.error(`q must be a prime or a power of two, not ${q}.`);
  const named = binary && recipe.has("polynomial");
  return new GaloisField(
    q,
    named ? recipe.integer("polynomial", { min: 0, max: 2 * MOST_ORDER }) : undefined,
  );
}

/** Files hold elements or powers of alpha, and do not say which. */
function readEntries(recipe: Recipe, field: GaloisField, values: Int32Array): Uint8Array {
  if (!recipe.has("entries"))
    throw recipe.error(
      "say what the file's numbers are: entries=elements, or entries=powers for powers of alpha.",
    );
  if (recipe.choice("entries", ["elements", "powers"]) === "powers")
    return Uint8Array.from(values, (power) => field.alpha(power));
  const stray = values.find((value) => value < 1 || value >= field.order);
  if (stray === undefined) return Uint8Array.from(values);
  throw recipe.error(`${stray} is not a nonzero element of GF(${field.order}). Try entries=powers.`);
}

/** Reads the keys at once. The slow work waits in `build`. */
function prepareMatrix(
  recipe: Recipe,
  resolver: Resolver,
  seed: number,
  loops: boolean,
): { field: GaloisField; build(): FieldMatrix } {
  const given = recipe.has("matrix") ? resolver.code(recipe.string("matrix")).parityChecks?.() : undefined;
  if (recipe.has("matrix") && given === undefined)
    throw recipe.error("matrix must name a parity-check matrix.");
  const field = readField(recipe, given?.field?.order);
  const entries = given?.field && readEntries(recipe, field, given.field.values);
  const define = given
    ? () => given
    : (recipe.flag("loops", loops) ? MACKAY : IRREGULAR).prepare(recipe, resolver);
  return {
    field,
    build() {
      const { matrix } = define();
      const random = new Random(seed, STREAMS.weights);
      return {
        field,
        matrix,
        weights: entries ?? new Uint8Array(matrix.ones).map(() => 1 + random.below(field.order - 1)),
      };
    },
  };
}

function readPatterns(
  recipe: Recipe,
  mapping: Mapping,
  field: GaloisField,
): { bits: number; patterns: number[] } {
  const q = field.order;
  if (mapping === "binary") return { bits: field.bits, patterns: upTo(q) };
  if (mapping === "sparse") {
    const ones = recipe.integer("ones", { min: 1, max: q - 1 }, 1);
    return { bits: 1, patterns: upTo(q).map((value) => Number(value < ones)) };
  }
  const bits = recipe.integer("bits", { min: field.bits + 1, max: 16 });
  return {
    bits,
    patterns: upTo(2 ** bits)
      .sort((a, b) => popcnt(a) - popcnt(b) || a - b)
      .slice(0, q),
  };
}

export const FIELD_FAMILY: Family = {
  name: "gf-ldpc",
  decoders: FIELD_DECODERS,
  list: () => [
    {
      code: "gf-ldpc:q=16,n=250,m=125,columns=2:0.7+3:0.3,seed=1",
      summary: "an LDPC code over GF(q), for a prime or a power of two",
    },
    {
      code: "sparse-ldpc:q=3,n=1000,m=810,columns=2:0.65+3:0.35,seed=1",
      summary: "each symbol of GF(q) is sent as one bit, mostly 0, for many senders",
    },
    {
      code: "watermark:q=16,bits=6,n=667,m=167,columns=2:0.4+3:0.6,seed=1",
      summary: "Davey and MacKay's code for inserted and deleted bits",
    },
  ],
  resolve(recipe, resolver) {
    const mapping = MAPPINGS.get(recipe.name);
    if (mapping === undefined) return undefined;
    const seed = recipe.seed();
    // Under a sparse map, a loop in columns of weight 2 may be a codeword that changes no sent bit.
    const { field, build } = prepareMatrix(recipe, resolver, seed, mapping !== "sparse");
    const { bits, patterns } = readPatterns(recipe, mapping, field);
    recipe.finish();
    const h = build();
    const random = new Random(seed, STREAMS.map);
    const map: SymbolMap = {
      order: field.order,
      bits,
      patterns: Uint16Array.from(patterns),
      turns: new Uint8Array(h.matrix.n).map(() => (mapping === "sparse" ? random.below(field.order) : 0)),
      masks: new Uint16Array(h.matrix.n).map(() => (mapping === "watermark" ? random.below(2 ** bits) : 0)),
    };
    const code = new FieldCode(recipe.text, h, mapping, map);
    const room = bits * h.matrix.n * binaryEntropy(code.density);
    if (mapping !== "sparse" || code.messageBits < room) return code;
    throw recipe.error(
      `${code.messageBits} message bits cannot fit in ${code.sentBits} bits so sparse, which hold ${Math.floor(room)}. Take more checks.`,
    );
  },
};

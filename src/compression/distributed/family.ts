import { FountainCode } from "../../codes/fountain/code.ts";
import { LdpcCode } from "../../codes/ldpc/code.ts";
import type { Family, Resolver } from "../../core/family.ts";
import type { Recipe } from "../../core/recipe.ts";
import { crcPolynomial } from "../../math/algebra/crc.ts";
import { SourceCode, type SourceKeys } from "./code.ts";
import { dopedScheme, type Rows, rowsOf, type SourceScheme, syndromeScheme } from "./schemes.ts";
import { SOURCE_DECODERS } from "./settings.ts";

/** The kernels' sums of chances stay within 32 bits up to here. */
const MOST_BITS = 2 ** 19;

/** Found by a local search at n = 396, for H(Y|X) from 0.25 to 0.65. */
const DOPED_DEGREES = "2:0.24+3:0.44+4:0.06+6:0.04+10:0.08+15:0.08+30:0.06";
const DOPING_PERIOD = 10;

function readSyndrome(recipe: Recipe, resolver: Resolver): SourceScheme {
  const code = resolver.code(recipe.string("code"));
  if (!(code instanceof LdpcCode)) throw recipe.error(`${code.name} is not a binary LDPC code.`);
  if (code.definition.matrix.n > MOST_BITS) throw recipe.error(`a reading has at most ${MOST_BITS} bits.`);
  return syndromeScheme(code);
}

function readDoped(recipe: Recipe, resolver: Resolver): SourceScheme {
  const bits = recipe.integer("n", { min: 16, max: MOST_BITS / 8 });
  const period = recipe.integer("dope", { min: 2, max: Math.min(255, bits) }, DOPING_PERIOD);
  const keys = `degrees=(${recipe.string("degrees", DOPED_DEGREES)}),seed=${recipe.string("seed", "1")}`;
  const code = resolver.code(`lt:k=${bits},systematic=yes,${keys}`);
  if (!(code instanceof FountainCode)) throw recipe.error("degrees and seed do not give an LT code.");
  return dopedScheme(code, period);
}

function readKeys(recipe: Recipe, { sources, terms }: Rows): SourceKeys {
  const crc = recipe.choice("crc", ["16", "32"], "32");
  const crcBytes = Number(crc) / 8;
  const whole = crcBytes + terms.length / 8;
  if (recipe.has("share") && recipe.has("bytes"))
    throw recipe.error("a pair needs whole streams: give share or bytes, not both.");
  return {
    crcBytes,
    crcPolynomial: crcPolynomial(crc),
    bytes: recipe.integer("bytes", { min: crcBytes + 1, max: whole }, whole),
    word: recipe.integer("word", { min: 1, max: Math.min(256, sources.length) }, 1),
    step: recipe.integer("step", { min: 1, max: whole }, Math.ceil(sources.length / 512)),
    share: recipe.has("share") ? recipe.number("share", { min: 0, max: 1 }) : undefined,
  };
}

export const SOURCE_FAMILY: Family = {
  name: "source",
  decoders: SOURCE_DECODERS,
  list: () => [
    {
      code: "syndrome:code=ccsds-tc512",
      summary: "distributed compression by the syndrome of any LDPC code",
    },
    { code: "doped-lt:n=396", summary: "distributed compression by two-layer LT with blind doping" },
  ],
  resolve(recipe, resolver) {
    const read =
      recipe.name === "syndrome" ? readSyndrome : recipe.name === "doped-lt" ? readDoped : undefined;
    const scheme = read?.(recipe, resolver);
    if (scheme === undefined) return undefined;
    const rows = rowsOf(scheme);
    return new SourceCode(recipe.text, scheme, rows, readKeys(recipe, rows));
  },
};

// Binary codes by their generator polynomial. The message comes first, highest power first.
import type { Code } from "../../core/code.ts";
import type { DecoderKind } from "../../core/decoding/descriptor.ts";
import type { Maker } from "../../core/family.ts";
import type { Recipe } from "../../core/recipe.ts";
import { unlessRefused } from "../../input/errors.ts";
import { GaloisField } from "../../math/algebra/field.ts";
import { ParityCheckMatrix } from "../../math/matrix/matrix.ts";
import { upTo } from "../../math/numeric/arrays.ts";
import { LdpcCode } from "../ldpc/code.ts";
import { OSD } from "../ldpc/decoder/registry.ts";
import { AlgebraicCode } from "./algebraic/code.ts";
import { type AlgebraicShape, binaryRoots } from "./algebraic/shape.ts";
import { build, isShort, MAX_LENGTH } from "./linear/build.ts";
import { MAXIMUM_LIKELIHOOD } from "./linear/decoder.ts";

const LONGEST = 2 ** 16 - 1;
const MOST_DEGREE = 1024;
const GOLAY = { n: 23, generator: [1, 1, 0, 0, 0, 1, 1, 1, 0, 1, 0, 1] };

/** Message passing alone mends next to nothing on dense checks. */
class DenseCode extends LdpcCode {
  override readonly usualDecoder: DecoderKind = OSD;
}

/** Its coefficients, highest power first. */
function readGenerator(recipe: Recipe): number[] {
  const text = recipe.string("generator");
  if (!/^(0x[\da-f]+|0o[0-7]+|0b[01]+|[1-9]\d*)$/i.test(text))
    throw recipe.error(
      "generator takes a number whose top bit is the highest power, such as 0xb, 0o13 or 0b1011 for x^3 + x + 1.",
    );
  if (/^[01]{3,}$/.test(text))
    throw recipe.error(
      `generator=${text} looks like bits, but would be read in decimal. Write 0b${text}, or 0o${text} for octal.`,
    );
  const bits = Array.from(BigInt(text).toString(2), Number);
  if (bits.length < 2 || bits.length > MOST_DEGREE + 1)
    throw recipe.error(`the generator's degree must be from 1 to ${MOST_DEGREE}, not ${bits.length - 1}.`);
  if (bits.at(-1) === 0) {
    throw recipe.error(
      `generator=${text} has no constant term, so a parity bit would always be 0. Give every term, the highest at the top.`,
    );
  }
  return bits;
}

/** For each message bit, the remainder of its power of x. */
function remainders(generator: readonly number[], k: number): Uint8Array[] {
  const taps = Uint8Array.from(generator.slice(1));
  const rows = [taps];
  while (rows.length < k) {
    const last = rows.at(-1) as Uint8Array;
    rows.push(taps.map((tap, index) => (last[index + 1] ?? 0) ^ (tap & (last[0] as number))));
  }
  return rows.reverse();
}

function divides(divisor: number, generator: readonly number[]): boolean {
  return generator.reduce((rest, bit) => Math.min(2 * rest + bit, (2 * rest + bit) ^ divisor), 0) === 0;
}

/** The narrow-sense BCH code that it generates, if any. The field's polynomial is one of its factors. */
function asBch(generator: readonly number[], n: number): AlgebraicShape | undefined {
  const parity = generator.length - 1;
  for (let m = 32 - Math.clz32(n); m <= 16; m++) {
    for (let polynomial = 2 ** m + 1; polynomial < 2 ** (m + 1); polynomial += 2) {
      const field = divides(polynomial, generator)
        ? unlessRefused(() => new GaloisField(2 ** m, polynomial))
        : undefined;
      if (field === undefined) continue;
      const isRoot = (power: number): boolean =>
        generator.reduce((sum, bit) => field.multiply(sum, field.alpha(power)) ^ bit, 0) === 0;
      let roots = 2;
      while (isRoot(roots + 1)) roots += 2;
      if (binaryRoots(field.order - 1, roots).size === parity)
        return { field, symbolBits: 1, n, k: n - parity, roots, first: 1, step: 1, depth: 1 };
    }
  }
  return undefined;
}

/** A generator that does not divide x^n + 1 gives a shortened cyclic code, as a CRC is. */
function cyclic(recipe: Recipe): Code {
  const n = recipe.integer("n", { min: 2, max: LONGEST });
  const generator = readGenerator(recipe);
  const parity = generator.length - 1;
  const k = n - parity;
  if (k < 1)
    throw recipe.error(
      `a generator of degree ${parity} leaves no message bit in a word of n = ${n}. Raise n.`,
    );
  if (recipe.integer("k", { min: 1, max: LONGEST }, k) !== k)
    throw recipe.error(
      `that generator has degree ${parity}, so k = ${k}. Give its highest term too, or leave k out.`,
    );
  if (isShort(n, k)) return build(recipe, { parity: remainders(generator, k) });
  const shape = asBch(generator, n);
  if (shape !== undefined) return new AlgebraicCode(recipe.text, shape);
  if (n > MAX_LENGTH)
    throw recipe.error(`this is no BCH code, so n must be at most ${MAX_LENGTH}, not ${n}.`);
  const rows = remainders(generator, k);
  const checks = upTo(parity).map((check) => [
    ...upTo(k).filter((bit) => rows[bit]?.[check] === 1),
    k + check,
  ]);
  return new DenseCode(recipe.text, { matrix: ParityCheckMatrix.fromRows(n, checks), leadingMessageBits: k });
}

function golay(recipe: Recipe, extended: boolean): Code {
  const rows = remainders(GOLAY.generator, GOLAY.n - GOLAY.generator.length + 1);
  const withSum = (row: Uint8Array): number[] => [...row, row.reduce((sum, bit) => sum ^ bit, 1)];
  return build(recipe, { parity: extended ? rows.map(withSum) : rows, usualDecoder: MAXIMUM_LIKELIHOOD });
}

export const CYCLIC_MAKERS: readonly Maker[] = [
  {
    listing: { code: "golay", summary: "Golay code: mends three errors", messageBits: 12, sentBits: 23 },
    yieldsToFile: true,
    make: (recipe) => golay(recipe, false),
  },
  {
    listing: {
      code: "extended-golay",
      summary: "Golay code that also detects four errors",
      messageBits: 12,
      sentBits: 24,
    },
    yieldsToFile: true,
    make: (recipe) => golay(recipe, true),
  },
  {
    listing: {
      code: "cyclic:n=23,generator=0xc75",
      summary: "binary cyclic code, by its polynomial",
      messageBits: 12,
      sentBits: 23,
    },
    yieldsToFile: true,
    make: cyclic,
  },
];

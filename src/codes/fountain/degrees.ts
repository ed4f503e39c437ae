import type { Recipe } from "../../core/recipe.ts";
import { suggestion } from "../../input/errors.ts";
import { parseNumber } from "../../input/numbers.ts";
import type { Degrees } from "../../math/matrix/degrees.ts";
import { clamp } from "../../math/numeric/arrays.ts";
import { portableLog } from "../../math/numeric/portable.ts";
import { DEGREE_HARMONIC, DEGREE_SOLITON, type FountainShape } from "./rows.kernel.ts";

/** A distribution of degrees, for any number of columns. */
export interface DegreeLaw {
  /** The same for any two ways to write one law. */
  readonly text: string;
  weights(columns: number): Degrees;
}

const MAX_ENTRIES = 255;

function fixedLaw(weights: Degrees): DegreeLaw {
  return { text: weights.map((pair) => pair.join(":")).join("+"), weights: () => weights };
}

function lawOf(degrees: readonly number[], weights: readonly number[]): DegreeLaw {
  return fixedLaw(degrees.map((degree, index) => [degree, weights[index] as number]));
}

/** Ndzana 2009, section 2.3, where each exponent is printed one too low. */
const OMEGA = lawOf(
  [1, 2, 3, 4, 5, 8, 9, 19, 65, 66],
  [0.00769, 0.49357, 0.16622, 0.072646, 0.082558, 0.056058, 0.037229, 0.05559, 0.025023, 0.003135],
);

/** Section 3.1.9: optimised for majority decoding at a flip probability of 0.11. */
const MAJORITY = lawOf(
  [1, 2, 3, 4, 5, 6, 11, 12, 87, 88],
  [0.1629, 0.353, 0.0941, 0.0455, 0.0942, 0.097, 0.0154, 0.0875, 0.0004, 0.05],
);

/** Sum-product starts from the symbols of degree 1, and in a short block Ω may give it none. */
const SHORT_OMEGA: DegreeLaw = {
  text: "short-omega",
  weights: (columns) =>
    OMEGA.weights(columns).map(([degree, weight]) => [
      degree,
      degree === 1 ? Math.max(weight, 0.7 / Math.sqrt(columns)) : weight,
    ]),
};

const NAMED: ReadonlyMap<string, DegreeLaw> = new Map([
  ["soliton", { text: "soliton", weights: () => [[DEGREE_SOLITON, 1]] }],
  ["omega", OMEGA],
  ["short-omega", SHORT_OMEGA],
  ["majority", MAJORITY],
]);

const DEGREE_NAMES: readonly string[] = ["robust", ...NAMED.keys()];

/** Luby 2002, definition 11, as a mixture: the soliton, his τ below the spike, and the spike. */
function robustSoliton(c: number, delta: number): DegreeLaw {
  return {
    text: `robust ${c} ${delta}`,
    weights(columns) {
      const ripple = c * portableLog(columns / delta) * Math.sqrt(columns);
      const spike = clamp(Math.round(columns / ripple), 1, columns);
      let harmonic = 0;
      for (let degree = 1; degree < spike; degree++) harmonic += 1 / degree;
      return [
        [DEGREE_SOLITON, 1],
        [DEGREE_HARMONIC, (ripple * harmonic) / columns],
        [spike, Math.max(0, (ripple * portableLog(ripple / delta)) / columns)],
      ];
    },
  };
}

function readWeights(recipe: Recipe): Degrees {
  const pairs = recipe.list("degrees").map((item): [number, number] => {
    const [degree, weight, ...rest] = item.split(/[:@]/);
    if (degree === undefined || weight === undefined || rest.length > 0) {
      throw recipe.error(
        `degrees must be one of ${DEGREE_NAMES.join(", ")}, or pairs of a degree and its weight such as ` +
          `1:0.1+2:0.5+4:0.4, not ${JSON.stringify(item)}.${suggestion(item, DEGREE_NAMES)}`,
      );
    }
    return [
      parseNumber(`${recipe.text}: a degree`, degree, { min: 1, max: 65535, integer: true }),
      parseNumber(`${recipe.text}: a degree's weight`, weight, { min: 0, max: 1e9 }),
    ];
  });
  if (new Set(pairs.map(([degree]) => degree)).size < pairs.length)
    throw recipe.error("a degree is given twice.");
  const used = pairs.filter(([, weight]) => weight > 0).sort(([a], [b]) => a - b);
  if (used.length === 0) throw recipe.error("every degree has a weight of 0.");
  if (used.length > MAX_ENTRIES) throw recipe.error(`give at most ${MAX_ENTRIES} degrees.`);
  return used;
}

export function readDegreeLaw(recipe: Recipe, fallback: string): DegreeLaw {
  const name = recipe.string("degrees", fallback);
  if (name !== "robust") return NAMED.get(name) ?? fixedLaw(readWeights(recipe));
  return robustSoliton(
    recipe.number("c", { min: 0.001, max: 10 }, 0.1),
    recipe.number("delta", { min: 1e-9, max: 0.999 }, 0.05),
  );
}

/** Chances are rounded to 1/65536, and a degree above `cap` becomes `cap`. */
export function degreeTable(weights: Degrees, cap: number): Pick<FountainShape, "bounds" | "degrees"> {
  const total = weights.reduce((sum, [, weight]) => sum + weight, 0);
  let sum = 0;
  const bounds = Int32Array.from(weights, ([, weight]) => {
    sum += weight;
    return Math.round((65536 * sum) / total) - 1;
  });
  return { bounds, degrees: Int32Array.from(weights, ([degree]) => Math.min(cap, degree)) };
}

/** The chance of each degree, as the generator draws them. */
export function degreeChances({ bounds, degrees, columns }: FountainShape): Map<number, number> {
  const chances = new Map<number, number>();
  const add = (degree: number, chance: number): void => {
    if (chance > 0) chances.set(degree, (chances.get(degree) ?? 0) + chance);
  };
  degrees.forEach((degree, entry) => {
    const share = ((bounds[entry] as number) - (bounds[entry - 1] ?? -1)) / 65536;
    if (degree === DEGREE_SOLITON) {
      for (let d = 1; d <= columns; d++) add(d, share / (d === 1 ? columns : d * (d - 1)));
    } else if (degree === DEGREE_HARMONIC) {
      const below = Array.from({ length: (degrees.at(-1) as number) - 1 }, (_, index) => index + 1);
      const harmonic = below.reduce((sum, d) => sum + 1 / d, 0);
      for (const d of below) add(d, share / (d * harmonic));
    } else add(degree, share);
  });
  return chances;
}

export function meanDegree(shape: FountainShape): number {
  return [...degreeChances(shape)].reduce((sum, [degree, chance]) => sum + degree * chance, 0);
}

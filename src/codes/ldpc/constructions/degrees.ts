import type { Recipe } from "../../../core/recipe.ts";
import { parseNumber } from "../../../input/numbers.ts";
import { type Degrees, meanDegree } from "../../../math/matrix/degrees.ts";
import { checkMatrixSize, LIMITS } from "../../../math/matrix/limits.ts";
import { sum } from "../../../math/numeric/arrays.ts";
import { MAX_DEGREE, readLength } from "./keys.ts";

/** Published distributions are rounded, so their shares may miss 1 by this much. */
const SHARE_SLACK = 0.02;

/** The degrees of the columns or of the rows. */
export interface Profile {
  /** Falling. */
  readonly terms: Degrees;
  /** The number of nodes, where the weights are counts. */
  readonly nodes?: number;
}

function readTerms(recipe: Recipe, key: string): [number, number][] {
  const terms = recipe.list(key).map((item): [number, number] => {
    const [degree = "", share, ...more] = item.split(":");
    if (share === undefined || more.length > 0) {
      throw recipe.error(`write ${key} as DEGREE:SHARE+DEGREE:SHARE, such as ${key}=2:0.4+3:0.6.`);
    }
    return [
      parseNumber(`${recipe.text}: a degree in ${key}`, degree, { min: 1, max: MAX_DEGREE, integer: true }),
      parseNumber(`${recipe.text}: a share in ${key}`, share, { min: 0, max: LIMITS.columns }),
    ];
  });
  if (new Set(terms.map(([degree]) => degree)).size < terms.length)
    throw recipe.error(`${key} gives a degree twice.`);
  return terms.filter(([, share]) => share > 0).sort(([a], [b]) => b - a);
}

/** One of three keys: a degree for all, shares or counts of nodes, or shares of edges. */
export function readProfile(recipe: Recipe, keys: readonly [string, string, string]): Profile | undefined {
  const [regular, byNode] = keys;
  const [key, other] = keys.filter((name) => recipe.has(name));
  if (key === undefined) return undefined;
  if (other !== undefined) throw recipe.error(`give ${key} or ${other}, not both.`);
  if (key === regular) return { terms: [[recipe.integer(key, { min: 1, max: MAX_DEGREE }), 1]] };
  const terms = readTerms(recipe, key);
  const total = sum(terms.map(([, share]) => share));
  if (key === byNode && total > 1 && terms.every(([, share]) => Number.isInteger(share)))
    return { terms, nodes: total };
  if (Math.abs(total - 1) > SHARE_SLACK)
    throw recipe.error(`the shares of ${key} add up to ${total.toPrecision(4)}, not 1.`);
  return { terms: key === byNode ? terms : terms.map(([degree, share]) => [degree, share / degree]) };
}

/** Three ones in every column, unless the recipe says otherwise. */
export function readColumnProfile(recipe: Recipe): Profile {
  return readProfile(recipe, ["j", "columns", "lambda"]) ?? { terms: [[3, 1]] };
}

/** A degree for each node, falling. Running totals are rounded, so no count is off by a whole node. */
export function degreesOf({ terms }: Profile, nodes: number): Int32Array {
  const total = sum(terms.map(([, weight]) => weight));
  const degrees = new Int32Array(nodes);
  let before = 0;
  for (const [degree, weight] of terms) {
    degrees.fill(degree, Math.round((nodes * before) / total));
    before += weight;
  }
  return degrees;
}

/** Falling degrees that hold exactly `ones`: the profile's, or even ones, with the difference spread evenly. */
export function fitDegrees(profile: Profile | undefined, nodes: number, ones: number): Int32Array {
  const degrees = profile === undefined ? new Int32Array(nodes) : degreesOf(profile, nodes);
  const missing = ones - sum(degrees);
  const each = Math.trunc(missing / nodes);
  const rest = missing - each * nodes;
  const fitted = degrees.map(
    (degree, node) => degree + each - (node < -rest ? 1 : 0) + (node >= nodes - rest ? 1 : 0),
  );
  return fitted.sort().reverse();
}

export function readRate(recipe: Recipe): number {
  return recipe.number("rate", { min: 0.001, max: 0.999 });
}

export interface Shape {
  readonly n: number;
  readonly m: number;
  readonly columns: Profile;
  readonly rows: Profile | undefined;
}

/** The size and degrees of H. Counts give n and m; so do `m`, `rate` or the row degrees. */
export function readShape(recipe: Recipe): Shape {
  const columns = readColumnProfile(recipe);
  const rows = readProfile(recipe, ["k", "rows", "rho"]);
  const n = columns.nodes !== undefined && !recipe.has("n") ? columns.nodes : readLength(recipe);
  const ones = n * meanDegree(columns.terms);
  if (recipe.has("m") && recipe.has("rate")) throw recipe.error("give m or rate, not both.");
  let m = rows && (rows.nodes ?? Math.round(ones / meanDegree(rows.terms)));
  if (recipe.has("m")) m = recipe.integer("m", { min: 1, max: LIMITS.rows });
  if (recipe.has("rate")) m = n - Math.round(n * readRate(recipe));
  if (m === undefined) throw recipe.error("say how many checks there are: add m=ROWS or rate=RATE.");
  checkMatrixSize(recipe.text, n, m, Math.round(ones));
  if ((columns.nodes ?? n) !== n)
    throw recipe.error(`the counts of columns add up to ${columns.nodes}, not to n, ${n}.`);
  if ((rows?.nodes ?? m) !== m)
    throw recipe.error(`the counts of rows add up to ${rows?.nodes}, not to m, ${m}.`);
  if (m >= n) throw recipe.error(`${m} checks on ${n} bits leave no message. Take fewer checks.`);
  const heaviest = columns.terms[0]?.[0] ?? 0;
  if (heaviest > m) {
    const hint = recipe.has("k") ? " Here k is the number of ones in a row." : "";
    throw recipe.error(`a column of ${heaviest} ones does not fit in ${m} rows.${hint}`);
  }
  const rowOnes = rows === undefined ? ones : m * meanDegree(rows.terms);
  const slack = columns.nodes && rows?.nodes ? 0.5 : SHARE_SLACK * ones + ones / m;
  if (Math.abs(rowOnes - ones) > slack) {
    throw recipe.error(
      `the columns hold ${Math.round(ones)} ones, but the rows ${Math.round(rowOnes)}. Leave the row degrees out, or mend them.`,
    );
  }
  return { n, m, columns, rows };
}

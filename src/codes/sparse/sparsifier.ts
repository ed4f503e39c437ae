import { upTo } from "../../math/numeric/arrays.ts";
import { portableLog } from "../../math/numeric/portable.ts";
import { SPARSE_SHIFT, type SparseWork, type Sparsifier } from "./sparsify.kernel.ts";

/** Ratzer's three, and Algorithm H held to one weight. */
export const ALGORITHMS = ["constant", "I", "C", "H"] as const;
export type Algorithm = (typeof ALGORITHMS)[number];

/** A weight times a range must fit 31 bits. */
export const MOST_SPARSE_BITS = 2 ** SPARSE_SHIFT - 1;
/** Rarer weights are left out, so that a word fits a register. */
const LONGEST_WORD = 24;

interface Weight {
  readonly weight: number;
  readonly chance: number;
}

/** The binomial law, likeliest first. Ratios from the mode need no logarithm, so every machine agrees. */
function binomial(bits: number, p1: number): Weight[] {
  const mode = Math.floor((bits + 1) * p1);
  const chances = new Float64Array(bits + 1);
  chances[mode] = 1;
  const rise = (weight: number): number => ((bits - weight) * p1) / ((weight + 1) * (1 - p1));
  for (let weight = mode; weight < bits; weight++)
    chances[weight + 1] = (chances[weight] as number) * rise(weight);
  for (let weight = mode - 1; weight >= 0; weight--)
    chances[weight] = (chances[weight + 1] as number) / rise(weight);
  const total = chances.reduce((sum, chance) => sum + chance);
  return Array.from(chances, (chance, weight) => ({ weight, chance: chance / total })).sort(
    (a, b) => b.chance - a.chance,
  );
}

/** Huffman's lengths for chances that fall. Merged nodes come out in rising order, so two queues are enough. */
function huffmanLengths(weights: readonly Weight[]): number[] {
  const lengths = weights.map(() => 0);
  const leaves = weights.map(({ chance }, index) => ({ chance, members: [index] }));
  const merged: typeof leaves = [];
  const take = (): (typeof leaves)[number] =>
    ((merged[0]?.chance ?? Infinity) < (leaves.at(-1)?.chance ?? Infinity)
      ? merged.shift()
      : leaves.pop()) as (typeof leaves)[number];
  while (leaves.length + merged.length > 1) {
    const [a, b] = [take(), take()];
    const members = [...a.members, ...b.members];
    for (const member of members) lengths[member] = (lengths[member] as number) + 1;
    merged.push({ chance: a.chance + b.chance, members });
  }
  return lengths;
}

/** Ratzer 2003, section 5.2.2: as many weights as can each be drawn within a factor of two of their chance. */
function weightCode(bits: number, p1: number): Pick<Sparsifier, "wordCounts" | "weights"> {
  const all = binomial(bits, p1).filter(({ chance }) => chance > 2 ** -LONGEST_WORD);
  for (let count = all.length; ; count--) {
    const chosen = all.slice(0, count);
    const lengths = huffmanLengths(chosen);
    const fair = chosen.every(({ chance }, index) => {
      const ratio = chance * 2 ** (lengths[index] as number);
      return ratio >= 0.5 && ratio <= 2;
    });
    if (count > 1 && !(fair && Math.max(...lengths) <= LONGEST_WORD)) continue;
    const order = upTo(count).sort((a, b) => (lengths[a] as number) - (lengths[b] as number));
    return {
      wordCounts: Uint16Array.from(
        upTo(Math.max(...lengths) + 1),
        (length) => lengths.filter((own) => own === length).length,
      ),
      weights: Uint16Array.from(order, (index) => chosen[index]?.weight as number),
    };
  }
}

export function createSparsifier(algorithm: Algorithm, bits: number, p1: number): Sparsifier {
  const byChance = algorithm === "I" || algorithm === "C";
  const oneWeight = {
    wordCounts: Uint16Array.of(1),
    weights: Uint16Array.of(byChance ? 0 : Math.round(bits * p1)),
  };
  return {
    bits,
    whole: algorithm === "I",
    chance: byChance ? Math.round(p1 * 2 ** SPARSE_SHIFT) : 0,
    ...(algorithm === "H" ? weightCode(bits, p1) : oneWeight),
  };
}

export function sparseWork(): SparseWork {
  return { position: 0, onesLeft: 0, range: 0, low: 0, high: 0, whitener: 0 };
}

function log2(value: number): number {
  return portableLog(value) / Math.LN2;
}

/**
 * The length of message that a block is given. At a constant weight, every message fits: no block's interval is
 * wider than 2^-length, even after the coder's rounding. Otherwise it is the mean that a block takes, less one
 * standard deviation and what ending a block wastes, so that most attempts succeed.
 */
export function framedBits(algorithm: Algorithm, bits: number, p1: number): number {
  if (algorithm !== "constant") {
    const mean = -bits * (p1 * log2(p1) + (1 - p1) * log2(1 - p1));
    const deviation = Math.sqrt(bits * p1 * (1 - p1)) * log2((1 - p1) / p1);
    return Math.floor(mean - deviation - 4);
  }
  const ones = Math.round(bits * p1);
  const zeros = bits - ones;
  const choices = upTo(ones).reduce((sum, index) => sum + log2((bits - index) / (index + 1)), 0);
  const rounding =
    (zeros + ones * (1 + portableLog(Math.max(1, zeros))) + 2) / (2 ** SPARSE_SHIFT * Math.LN2);
  return Math.floor(choices - rounding);
}

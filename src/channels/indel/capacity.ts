import { binaryEntropy } from "../../math/numeric/probability.ts";
import type { Indels } from "./detector.ts";

/**
 * The capacity is not known. Below it lies the rate of a random code whose decoder tries every likely set of
 * insertions and flips, and asks whether the rest is a subsequence of a codeword; with deletions alone that is
 * 1 - H(p), as in Ratzer 2003, figure 7.10. Above it lies that of a receiver who is told where each one fell.
 */
export function indelCapacityBounds({ ins, del, sub }: Pick<Indels, "ins" | "del" | "sub">): {
  low: number;
  high: number;
} {
  const deleted = del / (1 - ins);
  const flips = (1 - deleted) * binaryEntropy(sub);
  const insertions = ((1 - del) / (1 - ins)) * binaryEntropy(ins / (1 - del));
  const low = 1 - binaryEntropy(Math.min(0.5, deleted)) - insertions - flips;
  return { low: Math.max(0, low), high: 1 - deleted - flips };
}

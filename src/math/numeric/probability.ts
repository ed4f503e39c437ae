/** In bits. */
export function binaryEntropy(p: number): number {
  return p <= 0 || p >= 1 ? 0 : -p * Math.log2(p) - (1 - p) * Math.log2(1 - p);
}

/** ln(1 + e^x), without overflow. */
export function softplus(x: number): number {
  return Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x)));
}

/** The chance of a 1 that a natural-log LLR stands for. */
export function chanceOfLlr(llr: number): number {
  return 1 / (1 + Math.exp(llr));
}

/** Scales `count` values from `first` to add up to 1, in place, and then raises each to at least `floor`. */
export function normalise(law: Float64Array, first: number, count: number, floor: number = 0): void {
  let total = Number.MIN_VALUE;
  for (let at = first; at < first + count; at++) total += law[at] as number;
  for (let at = first; at < first + count; at++) law[at] = Math.max(floor, (law[at] as number) / total);
}

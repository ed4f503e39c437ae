/** The largest partial quotient of a / b as a continued fraction, or Infinity where they share a factor. */
export function largestQuotient(a: number, b: number): number {
  if (b === 0) return a === 1 ? 0 : Infinity;
  return Math.max(Math.floor(a / b), largestQuotient(b, a % b));
}

/** Small partial quotients spread a burst of any length evenly (Zaremba 1972). Frozen: devices hold it. */
export function strideFor(bits: number): number {
  let best = 1;
  for (let stride = 2; 2 * stride < bits; stride++) {
    if (largestQuotient(bits, stride) < largestQuotient(bits, best)) best = stride;
  }
  return best;
}

// Ours, not a library's: noise tables hold these values to 44 bits, and a seed must give the same noise for ever.

/** P(Z < x) for a standard normal Z, to about 12 digits however far out in the lower tail. */
export function normalBelow(x: number): number {
  if (x > 0) return 1 - normalBelow(-x);
  if (x < -40) return 0;
  const density = Math.exp(-(x * x) / 2) / Math.sqrt(2 * Math.PI);
  if (x > -3) {
    // The series x + x^3/3 + x^5/(3·5) + ...
    let sum = 0;
    for (let term = x, odd = 3; Math.abs(term) > 1e-17; term *= (x * x) / odd, odd += 2) sum += term;
    return 0.5 + density * sum;
  }
  // Laplace's continued fraction for the tail over the density.
  let fraction = -x;
  for (let depth = 60; depth >= 1; depth--) fraction = -x + depth / fraction;
  return density / fraction;
}

import { gallagerVotes } from "../../codes/ldpc/decoder/hard.kernel.ts";
import { byIteration } from "../../core/decoding/settings.ts";
import { convolve, mixArrays, mixNumbers, type Rules } from "./law.ts";

/** A law is the chance of an erasure. */
export function erasureRules(erased: number): Rules<number> {
  return {
    bits: { join: (a, b) => a * b, mix: mixNumbers },
    checks: { join: (a, b) => a + b - a * b, mix: mixNumbers },
    input: erased,
    silence: 1,
    certainty: 0,
    variableToCheck: (combined) => combined,
    checkToVariable: (combined) => combined,
    error: (combined) => combined / 2,
  };
}

/** The lead in votes at which checks that are `wrong` so often outweigh the channel (Gallager 1960, eq. 4.14). */
function bestMargin(flip: number, wrong: number): number {
  const margin = Math.ceil(Math.log((1 - flip) / flip) / Math.log((1 - wrong) / wrong));
  return wrong < 0.5 ? Math.max(1, Math.min(255, margin)) : 255;
}

/**
 * Gallager 1960, eq. 4.13, with the votes of the emitted decoder. At a bit, a law is the chance of each number of
 * wrong checks; at a check, the chance of an odd number of wrong bits. Where `margins` is a list to fill, each
 * iteration takes the best margin.
 */
export function gallagerRules(
  flip: number,
  margins: readonly number[] | { readonly found: number[] },
): Rules<Float64Array> {
  /** A bit that arrived wrong stays so unless `votes` checks are right, and the other way about. */
  const wrongAfter = (combined: Float64Array, votes: number): number => {
    let chance = 0;
    for (let wrong = 0; wrong < combined.length; wrong++) {
      const right = combined.length - 1 - wrong;
      chance +=
        (combined[wrong] as number) * (flip * Number(right < votes) + (1 - flip) * Number(wrong >= votes));
    }
    return chance;
  };
  const listed = "found" in margins ? margins.found : margins;
  // The decoder's iteration ends with the votes that the next one's checks hear.
  const doubt = (combined: Float64Array, iteration: number): number =>
    wrongAfter(
      combined,
      iteration === 0 ? 1 : gallagerVotes(combined.length, byIteration(listed, iteration - 1)),
    );
  const none = Float64Array.of(1);
  const odd = (a: number, b: number): number => a + b - 2 * a * b;
  return {
    bits: { join: convolve, mix: mixArrays },
    checks: { join: (a, b) => Float64Array.of(odd(a[0] as number, b[0] as number)), mix: mixArrays },
    input: none,
    silence: none,
    certainty: Float64Array.of(0),
    doubt,
    variableToCheck: (combined, iteration) => Float64Array.of(doubt(combined, iteration)),
    checkToVariable(combined, iteration) {
      const wrong = combined[0] as number;
      if ("found" in margins)
        margins.found[iteration] = Math.max(margins.found[iteration] ?? 1, bestMargin(flip, wrong));
      return Float64Array.of(1 - wrong, wrong);
    },
    error: (combined) => wrongAfter(combined, ((combined.length - 1) >> 1) + 1),
  };
}

import { xorBit } from "../../src/math/algebra/bits.kernel.ts";
import { binaryEntropy } from "../../src/math/numeric/probability.ts";
import { bisect } from "../../src/math/numeric/roots.ts";

/** A reading like this one: bit i differs with the chance `chanceAt(i)`. */
export function nearReading(reading, bits, random, chanceAt) {
  const other = reading.slice();
  for (let bit = 0; bit < bits; bit++) xorBit(other, bit, Number(random.uniform() < chanceAt(bit)));
  return other;
}

/** The flip probability at which H(Y|X) is `entropy`. */
export function flipOfEntropy(entropy) {
  return bisect((p) => binaryEntropy(p) < entropy, 0, 0.5);
}

import { divide, type i32, max, min } from "../fixed/intrinsics.ts";
import { fixedExp, fixedLog, PROBABILITY_SHIFT } from "../fixed/logarithm.kernel.ts";

// A belief about a symbol is a cost for each of its q values: minus the natural logarithm of its chance, with
// the fraction bits of a logarithm, plus any constant. Each function works on the q entries from `at`.

/** The Hadamard-Walsh transform, in place. Done twice, it multiplies by q. */
export function hadamardTransform(values: Int32Array, at: i32, q: i32): void {
  for (let half: i32 = 1; half < q; half <<= 1) {
    for (let first: i32 = at; first < at + q; first += half << 1) {
      for (let low: i32 = first; low < first + half; low++) {
        const a = values[low] as i32;
        const b = values[low + half] as i32;
        values[low] = a + b;
        values[low + half] = a - b;
      }
    }
  }
}

/** The value of least cost; the first, where several tie. */
export function cheapestValue(costs: Int32Array, at: i32, q: i32): i32 {
  let best: i32 = 0;
  for (let value: i32 = 1; value < q; value++) {
    if ((costs[at + value] as i32) < (costs[at + best] as i32)) best = value;
  }
  return best;
}

/** In place. The chances sum to one or just under, so products of their transforms never grow. */
export function costsToChances(values: Int32Array, at: i32, q: i32): void {
  let least = values[at] as i32;
  for (let index: i32 = at + 1; index < at + q; index++) least = min(least, values[index] as i32);
  let sum: i32 = 0;
  for (let index: i32 = at; index < at + q; index++) {
    values[index] = fixedExp((values[index] as i32) - least);
    sum += values[index] as i32;
  }
  const scale: i32 = divide(0x40000000, sum);
  for (let index: i32 = at; index < at + q; index++) {
    values[index] = Math.imul(values[index] as i32, scale) >> PROBABILITY_SHIFT;
  }
}

/** In place, from chances times q. The least cost is 0, and rounding noise bounds the greatest near 10. */
export function chancesToCosts(values: Int32Array, at: i32, q: i32): void {
  let most: i32 = q;
  for (let index: i32 = at; index < at + q; index++) most = max(most, values[index] as i32);
  const top: i32 = fixedLog(most);
  for (let index: i32 = at; index < at + q; index++)
    values[index] = top - fixedLog(max(q, values[index] as i32));
}

/**
 * In place, from costs to the LLR of every linear form over GF(2) (Ndzana 2009, Theorem 2). Form f of the
 * value x is the parity of f & x.
 */
export function costsToFormLlrs(values: Int32Array, q: i32): void {
  costsToChances(values, 0, q);
  hadamardTransform(values, 0, q);
  const total = values[0] as i32;
  for (let form: i32 = 0; form < q; form++) {
    const lead = values[form] as i32;
    values[form] = fixedLog(total + lead) - fixedLog(total - lead);
  }
}

import { PROBABILITY_ONE } from "../fixed/logarithm.kernel.ts";
import type { SymbolCheck } from "./symbol-check.kernel.ts";

/** A check node for GF(order), a prime or a power of two up to 256, with room for `maxDegree` edges. */
export function createSymbolCheck(order: number, maxDegree: number): SymbolCheck {
  const width = (order & (order - 1)) === 0 ? order : 2 * order;
  const root = (index: number): number => {
    const angle = (2 * Math.PI * index) / order;
    const exact = PROBABILITY_ONE * (index < order ? Math.cos(angle) : Math.sin(angle));
    // Toward zero, to stay inside the unit circle. The nudge keeps cos 120° from resting on an engine's last digit.
    return Math.trunc(exact + 1e-6 * Math.sign(exact));
  };
  return {
    order,
    width,
    roots: Int32Array.from({ length: width === order ? 0 : width }, (_, index) => root(index)),
    costs: new Int32Array(maxDegree * order),
    spectra: new Int32Array(maxDegree * width),
    before: new Int32Array(maxDegree * width),
    after: new Int32Array(width),
  };
}

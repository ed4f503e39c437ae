import type { i32 } from "../fixed/intrinsics.ts";
import { PROBABILITY_ONE, PROBABILITY_SHIFT } from "../fixed/logarithm.kernel.ts";
import { chancesToCosts, costsToChances, hadamardTransform } from "./symbol-transform.kernel.ts";

/**
 * A check that some symbols of GF(q) sum to zero. The law of a sum is a convolution, which a Fourier transform
 * turns into a product: Hadamard's for a power of two, and the complex one for an odd prime.
 */
export interface SymbolCheck {
  readonly order: i32;
  /** Of a spectrum: q, or for an odd prime q real parts and then q imaginary ones. */
  readonly width: i32;
  /** For an odd prime: the cosine of 2πk/q for each k, and then the sine, as probabilities are scaled. */
  readonly roots: Int32Array;
  /** q costs an edge. A caller whose edges have weights puts each cost at the weighted value. */
  readonly costs: Int32Array;
  /** Scratch of a spectrum an edge. */
  readonly spectra: Int32Array;
  readonly before: Int32Array;
  /** Scratch of one spectrum. */
  readonly after: Int32Array;
}

function rescale(product: i32): i32 {
  return (product + (PROBABILITY_ONE >> 1)) >> PROBABILITY_SHIFT;
}

/** A sum modulo q, with no division. */
function turned(turn: i32, by: i32, q: i32): i32 {
  return turn + by < q ? turn + by : turn + by - q;
}

function toSpectrum(check: SymbolCheck, edge: i32): void {
  const q: i32 = check.order;
  const from: i32 = Math.imul(edge, q);
  const to: i32 = Math.imul(edge, check.width);
  costsToChances(check.costs, from, q);
  if (check.width === q) {
    for (let value: i32 = 0; value < q; value++) check.spectra[to + value] = check.costs[from + value] as i32;
    hadamardTransform(check.spectra, to, q);
    return;
  }
  for (let part: i32 = 0; part < check.width; part++) {
    const wave: i32 = part < q ? 0 : q;
    let sum: i32 = 0;
    for (let value: i32 = 0, turn: i32 = 0; value < q; value++, turn = turned(turn, part - wave, q))
      sum += Math.imul(check.costs[from + value] as i32, check.roots[wave + turn] as i32);
    check.spectra[to + part] = rescale(sum);
  }
}

/** From the spectrum in `before` of the other symbols' sum, to the costs of minus that sum. */
function fromSpectrum(check: SymbolCheck, edge: i32): void {
  const q: i32 = check.order;
  const from: i32 = Math.imul(edge, check.width);
  const to: i32 = Math.imul(edge, q);
  if (check.width === q) {
    for (let value: i32 = 0; value < q; value++) check.costs[to + value] = check.before[from + value] as i32;
    hadamardTransform(check.costs, to, q);
  } else {
    for (let value: i32 = 0; value < q; value++) {
      let sum: i32 = 0;
      for (let part: i32 = 0, turn: i32 = 0; part < q; part++, turn = turned(turn, value, q)) {
        const real: i32 = Math.imul(check.before[from + part] as i32, check.roots[turn] as i32);
        sum += rescale(real - Math.imul(check.before[from + q + part] as i32, check.roots[q + turn] as i32));
      }
      check.costs[to + value] = sum;
    }
  }
  chancesToCosts(check.costs, to, q);
}

/** Multiplies the spectrum at `at` in `to` by the one at `from` in `by`. */
function multiplySpectra(check: SymbolCheck, to: Int32Array, at: i32, by: Int32Array, from: i32): void {
  const q: i32 = check.order;
  if (check.width === q) {
    for (let part: i32 = 0; part < q; part++) {
      to[at + part] = rescale(Math.imul(to[at + part] as i32, by[from + part] as i32));
    }
    return;
  }
  for (let part: i32 = 0; part < q; part++) {
    const a = to[at + part] as i32;
    const b = to[at + q + part] as i32;
    const c = by[from + part] as i32;
    const d = by[from + q + part] as i32;
    to[at + part] = rescale(Math.imul(a, c) - Math.imul(b, d));
    to[at + q + part] = rescale(Math.imul(a, d) + Math.imul(b, c));
  }
}

/** The spectrum of a certain zero. */
function resetProduct(check: SymbolCheck): void {
  for (let part: i32 = 0; part < check.width; part++)
    check.after[part] = part < check.order ? PROBABILITY_ONE : 0;
}

/** Replaces each edge's costs by what the other edges imply (Ndzana 2009, Algorithm 7). */
export function updateSymbolCheck(check: SymbolCheck, degree: i32): void {
  resetProduct(check);
  for (let edge: i32 = 0; edge < degree; edge++) {
    const at: i32 = Math.imul(edge, check.width);
    toSpectrum(check, edge);
    for (let part: i32 = 0; part < check.width; part++) check.before[at + part] = check.after[part] as i32;
    multiplySpectra(check, check.after, 0, check.spectra, at);
  }
  resetProduct(check);
  for (let edge: i32 = degree - 1; edge >= 0; edge--) {
    const at: i32 = Math.imul(edge, check.width);
    multiplySpectra(check, check.before, at, check.after, 0);
    multiplySpectra(check, check.after, 0, check.spectra, at);
    fromSpectrum(check, edge);
  }
}

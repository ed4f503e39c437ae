// Finds where a Reed-Solomon word of unknown length ends. Horner's rule gives the syndromes of every length in one pass,
// and those of a word with e errors follow a recurrence of order e.

import type { AlgebraicShape } from "../codes/block/algebraic/shape.ts";
import type { GaloisField } from "../math/algebra/field.ts";

/** The order of the shortest recurrence, by Berlekamp and Massey, or `limit` as soon as it is that long. */
function recurrenceOrder({ exp, log, order }: GaloisField, sequence: Uint8Array, limit: number): number {
  let [current, before] = [new Uint8Array(limit + 1), new Uint8Array(limit + 1)];
  let [length, gap, lastLog] = [0, 1, 0];
  current[0] = before[0] = 1;
  for (let step = 0; step < sequence.length; step++, gap++) {
    let miss = 0;
    for (let tap = 0; tap <= length; tap++)
      miss ^= exp[
        (log[current[tap] as number] as number) + (log[sequence[step - tap] as number] as number)
      ] as number;
    if (miss === 0) continue;
    const grows = 2 * length <= step;
    if (grows && step + 1 - length >= limit) return limit;
    const kept = grows ? current.slice() : before;
    const factor = ((log[miss] as number) - lastLog + order - 1) % (order - 1);
    for (let tap = gap; tap <= limit; tap++)
      current[tap] =
        (current[tap] as number) ^ (exp[factor + (log[before[tap - gap] as number] as number)] as number);
    if (grows) [length, gap, lastLog, before] = [step + 1 - length, 0, log[miss] as number, kept];
  }
  return length;
}

/** The length at which the first of `depth` interleaved words has the fewest errors, if that is under what it can mend. */
export function wordLength(shape: AlgebraicShape, bytes: Uint8Array, depth: number): number | undefined {
  const { field, roots, first, step, toSent } = shape;
  const rootLogs = Int32Array.from(
    { length: roots },
    (_, root) => ((first + root) * step) % (field.order - 1),
  );
  const syndromes = new Uint8Array(roots);
  let [best, fewest]: [number | undefined, number] = [undefined, roots / 2];
  for (let n = 1; n < field.order && n * depth <= bytes.length && fewest > 0; n++) {
    const byte = bytes[(n - 1) * depth] as number;
    const symbol = toSent?.indexOf(byte) ?? byte;
    for (let root = 0; root < roots; root++) {
      const shifted = (field.log[syndromes[root] as number] as number) + (rootLogs[root] as number);
      syndromes[root] = (field.exp[shifted] as number) ^ symbol;
    }
    const errors = n > roots ? recurrenceOrder(field, syndromes, fewest) : fewest;
    // A word that starts with many zeros looks like the word of all zeros until its data come.
    if (errors < fewest && nonzero(bytes, n, depth) > roots) [best, fewest] = [n, errors];
  }
  return best;
}

function nonzero(bytes: Uint8Array, n: number, depth: number): number {
  return bytes.subarray(0, n * depth).filter((byte, at) => at % depth === 0 && byte !== 0).length;
}

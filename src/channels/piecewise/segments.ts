import { portableLog } from "../../math/numeric/portable.ts";

/** The mean chance of a flip over bits `from` up to `to`. */
export type SoftErrors = (from: number, to: number) => number;

/** Block partitioning (Ndzana 2009, section 3.1.6): a change is assumed between every two blocks. */
export function blockChanges(bits: number, length: number): number[] {
  return Array.from(
    { length: Math.max(0, Math.round(bits / length) - 1) },
    (_, index) => (index + 1) * length,
  );
}

function entropy(p: number): number {
  return p <= 0 || p >= 1 ? 0 : -p * portableLog(p) - (1 - p) * portableLog(1 - p);
}

/** How much better two stretches are described apart than together: his metric, for any lengths. */
function contrast(errors: SoftErrors, from: number, end: number, start: number, to: number): number {
  const [before, after] = [end - from, to - start];
  if (before <= 0 || after <= 0) return -Infinity;
  const [p, q] = [errors(from, end), errors(start, to)];
  const pooled = (before * p + after * q) / (before + after);
  return (before + after) * entropy(pooled) - before * entropy(p) - after * entropy(q);
}

function bestOf(places: readonly number[], score: (place: number) => number): number | undefined {
  let [best, bestScore]: [number | undefined, number] = [undefined, -Infinity];
  for (const place of places) {
    const value = score(place);
    if (value > bestScore) [best, bestScore] = [place, value];
  }
  return best;
}

/**
 * Recursive decision (section 3.1.7). The `count` blocks of the first length whose two neighbours differ most
 * are taken to hold a change. Each is searched again, with its neighbours, in blocks of each later length.
 */
export function recursiveChanges(
  errors: SoftErrors,
  bits: number,
  lengths: readonly number[],
  count: number,
): number[] {
  const [top = bits, ...finer] = lengths;
  // Short blocks hold too few errors to compare, so every level looks as far each way as the first.
  const metric = (start: number, length: number): number =>
    contrast(errors, Math.max(0, start - top), start, start + length, Math.min(bits, start + length + top));
  const starts = (from: number, to: number, length: number): number[] =>
    Array.from({ length: Math.ceil((to - from) / length) }, (_, index) => from + index * length);
  const changes: number[] = [];
  let open = starts(0, bits, top);
  while (changes.length < count) {
    const found = bestOf(open, (start) => metric(start, top));
    if (found === undefined) break;
    open = open.filter((start) => Math.abs(start - found) > top);
    let [start, length] = [found, top];
    for (const next of finer) {
      const near = starts(Math.max(0, start - length), Math.min(bits, start + 2 * length), next);
      [start, length] = [bestOf(near, (place) => metric(place, next)) ?? start, next];
    }
    changes.push(start + (length >> 1));
  }
  return [...new Set(changes)].filter((change) => change > 0 && change < bits).sort((a, b) => a - b);
}

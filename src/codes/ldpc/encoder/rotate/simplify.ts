import { type Schedule, type Signal, type Sum, type Term, ZERO } from "./sums.ts";

/** A shared pair takes a register, so it must save this share of all the terms. */
const LEAST_SAVING = 0.012;

/** Puts each sum just before its first use, and drops those that no output needs. */
function prune({ z, inputs, sums, outputs }: Schedule): Schedule {
  const renamed = new Map<Signal, Signal>();
  const kept: Sum[] = [];
  const visit = (signal: Signal): Signal => {
    if (signal < inputs) return signal;
    if (!renamed.has(signal)) {
      const { terms, firstBitOnly } = sums[signal - inputs] as Sum;
      const moved = terms.map(({ source, shift }) => ({ source: visit(source), shift }));
      renamed.set(signal, inputs + kept.push({ terms: moved, firstBitOnly }) - 1);
    }
    return renamed.get(signal) as Signal;
  };
  return { z, inputs, sums: kept, outputs: outputs.map(visit) };
}

function cancelPairs(terms: readonly Term[], z: number): Term[] {
  const odd = new Map<number, Term>();
  for (const term of terms) {
    const key = term.source * z + term.shift;
    if (!odd.delete(key)) odd.set(key, term);
  }
  return [...odd.values()];
}

/** Writes a sum into its users where it has one use or at most one term. */
function merge(schedule: Schedule): Schedule {
  const { z, inputs, sums, outputs } = schedule;
  const uses = new Int32Array(inputs + sums.length);
  for (const { terms } of sums) for (const { source } of terms) uses[source] = (uses[source] as number) + 1;
  for (const output of outputs) if (output !== ZERO) uses[output] = (uses[output] as number) + 2;
  const merged: Sum[] = [];
  for (const sum of sums) {
    const terms = sum.terms.flatMap((term) => {
      const inner = merged[term.source - inputs];
      if (inner === undefined || inner.firstBitOnly || (uses[term.source] !== 1 && inner.terms.length > 1))
        return [term];
      return inner.terms.map(({ source, shift }) => ({ source, shift: (shift + term.shift) % z }));
    });
    merged.push({ ...sum, terms: cancelPairs(terms, z) });
  }
  return prune({ ...schedule, sums: merged });
}

export function tidy(schedule: Schedule): Schedule {
  return merge(prune(schedule));
}

/** The block `first`, plus `second` rotated by `distance`. */
interface Pair {
  readonly first: Signal;
  readonly second: Signal;
  readonly distance: number;
}

function commonestPair({ z, inputs, sums }: Schedule): Pair {
  const signals = inputs + sums.length;
  const tallies = new Map<number, Int32Array>();
  let best = { first: 0, second: 0, distance: 0, count: 0 };
  for (const { terms } of sums) {
    const shifts = new Map<Signal, number[]>();
    for (const { source, shift } of terms) shifts.set(source, [...(shifts.get(source) ?? []), shift]);
    for (const [first, from] of shifts) {
      for (const [second, to] of shifts) {
        if (second < first) continue;
        const tally = tallies.get(first * signals + second) ?? new Int32Array(z);
        tallies.set(first * signals + second, tally);
        // Pairs from one block overlap, so only about two in three can be taken.
        const worth = first === second && from.length > 8 ? 2 : 3;
        for (const a of from) {
          for (const b of to) {
            const distance = b >= a ? b - a : b - a + z;
            if (first === second && (distance === 0 || 2 * distance > z || (2 * distance === z && b < a)))
              continue;
            const count = (tally[distance] as number) + worth;
            tally[distance] = count;
            if (count > best.count) best = { first, second, distance, count };
          }
        }
      }
    }
  }
  return best;
}

function withPair(schedule: Schedule, { first, second, distance }: Pair): Schedule {
  const { z, inputs, sums } = schedule;
  const shared = inputs + sums.length;
  const replaced = sums.map((sum) => {
    const left = new Map(sum.terms.map((term) => [term.source * z + term.shift, term]));
    const pairs: Term[] = [];
    for (const [key, { source, shift }] of left) {
      const partner = second * z + ((shift + distance) % z);
      if (source !== first || partner === key || !left.delete(partner)) continue;
      left.delete(key);
      pairs.push({ source: shared, shift });
    }
    return { ...sum, terms: [...left.values(), ...pairs] };
  });
  const terms = [
    { source: first, shift: 0 },
    { source: second, shift: distance },
  ];
  return prune({ ...schedule, sums: [...replaced, { terms, firstBitOnly: false }] });
}

export function termCount({ sums }: Schedule): number {
  return sums.reduce((count, { terms }) => count + terms.length, 0);
}

/** Computes a pair of terms once where it recurs, at any rotation, the commonest first. */
export function sharePairs(schedule: Schedule): Schedule {
  for (let best = schedule; ; ) {
    const next = withPair(best, commonestPair(best));
    // A pair's first term needs no rotation.
    if (termCount(best) - termCount(next) + 1 < Math.max(1, LEAST_SAVING * termCount(best)))
      return merge(best);
    if (termCount(next) === termCount(best) && next.sums.length === best.sums.length) return merge(best);
    best = next;
  }
}

/** Whether a term takes shifts on a 32-bit machine. */
export function rotates({ shift }: Term, z: number): boolean {
  return shift % (z % 32 === 0 && z > 32 ? 32 : z) !== 0;
}

/** Keeps each intermediate sum rotated by whatever leaves the fewest terms to rotate. */
export function align(schedule: Schedule): Schedule {
  const { z, inputs, outputs } = schedule;
  const sums = schedule.sums.map((sum) => ({ ...sum, terms: sum.terms.map((term) => ({ ...term })) }));
  const users = sums.map((): { source: Signal; shift: number }[] => []);
  for (const { terms } of sums) for (const term of terms) users[term.source - inputs]?.push(term);
  // A tie is taken too: it can free a neighbour.
  for (let pass = 0; pass < 4; pass++) {
    for (const [index, { terms, firstBitOnly }] of sums.entries()) {
      if (firstBitOnly || outputs.includes(inputs + index)) continue;
      const uses = users[index] ?? [];
      const wanted = [...terms.map(({ shift }) => (z - shift) % z), ...uses.map(({ shift }) => shift)];
      const met = wanted.map(
        (turn) => wanted.filter((other) => !rotates({ source: 0, shift: other - turn }, z)).length,
      );
      const most = Math.max(...met);
      const turn = wanted[pass % 2 === 0 ? met.indexOf(most) : met.lastIndexOf(most)] ?? 0;
      for (const term of terms) term.shift = (term.shift + turn) % z;
      for (const term of uses) term.shift = (term.shift + z - turn) % z;
    }
  }
  return { ...schedule, sums };
}

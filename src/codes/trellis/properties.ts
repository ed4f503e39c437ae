import { popcnt } from "../../math/fixed/intrinsics.ts";
import type { Machine } from "./circuit.ts";
import { type Circuit, moveOf } from "./trellis.kernel.ts";

/** Whether two endless messages that differ can send the same bits: a loop that takes ones and sends none. */
export function isCatastrophic(circuit: Circuit, pattern: Uint8Array): boolean {
  const states = circuit.stateMoves.length;
  let silent: { from: number; to: number; input: number }[] = [];
  for (const [phase, sent] of pattern.entries()) {
    const nextPhase = (phase + 1) % pattern.length;
    for (let state = 0; state < states; state++) {
      for (let input = 0; input < 2 ** circuit.inputs; input++) {
        const move = moveOf(circuit, state, input) ^ (circuit.stateMoves[0] as number);
        if ((move & sent) !== 0) continue;
        silent.push({
          from: phase * states + state,
          to: nextPhase * states + (move >> circuit.outputs),
          input,
        });
      }
    }
  }
  for (let before = 0; before !== silent.length; ) {
    before = silent.length;
    const starts = new Set(silent.map(({ from }) => from));
    const ends = new Set(silent.map(({ to }) => to));
    silent = silent.filter(({ from, to }) => ends.has(from) && starts.has(to));
  }
  return silent.some(({ input }) => input !== 0);
}

/** A basis for the sums of values whose keys cancel. */
function cancelling(pairs: readonly (readonly [key: number, value: number])[]): number[] {
  const pivots: [number, number][] = [];
  const sums: number[] = [];
  for (let [key, value] of pairs) {
    for (const [pivot, added] of pivots) if ((key ^ pivot) < key) [key, value] = [key ^ pivot, value ^ added];
    if (key === 0) sums.push(value);
    else pivots.push([key, value]);
  }
  return sums;
}

/**
 * Whether two messages give one frame that has no tail: a path that sends no ones can run off a truncated frame's
 * end, or across a circular one's seam, though the endless code is not catastrophic.
 */
export function isAmbiguous(
  machine: Machine,
  pattern: Uint8Array,
  steps: number,
  circular: boolean,
): boolean {
  const { memory, inputs, outputs } = machine;
  const mask = 2 ** memory - 1;
  const units = (count: number): number[] => Array.from({ length: count }, (_, bit) => 1 << bit);
  const entering = units(inputs);
  // A basis of the paths that have sent no ones, each as its first state and then its last.
  let paths = circular ? units(memory).map((state) => (state << memory) | state) : [];
  for (let step = 0; step < steps; step++) {
    const extend = (path: number, input: number): [number, number] => {
      const move = moveOf(machine, path & mask, input) ^ (machine.stateMoves[0] as number);
      return [move & (pattern[step % pattern.length] as number), (path & ~mask) | (move >> outputs)];
    };
    paths = cancelling([...paths.map((path) => extend(path, 0)), ...entering.map((bit) => extend(0, bit))]);
  }
  return (
    (circular ? cancelling(paths.map((path) => [(path >> memory) ^ (path & mask), path])) : paths).length > 0
  );
}

/** The fewest sent bits in which two endless messages can differ. The code must not be catastrophic. */
export function freeDistance(circuit: Circuit, pattern: Uint8Array): number {
  const states = circuit.stateMoves.length;
  const reached = new Set<number>();
  const byWeight: number[][] = [];
  const leave = (node: number, weight: number, firstInput: number): void => {
    const phase = Math.floor(node / states);
    for (let input = firstInput; input < 2 ** circuit.inputs; input++) {
      const move = moveOf(circuit, node % states, input) ^ (circuit.stateMoves[0] as number);
      const total = weight + popcnt(move & (pattern[phase] as number));
      byWeight[total] ??= [];
      byWeight[total].push(((phase + 1) % pattern.length) * states + (move >> circuit.outputs));
    }
  };
  for (const phase of pattern.keys()) leave(phase * states, 0, 1);
  for (let weight = 0; ; weight++) {
    for (const node of byWeight[weight] ?? []) {
      if (node % states === 0) return weight;
      if (!reached.has(node)) leave(node, weight, 0);
      reached.add(node);
    }
  }
}

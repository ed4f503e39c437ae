import { popcnt } from "../../math/fixed/intrinsics.ts";
import { sum } from "../../math/numeric/arrays.ts";
import type { Trellis } from "./trellis.kernel.ts";
import { type Circuit, moveOf } from "./trellis.kernel.ts";

/** A circuit as a function: the next state, and each output bit. Input 0 is the top bit of `input`. */
export interface Wiring {
  readonly inputs: number;
  readonly memory: number;
  step(state: number, input: number): { readonly next: number; readonly outputs: readonly number[] };
}

/** A circuit with all that its encoders and decoders need. */
export interface Machine extends Circuit {
  readonly memory: number;
  /** The most steps that the tail takes to reach state 0. */
  readonly tailSteps: number;
}

/** The delays that polynomials span. The top bit of the widest stands for the present. */
export function memoryOf(polynomials: readonly number[]): number {
  return 31 - Math.clz32(Math.max(...polynomials));
}

/** Controller form: a shift register for each input, and a row of polynomials that tap it. */
export function controllerForm(rows: readonly (readonly number[])[], feedback: number = 0): Wiring {
  const sizes = rows.map((row) => memoryOf([...row, feedback]));
  return {
    inputs: rows.length,
    memory: sum(sizes),
    step(state, input) {
      let offset = 0;
      let next = 0;
      let outputs: readonly number[] = [];
      for (const [index, row] of rows.entries()) {
        const size = sizes[index] as number;
        const held = (state >> offset) & ((1 << size) - 1);
        const entering = ((input >> (rows.length - 1 - index)) ^ popcnt(held & feedback)) & 1;
        const register = (entering << size) | held;
        outputs = row.map((taps, output) => ((outputs[output] ?? 0) ^ popcnt(taps & register)) & 1);
        next |= (register >> 1) << offset;
        offset += size;
      }
      return { next, outputs };
    },
  };
}

/** Observer form (Ratzer 2003, appendix E): the inputs are sent, and share one register for one parity bit. */
export function observerForm(polynomials: readonly number[], feedback: number): Wiring {
  const memory = memoryOf([feedback]);
  return {
    inputs: polynomials.length,
    memory,
    step(state, input) {
      const bits = polynomials.map((_, index) => (input >> (polynomials.length - 1 - index)) & 1);
      const sum = polynomials.reduce((total, taps, index) => total ^ (bits[index] ? taps : 0), state << 1);
      const parity = sum >> memory;
      return { next: parity ? sum ^ feedback : sum, outputs: [...bits, parity] };
    },
  };
}

/** A linear choice of inputs that leads every state to 0 soonest, or undefined where some state never gets there. */
function findTail(
  circuit: Omit<Circuit, "tailInputs">,
): Pick<Machine, "tailInputs" | "tailSteps"> | undefined {
  const tailInputs = new Uint8Array(circuit.stateMoves.length);
  const known = new Set([0]);
  let tailSteps = 0;
  for (; known.size < tailInputs.length; tailSteps++) {
    const nearer = new Set(known);
    for (const [state, move] of circuit.stateMoves.entries()) {
      if (known.has(state)) continue;
      const input = circuit.inputMoves.findIndex((added) => nearer.has((move ^ added) >> circuit.outputs));
      if (input < 0) continue;
      for (const other of [...known]) {
        tailInputs[other ^ state] = (tailInputs[other] as number) ^ input;
        known.add(other ^ state);
      }
    }
    if (known.size === nearer.size) return undefined;
  }
  return { tailInputs, tailSteps };
}

/** `order` lists the outputs as they are sent. Undefined where the inputs cannot steer the circuit. */
export function buildMachine(
  wiring: Wiring,
  order: readonly number[],
  inverted: readonly number[] = [],
): Machine | undefined {
  const { inputs, memory } = wiring;
  const moveOn = (state: number, input: number, flipped: readonly number[]): number => {
    const { next, outputs } = wiring.step(state, input);
    return order.reduce(
      (move, at) => (move << 1) | ((outputs[at] as number) ^ Number(flipped.includes(at))),
      next,
    );
  };
  const circuit = {
    inputs,
    outputs: order.length,
    stateMoves: Int32Array.from({ length: 2 ** memory }, (_, state) => moveOn(state, 0, inverted)),
    inputMoves: Int32Array.from({ length: 2 ** inputs }, (_, input) => moveOn(0, input, [])),
  };
  const reached = new Set([0]);
  for (const state of reached) {
    for (const added of circuit.inputMoves)
      reached.add(((circuit.stateMoves[state] as number) ^ added) >> order.length);
  }
  const tail = reached.size === 2 ** memory ? findTail(circuit) : undefined;
  return tail && { ...circuit, ...tail, memory };
}

/** The ways into each state, in the order of the states that they leave. */
export function trellisOf(circuit: Circuit): Trellis {
  const { inputs, outputs } = circuit;
  const states = circuit.stateMoves.length;
  const previous = new Uint16Array(states << inputs);
  const labels = new Uint16Array(states << inputs);
  const found = new Uint8Array(states);
  for (let state = 0; state < states; state++) {
    for (let input = 0; input < 2 ** inputs; input++) {
      const move = moveOf(circuit, state, input);
      const next = move >> outputs;
      const branch = (next << inputs) + (found[next] as number);
      found[next] = (found[next] as number) + 1;
      previous[branch] = state;
      labels[branch] = ((move & (2 ** outputs - 1)) << inputs) | input;
    }
  }
  return { inputs, outputs, states, previous, labels };
}

/**
 * For each state that a message of `steps` leads to from 0, the start that it leads back to. Undefined where the
 * feedback repeats within that length, since then some messages have no such start.
 */
export function circularStarts(machine: Machine, steps: number): Uint16Array | undefined {
  const drifts = [0];
  for (let bit = 0; bit < machine.memory; bit++) {
    let state = 1 << bit;
    for (let step = 0; step < steps && state !== 0; step++)
      state = moveOf(machine, state, 0) >> machine.outputs;
    for (const drift of [...drifts]) drifts.push(drift ^ state ^ (1 << bit));
  }
  if (drifts.lastIndexOf(0) > 0) return undefined;
  const starts = new Uint16Array(drifts.length);
  for (const [start, drift] of drifts.entries()) starts[drift] = start;
  return starts;
}

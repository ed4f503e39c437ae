import { sum, upTo } from "../../math/numeric/arrays.ts";
import { StateFilter } from "./filter.ts";
import { type BurstModel, flipState } from "./noise.ts";

export const MAX_FITTED_STATES = 8;

/** A trace is fitted in pieces, which bounds memory. A long one is sampled evenly, which bounds time. */
const PIECE_BITS = 2 ** 16;
const MOST_PIECES = 32;
const MOST_ROUNDS = 300;
/** In natural-log units over the whole trace. A parameter's own uncertainty is worth about 1/2. */
const SETTLED = 0.02;
/** Counts start from this, so that no fitted chance is 0 or 1, which a receiver could never doubt. */
const PRIOR_COUNT = 0.1;

export interface Fit {
  /** The states run from the cleanest up. */
  readonly model: BurstModel;
  readonly fittedBits: number;
  /** Of the trace under the model, in bits a bit. */
  readonly entropy: number;
}

function piecesOf(errors: Uint8Array): Uint8Array[] {
  const count = Math.min(MOST_PIECES, Math.ceil(errors.length / PIECE_BITS));
  return upTo(count).map((piece) =>
    errors
      .subarray(
        Math.floor((piece * errors.length) / count),
        Math.floor(((piece + 1) * errors.length) / count),
      )
      .subarray(0, PIECE_BITS),
  );
}

/** Flip rates spread by ratios, from well under the trace's own rate to that just after an error. */
function firstGuess(pieces: readonly Uint8Array[], states: number): BurstModel {
  let [bits, errors, near] = [0, PRIOR_COUNT, PRIOR_COUNT];
  for (const piece of pieces) {
    bits += piece.length;
    piece.forEach((error, bit) => {
      errors += error;
      if (error === 1) near += sum(piece.subarray(bit + 1, bit + 9)) / 8;
    });
  }
  const rate = Math.min(0.5, errors / bits);
  const [low, high] = [rate / 4, Math.min(0.9, Math.max(1.5 * rate, near / errors))];
  const leave = 0.02;
  return {
    states: upTo(states).map((state) => flipState(low * (high / low) ** (state / Math.max(1, states - 1)))),
    transitions: upTo(states).map((from) =>
      upTo(states).map((to) => Number(from === to) * (1 - leave) + leave / states),
    ),
  };
}

/** One round of the Baum-Welch algorithm: a better model, and the log-likelihood of the one given. */
function improve(pieces: readonly Uint8Array[], { states, transitions }: BurstModel): [BurstModel, number] {
  const count = states.length;
  const chances = Float64Array.from(states.flatMap(({ flip }) => [1 - flip, flip]));
  const flat = Float64Array.from(transitions.flat());
  const [forward, backward] = [
    new StateFilter(transitions, "forward"),
    new StateFilter(transitions, "backward"),
  ];
  const before = new Float64Array(PIECE_BITS * count);
  const later = new Float64Array(count);
  const visits = new Float64Array(2 * count).fill(PRIOR_COUNT);
  const moves = new Float64Array(count * count).fill(PRIOR_COUNT);
  let logLikelihood = 0;
  for (const piece of pieces) {
    forward.restart();
    for (let bit = 0; bit < piece.length; bit++) {
      for (let state = 0; state < count; state++)
        before[bit * count + state] = forward.belief[state] as number;
      logLikelihood += Math.log(forward.pass(chances, 0, piece[bit] as number));
    }
    backward.restart();
    later.fill(0);
    for (let bit = piece.length - 1; bit >= 0; bit--) {
      const error = piece[bit] as number;
      let [total, laterTotal] = [0, 0];
      for (let state = 0, at = bit * count; state < count; state++, at++) {
        before[at] = (before[at] as number) * (chances[2 * state + error] as number);
        total += (before[at] as number) * (backward.belief[state] as number);
        laterTotal += later[state] as number;
      }
      for (let from = 0, move = 0; from < count; from++) {
        const weight = (before[bit * count + from] as number) / total;
        visits[2 * from + error] =
          (visits[2 * from + error] as number) + weight * (backward.belief[from] as number);
        for (let to = 0; to < count && laterTotal > 0; to++, move++)
          moves[move] =
            (moves[move] as number) + (weight * (flat[move] as number) * (later[to] as number)) / laterTotal;
      }
      for (let state = 0; state < count; state++)
        later[state] = (backward.belief[state] as number) * (chances[2 * state + error] as number);
      backward.pass(chances, 0, error);
    }
  }
  const shares = (counts: Float64Array, row: number, width: number): number[] => {
    const own = [...counts.subarray(row * width, (row + 1) * width)];
    return own.map((value) => value / own.reduce((sum, other) => sum + other));
  };
  const better = {
    states: upTo(count).map((state) => flipState(shares(visits, state, 2)[1] as number)),
    transitions: upTo(count).map((from) => shares(moves, from, count)),
  };
  return [better, logLikelihood];
}

/** The Markov channel of so many states that best explains a trace, which holds a 1 for each wrong bit. */
export function fitBursts(errors: Uint8Array, states: number): Fit {
  const pieces = piecesOf(errors);
  let [model, best, gain] = [firstGuess(pieces, states), -Infinity, Infinity];
  for (let round = 0; round < MOST_ROUNDS && gain > SETTLED; round++) {
    const [better, logLikelihood] = improve(pieces, model);
    [model, gain, best] = [better, logLikelihood - best, logLikelihood];
  }
  const flips = model.states.map(({ flip }) => flip);
  const order = upTo(states).sort((a, b) => (flips[a] as number) - (flips[b] as number));
  const fittedBits = pieces.reduce((sum, piece) => sum + piece.length, 0);
  return {
    model: {
      states: order.map((state) => flipState(flips[state] as number)),
      transitions: order.map((from) => order.map((to) => model.transitions[from]?.[to] as number)),
    },
    fittedBits,
    entropy: -best / Math.LN2 / fittedBits,
  };
}

/** The CHANNEL of a fitted model, to four digits. */
export function burstRecipe({ states, transitions }: BurstModel): string {
  const short = (value: number): number => Number(value.toPrecision(4));
  const flips = states.map(({ flip }) => short(flip));
  if (states.length === 1) return `bsc:p=${flips[0]}`;
  if (states.length === 2) {
    const [good, bad] = transitions.map((row, from) => short(Math.min(1e9, 1 / (row[1 - from] as number))));
    return `gilbert-elliott:good=${flips[0]},bad=${flips[1]},good-run=${good},bad-run=${bad}`;
  }
  // The largest chance of a row takes up the rounding of the others, so that the row still sums to 1.
  const rows = transitions.map((row) => {
    const largest = row.indexOf(Math.max(...row));
    const others = row.reduce((sum, chance, to) => sum + (to === largest ? 0 : short(chance)), 0);
    return row.map((chance, to) => (to === largest ? Number((1 - others).toFixed(7)) : short(chance)));
  });
  return `markov:flips=${flips.join("+")},transitions=${rows.flat().join("+")}`;
}

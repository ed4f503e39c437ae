import type { Recipe } from "../../core/recipe.ts";
import type { Range } from "../../input/numbers.ts";
import { normalBelow } from "../../math/numeric/normal.ts";
import type { ChannelType } from "../channel.ts";
import { stationaryLaw, type Transitions } from "./chain.ts";
import { markovChannel } from "./channel.ts";
import { MAX_STATES } from "./forward-backward.kernel.ts";
import { flipState, type StateNoise } from "./noise.ts";

const PROBABILITY = { min: 0, max: 1 };
const RUN = { min: 1, max: 1e9 };
const SIGMA = { min: 1e-3, max: 1e3 };

/** A good and a bad state, by their mean run lengths. */
function readRuns(recipe: Recipe): Transitions {
  const [leaveGood = 0, leaveBad = 0] = ["good-run", "bad-run"].map(
    (key) => 1 / recipe.number(recipe.has(key) ? key : "run", RUN),
  );
  return [
    [1 - leaveGood, leaveGood],
    [leaveBad, 1 - leaveBad],
  ];
}

export const GILBERT_ELLIOTT: ChannelType = {
  name: "gilbert-elliott",
  example: "gilbert-elliott:good=0.002,bad=0.18,run=100",
  summary: "a good and a bad state, by flip probabilities and mean run length (or good-run and bad-run)",
  nonGaussian: true,
  parameter: () => ({
    key: "bad",
    label: "flip probability when bad",
    noisy: 0.5,
    clean: 1e-4,
    logarithmic: true,
  }),
  create(recipe, size) {
    const states = ["good", "bad"].map((key) => flipState(recipe.number(key, PROBABILITY)));
    return markovChannel(recipe, { states, transitions: readRuns(recipe) }, size);
  },
};

/** Ratzer 2003, sections 3.4.2 and 3.4.3. */
export const FADING: ChannelType = {
  name: "fading",
  example: "fading:snr=2,gap=7,run=30",
  summary:
    "two states of Gaussian noise, gap dB apart; snr is 1/σ² in dB, of the mean σ²; hard=yes keeps signs",
  nonGaussian: true,
  parameter: () => ({ key: "snr", label: "mean SNR (dB)", noisy: -8, clean: 24 }),
  create(recipe, size) {
    const power = 10 ** (-recipe.number("snr", { min: -30, max: 40 }) / 10);
    const ratio = 10 ** (recipe.number("gap", { min: 0, max: 40 }, 7) / 10);
    const transitions = readRuns(recipe);
    const [good = 0, bad = 0] = stationaryLaw(transitions);
    const hard = recipe.flag("hard", false);
    const states = [1, ratio].map((factor) => {
      const sigma = Math.sqrt((factor * power) / (good + bad * ratio));
      return hard ? flipState(normalBelow(-1 / sigma)) : { flip: 0, sigma, loss: 0 };
    });
    return markovChannel(recipe, { states, transitions }, size);
  },
};

function readTransitions(recipe: Recipe, states: number): Transitions {
  if (states > MAX_STATES) throw recipe.error(`a chain has at most ${MAX_STATES} states, not ${states}.`);
  const chances = recipe.numbers("transitions", PROBABILITY);
  if (chances.length !== states ** 2) {
    throw recipe.error(
      `${states} states need ${states ** 2} transitions, row by row, not ${chances.length}.`,
    );
  }
  return Array.from({ length: states }, (_, from) => {
    const row = chances.slice(from * states, (from + 1) * states);
    const sum = row.reduce((total, chance) => total + chance);
    if (Math.abs(sum - 1) <= 1e-6) return row;
    throw recipe.error(`row ${from + 1} of the transitions sums to ${Number(sum.toPrecision(7))}, not 1.`);
  });
}

function readStates(recipe: Recipe): StateNoise[] {
  const scale = recipe.number("scale", { min: 0, max: 1e9 }, 1);
  const read = (key: string, range: Range): number[] => (recipe.has(key) ? recipe.numbers(key, range) : []);
  const lists = {
    flips: read("flips", PROBABILITY),
    sigmas: read("sigmas", SIGMA),
    losses: read("losses", PROBABILITY),
  };
  const length = Math.max(...Object.values(lists).map((list) => list.length));
  if (length === 0)
    throw recipe.error("give each state its noise: flips, sigmas or losses, such as flips=0.01+0.3.");
  for (const [key, list] of Object.entries(lists)) {
    if (list.length > 0 && list.length < length)
      throw recipe.error(`${key} needs a value for each of the ${length} states, not ${list.length}.`);
  }
  return Array.from({ length }, (_, state) => {
    const [flip = 0, sigma = 0, loss = 0] = Object.values(lists).map((list) => list[state]);
    return {
      // Scaling stops at a fair coin, past which a state would grow cleaner again.
      flip: Math.min(Math.max(0.5, flip), flip * scale),
      sigma: sigma && Math.max(SIGMA.min, sigma * Math.sqrt(scale)),
      loss: Math.min(1, loss * scale),
    };
  });
}

export const MARKOV: ChannelType = {
  name: "markov",
  example: "markov:flips=0.01+0.3,transitions=0.99+0.01+0.1+0.9",
  summary:
    "any number of states, by flips, sigmas or losses (times scale) and a transition matrix, row by row",
  nonGaussian: true,
  parameter: () => ({
    key: "scale",
    label: "factor on the noise",
    noisy: 100,
    clean: 1e-3,
    logarithmic: true,
  }),
  create(recipe, size) {
    const states = readStates(recipe);
    return markovChannel(recipe, { states, transitions: readTransitions(recipe, states.length) }, size);
  },
};

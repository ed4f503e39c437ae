import { clamp } from "../../math/numeric/arrays.ts";
import { binaryEntropy } from "../../math/numeric/probability.ts";
import { Random } from "../../math/random.ts";
import { drawState, stationaryLaw } from "./chain.ts";
import { StateFilter } from "./filter.ts";
import { type BurstModel, corrupt, fillChances, type StateNoise } from "./noise.ts";

const BINS = 1000;
const MOST_STEPS = 20_000;
const SAMPLES = 400_000;
/** Of the trapezium rule, in standard deviations, out to 8 each way. */
const STEP = 0.05;

/** What a state gives for +1, as samples and their chances. */
function outcomes({ flip, sigma, loss }: StateNoise): (readonly [sample: number, chance: number])[] {
  const noises =
    sigma === 0 ? [0] : Array.from({ length: 16 / STEP }, (_, index) => (index + 0.5) * STEP - 8);
  return noises.flatMap((noise) => {
    const chance =
      (1 - loss) * (sigma === 0 ? 1 : (STEP * Math.exp(-(noise ** 2) / 2)) / Math.sqrt(2 * Math.PI));
    return [
      [1 + sigma * noise, chance * (1 - flip)],
      [sigma * noise - 1, chance * flip],
    ] as const;
  });
}

/** Where the state of each bit is drawn afresh from `law`. A lost bit adds nothing. */
function memorylessCapacity(burst: BurstModel, law: readonly number[]): number {
  const chances = new Float64Array(2 * law.length);
  const weighed = (bit: number): number =>
    law.reduce((sum, share, state) => sum + share * (chances[2 * state + bit] as number), 0);
  let capacity = 0;
  burst.states.forEach((noise, state) => {
    for (const [sample, chance] of law[state] === 0 ? [] : outcomes(noise)) {
      fillChances(burst, sample, 0, chances);
      if (chance > 0 && weighed(0) > 0)
        capacity += (law[state] as number) * chance * (1 - Math.log2(1 + weighed(1) / weighed(0)));
    }
  });
  return capacity;
}

/** For a receiver that ignores the bursts, as one behind a perfect interleaver must. */
export function interleavedCapacity(burst: BurstModel): number {
  return memorylessCapacity(burst, stationaryLaw(burst.transitions));
}

/** For a receiver that is told the states. */
export function genieCapacity(burst: BurstModel): number {
  return stationaryLaw(burst.transitions).reduce(
    (sum, share, state) =>
      sum +
      share * memorylessCapacity({ transitions: [[1]], states: burst.states.slice(state, state + 1) }, [1]),
    0,
  );
}

/**
 * Mushkin and Bar-David's iteration, as in Ratzer 2003, section 3.2. It carries the law of the receiver's belief in
 * the second state, in bins, until the entropy of the next flip settles.
 */
function gilbertElliottCapacity({ transitions, states }: BurstModel): number {
  const [good = 0, bad = 0] = states.map(({ flip }) => flip);
  const [enter = 0, stay = 0] = transitions.map((row) => row[1] as number);
  // Beliefs near 0 and 1 matter most on long runs, so the bins are finer there.
  const beliefs = Float64Array.from(
    { length: BINS + 1 },
    (_, bin) => Math.sin((Math.PI * bin) / (2 * BINS)) ** 2,
  );
  const share = (belief: number, weight: number): { bin: number; low: number; high: number } => {
    const bin = Math.min(
      BINS - 1,
      Math.floor((2 * BINS * Math.asin(Math.sqrt(Math.min(1, belief)))) / Math.PI),
    );
    const [from = 0, to = 1] = beliefs.subarray(bin);
    const high = (weight * (belief - from)) / (to - from);
    return { bin, low: weight - high, high };
  };
  const moves = Array.from(beliefs).flatMap((belief, from) =>
    [false, true].flatMap((flipped) => {
      const [ifGood, ifBad] = [
        (1 - belief) * (flipped ? good : 1 - good),
        belief * (flipped ? bad : 1 - bad),
      ];
      const chance = ifGood + ifBad;
      return chance === 0 ? [] : { from, ...share((ifGood * enter + ifBad * stay) / chance, chance) };
    }),
  );
  const entropies = beliefs.map((belief) => binaryEntropy(good + belief * (bad - good)));
  const start = share(stationaryLaw(transitions)[1] as number, 1);
  let law = new Float64Array(BINS + 1);
  law.set([start.low, start.high], start.bin);
  let entropy = Infinity;
  for (let step = 0, change = Infinity; step < MOST_STEPS && change > 1e-10; step++) {
    const next = new Float64Array(BINS + 1);
    for (const { from, bin, low, high } of moves) {
      next[bin] = (next[bin] as number) + low * (law[from] as number);
      next[bin + 1] = (next[bin + 1] as number) + high * (law[from] as number);
    }
    law = next;
    const settled = law.reduce((sum, chance, bin) => sum + chance * (entropies[bin] as number), 0);
    [change, entropy] = [Math.abs(entropy - settled), settled];
  }
  return 1 - entropy;
}

/**
 * For any chain, from one long seeded run: the genie's capacity, less what not knowing the states costs. Only
 * that difference is sampled, which leaves an error of about 0.001.
 */
export function sampledCapacity(burst: BurstModel): number {
  const random = new Random(1);
  const [told, blind] = [
    new StateFilter(burst.transitions, "forward"),
    new StateFilter(burst.transitions, "forward"),
  ];
  const chances = new Float64Array(2 * burst.states.length);
  let law: readonly number[] = stationaryLaw(burst.transitions);
  let loss = 0;
  // Every state treats 0 and 1 alike, so zeros stand for any input.
  for (let bit = 0; bit < SAMPLES; bit++) {
    const state = drawState(random, law);
    law = burst.transitions[state] as readonly number[];
    fillChances(burst, corrupt(burst.states[state] as StateNoise, 1, random), 0, chances);
    const genie = 2 / (1 + (chances[2 * state + 1] as number) / (chances[2 * state] as number));
    loss += Math.log2((genie * blind.pass(chances, 0, 0.5)) / told.pass(chances, 0, 0));
  }
  const most = genieCapacity(burst);
  return clamp(most - loss / SAMPLES, interleavedCapacity(burst), most);
}

/** In bits a sent bit, with fair input bits. */
export function burstCapacity(burst: BurstModel): number {
  const flipsOnly = burst.states.every(({ sigma, loss }) => sigma === 0 && loss === 0);
  return flipsOnly && burst.states.length === 2 ? gilbertElliottCapacity(burst) : sampledCapacity(burst);
}

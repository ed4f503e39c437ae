import { binaryEntropy } from "../../math/numeric/probability.ts";
import { bisect } from "../../math/numeric/roots.ts";

/** Each sender's channel, whose flip probability is a times the mean number of ones that the others send. */
export interface Crosstalk {
  /** On a Z channel, only a 0 can flip. */
  readonly kind: "z" | "bsc";
  readonly a: number;
  readonly users: number;
}

/** A capacity in bits a time slot, and the setting that gives it. */
export interface Optimum {
  readonly capacity: number;
  readonly at: number;
}

const GRID = 200;

/** Where a share `load` of all bits are ones. It stops where the channel has become useless. */
export function flipChance({ kind, a, users }: Crosstalk, load: number): number {
  return Math.min(kind === "z" ? 1 : 0.5, a * load * (users - 1));
}

/** I(X;Y) for a sender whose bits are 1 with the chance `density`. */
export function information(crosstalk: Crosstalk, density: number, load: number): number {
  const flip = flipChance(crosstalk, load);
  const fall = crosstalk.kind === "z" ? 0 : flip;
  const ones = density * (1 - fall) + (1 - density) * flip;
  return binaryEntropy(ones) - density * binaryEntropy(fall) - (1 - density) * binaryEntropy(flip);
}

/** Over 0 to 1: a grid by ratios, which finds a narrow peak near 0, and then ever finer ones. */
function maximise(capacityAt: (at: number) => number): Optimum {
  let [low, high, best] = [1e-9, 1, { capacity: -1, at: 1 }];
  for (let round = 0; round < 4; round++) {
    const ratio = (high / low) ** (1 / GRID);
    for (let step = 0; step <= GRID; step++) {
      const at = Math.min(1, low * ratio ** step);
      const capacity = capacityAt(at);
      if (capacity > best.capacity) best = { capacity, at };
    }
    [low, high] = [best.at / ratio, Math.min(1, best.at * ratio)];
  }
  return best;
}

/** Eq. 4.1 and 4.2: the sparse share of a frame is as large as the channel can carry, and the rest is dense. */
function sparseDenseRate(crosstalk: Crosstalk, density: number): number {
  const carried = (share: number): boolean => {
    const load = share * density + (1 - share) / 2;
    const total =
      share * information(crosstalk, density, load) + (1 - share) * information(crosstalk, 0.5, load);
    return share * binaryEntropy(density) <= total;
  };
  // The noise falls as the share grows, so the condition can hold again after it has failed.
  let step = 50;
  while (step > 0 && !carried(step / 50)) step--;
  return bisect(carried, step / 50, Math.min(1, (step + 1) / 50)) * binaryEntropy(density);
}

/** Ratzer 2003, sections 4.3 and 4.4. `at` is the density of ones, or for time-sharing the share of the time. */
export const SCHEMES: Readonly<
  Record<"dense" | "timeSharing" | "sparseDense" | "sparse", (crosstalk: Crosstalk) => Optimum>
> = {
  dense: (crosstalk) => ({ capacity: information(crosstalk, 0.5, 0.5), at: 0.5 }),
  timeSharing: (crosstalk) => maximise((share) => share * information(crosstalk, 0.5, share / 2)),
  sparseDense: (crosstalk) => maximise((density) => sparseDenseRate(crosstalk, density)),
  sparse: (crosstalk) => maximise((density) => information(crosstalk, density, density)),
};

/** The greatest a at which a scheme can carry `rate`, and its setting there. */
export function crosstalkLimit(
  crosstalk: Omit<Crosstalk, "a">,
  scheme: keyof typeof SCHEMES,
  rate: number,
): { readonly a: number; readonly at: number } {
  const best = (a: number): Optimum => SCHEMES[scheme]({ ...crosstalk, a });
  const a = Math.exp(bisect((logA) => best(Math.exp(logA)).capacity >= rate, -30, 0));
  return { a, at: best(a).at };
}

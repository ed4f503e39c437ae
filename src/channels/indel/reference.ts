import { clamp } from "../../math/numeric/arrays.ts";
import { chanceOfLlr, normalise } from "../../math/numeric/probability.ts";
import type { Detector, Reception } from "../channel.ts";
import { type Indels, slopeOf } from "./detector.ts";
import { SLOPE_SHIFT } from "./drift.kernel.ts";

/** No bit is taken for certain, so that some path always remains. */
const DOUBT = 1e-12;

export function doubtfulChance(llr: number): number {
  return clamp(chanceOfLlr(llr), DOUBT, 1 - DOUBT);
}

export function normalised(row: Float64Array): Float64Array {
  normalise(row, 0, row.length);
  return row;
}

/** The grid of Ratzer 2003, section 7.2, in double precision and with every cell within the drift. */
export class DriftGrid {
  readonly width: number;
  private readonly indels: Indels;
  private readonly slope: number;
  private readonly signs: Float32Array;
  private readonly before: number;
  private readonly after: number;

  constructor(indels: Indels, { samples, slack }: Reception) {
    this.indels = indels;
    this.width = 2 * indels.drift + 1;
    this.slope = slopeOf(indels);
    this.signs = samples.map(Math.sign);
    this.before = slack?.before ?? 0;
    this.after = slack?.after ?? 0;
  }

  /** The chances of each row's cells, before any insertion there. `ones` gives the chance that each bit is 1. */
  forward(ones: ArrayLike<number>): Float64Array[] {
    const { width, signs } = this;
    const { ins, del, bits } = this.indels;
    const rows = [new Float64Array(width).fill(1, -this.start(0), 1 + this.before - this.start(0))];
    for (let row = 0; row < bits; row++) {
      const [last, next] = [rows[row] as Float64Array, new Float64Array(width)];
      const [start, shift] = [this.start(row), this.start(row + 1) - this.start(row)];
      const [pass, lean] = this.passing(ones[row] as number);
      for (let cell = Math.max(0, -start), chance = 0; cell < width && start + cell <= signs.length; cell++) {
        chance = ins * chance + (last[cell] as number);
        const to = cell - shift;
        if (to >= 0) next[to] = (next[to] as number) + del * chance;
        if (to + 1 >= 0 && to + 1 < width && start + cell < signs.length)
          next[to + 1] = chance * (pass + lean * (signs[start + cell] as number));
      }
      rows.push(normalised(next) as Float64Array<ArrayBuffer>);
    }
    return rows;
  }

  /** The backward chances of the last row. */
  end(): Float64Array {
    const { ins, bits } = this.indels;
    const last = this.signs.length - this.after - this.start(bits);
    return new Float64Array(this.width).map((_, cell) => Math.max(DOUBT, ins) ** Math.max(0, last - cell));
  }

  /** The backward chances of `row`, from those of the next. They are linear in `one`. */
  back(row: number, later: Float64Array, one: number): Float64Array {
    const { width, signs } = this;
    const { ins, del } = this.indels;
    const [start, shift] = [this.start(row), this.start(row + 1) - this.start(row)];
    const [pass, lean] = this.passing(one);
    const own = new Float64Array(width);
    for (
      let cell = Math.min(width - 1, signs.length - start), chance = 0;
      cell >= 0 && start + cell >= 0;
      cell--
    ) {
      const to = cell - shift;
      chance = ins * chance + (to >= 0 ? del * (later[to] as number) : 0);
      if (to + 1 >= 0 && to + 1 < width && start + cell < signs.length)
        chance += (later[to + 1] as number) * (pass + lean * (signs[start + cell] as number));
      own[cell] = chance;
    }
    return own;
  }

  private start(row: number): number {
    return ((row * this.slope) >> SLOPE_SHIFT) + (this.before >> 1) - this.indels.drift;
  }

  /** Passing on a bit as the sign s has the chance pass + lean s, relative to a fair coin. */
  private passing(one: number): [pass: number, lean: number] {
    const { ins, del, sub } = this.indels;
    return [1 - ins - del, (1 - ins - del) * (1 - 2 * one) * (1 - 2 * sub)];
  }
}

/** The logarithm of the chance of all paths through a row. */
export function logOverlap(forward: Float64Array, backward: Float64Array): number {
  let sum = Number.MIN_VALUE;
  for (let cell = 0; cell < forward.length; cell++)
    sum += (forward[cell] as number) * (backward[cell] as number);
  return Math.log(sum);
}

/** `foreknown` is in natural-log units. */
export function referenceResynchroniser(
  indels: Indels,
  foreknown: Float32Array,
): Required<Pick<Detector, "detectFloat" | "refineFloat">> {
  let grid: DriftGrid;
  const refineFloat = (extrinsic: Float32Array, llr: Float32Array): void => {
    const ones = Float64Array.from(extrinsic, doubtfulChance);
    const forward = grid.forward(ones);
    let later = grid.end();
    for (let row = indels.bits - 1; row >= 0; row--) {
      const [asZero, asOne] = [grid.back(row, later, 0), grid.back(row, later, 1)];
      const [before, one] = [forward[row] as Float64Array, ones[row] as number];
      llr[row] = logOverlap(before, asZero) - logOverlap(before, asOne);
      for (let cell = 0; cell < grid.width; cell++)
        asZero[cell] = (1 - one) * (asZero[cell] as number) + one * (asOne[cell] as number);
      later = normalised(asZero);
    }
  };
  return {
    refineFloat,
    detectFloat(reception, llr) {
      grid = new DriftGrid(indels, reception);
      refineFloat(foreknown, llr);
    },
  };
}

import { fixedLog } from "../../math/fixed/logarithm.kernel.ts";
import { upTo } from "../../math/numeric/arrays.ts";

/** At this growth the latest symbol outweighs all before it together, which is move-to-front. */
export const MOVE_TO_FRONT = 255;

const FIRST_INCREMENT = 2 ** 14;
const RESCALE_SHIFT = 6;
const RESCALE_AT = FIRST_INCREMENT * 2 ** RESCALE_SHIFT;

/**
 * Incremental frequency count (Abel 2007; Ndzana 2009, section 4.1.1): symbols are kept in the order of
 * counters, whose increment keeps growing so that the past fades. Neighbouring runs never share a symbol, so
 * the last one takes no rank.
 */
class Ranking {
  private readonly order = Uint8Array.from(upTo(256));
  private readonly counters = new Int32Array(256);
  private readonly growth: number;
  private increment = FIRST_INCREMENT;
  /** Where the last symbol stands. */
  private last = 256;

  /** With each run the increment grows by (growth + 1) / 256 of itself. */
  constructor(growth: number) {
    this.growth = growth + 1;
  }

  rankOf(symbol: number, runLength: number): number {
    const place = this.order.indexOf(symbol);
    const rank = place > this.last ? place - 1 : place;
    this.count(place, runLength);
    return rank;
  }

  symbolOf(rank: number, runLength: number): number {
    const place = Math.min(255, rank >= this.last ? rank + 1 : rank);
    const symbol = this.order[place] as number;
    this.count(place, runLength);
    return symbol;
  }

  private count(from: number, runLength: number): void {
    const { order, counters } = this;
    const symbol = order[from] as number;
    const bonus = this.growth > MOVE_TO_FRONT || runLength === 1 ? 0 : this.increment >> 1;
    const counter = (counters[from] as number) + this.increment + bonus;
    let place = from;
    for (; place > 0 && (counters[place - 1] as number) <= counter; place--) {
      order[place] = order[place - 1] as number;
      counters[place] = counters[place - 1] as number;
    }
    order[place] = symbol;
    counters[place] = counter;
    this.last = place;
    this.increment += (this.increment >> 8) * this.growth;
    if (this.increment < RESCALE_AT) return;
    this.increment >>= RESCALE_SHIFT;
    for (let index = 0; index < 256; index++) counters[index] = (counters[index] as number) >> RESCALE_SHIFT;
  }
}

/** Runs of equal bytes. */
export interface Runs {
  readonly symbols: Uint8Array;
  readonly lengths: Int32Array;
}

export function findRuns(bytes: Uint8Array): Runs {
  const symbols = new Uint8Array(bytes.length);
  const lengths = new Int32Array(bytes.length);
  let run = -1;
  for (const byte of bytes) {
    if (run < 0 || byte !== symbols[run]) symbols[++run] = byte;
    lengths[run] = (lengths[run] as number) + 1;
  }
  return { symbols: symbols.subarray(0, run + 1), lengths: lengths.subarray(0, run + 1) };
}

export function rankRuns({ symbols, lengths }: Runs, growth: number): Uint8Array {
  const ranking = new Ranking(growth);
  return symbols.map((symbol, run) => ranking.rankOf(symbol, lengths[run] as number));
}

/** The `total` bytes that the runs stand for. */
export function expandRuns(
  ranks: Uint8Array,
  lengths: Int32Array,
  growth: number,
  total: number,
): Uint8Array {
  const ranking = new Ranking(growth);
  const bytes = new Uint8Array(total);
  let at = 0;
  lengths.forEach((length, run) => {
    bytes.fill(ranking.symbolOf(ranks[run] as number, length), at, at + length);
    at += length;
  });
  return bytes;
}

/** A quick estimate of the bits that ranks will take: their entropy, given the size of the one before. */
export function roughBits(ranks: Uint8Array): number {
  const counts = upTo(9).map(() => new Int32Array(256));
  let size = 0;
  for (const rank of ranks) {
    const row = counts[size] as Int32Array;
    row[rank] = (row[rank] as number) + 1;
    size = 32 - Math.clz32(rank);
  }
  let logarithm = 0;
  for (const row of counts) {
    const total = row.reduce((sum, count) => sum + count);
    for (const count of row) logarithm += count * (fixedLog(total) - fixedLog(count));
  }
  return logarithm / fixedLog(2);
}

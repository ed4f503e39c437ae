import type { Range } from "../input/numbers.ts";
import { byteLength, clearPadding } from "./algebra/bits.kernel.ts";
import { nextRandom, seedRandom } from "./random.kernel.ts";

const WORD = 2 ** 32;

export const SEED_RANGE: Range = { min: 0, max: WORD - 1, integer: true };

/** The one seeded generator. `stream` and `index` pick independent sequences, such as a point and a frame. */
export class Random {
  private readonly state = new Int32Array(4);

  constructor(seed: number, stream: number = 0, index: number = 0) {
    seedRandom(this.state, seed | 0, stream | 0, index | 0, Math.floor(index / WORD));
  }

  /** 0 to 2^32 - 1. */
  word(): number {
    return nextRandom(this.state) >>> 0;
  }

  /** 0 to bound - 1, without bias. */
  below(bound: number): number {
    const limit = WORD - (WORD % bound);
    let word = this.word();
    while (word >= limit) word = this.word();
    return word % bound;
  }

  /** In [0, 1), with 53 bits. */
  uniform(): number {
    return ((this.word() >>> 5) * 2 ** 26 + (this.word() >>> 6)) / 2 ** 53;
  }

  /** Standard normal, by the Box-Muller transform. */
  gaussian(): number {
    return Math.sqrt(-2 * Math.log(1 - this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }

  /** Packed bits with zero padding. Each word gives four bytes, lowest first. */
  bits(count: number): Uint8Array {
    const bytes = new Uint8Array(byteLength(count));
    let word = 0;
    for (let index = 0; index < bytes.length; index++) {
      word = index % 4 === 0 ? this.word() : word >>> 8;
      bytes[index] = word;
    }
    clearPadding(bytes, count);
    return bytes;
  }

  /** Fisher-Yates, in place. */
  shuffle<T extends { length: number; [index: number]: unknown }>(items: T): T {
    for (let last = items.length - 1; last > 0; last--) {
      const other = this.below(last + 1);
      const held = items[last];
      items[last] = items[other];
      items[other] = held;
    }
    return items;
  }
}

export const DEFAULT_SEED = 1;

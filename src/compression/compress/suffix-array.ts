type Text = Uint8Array | Int32Array;

const EMPTY = -1;

/** Sorting by induction (Nong, Zhang and Chan 2009). The text ends in an unwritten symbol below all others. */
class InducedSort {
  private readonly text: Text;
  /** 1 where a suffix is less than the one after it. */
  private readonly rising: Uint8Array;
  private readonly bucketStart: Int32Array;

  constructor(text: Text, alphabet: number) {
    this.text = text;
    this.rising = new Uint8Array(text.length);
    for (let at = text.length - 2; at >= 0; at--) {
      const step = (text[at + 1] as number) - (text[at] as number);
      this.rising[at] = step === 0 ? (this.rising[at + 1] as number) : Number(step > 0);
    }
    const start = new Int32Array(alphabet + 1);
    for (const symbol of text) start[symbol + 1] = (start[symbol + 1] as number) + 1;
    for (let symbol = 0; symbol < alphabet; symbol++)
      start[symbol + 1] = (start[symbol + 1] as number) + (start[symbol] as number);
    this.bucketStart = start;
  }

  /** Sorts the valleys' substrings, then their suffixes through a text of half the length, then the rest. */
  sort(): Int32Array {
    const order = new Int32Array(this.text.length);
    let count = 0;
    for (let at = 1; at < order.length; at++) if (this.isValley(at)) order[count++] = at;
    const valleys = order.slice(0, count);
    this.induce(valleys, order);
    count = 0;
    for (const at of order) if (this.isValley(at)) order[count++] = at;
    const sorted = order.slice(0, count);
    let names = 0;
    sorted.forEach((at, rank) => {
      if (rank === 0 || !this.sameSubstring(sorted[rank - 1] as number, at)) names++;
      order[at] = names - 1;
    });
    if (names < count) {
      const reduced = valleys.map((at) => order[at] as number);
      suffixArray(reduced, names).forEach((index, rank) => {
        sorted[rank] = valleys[index] as number;
      });
    }
    this.induce(sorted, order);
    return order;
  }

  private isValley(at: number): boolean {
    return at > 0 && this.rising[at] === 1 && this.rising[at - 1] === 0;
  }

  /** Whether the text is the same from each of two valleys to the next. */
  private sameSubstring(first: number, second: number): boolean {
    for (let step = 0; this.text[first + step] === this.text[second + step]; step++) {
      if (step > 0 && this.isValley(first + step)) return this.isValley(second + step);
    }
    return false;
  }

  private induce(valleys: Int32Array, order: Int32Array): void {
    const { text, rising, bucketStart } = this;
    const place = (at: number, next: Int32Array, step: number): void => {
      const symbol = text[at] as number;
      order[next[symbol] as number] = at;
      next[symbol] = (next[symbol] as number) + step;
    };
    const lastPlaces = (): Int32Array => bucketStart.subarray(1).map((end) => end - 1);
    order.fill(EMPTY);
    let next = lastPlaces();
    for (let index = valleys.length - 1; index >= 0; index--) place(valleys[index] as number, next, -1);
    next = bucketStart.slice();
    place(text.length - 1, next, 1);
    for (const at of order) if (at > 0 && rising[at - 1] === 0) place(at - 1, next, 1);
    next = lastPlaces();
    for (let rank = order.length - 1; rank >= 0; rank--) {
      const at = order[rank] as number;
      if (at > 0 && rising[at - 1] === 1) place(at - 1, next, -1);
    }
  }
}

/** Where each suffix starts, least first, in linear time. Symbols lie below `alphabet`. */
export function suffixArray(text: Text, alphabet: number): Int32Array {
  return text.length === 0 ? new Int32Array(0) : new InducedSort(text, alphabet).sort();
}

function addOne(words: Int32Array, width: number, to: number, a: number): void {
  for (let at = 0; at < width; at++) words[to + at] = (words[to + at] as number) ^ (words[a + at] as number);
}

function addTwo(words: Int32Array, width: number, to: number, a: number, b: number): void {
  for (let at = 0; at < width; at++)
    words[to + at] = (words[to + at] as number) ^ (words[a + at] as number) ^ (words[b + at] as number);
}

function addFour(
  words: Int32Array,
  width: number,
  to: number,
  a: number,
  b: number,
  c: number,
  d: number,
): void {
  for (let at = 0; at < width; at++) {
    const first = (words[a + at] as number) ^ (words[b + at] as number);
    words[to + at] =
      (words[to + at] as number) ^ first ^ (words[c + at] as number) ^ (words[d + at] as number);
  }
}

/** Rows of `width` words, back to back. */
export class Slab {
  private readonly words: Int32Array;
  private readonly width: number;

  constructor(words: Int32Array, width: number) {
    this.words = words;
    this.width = width;
  }

  /** Sets a row to `value`, or to zero. */
  set(row: number, value: Int32Array | undefined): void {
    if (value === undefined) this.words.fill(0, row * this.width, (row + 1) * this.width);
    else this.words.set(value, row * this.width);
  }

  /** XORs rows into `target`, which is passed over if it is among them. Nearly all decoding time is spent here. */
  add(target: number, rows: Int32Array, count: number = rows.length): void {
    const { words, width } = this;
    const to = target * width;
    let [a, b, c, waiting] = [0, 0, 0, 0];
    for (let index = 0; index < count; index++) {
      const d = (rows[index] as number) * width;
      if (d === to) continue;
      if (++waiting === 4) {
        addFour(words, width, to, a, b, c, d);
        waiting = 0;
      }
      a = b;
      b = c;
      c = d;
    }
    if (waiting >= 2) addTwo(words, width, to, b, c);
    if (waiting % 2 === 1) addOne(words, width, to, waiting === 3 ? a : c);
  }
}
